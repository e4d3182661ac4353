/* A light's checks, axes and reach. emitter.h has what it delivers. */
#ifndef GOBO_LIGHT_LIGHT_H
#define GOBO_LIGHT_LIGHT_H

#include "base/vector.h"
#include <gobo/gobo.h>

/* The largest coordinate, range or size. Its square, and sums of those, still fit a float. */
#define MAX_LENGTH 1e15f
#define WIDEST_ANGLE 3.124140f /* 179 degrees, rounded up */
#define SHORTEST_RANGE 1e-6f   /* a shorter one counts as this, so that 1 / range^2 is finite */
/* Light is capped here, so that sums over many lights stay finite. */
#define MAX_BRIGHTNESS 1e30f

/* Normalises any finite vector but zero, however long or short. */
vec3s gobo__unit_vector(const float vector[3]);

/* Gives NULL, or what is wrong with a light, as in "its range is not above 0". Handles are not
 * looked up. */
const char *gobo__light_fault(const gobo_light *light);

/* A quick test that most points and spots pass. One that does has no fault and no optics. */
bool gobo__is_plain_light(const gobo_light *light);
/* Zeroes the bytes between a light's fields, so that all its bytes can be hashed. */
void gobo__clear_light_padding(gobo_light *light);

typedef struct LightAxes {
    vec3s right, up, forward; /* local +X, +Y and -Z, of length 1 */
} LightAxes;

/* The rest need a light with no fault. */
LightAxes gobo__light_axes(const gobo_light *light);

/* The part of space that a point or spot light reaches: a sphere around its position, cut to a
 * cone. A projector's cone passes through its corners; a point's is the whole sphere. */
typedef struct LightReach {
    vec3s position, forward;
    float range;
    float cosine, sine; /* of the half-angle */
} LightReach;

LightReach gobo__light_reach(const gobo_light *light);
/* The half-angle of a light's own cone, which a prism does not widen. */
void gobo__spot_reach(const gobo_light *light, float *cosine, float *sine);

/* The smallest sphere around a reach, in ranges: how far ahead its centre lies, and its radius.
 * Below 45 degrees it passes through the apex. */
static inline float sphere_ahead(float cosine)
{
    float slim = 0.5f / max_of(cosine, GLM_SQRT1_2f);
    return min_of(slim, max_of(cosine, 0));
}

static inline float sphere_radius(float cosine, float sine)
{
    return max_of(max_of(sphere_ahead(cosine), sine), cosine > 0 ? 0.0f : 1.0f);
}

Box gobo__reach_bounds(const LightReach *reach);
/* May be true for a box that is just outside; never false for one that is touched. */
bool gobo__reach_touches(const LightReach *reach, Box box);

/* How a box lies in a spot's cone. Errs toward touching, and is continuous as either moves. */
typedef struct ConeOverlap {
    float depth;  /* metres into the cone; below 0 when it is outside */
    float radius; /* of the part of the box that is within range */
    float cosine; /* of an angle from the axis that stands for that part */
} ConeOverlap;

ConeOverlap gobo__cone_overlap(const LightReach *reach, Box box);

/* 1 - cos, with no cancellation. */
static inline float versine_of(float angle)
{
    float half_chord = sinf(0.5f * angle);
    return 2 * half_chord * half_chord;
}

/* How fast a round spot's cone term rises with the cosine. The angles are given as versines. */
static inline float cone_scale(float inner, float outer)
{
    return 1 / max_of(outer - inner, clamp_to(0.1f * outer, 1e-30f, 0.001f));
}

/* Whether a light reaches less than a whole sphere. */
static inline bool has_cone(const gobo_light *light)
{
    return light->type == GOBO_LIGHT_SPOT || light->type == GOBO_LIGHT_AREA;
}

#endif
