/* Materials, each read once. */
#ifndef GOBO_SCENE_GLTF_MATERIALS_H
#define GOBO_SCENE_GLTF_MATERIALS_H

#include "scene/gltf/document.h"

/* An absent reference gives glTF's default material. */
bool gobo__gltf_share_material(Gltf *gltf, Place reference, Surface *surface);

#endif
