/* What one light gives to a patch: its samples of light/emitter.h, and their shadows. */
#ifndef GOBO_BOUNCE_SHINE_H
#define GOBO_BOUNCE_SHINE_H

#include "bounce/field.h"
#include "light/emitter.h"

/* In the level's space. */
typedef struct Shine {
    Emitter emitter;
    LightReach reach;
} Shine;

/* `light` has no fault. The caller sets the thumbnails. */
Shine gobo__shine_of(const gobo_light *light, vec3s anchor);
bool gobo__shine_touches(const Shine *shine, Box box, float spacing);
/* Albedo x E N.L for a light of colour 1. From `coarse_from` cells away, one sample may do. */
vec3s gobo__shine_on(const Shine *shine, const Tracer *tracer, const Patch *patch, float spacing,
                     float coarse_from);

#endif
