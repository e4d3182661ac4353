/* Finds the faces of probes in which something may have changed. It knows nothing of walls, so it
 * errs toward redrawing. */
#include "frame/reflections/probes.h"

#include "frame/motion/fingerprints.h"
#include "resources/material_sample.h"

/* `box` is relative to the probe. */
static uint8_t faces_showing(Box box)
{
    vec3s least = glms_vec3_abs(box_nearest_point(box, glms_vec3_zero()));
    uint8_t faces = 0;
    for (int face = 0; face < PROBE_FACES; face++) {
        int axis = face / 2;
        float ahead = face % 2 ? -box.min.raw[axis] : box.max.raw[axis];
        float aside = max_of(least.raw[(axis + 1) % 3], least.raw[(axis + 2) % 3]);
        faces |= (uint8_t)((1.02f * ahead >= aside) << face);
    }
    return faces;
}

/* False once all faces are stale, and nothing more need be looked at. */
static bool mark_change(Probes *probes, Box box, uint64_t frame)
{
    bool any_fresh = false;
    for (Probe *probe = probes->all; probe < probes->all + MOST_PROBES; probe++) {
        if (!is_probe_kept(probe))
            continue;
        uint8_t faces =
            box.min.x <= box.max.x ? faces_showing(box_relative_to(box, probe->position)) : 0;
        if (faces && !probe->stale_faces)
            probe->stale_since = frame;
        probe->stale_faces |= faces;
        any_fresh |= probe->stale_faces != ALL_PROBE_FACES;
    }
    return any_fresh;
}

static bool begin_watching(Watched *watched, const gobo_hooks *hooks, size_t count)
{
    Watched swapped = *watched;
    watched->bounds[0] = swapped.bounds[1];
    watched->bounds[1] = swapped.bounds[0];
    return ARRAY_RESERVE(hooks, &watched->bounds[0], count) &&
           ARRAY_RESERVE(hooks, &watched->bounds[1], count) &&
           gobo__begin_tracking(&watched->tracker, hooks, count);
}

/* ---- Lights */

static Box lit_space(const gobo_light *light)
{
    if (gobo__light_fault(light))
        return EMPTY_BOX;
    if (light->type == GOBO_LIGHT_DIRECTIONAL)
        return EVERYWHERE;
    LightReach reach = gobo__light_reach(light);
    return gobo__reach_bounds(&reach);
}

static bool watch_lights(Probes *probes, const ProbeInputs *in)
{
    const gobo_frame *frame = in->setup->frame;
    Watched *watched = &probes->lights;
    Tracker *tracker = &watched->tracker;
    if (!ARRAY_RESERVE(in->setup->hooks, &probes->shadowed, frame->light_count) ||
        !begin_watching(watched, in->setup->hooks, frame->light_count))
        return false;
    probes->shadowed.count = 0;
    for (uint32_t i = 0; i < frame->light_count; i++) {
        add_track(tracker,
                  (TrackKeys){.state = gobo__light_fingerprint(in->setup, &frame->lights[i])});
        if (frame->lights[i].shadow)
            probes->shadowed.items[probes->shadowed.count++] = i;
    }
    gobo__match_tracks(tracker, in->timeline->frame);
    Box *now = watched->bounds[0].items;
    const Box *last = watched->bounds[1].items;
    bool goes_on = true;
    for (size_t i = 0; i < frame->light_count; i++) {
        const Track *track = &tracker->tracks.items[i];
        bool stayed = track->motion == MOTION_STAYED;
        now[i] = stayed ? last[track->previous] : lit_space(&frame->lights[i]);
        goes_on = goes_on && (stayed || mark_change(probes, now[i], in->timeline->frame));
    }
    for (size_t i = 0; i < tracker->left.count && goes_on; i++)
        goes_on = mark_change(probes, last[tracker->left.items[i]], in->timeline->frame);
    return true;
}

/* ---- Draws */

static uint64_t sky_state(const Sky *sky, const gobo_sh *sh)
{
    uint64_t hash = sky ? hash_long_bytes(sky->image.name, &sky->sh, sizeof sky->sh) : 0;
    return sh ? hash_long_bytes(hash, sh, sizeof *sh) : hash;
}

/* A wrapped texture that glows is taken for a screen. */
static bool is_live_screen(const gobo_renderer *renderer, const gobo_material_desc *desc)
{
    uint64_t id = desc->emissive_map.texture.id || !desc->unlit ? desc->emissive_map.texture.id
                                                                : desc->texture.texture.id;
    const Texture *texture = id ? find_resource(renderer, RESOURCE_TEXTURE, id) : NULL;
    return texture && !texture->owned.texture;
}

