/* Coverage-preserving mip levels, for a texture whose alpha cuts a surface out. Plain ones let thin
 * shapes melt below the cutoff, and mix in the colour of what is cut away. */
#ifndef GOBO_IMAGE_CUTOUT_H
#define GOBO_IMAGE_CUTOUT_H

#include "image/image.h"

enum { MOST_LEVELS = 16 };

/* RGBA8, one level after another. The chain stops at 64 texels: fewer could not hold a share. */
typedef struct MipChain {
    int count;
    struct Level {
        int width, height;
        uint8_t *pixels;
    } levels[MOST_LEVELS];
    size_t bytes;
} MipChain;

/* Sizes it, and takes one block of memory, which starts at the first level. False when there is
 * none. */
bool gobo__allocate_chain(const gobo_hooks *hooks, int width, int height, MipChain *chain);
/* Whether the cutoff keeps some of the first level and not all. */
bool gobo__cuts_anything(const MipChain *chain, float cutoff);
/* Fills in the later levels from the first. False when there is no memory. */
bool gobo__make_cutout_levels(const gobo_hooks *hooks, MipChain *chain, bool srgb, float cutoff);

#endif
