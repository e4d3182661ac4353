/* Six planes that face inward, laid out so that vector instructions try a box against all at once.
 */
#ifndef GOBO_FRAME_VIEW_FRUSTUM_H
#define GOBO_FRAME_VIEW_FRUSTUM_H

#include "base/vector.h"

typedef struct Plane {
    vec3s normal; /* of length 1, inward; zero for a plane at infinity */
    float offset;
} Plane;

enum { NEAR_PLANE = 4, FAR_PLANE, FRUSTUM_PLANES, FRUSTUM_LANES = 8 };

/* Left, right, bottom, top, near and far. The spare lanes are zero, which shuts nothing out. */
typedef struct Frustum {
    float x[FRUSTUM_LANES], y[FRUSTUM_LANES], z[FRUSTUM_LANES], offset[FRUSTUM_LANES];
} Frustum;

static inline Plane frustum_plane(const Frustum *frustum, int i)
{
    return (Plane){{{frustum->x[i], frustum->y[i], frustum->z[i]}}, frustum->offset[i]};
}

static inline void set_frustum_plane(Frustum *frustum, int i, Plane plane)
{
    frustum->x[i] = plane.normal.x;
    frustum->y[i] = plane.normal.y;
    frustum->z[i] = plane.normal.z;
    frustum->offset[i] = plane.offset;
}

static inline float plane_at(const Plane *plane, float x, float y, float z)
{
    return (plane->normal.x * x + plane->normal.y * y) + (plane->normal.z * z + plane->offset);
}

static inline float plane_distance(Plane plane, vec3s point)
{
    return plane_at(&plane, point.x, point.y, point.z);
}

/* Each plane is tried at the box's innermost corner. */
static inline bool frustum_touches_box(const Frustum *frustum, Box box)
{
    int outside = 0;
    for (int i = 0; i < FRUSTUM_LANES; i++) {
        float x = frustum->x[i], y = frustum->y[i], z = frustum->z[i];
        outside |= -((max_of(x * box.min.x, x * box.max.x) + max_of(y * box.min.y, y * box.max.y)) +
                         (max_of(z * box.min.z, z * box.max.z) + frustum->offset[i]) <
                     0);
    }
    return !outside;
}

#endif
