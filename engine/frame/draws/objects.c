#include "frame/draws/objects.h"

#include <float.h>

enum { DEPTH_KEY_BITS = 16 }; /* the low bits of a sort key, which order a batch near to far */

static const char *transform_fault(const float transform[16], bool *mirrored)
{
    if (!all_within(transform, 16, -MAX_LENGTH, MAX_LENGTH))
        return "its transform is not finite, or is beyond 1e15";
    if (transform[3] != 0 || transform[7] != 0 || transform[11] != 0 ||
        fabsf(transform[15] - 1) > 1e-4f)
        return "the last row of its transform is not 0 0 0 1: is it transposed?";
    double determinant = 0;
    double areas = 0;
    for (int i = 0; i < 9; i++) {
        const float *a = transform + 4 * (size_t)((i / 3 + 1) % 3);
        const float *b = transform + 4 * (size_t)((i / 3 + 2) % 3);
        double cofactor =
            (double)a[(i + 1) % 3] * b[(i + 2) % 3] - (double)a[(i + 2) % 3] * b[(i + 1) % 3];
        areas += fabs(cofactor);
        determinant += i < 3 ? transform[i] * cofactor : 0;
    }
    *mirrored = determinant < 0;
    /* Flattening a mesh onto a plane is fine: it still has a surface. */
    return areas > 0 ? NULL : "its transform is singular, and leaves no surface";
}

static Box transformed_bounds(Box box, const float transform[16])
{
    vec3s centre = vec3_of(transform + 12);
    vec3s half_size = glms_vec3_zero();
    for (size_t k = 0; k < 3; k++) {
        vec3s axis = vec3_of(transform + 4 * k);
        centre = vec3_along(centre, axis, box_centre(box).raw[k]);
        half_size = vec3_along(half_size, glms_vec3_abs(axis), box_half_size(box).raw[k]);
    }
    return box_around(centre, vec3_along(half_size, glms_vec3_abs(centre), 2 * FLT_EPSILON));
}

static bool has_srgb_map(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    const gobo_map *colors[] = {&desc->texture, &desc->emissive_map, &desc->light_map};
    for (size_t i = 0; i < COUNT_OF(colors); i++) {
        const Texture *texture = find_resource(renderer, RESOURCE_TEXTURE, colors[i]->texture.id);
        if (texture && texture->image.srgb)
            return true;
    }
    return false;
}

static Features lighting_features(const Object *object, const gobo_frame *frame)
{
    const gobo_material_desc *desc = &object->material->desc;
    bool normal_map = desc->normal_map.texture.id;
    bool has_sky = object->sky || (frame->sky.id && !object->draw->sh);
    return WITH_IF(NORMAL_MAP, normal_map) |
           WITH_IF(MIRRORED_NORMALS, normal_map && mirrored_axes(&desc->normal_map)) |
           WITH_IF(TANGENTS, normal_map && object->mesh->has_tangents) |
           WITH_IF(METALLIC_ROUGHNESS_MAP, desc->metallic_roughness_map.texture.id) |
           WITH_IF(OCCLUSION_MAP, desc->occlusion_map.texture.id) |
           WITH_IF(LIGHT_MAP, material_map(desc, MAP_LIGHT)->texture.id) |
           WITH_IF(PER_VERTEX, desc->lighting == GOBO_LIGHTING_VERTEX) |
           WITH_IF(SH_AMBIENT, object->draw->sh || frame->sh || has_sky) |
           WITH_IF(REFLECTIONS, has_reflections(frame)) |
           WITH_IF(SKY_MAP, has_reflections(frame) && has_sky) |
           WITH_IF(SMOOTH_GLOSS, frame->anti_aliasing != GOBO_ANTI_ALIASING_NONE);
}

static Features features_of(const gobo_renderer *renderer, const Object *object,
                            const gobo_frame *frame)
{
    const gobo_material_desc *desc = &object->material->desc;
    bool added = desc->alpha_mode == GOBO_ALPHA_ADD;
    return WITH_IF(BASE_MAP, desc->texture.texture.id) |
           WITH_IF(EMISSIVE_MAP, desc->emissive_map.texture.id) |
           WITH_IF(SRGB_MAPS, has_srgb_map(renderer, desc)) |
           WITH_IF(ALPHA_MASK, desc->alpha_mode == GOBO_ALPHA_MASK) |
           WITH_IF(ALPHA_BLEND, added || desc->alpha_mode == GOBO_ALPHA_BLEND || is_glass(desc)) |
           WITH_IF(TRANSMISSION, is_glass(desc)) | WITH_IF(ALPHA_ADD, added) |
           WITH_IF(VERTEX_COLORS, object->mesh->has_colors) |
           (desc->unlit ? WITH(UNLIT) : lighting_features(object, frame));
}

