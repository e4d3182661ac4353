/* Which of a bare model's own lights cast shadows. */
#ifndef GOBO_SCENE_MODEL_SHADOWS_H
#define GOBO_SCENE_MODEL_SHADOWS_H

#include "scene/load/loader.h"

/* All of the lights cast shadows, unless that is far too much to draw or leaves the model dark.
 * This renders, to find that out. */
gobo_result gobo__choose_model_shadows(gobo_scene *scene, const char *name);

#endif
