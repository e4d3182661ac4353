/* Places probes where the views need them. Rays from each eye find glossy points. A point wants a
 * probe that it can see, and that is not much farther off than its eye is; one that has none
 * proposes a place in the open air before it. The proposal that serves the most points wins. */
#include "frame/reflections/probes.h"

#include "frame/reflections/rays.h"

enum { SURVEY_COLUMNS = 12, SURVEY_ROWS = 8 }; /* the other rays are aimed at glossy draws */
enum { GRID_RAYS = SURVEY_COLUMNS * SURVEY_ROWS, ALL_RAYS = SURVEY_FRAMES * RAYS_IN_FRAME };
enum { PROPOSALS = 6 };
/* A point's wish for a probe is its votes times one of these. A probe is placed for LEAST_GAIN. */
enum { WISH_WHEN_FAR = 1, WISH_WHEN_UNSEEN = 3, LEAST_GAIN = 3 };

static const float LEAST_REACH = 4;       /* metres within which any probe is near enough */
static const float HEAD_ROOM = 1.5f;      /* metres that a probe keeps from surfaces, given room */
static const float LONGEST_STEP = 2;      /* metres; a camera that moves farther has been cut */
static const float FARTHEST_GLOSS = 1e4f; /* metres */

/* ---- The survey */

static void add_glossy_point(GlossSurvey *survey, GlossyPoint glossy)
{
    if (survey->count < COUNT_OF(survey->points))
        survey->points[survey->count++] = glossy;
}

/* The point is moved back along its ray and off its surface, so that rays from it do not hit that
 * surface. */
static GlossyPoint glossy_point_of(RayMeeting seen, vec3s way, float distance, int votes)
{
    float lift = min_of(0.01f * distance, 0.05f) + 1e-6f * glms_vec3_norm(seen.position);
    vec3s position = vec3_along(vec3_along(seen.position, way, -lift), seen.normal, lift);
    return (GlossyPoint){position, seen.normal, distance, votes};
}

/* Casts a view ray through `through`, a point in view that is relative to the view's origin, and
 * notes the glossy point that it meets. */
static void look_for_gloss(GlossSurvey *survey, const ProbeInputs *in, vec3s through, int votes)
{
    const View *view = &in->setup->steady;
    vec3s way = view->orthographic ? glms_vec3_negate(view->eye)
                                   : glms_vec3_normalize(glms_vec3_sub(through, view->eye));
    Plane nearest = frustum_plane(&view->frustum, NEAR_PLANE);
    float to_near =
        -plane_distance(nearest, through) / max_of(glms_vec3_dot(nearest.normal, way), 1e-3f);
    vec3s from = glms_vec3_add(view->origin, vec3_along(through, way, to_near));
    RayMeeting seen = gobo__sight(in->world, in->setup->frame->layers, from,
                                  vec3_along(from, way, FARTHEST_GLOSS));
    if (!seen.object || !(seen.object->features & WITH(SCENE_REFLECTIONS)))
        return;
    float distance = view->orthographic ? view_height_at(view, 0)
                                        : glms_vec3_distance(seen.position, view->origin);
    GlossyPoint glossy = glossy_point_of(seen, way, distance, votes);
    add_glossy_point(survey, glossy);
    /* What the point reflects must be in sight of a probe too, be that the underside of a table. */
    way = vec3_along(way, seen.normal, -2 * glms_vec3_dot(way, seen.normal));
    seen = gobo__sight(in->world, in->setup->frame->reflected_layers, glossy.position,
                       vec3_along(glossy.position, way, distance));
    if (seen.object)
        add_glossy_point(survey, glossy_point_of(seen, way, distance, 1));
}

static bool is_glossy_in_view(const ProbeInputs *in, const Object *object)
{
    const View *view = &in->setup->steady;
    vec3s centre = glms_vec3_sub(box_centre(object->bounds), view->origin);
    return object->features & WITH(SCENE_REFLECTIONS) &&
           frustum_touches_box(&view->frustum, (Box){centre, centre});
}

