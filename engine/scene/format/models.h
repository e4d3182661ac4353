/* The model files that a scene uses, each read once. */
#ifndef GOBO_SCENE_FORMAT_MODELS_H
#define GOBO_SCENE_FORMAT_MODELS_H

#include "scene/load/paths.h"
#include "scene/model/model.h"

bool gobo__is_model(const char *path);
/* NULL when it fails; otherwise valid until the next call. */
const Model *gobo__share_model(const Place *asker, Path *path);
void gobo__trim_still_models(gobo_scene *scene); /* once all are placed */
void gobo__free_models(gobo_scene *scene);

#endif
