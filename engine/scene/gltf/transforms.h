/* Where nodes, and the instances of their meshes, stand. */
#ifndef GOBO_SCENE_GLTF_TRANSFORMS_H
#define GOBO_SCENE_GLTF_TRANSFORMS_H

#include "scene/gltf/document.h"

typedef ARRAY(Matrix) Matrices;

bool gobo__gltf_read_pose(const Place *node, Pose *pose);
bool gobo__gltf_local_transform(const Place *node, mat4s *transform);
/* A node's transform in the model, for any node: a joint need not be in the scene that is shown. */
bool gobo__gltf_global_transform(Gltf *gltf, const Place *node, mat4s *transform);
/* The instances' transforms, relative to the node. There are none when it has no
 * EXT_mesh_gpu_instancing, or that cannot be read. */
bool gobo__gltf_read_instances(Gltf *gltf, const Place *node, Matrices *instances);

#endif
