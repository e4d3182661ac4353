/* A mesh as it stands with no animation playing: morphed by its default weights, and skinned by its
 * joints where they are. An animated model also gets a `posable` copy, for the GPU to pose. */
#ifndef GOBO_SCENE_GLTF_POSE_H
#define GOBO_SCENE_GLTF_POSE_H

#include "scene/gltf/primitive.h"
#include "scene/gltf/transforms.h"
#include "scene/model/geometry.h"

/* `weights` is the node's list, or else the mesh's. */
bool gobo__gltf_morph(const Primitive *primitive, const Place *weights, Geometry *geometry);
/* For each joint of the node's skin, from the bind pose to the model. None when it has no skin. */
bool gobo__gltf_read_joints(Gltf *gltf, const Place *node, Matrices *joints);
/* Skins the geometry, or leaves it alone when it fails. `posable` may be NULL. */
bool gobo__gltf_skin(const Primitive *primitive, const Matrices *joints, Geometry *geometry,
                     Geometry *posable);
bool gobo__gltf_read_targets(const Primitive *primitive, Geometry *posable);
/* Fills `count` matrices of `joints`, and leaves joints->count alone. */
bool gobo__gltf_read_inverse_binds(Gltf *gltf, const Place *skin, size_t count, Matrices *joints);

#endif
