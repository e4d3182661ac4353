/* Draws the thumbnails that bounce light asks for, and reads them back a frame or two later. */
#ifndef GOBO_PASSES_THUMBNAILS_H
#define GOBO_PASSES_THUMBNAILS_H

#include "bounce/thumbnails.h"
#include "gl/read_back.h"
#include "gl/targets.h"

enum { THUMBNAIL_BATCH = 16 };

typedef struct ThumbnailReader {
    Surface target;
    Framebuffer framebuffer;
    PendingRead read;
    struct {
        CachedThumbnail *thumbnail;
        uint64_t id; /* 0 for a resource that had gone */
    } batch[THUMBNAIL_BATCH];
    int count; /* in the batch, which is on its way */
    unsigned idle_updates;
    Rgba texels[THUMBNAIL_BATCH][THUMBNAIL_SIDE * THUMBNAIL_SIDE];
} ThumbnailReader;

struct Pipeline;

/* In the state of STATE_DRAW, and outside a pass. With `waits`, all are there afterwards. */
gobo_result gobo__fetch_thumbnails(struct Pipeline *pipeline, ThumbnailReader *reader,
                                   Thumbnails *thumbnails, bool waits);
void gobo__compile_thumbnails(struct Pipeline *pipeline);

#endif
