/* A model's animations, and the nodes and skins that they move. */
#ifndef GOBO_SCENE_GLTF_ANIMATIONS_H
#define GOBO_SCENE_GLTF_ANIMATIONS_H

#include "scene/gltf/document.h"

/* Fills the model's rig, if it has animations. What is broken is left out, with a warning. */
bool gobo__gltf_read_rig(Gltf *gltf);

#endif
