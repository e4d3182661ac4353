/* Draws the thumbnails that bounce light asks for, and reads them back a frame or two later. */
#ifndef GOBO_PASSES_THUMBNAILS_H
#define GOBO_PASSES_THUMBNAILS_H

#include "bounce/scene/thumbnails.h"
#include "gl/read_back.h"
#include "gl/targets.h"

/* A batch is drawn into one column, in which each thumbnail's texels fill whole rows in turn. */
enum { THUMBNAIL_BATCH = 128, BATCH_ROWS = MOST_COPIED_TEXELS / THUMBNAIL_SIDE };

typedef struct ThumbnailReader {
    Surface target;
    Framebuffer framebuffer;
    PendingRead read;
    struct {
        CachedThumbnail *thumbnail;
        uint64_t id; /* 0 for a resource that had gone */
        int first_row;
    } batch[THUMBNAIL_BATCH];
    int count, rows; /* of the batch that is being read back */
    unsigned idle_updates;
    Rgba texels[BATCH_ROWS][THUMBNAIL_SIDE];
} ThumbnailReader;

struct Pipeline;

/* These two need the state of STATE_DRAW, outside a pass. The first takes in the batch that is
 * being read back, and the second starts the next. With `waits`, every thumbnail has come after the
 * second. */
void gobo__collect_thumbnails(Device *device, ThumbnailReader *reader, bool waits);
gobo_result gobo__fetch_thumbnails(struct Pipeline *pipeline, ThumbnailReader *reader,
                                   Thumbnails *thumbnails, bool waits);
void gobo__compile_thumbnails(struct Pipeline *pipeline);

#endif
