/* A scene file, as docs/scene-format.md describes it. */
#ifndef GOBO_SCENE_FORMAT_SCENE_FILE_H
#define GOBO_SCENE_FORMAT_SCENE_FILE_H

#include "scene/load/paths.h"

bool gobo__read_scene_file(const Place *caller, Path *path);

#endif
