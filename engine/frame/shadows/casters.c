#include "frame/shadows/casters.h"

#include "base/hash.h"

static uint64_t object_hash(const Object *object, const Setup *setup)
{
    const gobo_draw *draw = object->draw;
    uint64_t hash = hash_word(hash_word(draw->layers, draw->mesh.id), object->mesh->revision);
    hash = hash_word(hash, object->pose_hash);
    if (gobo__caster_features(object) & ~POSED) {
        hash = hash_word(hash_word(hash, draw->material.id), object->material->revision);
        hash = hash_bytes(hash, &draw->tint[3], sizeof(float));
    }
    if (object->features & WITH(TRANSMISSION))
        hash = hash_bytes(hash_word(hash, setup->shading), draw->tint, sizeof draw->tint);
    return hash_bytes(hash, draw->transform, sizeof draw->transform);
}

/* With no revision it changes in every frame, and only the host knows for sure where those end. */
static uint64_t custom_hash(const gobo_custom_draw *custom, const Timeline *timeline)
{
    uint64_t now = timeline->host_ends_frames ? ~timeline->frame : timeline->render;
    uint64_t hash = hash_bytes((uintptr_t)custom->user, &custom->draw, sizeof custom->draw);
    hash =
        hash_bytes(hash_word(hash, custom->layers), custom->bounds_min, sizeof custom->bounds_min);
    hash = hash_bytes(hash, custom->bounds_max, sizeof custom->bounds_max);
    return hash_word(hash_word(hash, custom->revision), custom->revision ? 0 : now);
}

/* There is room. */
static void list_casters(CasterList *list, const Setup *setup, const World *world,
                         const Timeline *timeline, bool glass)
{
    for (uint32_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        Features blending = object->features & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD));
        if (object->draw->cast_shadow && blending == WITH_IF(ALPHA_BLEND, glass))
            list->items[list->count++] = (Caster){object_hash(object, setup),     timeline->frame,
                                                  .bounds = object->bounds,       .index = i,
                                                  .layers = object->draw->layers, .glass = glass};
    }
    for (size_t i = 0; i < world->customs.count; i++) {
        uint32_t index = world->customs.items[i];
        const gobo_custom_draw *custom = &setup->frame->custom_draws[index];
        if (glass ? casts_tint(custom) : casts_shadow(custom))
            list->items[list->count++] = (Caster){custom_hash(custom, timeline) + glass,
                                                  timeline->frame,
                                                  .bounds = gobo__custom_bounds(custom),
                                                  .index = index,
                                                  .custom = true,
                                                  .layers = custom->layers,
                                                  .glass = glass};
    }
}

static bool has_tinted_light(const gobo_frame *frame)
{
    for (size_t i = 0; i < frame->light_count; i++)
        if (frame->lights[i].shadow && frame->lights[i].tinted_shadow)
            return true;
    return false;
}

static bool holds_anchor(const CasterList *list, const CasterSet *set)
{
    for (size_t i = 0; i < list->count; i++)
        if (list->items[i].hash == set->anchor)
            return true;
    return false;
}

/* The view's own, or else one that these casters are evidently of, or else the longest unused. */
static int choose_set(const Casters *casters, const Timeline *timeline)
{
    if (casters->of_view[timeline->current].render >= current_view(timeline)->first_render)
        return casters->of_view[timeline->current].set;
    int oldest = 0;
    for (int i = 0; i < CASTER_SETS; i++) {
        if (holds_anchor(&casters->arrived, &casters->sets[i]))
            return i;
        oldest = casters->sets[i].last_render < casters->sets[oldest].last_render ? i : oldest;
    }
    return oldest;
}

static void inherit_age(Caster *caster, const Caster *before)
{
    caster->first_frame = before->first_frame;
    caster->still_since = before->still_since;
}

static void note_departure(CasterSet *set, const Caster *caster, uint64_t render)
{
    if (!caster->still_since || caster->glass)
        return;
    set->departures.items[set->next_departure++ % KEPT_DEPARTURES] = (Departure){*caster, render};
    set->departures.count += set->departures.count < KEPT_DEPARTURES;
}

/* Finds each caster among the set's: most are in the same place of the list, and the rest are
 * sorted. Leaves the newcomers in `new_hashes`. */
