#include "frame/motion/changes.h"

#include "frame/motion/fingerprints.h"
#include "light/shadow_bounds.h"

enum { MOST_CASTERS = 64 };

typedef struct Marker {
    Changes *changes;
    const ChangeInputs *in;
    Box level; /* of all objects */
    size_t caster_count;
    Box casters[MOST_CASTERS]; /* that have come, gone or changed; the last holds all the rest */
} Marker;

static void mark(const Marker *marker, Rect tiles)
{
    gobo__set_tiles(&marker->changes->tiles, tiles);
}

static void mark_box(const Marker *marker, Box box)
{
    mark(marker, gobo__tiles_of_box(&marker->in->setup->view, box));
}

/* ---- Draws */

static void note_caster(Marker *marker, Box bounds)
{
    Box *last = &marker->casters[MOST_CASTERS - 1];
    if (marker->caster_count < MOST_CASTERS)
        marker->casters[marker->caster_count++] = bounds;
    else
        *last = box_union(*last, bounds);
}

static void mark_draw(Marker *marker, const Snapshot *snapshot, size_t index)
{
    Box bounds = snapshot->bounds.items[index];
    mark_box(marker, box_widened(bounds, marker->in->setup->frame->ambient_occlusion));
    if (snapshot->placements.items[index].casts_shadow)
        note_caster(marker, bounds);
}

static void mark_draws(Marker *marker, const History *history)
{
    const ChangeInputs *in = marker->in;
    const Tracker *tracker = &history->draws;
    for (size_t i = 0; i < tracker->tracks.count; i++) {
        marker->level = box_union(marker->level, history->now.bounds.items[i]);
        if (tracker->tracks.items[i].motion != MOTION_STAYED)
            mark_draw(marker, &history->now, i);
    }
    for (size_t i = 0; i < tracker->left.count; i++)
        mark_draw(marker, &history->before, tracker->left.items[i]);
    for (size_t i = 0; i < in->world->customs.count; i++) {
        const gobo_custom_draw *custom =
            &in->setup->frame->custom_draws[in->world->customs.items[i]];
        if (casts_shadow(custom) || casts_tint(custom))
            note_caster(marker, gobo__custom_bounds(custom));
    }
}

/* ---- Lights, and the host's draws */

/* `tiles` are those that the lamp reaches. A beam shows a shadow beyond the level too. */
static void mark_lamp_shadows(const Marker *marker, const gobo_light *lamp, Rect tiles)
{
    const Setup *setup = marker->in->setup;
    LightReach reach = gobo__light_reach(lamp);
    Box room = has_beam(setup->frame, lamp) ? gobo__reach_bounds(&reach) : marker->level;
    for (size_t i = 0; i < marker->caster_count; i++) {
        if (!gobo__reach_touches(&reach, marker->casters[i]))
            continue;
        Box shadow = gobo__lamp_shadow_bounds(lamp, &reach, marker->casters[i], room);
        mark(marker, rect_overlap(tiles, gobo__tiles_of_box(&setup->view, shadow)));
    }
}

static void mark_shadows(const Marker *marker, const gobo_light *light, Rect tiles)
{
    if (!light->shadow || !marker->caster_count)
        return;
    if (light->type != GOBO_LIGHT_DIRECTIONAL) {
        mark_lamp_shadows(marker, light, tiles);
        return;
    }
    for (size_t i = 0; i < marker->caster_count; i++)
        mark_box(marker, gobo__sun_shadow_bounds(light, marker->casters[i], marker->level));
}

/* Every light is listed, in view or not. Culling follows the jitter, so a light at the edge of
 * being seen is in the plan in some frames only, and that is no change. */
static void list_lights(History *history, const ChangeInputs *in)
{
    const Setup *setup = in->setup;
    const Lights *lights = in->lights;
    Influence *influences = history->now.influences.items;
    for (size_t i = 0, usable = 0; i < setup->frame->light_count; i++) {
        bool shines = usable < lights->usable.count && lights->usable.items[usable] == i;
        uint64_t state = shines ? gobo__light_fingerprint(setup, &setup->frame->lights[i]) : 0;
        usable += shines;
        add_track(&history->influences, (TrackKeys){.state = state});
        influences[i] = (Influence){0};
    }
    for (size_t i = 0; i < lights->visible; i++) {
        const uint16_t *rect = lights->packed.items[i].rect;
        Rect tiles =
            gobo__tiles_of_pixels(&setup->view, (Rect){{rect[0], rect[1]}, {rect[2], rect[3]}});
        Influence *influence = &influences[lights->packed.items[i].index];
        influence->tiles = is_empty_rect(influence->tiles) /* a prism has several records */
                               ? tiles
                               : rect_union(influence->tiles, tiles);
        influence->shadow = gobo__shadow_fingerprint(lights, i);
    }
}

/* Only the host knows what its shaders draw, so a custom draw changes in every frame. */
static void list_custom_draws(History *history, const ChangeInputs *in)
{
    for (int stage = 0; stage < STAGES; stage++)
        for (size_t i = 0; i < in->callbacks->stages[stage].count; i++) {
            Box bounds = gobo__custom_bounds(in->callbacks->stages[stage].items[i].custom);
            history->now.influences.items[history->influences.tracks.count] =
                (Influence){.tiles = gobo__tiles_of_box(&in->setup->view, bounds)};
            add_track(&history->influences, (TrackKeys){.state = in->setup->render_number});
        }
}

/* A light that is as it was may still look different: its shadow may have a new size or strength,
 * and its beam, which has no motion vector, changes as the camera moves. */
