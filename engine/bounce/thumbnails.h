/* Small copies of textures, cookies and profiles, for the CPU. Many belong to the host and exist
 * only on the GPU, so all are drawn there and read back: see passes/thumbnails.c. */
#ifndef GOBO_BOUNCE_THUMBNAILS_H
#define GOBO_BOUNCE_THUMBNAILS_H

#include "bounce/ledger.h"
#include "image/thumbnail.h"
#include "resources/store.h"

typedef struct CachedThumbnail {
    ResourceKind kind;
    uint64_t id;
    bool awaited;
    Thumbnail image;
} CachedThumbnail;

typedef struct ThumbnailSlot {
    CachedThumbnail *thumbnail;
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
void gobo__deliver_thumbnail(CachedThumbnail *thumbnail, uint64_t id, const Rgba *texels);
void gobo__free_thumbnails(Thumbnails *thumbnails, Ledger *ledger);

#endif
