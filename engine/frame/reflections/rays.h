/* A few rays through a view's draws, to find room for probes. They need nothing built: each tries
 * every draw's box, and then the pieces of its mesh. */
#ifndef GOBO_FRAME_REFLECTIONS_RAYS_H
#define GOBO_FRAME_REFLECTIONS_RAYS_H

#include "frame/world/world.h"

typedef struct RayMeeting {
    const Object *object;   /* NULL for none */
    vec3s position, normal; /* the normal faces the ray */
} RayMeeting;

/* What an eye at `from` sees first of the draws on these layers. It sees through culled faces, and
 * through what is blended and reflects nothing. A posed draw counts as its box. */
RayMeeting gobo__sight(const World *world, uint8_t layers, vec3s from, vec3s to);
/* The share of the way from `from` to `to`, up to 1, before the first opaque face that is not
 * posed. */
float gobo__clear_part(const World *world, uint8_t layers, vec3s from, vec3s to);

/* One corner of a mesh's triangle in the world, less `origin`. */
static inline vec3s placed_corner(const Object *object, size_t triangle, int corner, vec3s origin)
{
    const Pieces *pieces = &object->mesh->pieces;
    const float *transform = object->draw->transform;
    vec3s local = pieces->positions[pieces->triangles[triangle][corner]];
    vec3s placed = glms_vec3_sub(vec3_of(transform + 12), origin);
    for (size_t k = 0; k < 3; k++)
        placed = vec3_along(placed, vec3_of(transform + 4 * k), local.raw[k]);
    return placed;
}

#endif
