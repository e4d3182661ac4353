/* While a sun turns slowly, its far cascades take turns to be drawn again. Until its turn comes,
 * each stays the shadow of where the sun was, and shaders turn their points back to match. */
#ifndef GOBO_FRAME_SHADOWS_TURNS_H
#define GOBO_FRAME_SHADOWS_TURNS_H

#include "layouts/lights.h"
#include "light/light.h"

enum { TURNING_SUNS = 4 }; /* more than these draw all their cascades anew */

typedef struct Aim {
    vec3s direction, up; /* as the light gave them */
} Aim;

typedef struct SunTurns {
    uint32_t light;      /* its place in the host's list */
    uint64_t seen_frame; /* 0 in a free place */
    uint64_t turned_frame;
    unsigned steps;     /* frames in a row in which it has turned */
    Aim aims[CASCADES]; /* the first is the present one */
} SunTurns;

/* Notes where the sun points in this frame, and gives what each cascade is to show. */
void gobo__aim_cascades(SunTurns suns[TURNING_SUNS], uint32_t index, const gobo_light *light,
                        uint64_t frame, Aim aims[CASCADES]);
/* The rotation vector that takes a point along the axes `now` to the same point along `then`. */
vec3s gobo__turn_between(const LightAxes *now, const LightAxes *then);

static inline Aim aim_of(const gobo_light *light)
{
    return (Aim){vec3_of(light->direction), vec3_of(light->up)};
}

static inline bool same_aim(Aim a, Aim b)
{
    return glms_vec3_eqv(a.direction, b.direction) && glms_vec3_eqv(a.up, b.up);
}

static inline gobo_light aimed_at(const gobo_light *light, Aim aim)
{
    gobo_light aimed = *light;
    for (int k = 0; k < 3; k++) {
        aimed.direction[k] = aim.direction.raw[k];
        aimed.up[k] = aim.up.raw[k];
    }
    return aimed;
}

#endif
