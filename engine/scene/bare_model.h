/* A model as a scene of its own. */
#ifndef GOBO_SCENE_BARE_MODEL_H
#define GOBO_SCENE_BARE_MODEL_H

#include "scene/load/paths.h"

bool gobo__read_bare_model(const Place *caller, Path *path, const gobo_scene_options *options);

#endif
