/* The tree of nodes in the model's default scene. */
#ifndef GOBO_SCENE_GLTF_NODES_H
#define GOBO_SCENE_GLTF_NODES_H

#include "scene/gltf/document.h"

bool gobo__gltf_read_nodes(Gltf *gltf);

#endif
