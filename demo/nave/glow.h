/* A back-lit glass screen, which is an area light; and the hall as its brass and marble reflect it.
 */
#ifndef GOBO_DEMO_NAVE_GLOW_H
#define GOBO_DEMO_NAVE_GLOW_H

#include "nave/parts.h"

bool create_glow(gobo_renderer *renderer, Glow *glow);
void stage_glow(const Scene *scene);

#endif
