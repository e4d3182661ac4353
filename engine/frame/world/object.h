/* A draw, checked and looked up. It points into the host's arrays, and so lasts for one call. */
#ifndef GOBO_FRAME_WORLD_OBJECT_H
#define GOBO_FRAME_WORLD_OBJECT_H

#include "base/hash.h"
#include "frame/view/setup.h"
#include "frame/world/tracker.h"

typedef struct Object {
    const gobo_draw *draw;
    Mesh *mesh;
    const Material *material;
    const Sky *sky;    /* the draw's own, or NULL */
    Features features; /* of its mesh and material */
    Box bounds;        /* in the world */
    bool mirrored;
    uint64_t pose_hash;  /* 0 in the rest pose */
    uint64_t shape_hash; /* a hash of its mesh, pose and transform: where its triangles are */
    uint32_t pose;       /* its place in the pose table */
    Layering layering;   /* of its material, as far as this frame shows it */
} Object;

typedef ARRAY(Object) ObjectList;

static inline TrackKeys track_keys_of(const Object *object, uint64_t state)
{
    const gobo_draw *draw = object->draw;
    return (TrackKeys){draw->id, hash_word(draw->mesh.id, draw->material.id << 1), state};
}

#endif
