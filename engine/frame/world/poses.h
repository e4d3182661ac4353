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
    HashTable places; /* each pose's first texel, by its hash */
    size_t room;      /* how many texels fit, here and on the GPU */
    size_t uploaded;  /* texels that the GPU has */
    size_t added;     /* how many poses the last view added */
} PoseTable;

/* Gives NULL, or what is wrong with an object's pose; its mesh must be looked up already. Sets its
 * pose_hash, and `bounds` to those of its mesh in that pose. */
const char *gobo__check_pose(Object *object, Box *bounds);
/* Sets each object's `pose`. Reports a failure. */
gobo_result gobo__place_poses(PoseTable *table, Device *device, ObjectList *objects);
void gobo__forget_poses(PoseTable *table);
void gobo__free_poses(const gobo_hooks *hooks, PoseTable *table);

/* The most texels that a texture in the pose table's layout can have on this device. */
static inline size_t most_pose_texels(const Device *device)
{
    enum { MOST_TEXELS = 1 << 24 }; /* a place must be exact in a float */
    return (size_t)least_of(device->can.max_target_side, MOST_TEXELS / POSE_TEXELS_IN_ROW) *
           POSE_TEXELS_IN_ROW;
}

/* How many texels the pose at `place` takes. */
static inline size_t pose_length(const PoseTable *table, uint32_t place)
{
    const float *header = table->texels.items[place].values;
    return (size_t)(header[0] + header[1]);
}

#endif
