/* Coverage-preserving mip levels, for a texture whose alpha cuts a surface out. Plain ones let thin
 * shapes melt below the cutoff, and mix in the colour of what is cut away. */
#ifndef GOBO_IMAGE_CUTOUT_H
#define GOBO_IMAGE_CUTOUT_H

#include "image/image.h"

enum { MOST_LEVELS = 16 };

/* RGBA8, one level after another. The chain stops at 64 texels, since fewer could not keep the
 * share that passes the cutoff. */
typedef struct MipChain {
    int count;
    struct CutoutLevel {
        int width, height;
        uint8_t *pixels;
    } levels[MOST_LEVELS];
    size_t bytes;
} MipChain;

/* Lays the levels out in `block`. With NULL, it only finds how many bytes they take. */
MipChain gobo__lay_out_chain(int width, int height, uint8_t *block);
/* Whether the cutoff keeps some of the pixels and not all. */
bool gobo__cuts_anything(const uint8_t *pixels, size_t count, float cutoff);
/* Fills in the later levels from the first. False when there is no memory. */
bool gobo__make_cutout_levels(const gobo_hooks *hooks, MipChain *chain, bool srgb, float cutoff);

#endif
