/* Pierced lanterns, stage gobos and wall washers. */
#ifndef GOBO_DEMO_NAVE_LAMPS_H
#define GOBO_DEMO_NAVE_LAMPS_H

#include "nave/parts.h"

bool create_washer_profile(gobo_renderer *renderer, gobo_ies *profile);
void stage_lamps(const Scene *scene);

#endif
