/* An element of a scene file's "objects". */
#ifndef GOBO_SCENE_FORMAT_OBJECTS_H
#define GOBO_SCENE_FORMAT_OBJECTS_H

#include "scene/load/place.h"

bool gobo__read_object(const Place *value);

#endif
