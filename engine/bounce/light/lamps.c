#include "bounce/light/lamps.h"

#include "base/hash.h"
#include "frame/lights/lights.h"

/* The key of a light whose images have not come. Its lamp stays as it was until they have. */
enum { IMAGES_AWAITED = 0 };

/* Finds the CPU's copies of a light's cookies and profile. False while one has not come from the
 * GPU. */
static bool find_lamp_images(const Setup *setup, Thumbnails *thumbnails, Budget *budget,
                             const gobo_light *light, LampImages *images)
{
    bool whole = gobo__find_thumbnail(thumbnails, budget, RESOURCE_IES, light->ies.id, false,
                                      &images->profile);
    for (int wheel = 1; wheel >= 0; wheel--) {
        uint64_t id = wheel ? light->second_cookie.id : light->cookie.id;
        const Cookie *cookie = find_resource(setup->renderer, RESOURCE_COOKIE, id);
        images->cube = cookie && cookie->image.cube;
        whole &= gobo__find_thumbnail(thumbnails, budget, RESOURCE_COOKIE, id,
                                      cookie && !cookie->owned.texture, &images->cookies[wheel]);
    }
    return whole;
}

Emitter gobo__emitter_of_lamp(const Lamp *lamp)
{
    Emitter emitter = gobo__emitter_of(&lamp->light);
    emitter.cookie = lamp->images.cookies[0], emitter.second_cookie = lamp->images.cookies[1];
    emitter.profile = lamp->images.profile, emitter.cube = lamp->images.cube;
    return emitter;
}

static uint64_t contents_of_image(const Thumbnail *image)
{
    return image ? image->contents : 0;
}

/* A hash of the whole light, but for the fields that only scale it. Images count by their
 * contents. */
static uint64_t lamp_key_of(const gobo_light *light, const LampImages *images)
{
    gobo_light shape;
    memcpy(&shape, light, sizeof shape);
    memset(shape.color, 0, sizeof shape.color);
    shape.intensity = shape.bounce = 0;
    shape.cookie.id = contents_of_image(images->cookies[0]) + images->cube;
    shape.second_cookie.id = contents_of_image(images->cookies[1]);
    shape.ies.id = contents_of_image(images->profile);
    gobo__clear_light_padding(&shape);
    return hash_long_bytes(0, &shape, sizeof shape) | 1;
}

static void move_lamp_bounds(Lamps *lamps, size_t place, Box bounds)
{
    Box *held = &lamps->bounds.items[place];
    if (held->min.x <= held->max.x)
        list_box(&lamps->changes, *held);
    if (bounds.min.x <= bounds.max.x)
        list_box(&lamps->changes, bounds);
    *held = bounds;
}

static void follow_light(Lamps *lamps, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                         const gobo_light *light, Track *track)
{
    if (track->motion == MOTION_MOVED)
        track->note = lamps->tracker.last.items[track->previous].note;
    if (!track->note && track->keys.state == IMAGES_AWAITED)
        return;
    if (!track->note && lamps->vacancies.count > 0) {
        track->note = lamps->vacancies.items[--lamps->vacancies.count] + 1;
    } else if (!track->note) {
        lamps->all.items[lamps->all.count++] = (Lamp){0};
        lamps->bounds.items[lamps->bounds.count++] = EMPTY_BOX;
        track->note = lamps->all.count;
    }
    size_t place = track->note - 1;
    Lamp *lamp = &lamps->all.items[place];
    float matte = setup->frame->shading == GOBO_SHADING_PBR ? 1 / GLM_PIf : 1;
    vec3s color = glms_vec3_scale(light_color(light), light->bounce * matte);
    if (lamp->key != track->keys.state && track->keys.state != IMAGES_AWAITED) {
        lamp->key = track->keys.state, lamp->version = ++lamps->versions;
        lamp->light = *light, lamp->reach = gobo__light_reach(light);
        find_lamp_images(setup, thumbnails, budget, light, &lamp->images);
        move_lamp_bounds(lamps, place,
                         light->type == GOBO_LIGHT_DIRECTIONAL
                             ? box_around(glms_vec3_zero(), glms_vec3_broadcast(MAX_LENGTH))
                             : gobo__reach_bounds(&lamp->reach));
    } else if (!glms_vec3_eqv(color, lamp->color)) {
        list_box(&lamps->changes, lamps->bounds.items[place]);
    }
    lamp->color = color, lamp->seen_in = lamps->syncs;
}

void gobo__sync_lamps(Lamps *lamps, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                      const IndexList *usable)
{
    const gobo_hooks *hooks = &budget->hooks;
    const gobo_light *lights = setup->frame->lights;
    Tracker *tracker = &lamps->tracker;
    if (!gobo__begin_tracking(tracker, hooks, usable->count))
        return;
    for (size_t i = 0; i < usable->count; i++) {
        const gobo_light *light = &lights[usable->items[i]];
        LampImages images;
        if (light->bounce == 0)
            continue;
        bool whole = find_lamp_images(setup, thumbnails, budget, light, &images);
        add_track(tracker, (TrackKeys){0, light->type,
                                       whole ? lamp_key_of(light, &images) : IMAGES_AWAITED});
    }
    gobo__match_tracks(tracker, ++lamps->syncs);
    size_t most = lamps->all.count;
    for (size_t i = 0; i < tracker->tracks.count; i++) {
        const Track *track = &tracker->tracks.items[i];
        most += track->motion == MOTION_ARRIVED || !tracker->last.items[track->previous].note;
    }
    if (!ARRAY_RESERVE(hooks, &lamps->all, most) || !ARRAY_RESERVE(hooks, &lamps->bounds, most) ||
        !ARRAY_RESERVE(hooks, &lamps->vacancies, most))
        return;
    Track *track = tracker->tracks.items;
    for (size_t i = 0; i < usable->count; i++)
        if (lights[usable->items[i]].bounce != 0)
            follow_light(lamps, budget, thumbnails, setup, &lights[usable->items[i]], track++);
    for (size_t i = 0; i < tracker->left.count; i++) {
        uint64_t note = tracker->last.items[tracker->left.items[i]].note;
        if (!note || lamps->all.items[note - 1].seen_in == lamps->syncs)
            continue;
        lamps->all.items[note - 1].key = IMAGES_AWAITED;
        move_lamp_bounds(lamps, note - 1, EMPTY_BOX);
        lamps->vacancies.items[lamps->vacancies.count++] = (uint32_t)note - 1;
    }
}

void gobo__free_lamps(Lamps *lamps, Budget *budget)
{
    ARRAY_FREE(&budget->hooks, &lamps->all);
    ARRAY_FREE(&budget->hooks, &lamps->bounds);
    ARRAY_FREE(&budget->hooks, &lamps->vacancies);
    gobo__free_tracker(&budget->hooks, &lamps->tracker);
}
