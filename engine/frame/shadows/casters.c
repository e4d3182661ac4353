#include "frame/shadows/casters.h"

#include "resources/material_sample.h"

static uint64_t object_hash(const Object *object, const Setup *setup)
{
    const gobo_draw *draw = object->draw;
    uint64_t hash = hash_word(object->shape_hash, draw->layers);
    if (gobo__caster_features(object) & ~POSED) {
        hash = hash_word(hash_word(hash, draw->material.id), object->material->revision);
        hash = hash_draw_holes(hash, draw);
    }
    if (object->features & WITH(TRANSMISSION))
        hash = hash_draw_look(hash_word(hash, setup->shading), draw);
    return hash;
}

/* A custom draw with no revision gets a new hash in every frame; or in every render, unless the
 * host says where frames end. */
static uint64_t custom_hash(const gobo_custom_draw *custom, const Timeline *timeline)
{
    uint64_t now = timeline->host_ends_frames ? ~timeline->frame : timeline->render;
    uint64_t hash = hash_bytes((uintptr_t)custom->user, &custom->draw, sizeof custom->draw);
    hash =
        hash_bytes(hash_word(hash, custom->layers), custom->bounds_min, sizeof custom->bounds_min);
    hash = hash_bytes(hash, custom->bounds_max, sizeof custom->bounds_max);
    return hash_word(hash_word(hash, custom->revision), custom->revision ? 0 : now);
}

/* Appends either the glass casters or the opaque ones. The caller has reserved the room. */
static void list_casters(CasterList *list, const Setup *setup, const World *world,
                         const Timeline *timeline, bool glass)
{
    for (uint32_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        Features blending = object->features & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD));
        if (object->draw->cast_shadow && blending == WITH_IF(ALPHA_BLEND, glass))
            list->items[list->count++] =
                (Caster){object_hash(object, setup), .bounds = object->bounds, .index = i,
                         .layers = object->draw->layers, .glass = glass};
    }
    for (size_t i = 0; i < world->customs.count; i++) {
        uint32_t index = world->customs.items[i];
        const gobo_custom_draw *custom = &setup->frame->custom_draws[index];
        if (glass ? casts_tint(custom) : casts_shadow(custom))
            list->items[list->count++] = (Caster){custom_hash(custom, timeline) + glass,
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

/* Chooses the view's own set, or else one whose anchor is among these casters, or else the one that
 * is longest unused. */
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

static void note_change(CasterSet *set, const Caster *caster)
{
    set->changes[set->change_count++ % MOST_CHANGES] = caster->bounds;
}

static void note_departure(CasterSet *set, const Caster *caster, uint64_t render)
{
    note_change(set, caster);
    if (!caster->still_since || caster->glass)
        return;
    set->departures.items[set->next_departure++ % KEPT_DEPARTURES] = (Departure){*caster, render};
    set->departures.count += set->departures.count < KEPT_DEPARTURES;
}

static TrackKeys caster_keys(const Caster *caster, const Setup *setup, const World *world)
{
    if (!caster->custom)
        return track_keys_of(&world->objects.items[caster->index], caster->hash);
    const gobo_custom_draw *custom = &setup->frame->custom_draws[caster->index];
    return (TrackKeys){0, hash_bytes((uintptr_t)custom->user, &custom->draw, sizeof custom->draw),
                       caster->hash};
}

/* Which of two casters makes the better anchor. A custom draw makes a poor one, since it may change
 * its hash in every render. */
static inline bool is_surer_to_stay(const CasterSet *set, size_t one, size_t other)
{
    const Caster *a = &set->casters.items[one], *b = &set->casters.items[other];
    const Track *tracks = set->tracker.tracks.items;
    if (tracks[one].still_since != tracks[other].still_since)
        return tracks[one].still_since < tracks[other].still_since;
    if (a->custom != b->custom)
        return b->custom;
    return glms_vec3_distance2(a->bounds.min, a->bounds.max) >
           glms_vec3_distance2(b->bounds.min, b->bounds.max);
}

/* Sums the hashes, marks the still casters and chooses the anchor. A whole new world is taken for a
 * level and is still at once, since most of it will stay where it is. */
static void take_stock(CasterSet *set, const Timeline *timeline)
{
    size_t anchor = 0;
    set->last_hashes = set->hashes;
    set->hashes = (CasterHashes){0};
    set->opaque_count = 0;
    set->bounds.count = set->casters.count;
    for (size_t i = 0; i < set->casters.count; i++) {
        Caster *caster = &set->casters.items[i];
        Track *track = &set->tracker.tracks.items[i];
        if (!track->note &&
            (set->replaced || timeline->frame - track->still_since >= RECENT_FRAMES))
            track->note = timeline->render;
        if (track->motion != MOTION_STAYED)
            note_change(set, caster);
        caster->still_since = track->note;
        set->hashes.all += caster->hash;
        set->hashes.opaque += caster->glass ? 0 : caster->hash;
        set->opaque_count += !caster->glass;
        set->bounds.items[i] = caster->bounds;
        anchor = is_surer_to_stay(set, i, anchor) ? i : anchor;
    }
    set->anchor = set->casters.count ? set->casters.items[anchor].hash : 0;
    set->last_render = timeline->render;
}

bool gobo__gather_casters(Casters *casters, const Setup *setup, const World *world,
                          const Timeline *timeline)
{
    const gobo_hooks *hooks = setup->hooks;
    size_t most = world->objects.count + world->customs.count;
    if (casters->of_view[timeline->current].render == timeline->render)
        return true;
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
    Tracker *tracker = &set->tracker;
    size_t count = casters->arrived.count;
    if (!ARRAY_RESERVE(hooks, &set->casters, most) || !ARRAY_RESERVE(hooks, &set->bounds, most) ||
        !ARRAY_RESERVE(hooks, &set->departures, KEPT_DEPARTURES) ||
        !gobo__begin_tracking(tracker, hooks, most))
        return false;
    for (size_t i = 0; i < count; i++)
        add_track(tracker, caster_keys(&casters->arrived.items[i], setup, world));
    gobo__match_tracks(tracker, timeline->frame);
    set->change_count = 0;
    for (size_t i = 0; i < tracker->left.count; i++)
        note_departure(set, &set->casters.items[tracker->left.items[i]], timeline->render);
    CasterList spare = set->casters;
    set->casters = casters->arrived;
    casters->arrived = spare;
    set->replaced = count > 0 && tracker->moved + tracker->arrived == count;
    take_stock(set, timeline);
    return gobo__update_box_tree(hooks, &set->tree, set->bounds.items, count);
}

void gobo__free_casters(const gobo_hooks *hooks, Casters *casters)
{
    for (CasterSet *set = casters->sets; set < casters->sets + CASTER_SETS; set++) {
        ARRAY_FREE(hooks, &set->casters);
        ARRAY_FREE(hooks, &set->bounds);
        ARRAY_FREE(hooks, &set->departures);
        gobo__free_tracker(hooks, &set->tracker);
        gobo__free_box_tree(hooks, &set->tree);
    }
    ARRAY_FREE(hooks, &casters->arrived);
}