static void mark_still_light(const Marker *marker, const gobo_light *light, Influence now,
                             Influence before)
{
    bool beam_moved = marker->changes->camera_moved && has_beam(marker->in->setup->frame, light);
    if (beam_moved || (!is_empty_rect(before.tiles) && now.shadow != before.shadow)) {
        mark(marker, now.tiles);
        mark(marker, before.tiles);
    } else {
        mark_shadows(marker, light, now.tiles);
    }
}

/* True if any light has changed, in view or not. */
static bool mark_influences(const Marker *marker, History *history)
{
    const gobo_frame *frame = marker->in->setup->frame;
    const Influence *now = history->now.influences.items,
                    *before = history->before.influences.items;
    Tracker *tracker = &history->influences;
    list_lights(history, marker->in);
    list_custom_draws(history, marker->in);
    gobo__match_tracks(tracker, marker->in->setup->render_number);
    history->now.light_count = frame->light_count;
    bool lights_changed = false;
    for (size_t i = 0; i < tracker->tracks.count; i++) {
        const Track *track = &tracker->tracks.items[i];
        bool stayed = track->motion == MOTION_STAYED && i < frame->light_count;
        lights_changed |= !stayed && i < frame->light_count;
        if (!stayed)
            mark(marker, now[i].tiles);
        else if (!is_empty_rect(now[i].tiles))
            mark_still_light(marker, &frame->lights[i], now[i], before[track->previous]);
    }
    for (size_t i = 0; i < tracker->left.count; i++) {
        lights_changed |= tracker->left.items[i] < history->before.light_count;
        mark(marker, before[tracker->left.items[i]].tiles);
    }
    return lights_changed;
}

/* Light at vertices and in SH spreads over whole objects, from lamps in view or not. Each draw's
 * track notes that light as it last was in view, since a draw too may be culled in some frames. */
static bool have_lower_tiers_changed(History *history, const ChangeInputs *in, bool lights_changed)
{
    bool changed = false;
    for (size_t i = 0; i < in->forward->objects.count; i++) {
        const ForwardObject *forward = &in->forward->objects.items[i];
        if (forward->callback)
            continue;
        const Object *object = forward->base.object;
        uint64_t *note = &history->draws.tracks.items[object - in->world->objects.items].note;
        uint64_t tiers = 1; /* a note is 0 at first */
        if (forward->lighting & WITH(LOWER_TIERS))
            tiers =
                hash_long_bytes(hash_long_bytes(0, forward->sh_lights, sizeof forward->sh_lights),
                                forward->vertex_lights, sizeof forward->vertex_lights);
        changed |= (*note && *note != tiers) || object->features & WITH(PER_VERTEX);
        *note = tiers;
    }
    return changed && lights_changed;
}

/* ---- What surfaces reflect and let through */

/* Marks the objects of a list that have any of these features. */
static void mark_objects(const Marker *marker, const SortList *list, Features any)
{
    for (size_t i = 0; i < list->count; i++) {
        const Object *object = &marker->in->world->objects.items[list->items[i].index];
        if (object->features & any)
            mark_box(marker, object->bounds);
    }
}

/* Such an image does not move as its surface does, and may show a change from anywhere. */
static void mark_images(const Marker *marker, const History *history, bool lights_changed)
{
    const ChangeInputs *in = marker->in;
    const Changes *changes = marker->changes;
    bool shifted = changes->camera_moved || gobo__has_tiles(&changes->tiles);
    if (changes->camera_moved || (shifted && in->setup->frame->refraction))
        mark_objects(marker, &in->draws->blended, WITH(ALPHA_BLEND));
    bool level_changed = shifted || lights_changed || in->probes_change ||
                         history->draws.left.count || history->draws.arrived ||
                         in->world->customs.count;
    const SortList *lists[] = {&in->draws->deferred, &in->draws->opaque, &in->draws->blended};
    for (size_t i = 0; in->setup->reflects_scene && level_changed && i < COUNT_OF(lists); i++)
        mark_objects(marker, lists[i], WITH(SCENE_REFLECTIONS) | WITH(MIRROR));
}

bool gobo__find_changes(Changes *changes, History *history, const ChangeInputs *in)
{
    const Setup *setup = in->setup;
    Snapshot *now = &history->now, *before = &history->before;
    size_t most = setup->frame->light_count + in->world->customs.count;
    if (!history->has_picture)
        history->influences.tracks.count = 0;
    if (!ARRAY_RESERVE(setup->hooks, &now->influences, most) ||
        !ARRAY_RESERVE(setup->hooks, &before->influences, most) ||
        !gobo__begin_tracking(&history->influences, setup->hooks, most))
        return false;
    *changes = (Changes){.camera_moved = gobo__camera_fingerprint(&now->camera) !=
                                         gobo__camera_fingerprint(&before->camera)};
    Marker marker = {.changes = changes, in, EMPTY_BOX};
    mark_draws(&marker, history);
    bool lights_changed = mark_influences(&marker, history);
    mark_images(&marker, history, lights_changed);
    now->settings = gobo__settings_fingerprint(setup);
    if (now->settings != before->settings || !history->has_picture)
        mark(&marker, rect_of_size(MAP_TILES, MAP_TILES));
    /* The resolve believes a small change only once a second frame has borne it out. */
    now->changed = changes->tiles;
    for (int row = 0; row < MAP_TILES; row++)
        changes->tiles.rows[row] |= before->changed.rows[row];
    bool live_sky = setup->around.sky && !setup->around.sky->owned.texture;
    changes->drifts = have_lower_tiers_changed(history, in, lights_changed) || live_sky;
    return true;
}
