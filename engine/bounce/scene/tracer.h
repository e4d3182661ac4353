/* Rays through a level. */
#ifndef GOBO_BOUNCE_SCENE_TRACER_H
#define GOBO_BOUNCE_SCENE_TRACER_H

#include "bounce/scene/level.h"

typedef struct Tracer {
    const Level *level;
    Budget *budget;
} Tracer;

typedef struct Ray {
    vec3s from, way; /* `way` is the direction, of length 1 */
    float reach;
} Ray;

typedef struct Hit {
    const MeshInstance *instance; /* NULL for none */
    uint32_t triangle;
    float distance;
    vec3s normal;   /* on the side that the ray came from */
    bool from_back; /* it met the back of its triangle, which may be two-sided */
} Hit;

/* A light's choice of what casts its shadow. */
typedef struct ShadowRule {
    uint8_t roles, layers;
    Hit blocker; /* the last that was found, which is tried first */
} ShadowRule;

/* The nearest surface that bounces light. */
Hit gobo__trace(const Tracer *tracer, Ray ray);
/* As gobo__trace(), but against one instance alone. */
Hit gobo__trace_instance(const Tracer *tracer, Ray ray, const MeshInstance *instance);
/* The share of light that gets along the ray. */
vec3s gobo__passed_light(const Tracer *tracer, Ray ray, ShadowRule *rule);
/* Whether no wall is between two points. Foliage is no wall, and a point on a wall sees nothing. */
bool gobo__in_sight(const Tracer *tracer, vec3s from, vec3s to);

MaterialSample gobo__sample_instance(const MeshInstance *instance, MeshPoint point);
/* Whether a triangle has no holes, as far as a few samples can tell. */
bool gobo__is_wall(const Tracer *tracer, const MeshInstance *instance, uint32_t triangle);

/* How far rounding may have moved a point. */
static inline float rounding_at(vec3s point)
{
    return 2 * FLT_EPSILON * glms_vec3_max(glms_vec3_abs(point));
}

/* Whether the side that was hit is one that is not drawn. */
static inline bool is_culled_side(const Hit *hit)
{
    return hit->from_back && !(hit->instance->roles & TWO_SIDED);
}

#endif
