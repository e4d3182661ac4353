/* The exposure that suits a loaded scene. */
#ifndef GOBO_SCENE_METERING_H
#define GOBO_SCENE_METERING_H

#include "scene/load/loader.h"

/* Finishes the scene's bounce light, and renders the scene from its own camera to measure it. */
gobo_result gobo__meter_scene(const gobo_scene *scene, float *exposure);

#endif
