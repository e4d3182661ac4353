/* A small copy of an image with its mip levels, which the CPU samples as a GPU would. */
#ifndef GOBO_IMAGE_THUMBNAIL_H
#define GOBO_IMAGE_THUMBNAIL_H

#include "base/vector.h"
#include "layouts/bounce.h"

#include <gobo/gobo.h>

enum { THUMBNAIL_TEXELS = (4 * THUMBNAIL_SIDE * THUMBNAIL_SIDE - 1) / 3 }; /* with mip levels */

typedef struct Rgba {
    float values[4];
} Rgba;

/* Linear, top row first. A cube is unfolded as an octahedron. */
typedef struct Thumbnail {
    uint64_t contents; /* a hash; 0 until it is filled */
    Rgba texels[THUMBNAIL_TEXELS];
} Thumbnail;

/* Fills a thumbnail and its mip levels from `texels`, the top level. `seed` goes into the hash. */
void gobo__fill_thumbnail(Thumbnail *thumbnail, const Rgba *texels, uint64_t seed);
/* The mean over `footprint` image widths around (u, v). */
Rgba gobo__sample_thumbnail(const Thumbnail *thumbnail, float u, float v, float footprint,
                            gobo_wrap wrap_u, gobo_wrap wrap_v);

/* A thumbnail of a material's map, which keeps the map's proportions. */
typedef struct TextureCopy {
    uint64_t contents;
    int width, height;
    /* The copy has fewer texels than its texture. Each then has the mean colour of those under it,
     * but the alpha of just one, so that any cutoff leaves as much standing as in the texture. */
    bool reduced;
    float least_alpha;
    Rgba *texels; /* with mip levels */
} TextureCopy;

size_t gobo__texels_with_levels(int width, int height);
void gobo__fill_texture_copy(TextureCopy *copy, const Rgba *texels);
Rgba gobo__sample_texture_copy(const TextureCopy *copy, float u, float v, float footprint,
                               gobo_wrap wrap_u, gobo_wrap wrap_v);

/* sum += color x weight */
static inline void add_rgba(Rgba *restrict sum, const Rgba *restrict color, float weight)
{
    for (int k = 0; k < 4; k++)
        sum->values[k] += color->values[k] * weight;
}

#endif
