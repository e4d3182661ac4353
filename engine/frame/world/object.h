/* A draw, checked and looked up. It points into the host's arrays, and so lasts for one call. */
#ifndef GOBO_FRAME_WORLD_OBJECT_H
#define GOBO_FRAME_WORLD_OBJECT_H

#include "frame/view/setup.h"

typedef struct Object {
    const gobo_draw *draw;
    Mesh *mesh;
    const Material *material;
    const Sky *sky;    /* its own */
    Features features; /* of its mesh and material */
    Box bounds;        /* in the world */
    bool mirrored;
    uint64_t pose_hash; /* 0 at rest */
    uint32_t pose;      /* its place in the pose table */
} Object;

typedef ARRAY(Object) ObjectList;

#endif
