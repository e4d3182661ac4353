/* What the heads' wheels hold, and what the screen shows. */
#ifndef GOBO_DEMO_CONCERT_PICTURES_H
#define GOBO_DEMO_CONCERT_PICTURES_H

#include "concert/parts.h"

bool create_pictures(gobo_renderer *renderer, const Patterns *patterns, Concert *concert);

#endif
