/* A strip is a rectangle of the screen that one deferred light may reach. */
#ifndef GOBO_LAYOUTS_STRIPS_H
#define GOBO_LAYOUTS_STRIPS_H

enum {
    STRIPS_IN_ROW = 256,
    TILE_SHIFT = 2, /* level n of the depth bounds has tiles of 4 x 2^n pixels */
    LEVEL_BITS = 4, /* of a strip's first word, below its light */
    WHOLE_STRIP = (1 << LEVEL_BITS) - 1, /* the level of a strip that is drawn as it is */
    QUADS_IN_INSTANCE = 64               /* four vertices would leave most of a vertex unit idle */
};

#define SLIMMEST_SPHERE 0.05f /* a cosine: narrower spots are drawn as cones */

#endif
