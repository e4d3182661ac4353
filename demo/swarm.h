/* Moving lights for a model that came with none of the demo's. */
#ifndef GOBO_DEMO_SWARM_H
#define GOBO_DEMO_SWARM_H

#include "cast.h"
#include "patterns.h"

/* Adds `count` lights in and around the box, in proportion to it. */
void stage_swarm(const Patterns *patterns, vec3s low, vec3s high, int count, float seconds,
                 Cast *cast);

#endif
