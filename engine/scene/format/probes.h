/* The list of a scene's own reflection probes. */
#ifndef GOBO_SCENE_FORMAT_PROBES_H
#define GOBO_SCENE_FORMAT_PROBES_H

#include "scene/load/place.h"

bool gobo__read_reflection_probes(Place list);

#endif
