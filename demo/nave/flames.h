/* The many small lights: candles until every holder is full, and then rising sparks. */
#ifndef GOBO_DEMO_NAVE_FLAMES_H
#define GOBO_DEMO_NAVE_FLAMES_H

#include "nave/parts.h"

/* Candles, and then sparks for all the lights that are still wanted. */
void stage_flames(const Scene *scene);

#endif
