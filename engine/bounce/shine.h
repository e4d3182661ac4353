/* What one light gives to a patch: the CPU's twin of light.glsl. Surfels are sparse, so cones and
 * cookies are blurred to their spacing, with their flux kept. A narrow spot then cannot flicker as
 * it sweeps. */
#ifndef GOBO_BOUNCE_SHINE_H
#define GOBO_BOUNCE_SHINE_H

#include "bounce/field.h"

/* In the level's space. */
typedef struct Shine {
    gobo_light light;
    LightAxes axes;
    LightReach reach;
    float tangent; /* of a spot's outer angle */
    const Thumbnail *cookie, *profile;
    bool cube;
} Shine;

/* `light` has no fault. The caller sets the thumbnails. */
Shine gobo__shine_of(const gobo_light *light, vec3s anchor);
bool gobo__shine_touches(const Shine *shine, Box box, float spacing);
/* Albedo x E N.L for a light of colour 1. From `coarse_from` cells away, one sample may do. */
vec3s gobo__shine_on(const Shine *shine, const Tracer *tracer, const Patch *patch, float spacing,
                     float coarse_from);

#endif
