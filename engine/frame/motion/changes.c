#include "frame/motion/changes.h"

#include "frame/motion/fingerprints.h"

enum { MOST_CASTERS = 64 };

typedef struct Marker {
    Changes *changes;
    const ChangeInputs *in;
    Box level; /* of all objects */
    size_t caster_count;
    Box casters[MOST_CASTERS]; /* that have come, gone or changed; the last holds all the rest */
} Marker;

/* A little wider each way, for what blurs: beams, and the resolve itself. */
static Rect tiles_of(const View *view, Rect pixels)
{
    Rect tiles = {0};
    for (int axis = 0; axis < 2 && !is_empty_rect(pixels); axis++) {
        int size = view->size[axis], margin = 4 + view->size[1] / 64;
        tiles.low[axis] = greatest_of(pixels.low[axis] - margin, 0) * CHANGE_TILES / size;
        tiles.high[axis] = least_of(pixels.high[axis] + margin, size - 1) * CHANGE_TILES / size + 1;
    }
    return tiles;
}

static Rect tiles_of_box(const View *view, Box box)
{
    const float least_w = 1e-6f;
    if (!gobo__is_in_view(view, box))
        return (Rect){0};
    return tiles_of(view, gobo__project_box(view->view_projection, least_w,
                                            box_relative_to(box, view->origin),
                                            rect_of_size(view->size[0], view->size[1]), 0));
}

static Rect tiles_of_light(const View *view, const VisibleLight *light)
{
    return tiles_of(view,
                    (Rect){{light->rect[0], light->rect[1]}, {light->rect[2], light->rect[3]}});
}

static uint32_t columns_of(Rect tiles)
{
    return (1u << tiles.high[0]) - (1u << tiles.low[0]);
}

static void mark(Changes *changes, Rect tiles)
{
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        changes->rows[row] |= columns_of(tiles);
}

Rect gobo__take_tiles(uint32_t rows[CHANGE_TILES])
{
    int row = 0, first = 0;
    while (row < CHANGE_TILES && !rows[row])
        row++;
    if (row == CHANGE_TILES)
        return (Rect){0};
    while (!(rows[row] >> first & 1))
        first++;
    Rect tiles = {{first, row}, {first, row}};
    while (rows[row] >> tiles.high[0] & 1)
        tiles.high[0]++;
    uint32_t run = columns_of(tiles);
    while (tiles.high[1] < CHANGE_TILES && (rows[tiles.high[1]] & run) == run)
        rows[tiles.high[1]++] &= ~run;
    return tiles;
}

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
    const Setup *setup = marker->in->setup;
    Box bounds = snapshot->bounds.items[index];
    mark(marker->changes,
         tiles_of_box(&setup->view, box_widened(bounds, setup->frame->ambient_occlusion)));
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

/* All that a caster can shade from a sun: it is swept along the light until it leaves the level. */
static Box sun_shadow_of(const Marker *marker, const gobo_light *sun, Box caster)
{
    vec3s along = glms_vec3_normalize(vec3_of(sun->direction));
    float length = MAX_LENGTH;
    for (int k = 0; k < 3; k++) {
        float room = along.raw[k] > 0 ? marker->level.max.raw[k] - caster.min.raw[k]
                                      : caster.max.raw[k] - marker->level.min.raw[k];
        length = min_of(length, max_of(room, 0) / max_of(fabsf(along.raw[k]), 1e-6f));
    }
    Box end = box_relative_to(caster, glms_vec3_scale(along, -length));
    return box_widened(box_union(caster, end), length * min_of(tanf(sun->angular_radius), 1));
}

static void mark_shadows(const Marker *marker, size_t record)
{
    const Lights *lights = marker->in->lights;
    const View *view = &marker->in->setup->view;
    const VisibleLight *visible = &lights->packed.items[record];
    const gobo_light *light = &marker->in->setup->frame->lights[visible->index];
    if (!light->shadow || !marker->caster_count)
        return;
    if (light->type == GOBO_LIGHT_DIRECTIONAL) {
        for (size_t i = 0; i < marker->caster_count; i++)
            mark(marker->changes,
                 tiles_of_box(view, sun_shadow_of(marker, light, marker->casters[i])));
        return;
    }
    LightReach reach = gobo__light_reach(light);
    for (size_t i = 0; i < marker->caster_count; i++)
        if (gobo__reach_touches(&reach, marker->casters[i])) {
            mark(marker->changes, tiles_of_light(view, visible));
            return;
        }
}

static void add_influence(History *history, uint64_t state, Rect tiles)
{
    add_track(&history->influences, (TrackKeys){.state = state});
    history->now.influences.items[history->now.influences.count++] = tiles;
}

/* Gives the sum of the lights' hashes. Only the host knows what its shaders draw, so a custom draw
 * changes in every frame; and a beam has no motion vector, so it changes as the camera moves. */
