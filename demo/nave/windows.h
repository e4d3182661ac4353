/* The panes, and the light that falls through them. */
#ifndef GOBO_DEMO_NAVE_WINDOWS_H
#define GOBO_DEMO_NAVE_WINDOWS_H

#include "nave/parts.h"

bool create_projectors(gobo_renderer *renderer, gobo_light projectors[GLAZING_COUNT]);
void stage_windows(const Scene *scene);

#endif