static const char *handle_fault(const gobo_renderer *renderer, const Object *object)
{
    if (!object->mesh)
        return "its mesh is null, destroyed or another renderer's";
    if (!object->material)
        return "its material is destroyed, or another renderer's";
    if (object->draw->sky.id && !object->sky)
        return "its sky is destroyed, or another renderer's";
    for (int i = 0; i < MATERIAL_MAPS; i++) {
        uint64_t id = material_map(&object->material->desc, i)->texture.id;
        if (id && !find_resource(renderer, RESOURCE_TEXTURE, id))
            return "a texture of its material is destroyed";
    }
    return NULL;
}

static const char *value_fault(Object *object)
{
    const gobo_draw *draw = object->draw;
    const char *fault = transform_fault(draw->transform, &object->mirrored);
    if (fault)
        return fault;
    if (draw->sh && !is_usable_sh(draw->sh))
        return "its sh is not finite, or is beyond 1e15";
    if (!all_within(draw->tint, 4, 0, MAX_LENGTH))
        return "its tint is not from 0 to 1e15";
    object->bounds = transformed_bounds(object->mesh->bounds, draw->transform);
    bool near_enough = all_within(object->bounds.min.raw, 3, -MAX_LENGTH, MAX_LENGTH) &&
                       all_within(object->bounds.max.raw, 3, -MAX_LENGTH, MAX_LENGTH);
    return near_enough ? NULL : "it reaches beyond 1e15 m";
}

bool gobo__find_object(const Objects *objects, gobo_renderer *renderer, const gobo_frame *frame,
                       size_t index, Object *object)
{
    const gobo_draw *draw = &frame->draws[index];
    object->draw = draw;
    object->mesh = find_resource(renderer, RESOURCE_MESH, draw->mesh.id);
    object->material = draw->material.id
                           ? find_resource(renderer, RESOURCE_MATERIAL, draw->material.id)
                           : &objects->default_material;
    object->sky = draw->sky.id ? find_resource(renderer, RESOURCE_SKY, draw->sky.id) : NULL;
    const char *stale = handle_fault(renderer, object);
    const char *fault = stale ? stale : value_fault(object);
    if (fault)
        gobo__report_skipped(&renderer->device.reporter,
                             stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "draw", index, fault);
    else
        object->features = features_of(renderer, object, frame);
    return !fault;
}

bool gobo__is_deferred(const Object *object, gobo_path path)
{
    return path == GOBO_PATH_DEFERRED && object->material->desc.lighting == GOBO_LIGHTING_PIXEL &&
           !(object->features & WITH(ALPHA_BLEND));
}

Features gobo__caster_features(const Object *object)
{
    Features cut_out = WITH(ALPHA_MASK) | WITH(BASE_MAP) | WITH(VERTEX_COLORS);
    return object->features & WITH(ALPHA_MASK) ? object->features & cut_out : 0;
}

Instance *gobo__add_instance(Objects *objects, const gobo_hooks *hooks, const Object *object,
                             vec3s origin)
{
    const float *transform = object->draw->transform;
    Instance instance = {.handedness = object->mirrored ? -1.0f : 1.0f,
                         .layers = object->draw->layers};
    memcpy(instance.tint, object->draw->tint, sizeof instance.tint);
    float *rows[3] = {instance.row_x, instance.row_y, instance.row_z};
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++)
            rows[row][column] = transform[4 * column + row];
        rows[row][3] = transform[12 + row] - origin.raw[row];
    }
    bool added = ARRAY_PUSH(hooks, &objects->instances, instance);
    return added ? &objects->instances.items[objects->instances.count - 1] : NULL;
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

