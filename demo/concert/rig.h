/* The trusses, and the moving heads that hang from them or stand on the deck. */
#ifndef GOBO_DEMO_CONCERT_RIG_H
#define GOBO_DEMO_CONCERT_RIG_H

#include "concert/parts.h"

bool create_rig(gobo_renderer *renderer, Concert *concert);
/* All heads are drawn, and up to `head_count` of them shine. */
void stage_rig(const Concert *concert, size_t head_count, float seconds, Cast *cast);

#endif
