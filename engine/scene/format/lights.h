/* An element of a scene file's "lights". */
#ifndef GOBO_SCENE_FORMAT_LIGHTS_H
#define GOBO_SCENE_FORMAT_LIGHTS_H

#include "scene/load/place.h"

bool gobo__read_light(const Place *value);

#endif
