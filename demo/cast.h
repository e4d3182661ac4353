/* The lights and draws of one frame, in lists that keep their memory from frame to frame. */
#ifndef GOBO_DEMO_CAST_H
#define GOBO_DEMO_CAST_H

#include "maths.h"

#include <gobo/gobo.h>

enum { MOST_JOINTS = 8 };

typedef struct Cast {
    gobo_light *lights;
    size_t light_count, light_capacity;
    gobo_draw *draws;
    size_t draw_count, draw_capacity;
    float joints[MOST_JOINTS][16]; /* of its one character */
} Cast;

/* Makes room for `count` items of `size` bytes. With no memory left it says so and exits. */
void *reserve(void *items, size_t *capacity, size_t count, size_t size);

/* What these give is valid until the next call. */
gobo_light *add_light(Cast *cast, gobo_light_type type, vec3s position, vec3s color);
gobo_draw *add_draw(Cast *cast, gobo_mesh mesh, gobo_material material, mat4s transform);

/* Points the light along `direction`, with its cookie turned by `roll` radians. */
void aim_light(gobo_light *light, vec3s direction, float roll);
void free_cast(Cast *cast);

#endif