/* Rays that are aimed at glossy draws find those that are too small for the grid of rays. */
static void aim_at_draws(GlossSurvey *survey, const ProbeInputs *in, size_t slice)
{
    const size_t aimed = ALL_RAYS - GRID_RAYS;
    const ObjectList *objects = &in->world->objects;
    size_t count = 0, number = 0;
    for (size_t i = 0; i < objects->count; i++)
        count += is_glossy_in_view(in, &objects->items[i]);
    size_t stride = (count + aimed - 1) / aimed * SURVEY_FRAMES;
    for (size_t i = 0; i < objects->count && count > 0; i++) {
        const Object *object = &objects->items[i];
        if (is_glossy_in_view(in, object) && number++ % stride == slice * stride / SURVEY_FRAMES)
            look_for_gloss(survey, in,
                           glms_vec3_sub(box_centre(object->bounds), in->setup->steady.origin), 3);
    }
}

static void survey_slice(GlossSurvey *survey, const ProbeInputs *in, size_t slice)
{
    const View *view = &in->setup->steady;
    for (size_t i = slice; i < GRID_RAYS; i += SURVEY_FRAMES) {
        size_t row = i / SURVEY_COLUMNS;
        float x = ((float)(i % SURVEY_COLUMNS) + (row % 2 ? 0.25f : 0.75f)) / SURVEY_COLUMNS;
        float y = ((float)row + (i % 2 ? 0.25f : 0.75f)) / SURVEY_ROWS;
        look_for_gloss(survey, in,
                       point_on_ray(view, x * (float)view->size[0], y * (float)view->size[1], 1),
                       1);
    }
    aim_at_draws(survey, in, slice);
    if (slice == 0 && in->wants_probe_at_eye)
        add_glossy_point(survey,
                         (GlossyPoint){view->origin, .distance = LEAST_REACH, .votes = LEAST_GAIN});
}

/* ---- Choosing */

static bool in_clear_sight(const ProbeInputs *in, vec3s a, vec3s b)
{
    return gobo__clear_part(in->world, in->setup->frame->reflected_layers, a, b) == 1;
}

static bool is_near_enough(const GlossyPoint *glossy, vec3s probe)
{
    return glms_vec3_distance(glossy->position, probe) < max_of(glossy->distance, LEAST_REACH);
}

/* The nearest probe that `counts` accepts and that a point can see, or -1. */
static int nearest_in_sight(const Probes *probes, const ProbeInputs *in, vec3s point,
                            bool (*counts)(const Probe *))
{
    bool tried[MOST_PROBES] = {0};
    for (;;) {
        int nearest = -1;
        float least = INFINITY;
        for (int i = 0; i < MOST_PROBES; i++) {
            float distance = glms_vec3_distance2(point, probes->all[i].position);
            if (!tried[i] && counts(&probes->all[i]) && distance < least)
                nearest = i, least = distance;
        }
        if (nearest < 0 || in_clear_sight(in, point, probes->all[nearest].position))
            return nearest;
        tried[nearest] = true;
    }
}

static Probe new_probe(vec3s position, float near_plane, uint64_t frame)
{
    return (Probe){
        PROBE_NEW,       position, near_plane, .stale_faces = ALL_PROBE_FACES, .stale_since = frame,
        .used_in = frame};
}

/* Finds a place for a probe: off the point's surface, and then away from whatever is near along
 * each axis. */
static Probe propose_probe(const ProbeInputs *in, const GlossyPoint *glossy)
{
    uint8_t layers = in->setup->frame->reflected_layers;
    float room = max_of(min_of(HEAD_ROOM, 0.5f * glossy->distance), 0.15f * glossy->distance);
    vec3s place = glossy->position;
    float clear =
        gobo__clear_part(in->world, layers, place, vec3_along(place, glossy->normal, 2 * room));
    place = vec3_along(place, glossy->normal, clear * room);
    float narrowest = room;
    for (int axis = 0; axis < 3; axis++) {
        vec3s low = place, high = place;
        low.raw[axis] -= room;
        high.raw[axis] += room;
        float below = gobo__clear_part(in->world, layers, place, low);
        float above = gobo__clear_part(in->world, layers, place, high);
        place.raw[axis] += 0.5f * room * (above - below);
        narrowest = min_of(narrowest, 0.5f * room * (above + below));
    }
    return new_probe(place, max_of(0.03f * narrowest, 1e-4f), in->timeline->frame);
}

