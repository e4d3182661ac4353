/* What Assimp's FBX reader must not be given. */
#ifndef GOBO_SCENE_ASSIMP_FBX_CHECK_H
#define GOBO_SCENE_ASSIMP_FBX_CHECK_H

#include "base/file.h"
#include "scene/load/place.h"

bool gobo__check_fbx(const Place *file, Bytes bytes);

#endif
