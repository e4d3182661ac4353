/* A node's mesh, as surfaces of the model. */
#ifndef GOBO_SCENE_GLTF_SURFACES_H
#define GOBO_SCENE_GLTF_SURFACES_H

#include "scene/gltf/document.h"

typedef struct SurfaceRange {
    uint32_t first, count;
} SurfaceRange;

/* Nodes that have the same mesh in the same pose share its surfaces. The range is empty for a node
 * with no mesh. */
bool gobo__gltf_share_surfaces(Gltf *gltf, const Place *node, SurfaceRange *range);

/* Nodes with equal keys show a mesh in the same pose, and share its surfaces. */
typedef struct MeshKey {
    double mesh, skin, node_with_weights;
} MeshKey;

MeshKey gobo__gltf_mesh_key(const Place *node, size_t mesh);

#endif
