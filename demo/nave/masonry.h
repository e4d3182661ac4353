/* The stonework. A bay's parts are those of its right half, with the bay's middle at z = 0. */
#ifndef GOBO_DEMO_NAVE_MASONRY_H
#define GOBO_DEMO_NAVE_MASONRY_H

#include "builder.h"

void build_bay_walls(Builder *builder);
void build_bay_mouldings(Builder *builder);
void build_bay_vaults(Builder *builder);
void build_pier(Builder *builder); /* at z = 0, with the shafts that carry the vaults */

/* Climbs a bay's arches, shafts and ribs as `progress` goes from 0 to 1, `gap` metres off them. */
enum { MASONRY_LINES = 7 };
vec3s trace_masonry(int line, float progress, float gap);

/* These stand at z = 0 and face +Z. */
void build_end_wall(Builder *builder);
void build_end_mouldings(Builder *builder);

enum { END_WINDOWS = 5 };
vec3s end_window_sill(int index); /* its middle */

#endif
