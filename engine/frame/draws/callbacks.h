/* The frame's custom draws: checked, culled and listed by stage. */
#ifndef GOBO_FRAME_DRAWS_CALLBACKS_H
#define GOBO_FRAME_DRAWS_CALLBACKS_H

#include "frame/draws/objects.h"

enum { STAGES = GOBO_STAGE_HDR + 1 };

/* How a callback's uniform block differs from the frame's own. */
typedef struct BlockVariant {
    const gobo_sh *sh;
    bool no_grid, opaque;
    const Sky *sky;
} BlockVariant;

typedef struct Callback {
    const gobo_custom_draw *custom;
    uint32_t block; /* 0 is the frame's own, and the variants follow it */
} Callback;

typedef struct Callbacks {
    IndexList usable;               /* of the frame's custom draws, those with no fault */
    ARRAY(Callback) stages[STAGES]; /* those in view */
    ARRAY(BlockVariant) variants;
    uint32_t shadow_block; /* keeps a lit shader from lighting a shadow map */
    bool lit;              /* one in view may read the light grid */
    uint64_t key; /* of the functions and stages in view, whatever their order, number or `user` */
    size_t skipped;
    SortList by_distance; /* the transparent ones, far to near, with keys as in Objects.blended */
} Callbacks;

struct Plan;

/* False when there is no memory. */
bool gobo__gather_callbacks(struct Plan *plan);
void gobo__free_callbacks(const gobo_hooks *hooks, Callbacks *callbacks);
/* Limited to what floats can square. */
Box gobo__custom_bounds(const gobo_custom_draw *custom);

static inline bool casts_shadow(const gobo_custom_draw *custom)
{
    return custom->cast_shadow &&
           (custom->stage == GOBO_STAGE_GBUFFER || custom->stage == GOBO_STAGE_OPAQUE);
}

static inline bool may_read_grid(const gobo_custom_draw *custom)
{
    return custom->lit &&
           (custom->stage == GOBO_STAGE_OPAQUE || custom->stage == GOBO_STAGE_TRANSPARENT);
}

#endif
