/* The keys of a spot's optics that are lists or objects, and which lights may have optics. */
#ifndef GOBO_SCENE_FORMAT_OPTICS_H
#define GOBO_SCENE_FORMAT_OPTICS_H

#include "scene/load/fields.h"

extern const Limits gobo__any_turn; /* in degrees */

/* `value` is the light, whose plain keys have been read. */
bool gobo__read_optics(const Place *value, gobo_light *light);

#endif
