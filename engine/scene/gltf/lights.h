/* A node's lights: punctual ones, and those with an IES profile. */
#ifndef GOBO_SCENE_GLTF_LIGHTS_H
#define GOBO_SCENE_GLTF_LIGHTS_H

#include "scene/gltf/document.h"

bool gobo__gltf_add_lights(Gltf *gltf, const Place *node, mat4s transform);

#endif
