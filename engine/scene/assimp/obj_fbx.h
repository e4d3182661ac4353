/* OBJ and FBX models, which Assimp parses. */
#ifndef GOBO_SCENE_ASSIMP_OBJ_FBX_H
#define GOBO_SCENE_ASSIMP_OBJ_FBX_H

#include "scene/load/paths.h"
#include "scene/model/model.h"

bool gobo__read_obj_or_fbx(const Place *asker, Path *path, Model *model);

#endif
