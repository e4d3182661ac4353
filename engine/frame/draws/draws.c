#include "frame/draws/draws.h"

#include "base/prefetch.h"

enum { DEPTH_KEY_BITS = 16 }; /* the low bits of a sort key, which order a batch near to far */

Instance *gobo__add_instance(Draws *draws, const gobo_hooks *hooks, const Object *object,
                             vec3s origin)
{
    const float *transform = object->draw->transform;
    if (!ARRAY_RESERVE(hooks, &draws->instances, draws->instances.count + 1))
        return NULL;
    Instance *instance = &draws->instances.items[draws->instances.count++];
    *instance =
        (Instance){.signed_pose = (object->mirrored ? -1.0f : 1.0f) * (float)(1 + object->pose),
                   .layers = (float)(object->draw->layers |
                                     (object->mesh->deformation.faceted ? FACETED : 0))};
    memcpy(instance->tint, object->draw->tint, sizeof instance->tint);
    memcpy(instance->uv_rect, object->draw->uv_rect, sizeof instance->uv_rect);
    float *rows[3] = {instance->row_x, instance->row_y, instance->row_z};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            rows[row][column] = transform[4 * column + row];
        rows[row][3] = transform[12 + row] - origin.raw[row];
    }
    return instance;
}

/* Objects with the same key can be instances of one draw call. */
static uint64_t batch_key(const Object *object, bool needs_material)
{
    uint64_t id = object->draw->material.id;
    uint64_t material = needs_material && id ? pool_index(id) + 1 : 0;
    uint64_t key = material << POOL_INDEX_BITS | pool_index(object->draw->mesh.id);
    return (key << 2 | (uint64_t)object->mirrored << 1 | (object->draw->sh || object->sky))
           << DEPTH_KEY_BITS;
}

/* A few bits that are the same for objects that share a program, and seldom for others. */
static uint64_t program_key(Features features, int bits)
{
    return hash_word(0, features) >> (64 - bits);
}

PieceCulling gobo__view_culling(const View *view)
{
    return (PieceCulling){view->frustum, view->origin, .least_saving = 4096,
                          .longest_list = 1 << 17};
}

static bool add_batch(Draws *draws, const gobo_hooks *hooks, const World *world,
                      const SortItem *items, size_t count, const PieceCulling *culling)
{
    enum { AHEAD = 8 };
    const Object *culled[MOST_CULLED_INSTANCES];
    for (size_t i = 0; i < count && i < MOST_CULLED_INSTANCES; i++)
        culled[i] = &world->objects.items[items[i].index];
    Batch batch = {.object = &world->objects.items[items->index], draws->instances.count, count};
    if (gobo__cull_pieces(&draws->pieces, hooks, culling, culled, count, &batch.part) == NO_PIECES)
        return true;
    const Object *objects = world->objects.items;
    for (size_t i = 0; i < count; i++) {
        if (i + 2 * AHEAD < count) { /* sorting has scattered the objects in memory */
            prefetch(&objects[items[i + 2 * AHEAD].index], sizeof(Object));
            prefetch(objects[items[i + AHEAD].index].draw, offsetof(gobo_draw, sky));
        }
        if (!gobo__add_instance(draws, hooks, &objects[items[i].index], culling->origin))
            return false;
    }
    return !draws->pieces.out_of_memory && ARRAY_PUSH(hooks, &draws->batches, batch);
}

/* Keys that differ only in their lowest `order_bits` are of one batch. */
static bool batch_sorted(Draws *draws, const gobo_hooks *hooks, const World *world, SortList *list,
                         int order_bits, const PieceCulling *culling)
{
    const Object *objects = world->objects.items;
    bool ok = gobo__sort(hooks, list);
    for (size_t first = 0, end = 0; ok && first < list->count; first = end) {
        const SortItem *items = list->items;
        const Object *leader = &objects[items[first].index];
        bool has_own_light = leader->draw->sh || leader->sky; /* the same for all with its key */
        do
            end++;
        while (end < list->count && (items[end].key ^ items[first].key) >> order_bits == 0 &&
               (!has_own_light || same_surroundings(&objects[items[end].index], leader)));
        ok = add_batch(draws, hooks, world, items + first, end - first, culling);
    }
    return ok;
}

bool gobo__batch_casters(Draws *draws, const gobo_hooks *hooks, const World *world, SortList *list,
                         const PieceCulling *culling, Range *batches)
{
    for (size_t i = 0; i < list->count; i++) {
        const Object *object = &world->objects.items[list->items[i].index];
        Features features = gobo__caster_features(object);
        /* Casters need no order by depth, so those bits make way for the program. */
        uint64_t batch = batch_key(object, features & ~POSED) >> DEPTH_KEY_BITS;
        list->items[i].key = program_key(features, DEPTH_KEY_BITS) << (64 - DEPTH_KEY_BITS) | batch;
    }
    batches->first = draws->batches.count;
    bool ok = batch_sorted(draws, hooks, world, list, 0, culling);
    batches->count = draws->batches.count - batches->first;
    return ok;
}

uint32_t gobo__distance_key(Box bounds, const View *view)
{
    vec3s centre = glms_vec3_sub(box_centre(bounds), view->origin);
    return sort_key_of(view->orthographic ? glms_vec3_dot(centre, view->forward)
                                          : glms_vec3_norm2(centre));
}

