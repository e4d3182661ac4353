/* Assimp's meshes. */
#ifndef GOBO_SCENE_ASSIMP_MESHES_H
#define GOBO_SCENE_ASSIMP_MESHES_H

#include "scene/model/model.h"

#include <assimp/mesh.h>

/* Fills all of the surface but its material, and notes any lines and points in `model`. */
bool gobo__convert_mesh(const Place *asker, const struct aiMesh *mesh, Model *model,
                        Surface *surface);

#endif
