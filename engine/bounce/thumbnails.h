/* Small copies of textures, cookies and profiles, for the CPU. Many belong to the host and exist
 * only on the GPU, so all are drawn there and read back: see passes/thumbnails.c. */
#ifndef GOBO_BOUNCE_THUMBNAILS_H
#define GOBO_BOUNCE_THUMBNAILS_H

#include "bounce/ledger.h"
#include "layouts/bounce.h"
#include "resources/store.h"

enum { THUMBNAIL_TEXELS = (4 * THUMBNAIL_SIDE * THUMBNAIL_SIDE - 1) / 3 }; /* with mip levels */

typedef struct Rgba {
    float values[4];
} Rgba;

/* Linear, top row first. A cube is unfolded as an octahedron. */
typedef struct Thumbnail {
    ResourceKind kind;
    uint64_t id;
    uint64_t contents; /* a hash; 0 until they have come */
    bool awaited;
    Rgba texels[THUMBNAIL_TEXELS];
} Thumbnail;

typedef struct ThumbnailSlot {
    Thumbnail *thumbnail;
} ThumbnailSlot;

/* A thumbnail never moves. It passes to the next resource that has the same place in its pool. */
typedef struct Thumbnails {
    ARRAY(ThumbnailSlot) of[RESOURCE_KINDS], wanted;
    size_t missing; /* how often one was not there, since this was last zeroed */
} Thumbnails;

/* Sets `found`, to NULL for id 0. False while it has not come. A `live` one is taken again and
 * again. */
bool gobo__find_thumbnail(Thumbnails *thumbnails, Ledger *ledger, ResourceKind kind, uint64_t id,
                          bool live, const Thumbnail **found);
/* `texels` is the top level, of the resource with that id. */
void gobo__deliver_thumbnail(Thumbnail *thumbnail, uint64_t id, const Rgba *texels);
/* The mean over `footprint` image widths around (u, v). */
Rgba gobo__sample_thumbnail(const Thumbnail *thumbnail, float u, float v, float footprint,
                            bool repeats);
void gobo__free_thumbnails(Thumbnails *thumbnails, Ledger *ledger);

static inline Rgba thumbnail_mean(const Thumbnail *thumbnail)
{
    return thumbnail->texels[THUMBNAIL_TEXELS - 1];
}

/* sum += color x weight */
static inline void add_rgba(Rgba *restrict sum, const Rgba *restrict color, float weight)
{
    for (int k = 0; k < 4; k++)
        sum->values[k] += color->values[k] * weight;
}

#endif
