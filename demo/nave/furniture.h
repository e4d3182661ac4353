/* The floor, and what stands on it or hangs above it. */
#ifndef GOBO_DEMO_NAVE_FURNITURE_H
#define GOBO_DEMO_NAVE_FURNITURE_H

#include "builder.h"

#define CANDLE_HEIGHT 0.12f /* to the wick */
#define LANTERN_WIDTH 0.5f
#define URN_STAND_HEIGHT 1.1f

void build_bay_floor(Builder *builder); /* as the other parts of a bay */

/* These are built where they stand in the nave, and not at the origin. */
void build_chancel(Builder *builder);
void build_pool_rim(Builder *builder);
void build_cross(Builder *builder);

/* A pane fills the rectangle of pane_size(), centred on the origin and facing +Z. */
void build_window_pane(Builder *builder);
void build_rose_pane(Builder *builder);

/* Standing on the origin. */
void build_candle(Builder *builder);
void build_flame(Builder *builder);
void build_urn(Builder *builder);
void build_urn_stand(Builder *builder);
void build_lamp_housing(Builder *builder); /* but with its mouth there, shining along +Y */

/* Centred on the origin, with their chains above. */
void build_corona(Builder *builder);
void build_lantern_fittings(Builder *builder);
void build_spark(Builder *builder); /* but with none */

#endif