static uint64_t list_influences(History *history, const Marker *marker)
{
    const ChangeInputs *in = marker->in;
    const Setup *setup = in->setup;
    uint64_t sum = 0, camera = gobo__camera_fingerprint(&setup->steady);
    history->now.influences.count = 0;
    for (size_t i = 0; i < in->lights->visible; i++) {
        const VisibleLight *visible = &in->lights->packed.items[i];
        const gobo_light *light = &setup->frame->lights[visible->index];
        uint64_t state =
            gobo__light_fingerprint(setup, light) + gobo__shadow_fingerprint(in->lights, i);
        sum += state;
        if (has_beam(setup->frame, light))
            state = hash_word(state, camera);
        add_influence(history, state, tiles_of_light(&setup->view, visible));
    }
    for (int stage = 0; stage < STAGES; stage++)
        for (size_t i = 0; i < in->callbacks->stages[stage].count; i++) {
            Box bounds = gobo__custom_bounds(in->callbacks->stages[stage].items[i].custom);
            add_influence(history, setup->render_number, tiles_of_box(&setup->view, bounds));
        }
    return sum;
}

/* Light at vertices and in SH spreads over whole objects, from lamps in view or not. */
static uint64_t hash_lower_tiers(const ForwardPlan *forward, uint64_t visible_lights)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < forward->objects.count; i++) {
        const ForwardObject *object = &forward->objects.items[i];
        if (!object->callback && object->base.object->features & WITH(PER_VERTEX))
            sum += visible_lights;
        if (object->lighting & WITH(LOWER_TIERS))
            sum += hash_long_bytes(hash_long_bytes(0, object->sh_lights, sizeof object->sh_lights),
                                   object->vertex_lights, sizeof object->vertex_lights);
    }
    return sum;
}

/* Those of the list that have any of these features. */
static void mark_objects(Changes *changes, const ChangeInputs *in, const SortList *list,
                         Features any)
{
    for (size_t i = 0; i < list->count; i++) {
        const Object *object = &in->world->objects.items[list->items[i].index];
        if (object->features & any)
            mark(changes, tiles_of_box(&in->setup->view, object->bounds));
    }
}

/* What a surface reflects or lets through does not move as the surface does, and may be anywhere.
 */
static void mark_images(Changes *changes, History *history, const ChangeInputs *in)
{
    const Setup *setup = in->setup;
    bool shifted = changes->camera_moved || has_changed_tiles(changes);
    if (changes->camera_moved || (shifted && setup->frame->refraction))
        mark_objects(changes, in, &in->draws->blended, WITH(ALPHA_BLEND));
    history->now.reflected = 0;
    if (!setup->reflects_scene)
        return;
    for (size_t i = 0; i < in->lights->usable.count; i++)
        history->now.reflected +=
            gobo__light_fingerprint(setup, &setup->frame->lights[in->lights->usable.items[i]]);
    const SortList *lists[] = {&in->draws->deferred, &in->draws->opaque, &in->draws->blended};
    if (shifted || in->probes_change || history->now.reflected != history->before.reflected ||
        history->draws.left.count || history->draws.arrived || in->world->customs.count)
        for (size_t i = 0; i < COUNT_OF(lists); i++)
            mark_objects(changes, in, lists[i], WITH(SCENE_REFLECTIONS) | WITH(MIRROR));
}

bool gobo__find_changes(Changes *changes, History *history, const ChangeInputs *in)
{
    const Setup *setup = in->setup;
    Snapshot *now = &history->now, *before = &history->before;
    Tracker *tracker = &history->influences;
    size_t most = most_records(in->lights) + in->world->customs.count;
    if (!history->has_picture)
        tracker->tracks.count = 0;
    if (!ARRAY_RESERVE(setup->hooks, &now->influences, most) ||
        !ARRAY_RESERVE(setup->hooks, &before->influences, most) ||
        !gobo__begin_tracking(tracker, setup->hooks, most))
        return false;
    *changes = (Changes){.camera_moved = gobo__camera_fingerprint(&now->camera) !=
                                         gobo__camera_fingerprint(&before->camera)};
    Marker marker = {.changes = changes, in, EMPTY_BOX};
    mark_draws(&marker, history);
    uint64_t lights = list_influences(history, &marker);
    gobo__match_tracks(tracker, setup->render_number);
    for (size_t i = 0; i < tracker->tracks.count; i++)
        if (tracker->tracks.items[i].motion != MOTION_STAYED)
            mark(changes, now->influences.items[i]);
        else if (i < in->lights->visible)
            mark_shadows(&marker, i);
    for (size_t i = 0; i < tracker->left.count; i++)
        mark(changes, before->influences.items[tracker->left.items[i]]);

    mark_images(changes, history, in);
    now->settings = gobo__settings_fingerprint(setup);
    if (now->settings != before->settings || !history->has_picture)
        mark(changes, rect_of_size(CHANGE_TILES, CHANGE_TILES));
    /* The resolve believes a small change only once a second frame has borne it out. */
    for (int row = 0; row < CHANGE_TILES; row++) {
        now->changed[row] = changes->rows[row];
        changes->rows[row] |= before->changed[row];
    }
    bool live_sky = setup->around.sky && !setup->around.sky->owned.texture;
    now->drift = hash_lower_tiers(in->forward, lights);
    changes->drifts = now->drift != before->drift || live_sky;
    return true;
}