static bool batch_sorted(Objects *objects, const gobo_hooks *hooks, SortList *list, vec3s origin)
{
    if (!gobo__sort(hooks, list))
        return false;
    for (size_t i = 0; i < list->count; i++) {
        const Object *object = &objects->all.items[list->items[i].index];
        bool joins = i > 0 &&
                     (list->items[i].key ^ list->items[i - 1].key) >> DEPTH_KEY_BITS == 0 &&
                     same_surroundings(object, &objects->all.items[list->items[i - 1].index]);
        Batch batch = {object, objects->instances.count, 0};
        if ((!joins && !ARRAY_PUSH(hooks, &objects->batches, batch)) ||
            !gobo__add_instance(objects, hooks, object, origin))
            return false;
        objects->batches.items[objects->batches.count - 1].count++;
    }
    return true;
}

bool gobo__batch_casters(Objects *objects, const gobo_hooks *hooks, SortList *list, vec3s origin,
                         Range *batches)
{
    for (size_t i = 0; i < list->count; i++) {
        const Object *object = &objects->all.items[list->items[i].index];
        list->items[i].key = batch_key(object, gobo__caster_features(object));
    }
    batches->first = objects->batches.count;
    bool ok = batch_sorted(objects, hooks, list, origin);
    batches->count = objects->batches.count - batches->first;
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
    return gobo__frustum_touches_box(&view->frustum, box_relative_to(world_bounds, view->origin));
}

static void sort_into_list(Objects *objects, const View *view, gobo_path path, size_t index)
{
    const Object *object = &objects->all.items[index];
    uint32_t distance = gobo__distance_key(object->bounds, view);
    SortList *list = &objects->opaque;
    SortItem item = {batch_key(object, true) | distance >> (32 - DEPTH_KEY_BITS), index};
    if (gobo__is_deferred(object, path)) {
        list = &objects->deferred;
    } else if (object->features & WITH(ALPHA_BLEND)) {
        list = &objects->blended;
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

static bool order_batches(Objects *objects, const gobo_hooks *hooks, const View *view)
{
    if (!ARRAY_RESIZE(hooks, &objects->batch_order, objects->batches.count))
        return false;
    for (size_t i = 0; i < objects->batches.count; i++)
        objects->batch_order.items[i] =
            (SortItem){gobo__batch_order_key(objects->batches.items[i].object, view), i};
    return gobo__sort(hooks, &objects->batch_order);
}

/* Room for all draws in view, so that turning the camera allocates nothing. */
static bool start_over(Objects *objects, const gobo_hooks *hooks, const gobo_frame *frame)
{
    objects->all.count = objects->instances.count = objects->batches.count = 0;
    objects->skipped = 0;
    SortList *lists[] = {&objects->deferred, &objects->opaque, &objects->blended,
                         &objects->batch_order};
    for (size_t i = 0; i < COUNT_OF(lists); i++) {
        lists[i]->count = 0;
        if (!ARRAY_RESERVE(hooks, lists[i], 2 * frame->draw_count))
            return false;
    }
    return ARRAY_RESERVE(hooks, &objects->all, frame->draw_count) &&
           ARRAY_RESERVE(hooks, &objects->instances, frame->draw_count) &&
           ARRAY_RESERVE(hooks, &objects->batches, frame->draw_count);
}

bool gobo__gather_objects(Objects *objects, gobo_renderer *renderer, const gobo_frame *frame,
                          const View *view, gobo_path path)
{
    const gobo_hooks *hooks = renderer->device.hooks;
    if (!start_over(objects, hooks, frame))
        return false;
    for (size_t i = 0; i < frame->draw_count; i++) {
        Object *object = &objects->all.items[objects->all.count];
        if (!gobo__find_object(objects, renderer, frame, i, object)) {
            objects->skipped++;
            continue;
        }
        if (object->mesh->index_count == 0)
            continue;
        if (takes_layers(frame->layers, object->draw->layers) &&
            gobo__is_in_view(view, object->bounds))
            sort_into_list(objects, view, path, objects->all.count);
        objects->all.count++;
    }
    return batch_sorted(objects, hooks, &objects->deferred, view->origin) &&
           order_batches(objects, hooks, view) && gobo__sort(hooks, &objects->opaque) &&
           gobo__sort(hooks, &objects->blended);
}

void gobo__free_objects(const gobo_hooks *hooks, Objects *objects)
{
    ARRAY_FREE(hooks, &objects->all);
    ARRAY_FREE(hooks, &objects->deferred);
    ARRAY_FREE(hooks, &objects->opaque);
    ARRAY_FREE(hooks, &objects->blended);
    ARRAY_FREE(hooks, &objects->instances);
    ARRAY_FREE(hooks, &objects->batches);
    ARRAY_FREE(hooks, &objects->batch_order);
}