static uint64_t draw_state(const ProbeInputs *in, const Object *object)
{
    const gobo_draw *draw = object->draw;
    bool is_live = is_live_screen(in->setup->renderer, &object->material->desc);
    const uint64_t words[] = {draw->material.id, object->material->revision,
                              (uint64_t)draw->layers << 1 | draw->cast_shadow,
                              sky_state(object->sky, draw->sh) +
                                  (is_live ? in->timeline->frame : 0)};
    return hash_draw_look(hash_bytes(object->shape_hash, words, sizeof words), draw);
}

static uint64_t custom_state(const ProbeInputs *in, const gobo_custom_draw *custom)
{
    Box bounds = gobo__custom_bounds(custom);
    uint64_t hash = hash_bytes((uintptr_t)custom->user, &custom->draw, sizeof custom->draw);
    hash = hash_word(hash_word(hash, custom->revision), custom->revision ? 0 : in->timeline->frame);
    return hash_bytes(hash, &bounds, sizeof bounds);
}

/* A draw changes its own space, and all that the lights which it may shadow reach. */
static bool mark_draw(Probes *probes, Box bounds, uint64_t frame)
{
    bool goes_on = mark_change(probes, bounds, frame);
    for (size_t i = 0; i < probes->shadowed.count && goes_on; i++) {
        Box lit = probes->lights.bounds[0].items[probes->shadowed.items[i]];
        goes_on = !boxes_overlap(lit, bounds) || mark_change(probes, lit, frame);
    }
    return goes_on;
}

static bool watch_draws(Probes *probes, const ProbeInputs *in)
{
    const World *world = in->world;
    Watched *watched = &probes->draws;
    Tracker *tracker = &watched->tracker;
    if (!begin_watching(watched, in->setup->hooks, world->objects.count + world->customs.count))
        return false;
    Box *now = watched->bounds[0].items;
    for (size_t i = 0; i < world->objects.count; i++) {
        const Object *object = &world->objects.items[i];
        now[i] = object->bounds;
        add_track(tracker, track_keys_of(object, draw_state(in, object)));
    }
    for (size_t i = 0; i < world->customs.count; i++) {
        const gobo_custom_draw *custom = &in->setup->frame->custom_draws[world->customs.items[i]];
        if (custom->stage == GOBO_STAGE_HDR)
            continue;
        now[tracker->tracks.count] = gobo__custom_bounds(custom);
        add_track(tracker, (TrackKeys){.state = custom_state(in, custom)});
    }
    gobo__match_tracks(tracker, in->timeline->frame);
    probes->survey.is_outdated |= tracker->arrived || tracker->left.count;
    bool goes_on = true;
    for (size_t i = 0; i < tracker->tracks.count && goes_on; i++)
        goes_on = tracker->tracks.items[i].motion == MOTION_STAYED ||
                  mark_draw(probes, now[i], in->timeline->frame);
    for (size_t i = 0; i < tracker->left.count && goes_on; i++)
        goes_on = mark_draw(probes, watched->bounds[1].items[tracker->left.items[i]],
                            in->timeline->frame);
    return true;
}

static uint64_t settings_state(const ProbeInputs *in)
{
    const gobo_frame *frame = in->setup->frame;
    const Surroundings *around = &in->setup->around;
    const uint64_t words[] = {frame->sky.id,
                              frame->reflected_layers,
                              frame->path,
                              (uint64_t)frame->pixel_lights,
                              frame->cookie_filter,
                              frame->bounce_light,
                              (uint64_t)frame->multiscatter << 1 | frame->refraction,
                              in->bounce_changes ? in->timeline->frame + 1 : 0};
    uint64_t hash = hash_long_bytes(0, words, sizeof words);
    hash = hash_long_bytes(hash, around->ambient, sizeof around->ambient);
    hash = hash_long_bytes(hash, around->reflected, sizeof around->reflected);
    return hash_bytes(hash, &frame->shadow_distance, sizeof frame->shadow_distance);
}

bool gobo__watch_level(Probes *probes, const ProbeInputs *in)
{
    uint64_t settings = settings_state(in);
    if (settings != probes->settings)
        mark_change(probes, EVERYWHERE, in->timeline->frame);
    probes->settings = settings;
    return watch_lights(probes, in) && watch_draws(probes, in);
}
