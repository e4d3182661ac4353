#include "light/emitter.h"

Emitter gobo__emitter_of(const gobo_light *light)
{
    bool spot = light->type == GOBO_LIGHT_SPOT;
    Emitter emitter = {.light = *light,
                       .axes = gobo__light_axes(light),
                       .tangent = spot ? tanf(min_of(light->outer_angle, 1.57f)) : 0,
                       .gated = spot && uses_optics(light)};
    if (emitter.gated) {
        float step = 2 * GLM_PIf / (float)facet_count(light);
        emitter.gate = gobo__gate_of(light);
        emitter.first_facet = gobo__facet_axis(light, 0);
        emitter.facet_turn[0] = cosf(step), emitter.facet_turn[1] = sinf(step);
    }
    return emitter;
}

/* ---- Falloff and cone */

float gobo__falloff(gobo_falloff falloff, float distance, float range)
{
    if (!(distance < range))
        return 0;
    float fraction = distance / range, q = fraction * fraction;
    float window = (1 - q * q) * (1 - q * q);
    switch (falloff) {
    case GOBO_FALLOFF_INVERSE_SQUARE:
        return window / max_of(distance * distance, 0.0001f);
    case GOBO_FALLOFF_INVERSE_LINEAR:
        return window / max_of(distance, 0.01f);
    case GOBO_FALLOFF_SOFT:
        return min_of((1 - q) / 0.36f, 1) / (1 + 25 * q);
    case GOBO_FALLOFF_RANGE_SQUARED:
        return (1 - fraction) * (1 - fraction);
    default:
        return 1;
    }
}

static bool is_round_spot(const gobo_light *light)
{
    return light->type == GOBO_LIGHT_SPOT && light->aspect == 0;
}

static Cone cone_of(const gobo_light *light)
{
    return (Cone){versine_of(light->inner_angle), versine_of(light->outer_angle)};
}

/* The light in a cone of intensity 1, in units of 2 pi steradians. */
static float cone_flux(Cone cone)
{
    return max_of(cone.outer - 2 / (3 * cone_scale(cone.inner, cone.outer)), 1e-20f);
}

Prefilter gobo__prefilter_for(const Emitter *emitter, float step, float distance)
{
    const gobo_light *light = &emitter->light;
    distance += emitter->gate.wheels.setback;
    Prefilter prefilter = {step, step > 0 ? step / max_of(distance, 2 * step) : 0, .gain = 1};
    if (!is_round_spot(light))
        return prefilter;
    float inner = min_of(light->inner_angle, light->outer_angle), edge = light->outer_angle - inner;
    float wider = max_of(CONE_BLUR * prefilter.angle - edge, 0),
          from = max_of(inner - 0.5f * wider, 0);
    prefilter.cone = (Cone){versine_of(from), versine_of(min_of(from + edge + wider, GLM_PIf))};
    if (wider > 0)
        prefilter.gain = cone_flux(cone_of(light)) / cone_flux(prefilter.cone);
    return prefilter;
}

/* A slit of half-width `half`, through a box filter. */
static float through_slit(float place, float half, float blur)
{
    if (blur == 0)
        return fabsf(place) <= half;
    return clamp_to((half - fabsf(place)) / (2 * blur) + 0.5f, 0, min_of(half / blur, 1));
}

static float cone_term(const Emitter *emitter, const Prefilter *prefilter, vec3s way)
{
    const gobo_light *light = &emitter->light;
    if (light->type == GOBO_LIGHT_POINT)
        return 1;
    if (is_round_spot(light))
        return prefilter->gain *
               cone_at(prefilter->cone, 0.5f * glms_vec3_distance2(way, GLMS_ZUP));
    if (light->type == GOBO_LIGHT_AREA || way.z <= 0)
        return max_of(way.z, 0);
    float blur = 0.5f * PROJECTOR_BLUR * prefilter->angle / max_of(way.z, 0.2f);
    return through_slit(way.x / way.z, emitter->tangent * light->aspect, blur) *
           through_slit(way.y / way.z, emitter->tangent, blur);
}

float gobo__full_cosine(const gobo_light *light, const LightReach *reach)
{
    /* An area light counts as a spot that fades over half of space. */
    const float of_area_light = 0.7f;
    return light->type == GOBO_LIGHT_AREA                 ? of_area_light
           : is_round_spot(light) && !light->prism.facets ? cosf(light->inner_angle)
                                                          : reach->cosine;
}

/* A ring at a distance r from the light takes 2 pi x distance x r x falloff of it, for each unit of
 * log r. */
