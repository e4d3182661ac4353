#include "frame/shadows/turns.h"

#include "base/hooks.h"

/* The radians that a cascade may lag its sun by. They move the shadow of a caster 10 m up by 4 cm,
 * about a far cascade's texel. */
static const float LONGEST_LAG = 0.004f;

vec3s gobo__turn_between(const LightAxes *now, const LightAxes *then)
{
    return (vec3s){{
        0.5f * (glms_vec3_dot(then->forward, now->up) - glms_vec3_dot(then->up, now->forward)),
        0.5f *
            (glms_vec3_dot(then->right, now->forward) - glms_vec3_dot(then->forward, now->right)),
        0.5f * (glms_vec3_dot(then->up, now->right) - glms_vec3_dot(then->right, now->up)),
    }};
}

static bool lags_too_far(const gobo_light *light, Aim aim)
{
    gobo_light before = aimed_at(light, aim);
    LightAxes now = gobo__light_axes(light), then = gobo__light_axes(&before);
    return glms_vec3_distance(now.forward, then.forward) > LONGEST_LAG ||
           glms_vec3_distance(now.right, then.right) > 2 * LONGEST_LAG;
}

/* The record of the sun at this index, or a new one. NULL when all records are taken in this
 * frame. */
static SunTurns *find_sun(SunTurns suns[TURNING_SUNS], uint32_t index, uint64_t frame)
{
    SunTurns *oldest = suns;
    for (SunTurns *sun = suns; sun < suns + TURNING_SUNS; sun++) {
        if (sun->seen_frame && sun->light == index)
            return sun;
        oldest = sun->seen_frame < oldest->seen_frame ? sun : oldest;
    }
    if (oldest->seen_frame == frame)
        return NULL;
    *oldest = (SunTurns){.light = index};
    return oldest;
}

/* Only a steady turn is spread over frames: a single nudge, and the first frame at rest, are shown
 * by all cascades at once. */
static void follow(SunTurns *sun, const gobo_light *light, uint64_t frame)
{
    static const int WHOSE_TURN[] = {1, 2, 1, 3};
    Aim now = aim_of(light);
    bool turned = !same_aim(now, sun->aims[0]);
    if (!turned && sun->turned_frame == frame)
        return;
    sun->steps = turned && sun->turned_frame + 1 == frame ? sun->steps + 1 : 0;
    sun->turned_frame = turned ? frame : 0;
    for (int i = 0; i < CASCADES; i++)
        if (i == 0 || sun->steps < 2 || i == WHOSE_TURN[sun->steps % COUNT_OF(WHOSE_TURN)] ||
            lags_too_far(light, sun->aims[i]))
            sun->aims[i] = now;
}

void gobo__aim_cascades(SunTurns suns[TURNING_SUNS], uint32_t index, const gobo_light *light,
                        uint64_t frame, Aim aims[CASCADES])
{
    frame++; /* 0 stands for never */
    SunTurns *sun = find_sun(suns, index, frame);
    if (sun) {
        follow(sun, light, frame);
        sun->seen_frame = frame;
    }
    for (int i = 0; i < CASCADES; i++)
        aims[i] = sun ? sun->aims[i] : aim_of(light);
}
