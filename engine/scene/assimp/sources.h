/* The files that Assimp is given: checked first, and mended where it would misread them. */
#ifndef GOBO_SCENE_ASSIMP_SOURCES_H
#define GOBO_SCENE_ASSIMP_SOURCES_H

#include "scene/load/paths.h"

#include <assimp/scene.h>

/* Call aiReleaseImport() on the scene, which is NULL for an OBJ file of vertices alone. */
bool gobo__import_file(const Place *file, Path *path, const struct aiScene **scene);

#endif
