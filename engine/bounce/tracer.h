/* Ray casting against the level. */
#ifndef GOBO_BOUNCE_TRACER_H
#define GOBO_BOUNCE_TRACER_H

#include "bounce/ray_tree.h"

typedef struct Tracer {
    const Level *level;
    const Forest *forest;
    Ledger *ledger;
} Tracer;

typedef struct Ray {
    vec3s from, way; /* the second has length 1 */
    float reach;
    uint8_t roles, layers; /* of what it can meet */
} Ray;

typedef struct Hit {
    float distance;
    vec3s normal; /* toward the ray's start */
    bool back;    /* of a face that has only a front */
} Hit;

typedef enum RayStart {
    IN_THE_OPEN,
    ENCLOSED,     /* it leaves a solid that it did not enter */
    BEHIND_A_FACE /* and it meets a back first, or at the same place as a front */
} RayStart;

bool gobo__nearest_hit(const Tracer *tracer, Ray ray, Hit *hit);
/* Of a ray with this hit, by the winding number: the front that it met may be buried, where boxes
 * touch or cross. */
RayStart gobo__judge_start(const Tracer *tracer, Ray ray, const Hit *nearest);
/* The share of light that gets along it. */
vec3s gobo__passed_light(const Tracer *tracer, Ray ray);

/* The triangles that stopped the last few rays, the latest first. Zero is empty. */
typedef struct Blockers {
    int count;
    TriangleRun all[4];
} Blockers;

/* The same, but quicker for rays that run close together, since it tries those first. */
vec3s gobo__passed_light_near(const Tracer *tracer, Ray ray, Blockers *blockers);

#define GOLDEN_ANGLE 2.39996323f /* radians: points that each turn by it are evenly spread */

/* Toward one of a box's eight corners, and along no axis or diagonal that a level might have. */
static inline vec3s corner_direction(int corner)
{
    return (vec3s){
        {corner & 1 ? 0.6f : -0.6f, corner & 2 ? 0.64f : -0.64f, corner & 4 ? 0.48f : -0.48f}};
}

/* Two unit vectors across a unit normal. */
static inline void tangents_of(vec3s normal, vec3s *one, vec3s *other)
{
    float sign = copysignf(1, normal.z), a = -1 / (sign + normal.z), b = normal.x * normal.y * a;
    *one = (vec3s){{1 + sign * normal.x * normal.x * a, sign * b, -sign * normal.x}};
    *other = (vec3s){{b, sign + normal.y * normal.y * a, -normal.y}};
}

typedef struct LevelTriangle {
    vec3s corners[3]; /* counter-clockwise */
    const Member *member;
    uint32_t index; /* in its mesh, where a mirror has the last two corners the other way round */
} LevelTriangle;

typedef ARRAY(LevelTriangle) TriangleList;

/* Those that bounce, and may reach into the box. */
void gobo__collect_triangles(const Tracer *tracer, Box box, TriangleList *found);

#endif
