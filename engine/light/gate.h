/* What a spot's gate passes: the records that gate.glsl reads, and its twin on the CPU. */
#ifndef GOBO_LIGHT_GATE_H
#define GOBO_LIGHT_GATE_H

#include "image/thumbnail.h"
#include "layouts/lights.h"
#include "light/optics.h"

typedef struct Gate {
    Wheels wheels;
    Blades blades;
} Gate;

/* The gate of a spot with no fault. It leaves out what depends on the frame, on a cookie's texture
 * or on the facet: the second cookie's rows run down, and there is one tap unless it blurs. */
Gate gobo__gate_of(const gobo_light *light);

/* Where a gate is looked through. */
typedef struct GateSample {
    float place[2]; /* -1 to 1 across the cone, with +y up */
    float ahead;    /* metres past the lens */
    float spacing;  /* in the gate, from one sample to the next; or 0 */
} GateSample;

/* Either cookie may be NULL. */
vec3s gobo__through_gate(const Gate *gate, const gobo_light *light, const Thumbnail *first,
                         const Thumbnail *second, GateSample sample);

/* Undoes a counter-clockwise turn, given as its cosine and sine. */
static inline void turn_back(const float place[2], const float turn[2], float turned[2])
{
    float x = place[0], y = place[1];
    turned[0] = x * turn[0] + y * turn[1];
    turned[1] = y * turn[0] - x * turn[1];
}

#endif
