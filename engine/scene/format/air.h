/* The keys of a scene's fog and haze that hold objects or lists. */
#ifndef GOBO_SCENE_FORMAT_AIR_H
#define GOBO_SCENE_FORMAT_AIR_H

#include "scene/load/place.h"

bool gobo__read_air(const Place *root);

#endif
