/* Runs bounce light's updates, and keeps its texture. */
#ifndef GOBO_PASSES_BOUNCE_H
#define GOBO_PASSES_BOUNCE_H

#include "frame/view/level_view.h"
#include "layouts/frame.h"

#include <gobo/gobo.h>

/* A zeroed BounceLight has no light yet. */
typedef struct BounceLight {
    size_t budget;
    struct BounceWork *work; /* NULL until a frame asks for it */
    uint64_t updated_in;     /* 1 + the last frame that asked for it */
    LevelView level;
} BounceLight;

struct Pipeline;

/* These three need the state of STATE_DRAW. The first advances bounce light by a step, and is
 * called for every view before its upload. */
gobo_result gobo__keep_bounce(struct Pipeline *pipeline);
/* Works for about that long. `progress` is 1 only when the light has settled. */
gobo_result gobo__wait_for_bounce(struct Pipeline *pipeline, double milliseconds, float *progress);
/* Loads a saved cache. The present bounce light stays, unless the bytes are used. */
gobo_result gobo__load_bounce(struct Pipeline *pipeline, const void *bytes, size_t size,
                              bool *used);

gobo_result gobo__save_bounce(struct Pipeline *pipeline, void *bytes, size_t capacity,
                              size_t *size);
void gobo__describe_bounce(const struct Pipeline *pipeline, FrameBlock *block);
/* These two are 0 while the view shows no bounce light. */
uint32_t gobo__bounce_texture(const struct Pipeline *pipeline);
float gobo__bounce_spacing(const struct Pipeline *pipeline);
void gobo__count_bounce(const struct Pipeline *pipeline, gobo_stats *stats);
void gobo__drop_bounce(struct Pipeline *pipeline, bool context_alive);

#endif