float gobo__lit_area(const gobo_light *light, float distance, float factor)
{
    enum { RINGS = 6 };
    float cosine = -1, sine = 0, part = 1;
    Cone cone = {0};
    bool round = is_round_spot(light);
    if (light->type == GOBO_LIGHT_SPOT)
        gobo__spot_reach(light, &cosine, &sine);
    if (round) {
        cone = cone_of(light);
    } else if (light->type == GOBO_LIGHT_SPOT) {
        /* a projector's rectangle, as a share of the circle through its corners */
        part = 4 / (GLM_PIf * (light->aspect + 1 / light->aspect));
    }
    float setback = lens_setback(light), range = light->range + setback;
    double nearest = max_of(distance + setback, 0.01f), beyond = range / nearest - 1;
    if (cosine > 0)
        beyond = fmin(beyond, (double)sine * sine / ((1.0 + cosine) * cosine));
    double step = log1p(fmax(beyond, 0)) / RINGS, half_growth = exp(step / 2), sum = 0;
    double ratio = half_growth;
    for (int ring = 0; ring < RINGS; ring++) {
        float radius = (float)(nearest * ratio);
        sum += radius * gobo__falloff(falloff_of(light), radius, range) *
               (round ? cone_at(cone, (float)(1 - 1 / ratio)) : part);
        ratio *= half_growth * half_growth;
    }
    return (float)fmin(2 * GLM_PI * nearest * step * sum / factor, FLT_MAX);
}

/* ---- Images */

/* As cube_point() in cube.glsl. */
static void place_on_face(vec3s way, float place[2])
{
    int axis = main_axis(way);
    float ahead = way.raw[axis], scale = 0.5f / fabsf(ahead), sign = copysignf(1, ahead);
    place[0] = scale * (axis == 0 ? -sign * way.z : axis == 1 ? way.x : sign * way.x);
    place[1] = scale * (axis == 1 ? sign * way.z : -way.y);
}

/* As thumbnail.frag folds it up again. */
static void place_on_octahedron(vec3s way, float place[2])
{
    way = glms_vec3_divs(way, fabsf(way.x) + fabsf(way.y) + fabsf(way.z));
    place[0] = 0.5f * (way.z < 0 ? copysignf(1 - fabsf(way.y), way.x) : way.x);
    place[1] = 0.5f * (way.z < 0 ? copysignf(1 - fabsf(way.x), way.y) : way.y);
}

/* As cookie_place() in cookie_place.glsl. */
static vec3s cookie_term(const Emitter *emitter, const Prefilter *prefilter, vec3s local,
                         float distance)
{
    const gobo_light *light = &emitter->light;
    float place[2] = {local.x, -local.y}; /* from its middle, in image widths */
    float footprint;
    if (light->type == GOBO_LIGHT_DIRECTIONAL) {
        float turn = -light->cookie_rotation; /* v runs down */
        turn_back(place, (const float[]){cosf(turn), sinf(turn)}, place);
        place[0] /= light->cookie_size, place[1] /= light->cookie_size;
        footprint = prefilter->step / light->cookie_size;
    } else if (light->type == GOBO_LIGHT_SPOT) {
        float scale = 0.5f / (emitter->tangent * max_of(local.z, 1e-6f));
        place[0] *= scale / (light->aspect > 0 ? light->aspect : 1), place[1] *= scale;
        footprint = prefilter->angle * scale;
    } else if (light->type == GOBO_LIGHT_POINT) {
        (emitter->cube ? place_on_octahedron : place_on_face)(local, place);
        footprint = prefilter->angle * (emitter->cube ? 0.28f : 0.7f);
    } else { /* as picture_along(): the nearest part from close up, and the middle from afar */
        float side = max_of(min_of(light->size[0], light->size[1]), 1e-6f);
        float closeness = side / (side + 4 * distance * distance / side);
        for (int k = 0; k < 2; k++)
            place[k] = closeness *
                       clamp_to(place[k] * distance / max_of(light->size[k], 1e-6f), -0.5f, 0.5f);
        footprint = min_of(distance / side, 0.5f);
    }
    place[0] = light->cookie_mirrored ? -place[0] : place[0];
    const float none[2] = {0}, *offset = emitter->cube ? none : light->cookie_offset;
    gobo_wrap wrap = light->type == GOBO_LIGHT_DIRECTIONAL ? GOBO_WRAP_REPEAT : GOBO_WRAP_CLAMP;
    return vec3_of(gobo__sample_thumbnail(emitter->cookie, place[0] + 0.5f + offset[0],
                                          place[1] + 0.5f + offset[1], footprint, wrap, wrap)
                       .values);
}

/* As profile_place() in cookie_place.glsl. */
static float profile_term(const Emitter *emitter, vec3s way)
{
    float from_axis = sqrtf(acosf(clamp_to(way.z, -1, 1)) / GLM_PIf);
    return gobo__sample_thumbnail(emitter->profile, from_axis, atan2f(way.y, way.x) / (2 * GLM_PIf),
                                  0, GOBO_WRAP_CLAMP, GOBO_WRAP_REPEAT)
        .values[0];
}

