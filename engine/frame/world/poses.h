/* The joints and morph weights of posed draws. They go into one table, and are known there by their
 * hashes, so that a pose is uploaded once however many views and maps draw it. */
#ifndef GOBO_FRAME_WORLD_POSES_H
#define GOBO_FRAME_WORLD_POSES_H

#include "base/hash_table.h"
#include "frame/world/object.h"

typedef struct PoseTexel {
    float values[4];
} PoseTexel;

/* Zero is empty. The layout is in pose.glsl. */
typedef struct PoseTable {
    ARRAY(PoseTexel) texels;
    HashTable places; /* of each pose's first texel, by its hash */
    size_t room;      /* for texels, here and on the GPU */
    size_t uploaded;  /* texels that the GPU has */
    size_t added;     /* poses, by the last view */
} PoseTable;

/* Of an object whose mesh is known. NULL, or what is wrong with its pose. Sets its pose_hash, and
 * gives the bounds of its mesh in that pose. */
const char *gobo__check_pose(Object *object, Box *bounds);
/* Sets each object's `pose`. Reports a failure. */
gobo_result gobo__place_poses(PoseTable *table, Device *device, ObjectList *objects);
void gobo__forget_poses(PoseTable *table);
void gobo__free_poses(const gobo_hooks *hooks, PoseTable *table);

/* Of a table that is laid out as this one. */
static inline size_t most_pose_texels(const Device *device)
{
    enum { MOST_TEXELS = 1 << 24 }; /* a place must be exact in a float */
    return (size_t)least_of(device->can.max_target_side, MOST_TEXELS / POSE_TEXELS_IN_ROW) *
           POSE_TEXELS_IN_ROW;
}

/* In texels, of the pose at that place. */
static inline size_t pose_length(const PoseTable *table, uint32_t place)
{
    const float *header = table->texels.items[place].values;
    return (size_t)(header[0] + header[1]);
}

#endif