static bool match_casters(Casters *casters, const gobo_hooks *hooks, CasterSet *set,
                          uint64_t render)
{
    CasterList *now = &casters->arrived, *before = &set->casters;
    SortList *news = &casters->new_hashes, *olds = &casters->old_hashes;
    news->count = olds->count = 0;
    for (size_t i = 0; i < now->count || i < before->count; i++) {
        if (i < now->count && i < before->count && now->items[i].hash == before->items[i].hash) {
            inherit_age(&now->items[i], &before->items[i]);
            continue;
        }
        if (i < now->count)
            news->items[news->count++] = (SortItem){now->items[i].hash, i};
        if (i < before->count)
            olds->items[olds->count++] = (SortItem){before->items[i].hash, i};
    }
    if (!gobo__sort(hooks, news) || !gobo__sort(hooks, olds))
        return false;
    size_t newcomers = 0;
    for (size_t i = 0, k = 0; i < news->count || k < olds->count;) {
        if (k == olds->count || (i < news->count && news->items[i].key < olds->items[k].key))
            news->items[newcomers++] = news->items[i++];
        else if (i == news->count || olds->items[k].key < news->items[i].key)
            note_departure(set, &before->items[olds->items[k++].index], render);
        else
            inherit_age(&now->items[news->items[i++].index],
                        &before->items[olds->items[k++].index]);
    }
    news->count = newcomers;
    return true;
}

/* A custom draw may change its hash in every render. */
static bool is_surer_to_stay(const Caster *a, const Caster *b)
{
    if (a->first_frame != b->first_frame)
        return a->first_frame < b->first_frame;
    if (a->custom != b->custom)
        return b->custom;
    return glms_vec3_distance2(a->bounds.min, a->bounds.max) >
           glms_vec3_distance2(b->bounds.min, b->bounds.max);
}

/* A whole new world is taken for a level, most of which will stay where it is. */
static void take_stock(CasterSet *set, const Timeline *timeline)
{
    const Caster *anchor = NULL;
    set->hash = set->opaque_hash = set->opaque_count = 0;
    set->bounds.count = set->casters.count;
    for (size_t i = 0; i < set->casters.count; i++) {
        Caster *caster = &set->casters.items[i];
        if (!caster->still_since &&
            (set->replaced || timeline->frame - caster->first_frame >= RECENT_FRAMES))
            caster->still_since = timeline->render;
        set->hash += caster->hash;
        set->opaque_hash += caster->glass ? 0 : caster->hash;
        set->opaque_count += !caster->glass;
        set->bounds.items[i] = caster->bounds;
        if (!anchor || is_surer_to_stay(caster, anchor))
            anchor = caster;
    }
    set->anchor = anchor ? anchor->hash : 0;
    set->last_render = timeline->render;
}

bool gobo__gather_casters(Casters *casters, const Setup *setup, const World *world,
                          const Timeline *timeline)
{
    const gobo_hooks *hooks = setup->hooks;
    size_t most = world->objects.count + world->customs.count;
    if (!ARRAY_RESERVE(hooks, &casters->arrived, most))
        return false;
    casters->arrived.count = 0;
    list_casters(&casters->arrived, setup, world, timeline, false);
    if (has_tinted_light(setup->frame))
        list_casters(&casters->arrived, setup, world, timeline, true);
    casters->current = choose_set(casters, timeline);
    casters->of_view[timeline->current].set = casters->current;
    casters->of_view[timeline->current].render = timeline->render;

    CasterSet *set = &casters->sets[casters->current];
    size_t count = casters->arrived.count,
           longest = most > set->casters.count ? most : set->casters.count;
    if (!ARRAY_RESERVE(hooks, &set->casters, most) || !ARRAY_RESERVE(hooks, &set->bounds, most) ||
        !ARRAY_RESERVE(hooks, &set->departures, KEPT_DEPARTURES) ||
        !ARRAY_RESERVE(hooks, &casters->new_hashes, 2 * longest) ||
        !ARRAY_RESERVE(hooks, &casters->old_hashes, 2 * longest) ||
        !match_casters(casters, hooks, set, timeline->render))
        return false;
    for (size_t i = 0; i < count; i++)
        set->casters.items[i] = casters->arrived.items[i];
    set->casters.count = count;
    set->replaced = count > 0 && casters->new_hashes.count == count;
    take_stock(set, timeline);
    return gobo__update_box_tree(hooks, &set->tree, set->bounds.items, count);
}

void gobo__free_casters(const gobo_hooks *hooks, Casters *casters)
{
    for (CasterSet *set = casters->sets; set < casters->sets + CASTER_SETS; set++) {
        ARRAY_FREE(hooks, &set->casters);
        ARRAY_FREE(hooks, &set->bounds);
        ARRAY_FREE(hooks, &set->departures);
        gobo__free_box_tree(hooks, &set->tree);
    }
    ARRAY_FREE(hooks, &casters->arrived);
    ARRAY_FREE(hooks, &casters->new_hashes);
    ARRAY_FREE(hooks, &casters->old_hashes);
}
