#include "swarm.h"

#define LIGHTS_AT_A_POINT 5.0f /* on average, whatever their number */

static const vec3s PALETTE[] = {
    {{1, 0.5f, 0.17f}}, {{1, 0.72f, 0.4f}}, {{0.15f, 0.4f, 1}},
    {{1, 0.5f, 0.17f}}, {{1, 0.14f, 0.1f}},
};

/* An additive recurrence, which spreads any number of points evenly. */
static vec3s spread(int index)
{
    const double steps[3] = {0.8191725133961645, 0.6710436067037893, 0.5497004779019703};
    vec3s place;
    for (int axis = 0; axis < 3; axis++)
        place.raw[axis] = (float)fmod(0.5 + steps[axis] * index, 1);
    return place;
}

void stage_swarm(const Patterns *patterns, vec3s low, vec3s high, int count, float seconds,
                 Cast *cast)
{
    float diagonal = glms_vec3_distance(low, high);
    vec3s margin = glms_vec3_fill(diagonal > 0 ? 0.04f * diagonal : 1);
    low = glms_vec3_sub(low, margin);
    vec3s size = glms_vec3_sub(glms_vec3_add(high, margin), low);
    float range = cbrtf(LIGHTS_AT_A_POINT / (4.19f * fmaxf((float)count, 1))) * cbrtf(size.x) *
                  cbrtf(size.y) * cbrtf(size.z);
    for (int i = 0; i < count; i++) {
        float phase = TURN * chance(i, 1) + seconds * (0.3f + 0.4f * chance(i, 2));
        vec3s home = glms_vec3_add(low, glms_vec3_mul(spread(i), size));
        bool spot = i % 4 == 3;
        gobo_light *light =
            add_light(cast, spot ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT,
                      around(home, 0.3f * range, phase), PALETTE[i % COUNT_OF(PALETTE)]);
        aim_light(light, around(xyz(0, spot ? -1.5f : 0, 0), 1, 0.5f * phase), spot ? phase : 0);
        light->cookie = spot ? patterns->wheel[i % GOBO_WHEEL_SLOTS] : patterns->lantern;
        light->falloff = GOBO_FALLOFF_RANGE_SQUARED;
        light->intensity = 45;
        light->range = spot ? 2 * range : range;
        light->outer_angle = glm_rad(24);
        light->inner_angle = glm_rad(23);
    }
}
