#include "light/gate.h"

static Wheels wheels_of(const gobo_light *light)
{
    const float *offset = light->second_cookie_offset;
    bool focuses = light->focus > 0;
    return (Wheels){
        .turn = {cosf(light->cookie_rotation), sinf(light->cookie_rotation)},
        .second_turn = {cosf(light->second_cookie_rotation), sinf(light->second_cookie_rotation)},
        .second_offset = {0.5f + (offset[0] - floorf(offset[0])),
                          0.5f + (offset[1] - floorf(offset[1]))},
        .second_flip = -1,
        .taps = blurs_gate(light) ? BLUR_TAPS : 1,
        .blur = light->blur,
        .defocus = focuses ? lens_setback(light) : 0,
        .inverse_focus = focuses ? 1 / max_of(light->focus, SHORTEST_RANGE) : 0,
        .setback = lens_setback(light),
    };
}

static Blades blades_of(const gobo_light *light)
{
    Blades blades = {.iris_radius = light->iris > 0 ? 1 - light->iris : WIDE_OPEN,
                     .map_setback = gobo__enclosing_setback(light)};
    for (int i = 0; i < GOBO_MAX_SHUTTERS; i++) {
        bool used = i < light->shutter_count;
        blades.shutter_x[i] = used ? cosf(light->shutters[i].angle) : 0;
        blades.shutter_y[i] = used ? sinf(light->shutters[i].angle) : 0;
        blades.shutter_edge[i] = used ? 1 - 2 * light->shutters[i].depth : WIDE_OPEN;
    }
    return blades;
}

Gate gobo__gate_of(const gobo_light *light)
{
    return (Gate){wheels_of(light), blades_of(light)};
}

static float soft_edge(float inside, float width)
{
    float t = clamp_to(0.5f + 0.5f * inside / width, 0, 1);
    return t * t * (3 - 2 * t);
}

/* As soften_blades() and past_blades() in gate.glsl. `width` is half that of each edge. */
static float past_blades(const Blades *blades, int shutters, const float place[2], float width)
{
    float added = 0.2f * width * width, iris2 = blades->iris_radius * blades->iris_radius;
    float radius2 = max_of(iris2 - added, width * width);
    float from_axis = sqrtf(place[0] * place[0] + place[1] * place[1]);
    float open = soft_edge(sqrtf(radius2) - from_axis, width) * iris2 / (radius2 + added);
    for (int i = 0; i < shutters; i++)
        open *= soft_edge(blades->shutter_edge[i] - blades->shutter_x[i] * place[0] -
                              blades->shutter_y[i] * place[1],
                          width);
    return open;
}

/* `footprint` is in image widths. */
static vec3s through_wheels(const Wheels *wheels, const gobo_light *light,
                            const Thumbnail *const cookies[2], const float place[2],
                            float footprint)
{
    vec3s passed = GLMS_VEC3_ONE;
    float turned[2];
    if (cookies[0]) {
        turn_back(place, wheels->turn, turned);
        float u = 0.5f + (light->cookie_mirrored ? -0.5f : 0.5f) * turned[0];
        passed = vec3_of(gobo__sample_thumbnail(cookies[0], u + light->cookie_offset[0],
                                                0.5f - 0.5f * turned[1] + light->cookie_offset[1],
                                                footprint, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP)
                             .values);
    }
    if (cookies[1]) {
        turn_back(place, wheels->second_turn, turned);
        Rgba texel = gobo__sample_thumbnail(cookies[1], wheels->second_offset[0] + 0.5f * turned[0],
                                            wheels->second_offset[1] - 0.5f * turned[1], footprint,
                                            GOBO_WRAP_REPEAT, GOBO_WRAP_REPEAT);
        passed = glms_vec3_mul(passed, vec3_of(texel.values));
    }
    return passed;
}

/* As ring_tap() in gate.glsl. */
static void move_to_ring_tap(float place[2], float tap, float ring_width)
{
    float ring = floorf(0.5f * sqrtf(tap + 0.5f));
    float angle = (tap + 0.5f - 4 * ring * ring) * GLM_PIf / (4 * ring + 2);
    float away = ring_width * sqrtf(ring * (ring + 1) + 0.5f);
    place[0] += away * cosf(angle);
    place[1] += away * sinf(angle);
}

/* As through_gate() in gate.glsl, with no more taps than the samples' spacing could tell apart. */
vec3s gobo__through_gate(const Gate *gate, const gobo_light *light, const Thumbnail *first,
                         const Thumbnail *second, GateSample sample)
{
    const Wheels *wheels = &gate->wheels;
    if (!(sample.ahead > 0))
        return glms_vec3_zero();
    float dioptres = fabsf(1 / max_of(sample.ahead, 1e-6f) - wheels->inverse_focus);
    float radius = min_of(wheels->blur + wheels->defocus * dioptres, 1);
    float across = radius / max_of(sample.spacing, 1e-6f);
    int rings = (int)min_of(ceilf(across), 3);
    int taps = rings > 1 ? least_of(4 * rings * rings, (int)wheels->taps) : 1;
    float softness = radius * min_of(TAP_SOFTNESS / sqrtf((float)taps), 1);
    float ring_width = sqrtf(max_of(radius * radius - softness * softness, 0) * 4 / (float)taps);
    float width = clamp_to(max_of(STEP_FOR_DISC * softness, sample.spacing), 1e-6f, 2);
    float footprint = 0.5f * max_of(softness, sample.spacing);

    vec3s sum = glms_vec3_zero();
    for (int tap = 0; tap < taps; tap++) {
        float place[2] = {sample.place[0], sample.place[1]};
        if (taps > 1)
            move_to_ring_tap(place, (float)tap, ring_width);
        float open = past_blades(&gate->blades, light->shutter_count, place, width);
        if (open > 0)
            sum = vec3_along(sum,
                             through_wheels(wheels, light, (const Thumbnail *[]){first, second},
                                            place, footprint),
                             open / (float)taps);
    }
    return sum;
}
