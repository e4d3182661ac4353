/* A node's camera. */
#ifndef GOBO_SCENE_GLTF_CAMERA_H
#define GOBO_SCENE_GLTF_CAMERA_H

#include "scene/gltf/document.h"

/* The model keeps the first camera that matches what the loader asks for. The picture's proportions
 * take the place of the camera's own. */
bool gobo__gltf_add_camera(Gltf *gltf, const Place *node, mat4s transform);

#endif