typedef struct Election {
    uint8_t wishes[COUNT_OF(((GlossSurvey *)0)->points)];
    int losses[MOST_PROBES]; /* the most that would be wished for if each probe were gone */
    size_t wishers;
} Election;

static Election hold_election(Probes *probes, const ProbeInputs *in)
{
    Election election = {0};
    for (size_t i = 0; i < probes->survey.count; i++) {
        const GlossyPoint *glossy = &probes->survey.points[i];
        int serving = nearest_in_sight(probes, in, glossy->position, is_probe_kept);
        int wish = WISH_WHEN_UNSEEN;
        if (serving >= 0) {
            Probe *probe = &probes->all[serving];
            wish = is_near_enough(glossy, probe->position) ? 0 : WISH_WHEN_FAR;
            probe->used_in = in->timeline->frame;
            election.losses[serving] += glossy->votes * (WISH_WHEN_UNSEEN - wish);
        }
        election.wishes[i] = (uint8_t)wish;
        election.wishers += wish > 0;
    }
    return election;
}

static int gain_of(const GlossSurvey *survey, const ProbeInputs *in, const Election *election,
                   vec3s place)
{
    int gain = 0;
    for (size_t i = 0; i < survey->count; i++) {
        const GlossyPoint *glossy = &survey->points[i];
        int left = is_near_enough(glossy, place) ? 0 : WISH_WHEN_FAR;
        if (left < election->wishes[i] && in_clear_sight(in, glossy->position, place))
            gain += glossy->votes * (election->wishes[i] - left);
    }
    return gain;
}

/* A free place, or else the probe that would be missed least. -1 while one is still leaving. */
static int place_to_take(const Probes *probes, const Election *election)
{
    int least = -1;
    bool any_leaving = false;
    for (int i = 0; i < probes->capacity; i++) {
        const Probe *probe = &probes->all[i];
        if (probe->state == PROBE_FREE)
            return i;
        any_leaving |= probe->state == PROBE_LEAVING;
        if (least < 0 || election->losses[i] < election->losses[least] ||
            (election->losses[i] == election->losses[least] &&
             probe->used_in < probes->all[least].used_in))
            least = i;
    }
    return any_leaving ? -1 : least;
}

/* False when no probe is worth placing. */
static bool place_one_probe(Probes *probes, const ProbeInputs *in)
{
    const GlossSurvey *survey = &probes->survey;
    Election election = hold_election(probes, in);
    Probe best = {0};
    int most = 0;
    size_t stride = election.wishers / PROPOSALS + 1, number = 0;
    for (size_t i = 0; i < survey->count; i++) {
        if (!election.wishes[i] || number++ % stride)
            continue;
        Probe proposed = propose_probe(in, &survey->points[i]);
        int gain = gain_of(survey, in, &election, proposed.position);
        if (gain > most)
            best = proposed, most = gain;
    }
    int place = place_to_take(probes, &election);
    if (place < 0 || most < LEAST_GAIN + election.losses[place])
        return place < 0 && most >= LEAST_GAIN;
    /* A probe that shows in the picture fades out before it is replaced. */
    if (election.losses[place] && !puts_no_probe_off(in->setup->frame))
        probes->all[place].state = PROBE_LEAVING;
    else
        probes->all[place] = best;
    return true;
}

/* ---- Probes that the host places */

static bool holds_probe_at(const Probes *probes, vec3s position)
{
    bool found = false;
    for (const Probe *probe = probes->all; probe < probes->all + MOST_PROBES; probe++)
        found |= is_probe_kept(probe) && glms_vec3_eqv(probe->position, position);
    return found;
}

/* Takes the host's probes that are nearest the eye. One that is held already counts as nearer, so
 * that it does not come and go. */
