/* glTF 2.0 and GLB models. */
#ifndef GOBO_SCENE_GLTF_GLTF_H
#define GOBO_SCENE_GLTF_GLTF_H

#include "scene/load/paths.h"
#include "scene/model/model.h"

bool gobo__read_gltf(const Place *asker, Path *path, Model *model);

#endif
