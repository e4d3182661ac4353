/* Small copies of textures, cookies and profiles, for the CPU. Many belong to the host and exist
 * only on the GPU, so all are drawn there and read back: see passes/thumbnails.c. */
#ifndef GOBO_BOUNCE_SCENE_THUMBNAILS_H
#define GOBO_BOUNCE_SCENE_THUMBNAILS_H

#include "bounce/budget.h"
#include "image/thumbnail.h"
#include "resources/store.h"

enum { MOST_COPIED_TEXELS = 128 * 128 };

typedef struct CachedThumbnail {
    ResourceKind kind;
    uint64_t id;
    bool awaited, arrived;
    int width, height; /* the size that it is drawn at */
    Thumbnail *square; /* of a cookie or a profile */
    TextureCopy copy;  /* of a texture */
} CachedThumbnail;

typedef struct ThumbnailSlot {
    CachedThumbnail *thumbnail;
} ThumbnailSlot;

/* A thumbnail never moves. It passes to the next resource that has the same place in its pool. */
typedef struct Thumbnails {
    ARRAY(ThumbnailSlot) of[RESOURCE_KINDS], wanted;
    size_t texture_budget; /* bytes, for all copies of textures */
    size_t missing;        /* lookups that found a thumbnail not yet there, since this was zeroed */
} Thumbnails;

/* These set `found`, to NULL for id 0, and are false while the copy has not come from the GPU. A
 * `live` thumbnail is read back again and again, and so is a wrapped texture that `glows`. */
bool gobo__find_thumbnail(Thumbnails *thumbnails, Budget *budget, ResourceKind kind, uint64_t id,
                          bool live, const Thumbnail **found);
bool gobo__find_texture_copy(Thumbnails *thumbnails, Budget *budget, const gobo_renderer *renderer,
                             uint64_t id, bool glows, const TextureCopy **found);
/* Stores what was read back for the resource with that id. `texels` is the top mip level. */
void gobo__deliver_thumbnail(CachedThumbnail *thumbnail, uint64_t id, const Rgba *texels);
void gobo__free_thumbnails(Thumbnails *thumbnails, Budget *budget);

#endif