/* ---- All terms */

/* `local` is in metres from a facet's apex, along its own axes. */
static vec3s facet_share(const Emitter *emitter, const Prefilter *prefilter, vec3s local)
{
    const gobo_light *light = &emitter->light;
    float setback = emitter->gate.wheels.setback, distance = glms_vec3_norm(local);
    if (!(local.z > 0))
        return glms_vec3_zero();
    vec3s way = glms_vec3_divs(local, distance);
    float weight = cone_term(emitter, prefilter, way) *
                   gobo__falloff(light->falloff, distance, light->range + setback);
    if (!(weight > 0))
        return glms_vec3_zero();
    weight *= emitter->profile ? profile_term(emitter, way) : 1;
    float scale = 1 / (emitter->tangent * max_of(way.z, 1e-6f));
    GateSample sample = {{way.x * scale / (light->aspect > 0 ? light->aspect : 1), way.y * scale},
                         local.z - setback,
                         prefilter->angle * scale};
    return glms_vec3_scale(
        gobo__through_gate(&emitter->gate, light, emitter->cookie, emitter->second_cookie, sample),
        weight);
}

/* The mean of a prism's facets, or the one spot. `local` is in metres from the lens. */
static vec3s gated_share(const Emitter *emitter, const Prefilter *prefilter, vec3s local)
{
    int count = facet_count(&emitter->light);
    vec3s sum = glms_vec3_zero(), axis = emitter->first_facet;
    for (int facet = 0; facet < count; facet++) {
        vec3s own = tilted(local, (vec3s){{-axis.x, -axis.y, axis.z}});
        own.z += emitter->gate.wheels.setback;
        sum = vec3_along(sum, facet_share(emitter, prefilter, own), 1 / (float)count);
        turn_back(axis.raw, emitter->facet_turn, axis.raw);
    }
    return sum;
}

vec3s gobo__emitted_share(const Emitter *emitter, const Prefilter *prefilter, vec3s local,
                          float distance, float weight)
{
    const gobo_light *light = &emitter->light;
    if (emitter->gated)
        return glms_vec3_scale(gated_share(emitter, prefilter, glms_vec3_scale(local, distance)),
                               max_of(weight, 0));
    if (light->type != GOBO_LIGHT_DIRECTIONAL)
        weight = weight * gobo__falloff(falloff_of(light), distance, light->range) *
                 cone_term(emitter, prefilter, local);
    if (light->type == GOBO_LIGHT_AREA) /* as a disc of its area, so that it is finite close up */
        weight /=
            1 + light->size[0] * light->size[1] / max_of(GLM_PIf * distance * distance, 1e-4f);
    if (!(weight > 0))
        return glms_vec3_zero();
    weight *= emitter->profile ? profile_term(emitter, local) : 1;
    return glms_vec3_scale(
        emitter->cookie ? cookie_term(emitter, prefilter, local, distance) : GLMS_VEC3_ONE, weight);
}

vec3s gobo__deliver(const Emitter *emitter, vec3s point, vec3s *toward_light)
{
    const gobo_light *light = &emitter->light;
    vec3s offset = glms_vec3_sub(point, vec3_of(light->position));
    float distance = glms_vec3_norm(offset);
    bool sun = light->type == GOBO_LIGHT_DIRECTIONAL;
    bool has_ray = !sun && distance > 1e-15f && isfinite(distance);
    vec3s ray = has_ray ? glms_vec3_divs(offset, distance) : emitter->axes.forward;
    *toward_light = glms_vec3_negate(ray);
    if (has_ray && emitter->gate.blades.map_setback > 0) /* it seems to come from behind a lens */
        *toward_light = glms_vec3_normalize(glms_vec3_negate(
            vec3_along(offset, emitter->axes.forward, emitter->gate.blades.map_setback)));
    Prefilter sharp = gobo__prefilter_for(emitter, 0, distance);
    vec3s share = gobo__emitted_share(
        emitter, &sharp, in_light_axes(&emitter->axes, sun ? offset : ray), distance, 1);
    vec3s most = glms_vec3_broadcast(MAX_BRIGHTNESS);
    vec3s strength = glms_vec3_minv(glms_vec3_scale(share, light->intensity), most);
    return glms_vec3_minv(glms_vec3_mul(vec3_of(light->color), strength), most);
}

vec3s gobo__light_at(const gobo_light *light, vec3s point, vec3s *toward_light)
{
    Emitter emitter = gobo__emitter_of(light);
    return gobo__deliver(&emitter, point, toward_light);
}
