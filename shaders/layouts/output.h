/* How the HDR image reaches the host's target. */
#ifndef GOBO_LAYOUTS_OUTPUT_H
#define GOBO_LAYOUTS_OUTPUT_H

#include "layouts/types.h"

/* What tells the variants of the output and MLAA shaders apart. */
typedef enum OutputTrait {
    OUTPUT_NEUTRAL = 1 << 0, /* this and the next two are tone maps */
    OUTPUT_ACES = 1 << 1,
    OUTPUT_AGX = 1 << 2,
    OUTPUT_LINEAR = 1 << 3,
    OUTPUT_BLOOM = 1 << 4,
    OUTPUT_MLAA = 1 << 5,
    OUTPUT_SUPERSAMPLED = 1 << 6,
    OUTPUT_STRETCHED = 1 << 7,      /* the image is at any other size than the target's */
    OUTPUT_TARGET_ENCODES = 1 << 8, /* as sRGB, with no way to switch that off */
    OUTPUT_DEPTH = 1 << 9,
    OUTPUT_DEBUG = 1 << 10,

    /* The traits that change what shown() gives. */
    SHOWN_TRAITS = OUTPUT_NEUTRAL | OUTPUT_ACES | OUTPUT_AGX | OUTPUT_LINEAR | OUTPUT_BLOOM
} OutputTrait;

typedef struct OutputBlock {
    Vec2 shaded_per_pixel; /* shaded pixels for each of the target's */
    Vec2 bloom_per_texel;  /* from a texel of the image to texture coordinates in the bloom */
    Vec2 bloom_last;       /* the coordinates of the bloom's last texel */
    float bloom_kept;      /* the share of light that stays in its pixel */
    float bloom_factor;    /* from the bloom's units to the image's, times the rest */
} OutputBlock;

#endif