bool gobo__is_in_view(const View *view, Box world_bounds)
{
    return frustum_touches_box(&view->frustum, box_relative_to(world_bounds, view->origin));
}

static void sort_into_list(Draws *draws, const World *world, const View *view, bool deferred,
                           size_t index)
{
    const Object *object = &world->objects.items[index];
    uint32_t distance = gobo__distance_key(object->bounds, view);
    SortList *list = &draws->opaque;
    SortItem item = {batch_key(object, true) | distance >> (32 - DEPTH_KEY_BITS), index};
    if (deferred) {
        list = &draws->deferred;
        draws->materials.has_stock_pixels |= !(object->layering & OWN_SHADING);
    } else if (object->features & WITH(ALPHA_BLEND)) {
        list = &draws->blended;
        item.key = ~distance;
    }
    list->items[list->count++] = item;
}

uint64_t gobo__batch_order_key(const Object *nearest, const View *view)
{
    /* Cut-outs go last: they hide little, and switch early depth writes off. */
    uint64_t cut_out = (nearest->features & WITH(ALPHA_MASK)) != 0;
    return cut_out << 32 | gobo__distance_key(nearest->bounds, view);
}

/* Near to far by octaves of distance, and within each by program: batches that are about as far as
 * each other hide little of one another. */
static uint64_t gbuffer_key(const Object *nearest, const View *view)
{
    /* A squared distance's key has 24 bits below those that count octaves of distance. */
    enum { WITHIN_OCTAVE = 24, PROGRAM_BITS = 16 };
    uint64_t key = gobo__batch_order_key(nearest, view);
    uint64_t coarse =
        key >> WITHIN_OCTAVE << PROGRAM_BITS |
        program_key(nearest->features ^ (Features)nearest->layering << 32, PROGRAM_BITS);
    return coarse << WITHIN_OCTAVE | (key & ((1u << WITHIN_OCTAVE) - 1));
}

static bool order_batches(Draws *draws, const gobo_hooks *hooks, const View *view)
{
    if (!ARRAY_RESIZE(hooks, &draws->batch_order, draws->batches.count))
        return false;
    for (size_t i = 0; i < draws->batches.count; i++)
        draws->batch_order.items[i] =
            (SortItem){gbuffer_key(draws->batches.items[i].object, view), i};
    return gobo__sort(hooks, &draws->batch_order);
}

/* Reserves room for every draw to be in view, so that turning the camera allocates nothing. */
static bool start_over(Draws *draws, const gobo_hooks *hooks, size_t count)
{
    draws->instances.count = draws->batches.count = draws->pieces.indices.count = 0;
    draws->pieces.counts.count = draws->pieces.offsets.count = 0;
    draws->pieces.out_of_memory = false;
    SortList *lists[] = {&draws->deferred, &draws->opaque, &draws->blended, &draws->batch_order};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        lists[i]->count = 0;
        if (!ARRAY_RESERVE(hooks, lists[i], 2 * count))
            return false;
    }
    return ARRAY_RESERVE(hooks, &draws->instances, count) &&
           ARRAY_RESERVE(hooks, &draws->batches, count);
}

bool gobo__cull_draws(Draws *draws, const Setup *setup, const World *world)
{
    const View *view = &setup->view;
    draws->pieces.multi_draw = setup->renderer->device.can.multi_draw;
    if (!start_over(draws, setup->hooks, setup->frame->draw_count))
        return false;
    gobo__start_material_table(&draws->materials, setup, world);
    for (size_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        bool in_view = takes_layers(setup->frame->layers, object->draw->layers) &&
                       gobo__is_in_view(view, object->bounds);
        if (!in_view && !object->layering)
            continue;
        bool deferred =
            gobo__is_deferred(object, setup->path) &&
            (!object->layering || gobo__enter_material(&draws->materials, setup, object, in_view));
        if (in_view)
            sort_into_list(draws, world, view, deferred, i);
    }
    return !draws->materials.out_of_memory;
}

bool gobo__batch_draws(Draws *draws, const Setup *setup, const World *world)
{
    const gobo_hooks *hooks = setup->hooks;
    const View *view = &setup->view;
    PieceCulling culling = gobo__view_culling(view);
    return batch_sorted(draws, hooks, world, &draws->deferred, DEPTH_KEY_BITS, &culling) &&
           order_batches(draws, hooks, view) && gobo__sort(hooks, &draws->opaque) &&
           gobo__sort(hooks, &draws->blended);
}

void gobo__free_draws(const gobo_hooks *hooks, Draws *draws)
{
    ARRAY_FREE(hooks, &draws->deferred);
    ARRAY_FREE(hooks, &draws->opaque);
    ARRAY_FREE(hooks, &draws->blended);
    ARRAY_FREE(hooks, &draws->instances);
    ARRAY_FREE(hooks, &draws->batches);
    ARRAY_FREE(hooks, &draws->batch_order);
    ARRAY_FREE(hooks, &draws->pieces.indices);
    ARRAY_FREE(hooks, &draws->pieces.counts);
    ARRAY_FREE(hooks, &draws->pieces.offsets);
    ARRAY_FREE(hooks, &draws->pieces.runs);
    gobo__free_material_table(hooks, &draws->materials);
}