void gobo__take_host_probes(Probes *probes, const ProbeInputs *in)
{
    const float near_plane = 0.02f, favour = 0.8f;
    const gobo_frame *frame = in->setup->frame;
    vec3s chosen[MOST_PROBES + 1];
    float distances[MOST_PROBES + 1];
    int count = 0;
    probes->survey.ends_in = probes->survey.count = probes->survey.camera_count = 0;
    for (size_t i = 0; i < frame->reflection_probe_count; i++) {
        vec3s position = vec3_of(frame->reflection_probes[i].position);
        float distance = glms_vec3_distance(position, in->setup->steady.origin) *
                         (holds_probe_at(probes, position) ? favour : 1);
        int at = count;
        for (; at > 0 && distances[at - 1] > distance; at--)
            chosen[at] = chosen[at - 1], distances[at] = distances[at - 1];
        chosen[at] = position, distances[at] = distance;
        count = least_of(count + 1, probes->capacity);
    }
    for (Probe *probe = probes->all; probe < probes->all + MOST_PROBES; probe++) {
        bool stays = false;
        for (int i = 0; i < count; i++)
            stays |= glms_vec3_eqv(probe->position, chosen[i]);
        if (!stays && probe->state != PROBE_FREE)
            probe->state =
                is_probe_shown(probe) && !puts_no_probe_off(frame) ? PROBE_LEAVING : PROBE_FREE;
    }
    for (int i = 0, place = 0; i < count; i++) {
        while (place < probes->capacity && probes->all[place].state != PROBE_FREE)
            place++;
        if (place < probes->capacity && !holds_probe_at(probes, chosen[i]))
            probes->all[place] = new_probe(chosen[i], near_plane, in->timeline->frame);
    }
}

/* ---- When to survey */

/* Notes the view's camera. True if it is far from all that have been seen lately. */
static bool note_camera(GlossSurvey *survey, const Setup *setup)
{
    const View *view = &setup->steady;
    uint64_t camera = hash_bytes(0, &view->origin, sizeof view->origin);
    camera = hash_bytes(camera, view->view_projection, sizeof view->view_projection);
    bool is_known = false, is_cut = true;
    for (size_t i = 0; i < SURVEYED_VIEWS && i < survey->camera_count; i++) {
        is_known |= survey->cameras[i] == camera;
        is_cut &= glms_vec3_distance(survey->eyes[i], view->origin) > LONGEST_STEP;
    }
    if (is_known)
        return false;
    size_t place = survey->camera_count++ % SURVEYED_VIEWS;
    survey->cameras[place] = camera;
    survey->eyes[place] = view->origin;
    survey->is_outdated = true;
    return is_cut;
}

static void survey_at_once(Probes *probes, const ProbeInputs *in)
{
    GlossSurvey *survey = &probes->survey;
    for (size_t slice = 0; slice < SURVEY_FRAMES; slice++)
        survey_slice(survey, in, slice);
    for (int i = 0; i < probes->capacity && place_one_probe(probes, in); i++)
        continue;
    survey->ends_in = survey->count = 0;
    survey->is_outdated = false;
}

void gobo__place_probes(Probes *probes, const ProbeInputs *in)
{
    GlossSurvey *survey = &probes->survey;
    uint64_t now = in->timeline->frame;
    /* A camera that is always that fast is surveyed in full only now and then. */
    bool is_cut = note_camera(survey, in->setup) && now >= survey->next_cut_in;
    if (is_cut && !puts_no_probe_off(in->setup->frame))
        survey->next_cut_in = now + SURVEY_FRAMES;
    if (is_cut || (survey->is_outdated && puts_no_probe_off(in->setup->frame))) {
        survey_at_once(probes, in);
        return;
    }
    if (survey->ends_in && now >= survey->ends_in) {
        survey->is_outdated |= place_one_probe(probes, in);
        survey->ends_in = survey->count = 0;
    }
    if (!survey->ends_in && survey->is_outdated) {
        survey->ends_in = now + SURVEY_FRAMES;
        survey->is_outdated = false;
    }
    if (survey->ends_in)
        survey_slice(survey, in, now % SURVEY_FRAMES);
}

void gobo__find_home_probe(Probes *probes, const Setup *setup, const World *world)
{
    vec3s eye = setup->steady.origin;
    int home = nearest_in_sight(probes, &(ProbeInputs){setup, .world = world}, eye, is_probe_shown);
    float least = home < 0 ? INFINITY : 0;
    for (int i = 0; i < MOST_PROBES; i++) {
        float distance = glms_vec3_distance2(eye, probes->all[i].position);
        if (is_probe_shown(&probes->all[i]) && distance < least)
            home = i, least = distance;
    }
    probes->home = greatest_of(home, 0);
}
