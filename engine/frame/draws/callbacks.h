/* The custom draws in view, listed by stage. */
#ifndef GOBO_FRAME_DRAWS_CALLBACKS_H
#define GOBO_FRAME_DRAWS_CALLBACKS_H

#include "frame/draws/draws.h"

/* How a callback's uniform block differs from the frame's own. */
typedef struct BlockVariant {
    const gobo_sh *sh;
    bool no_grid, opaque;
    const Sky *sky;
    const Material *material; /* whose layers it takes, or NULL */
} BlockVariant;

typedef struct Callback {
    const gobo_custom_draw *custom;
    uint32_t block; /* its uniform block: 0 is the frame's own, and the variants follow it */
} Callback;

typedef struct Callbacks {
    ARRAY(Callback) stages[STAGES]; /* the callbacks in view */
    ARRAY(BlockVariant) variants;
    uint32_t shadow_block; /* keeps a lit shader from lighting a shadow map */
    bool lit;              /* some callback in view may read the light grid */
    /* A hash of the functions and stages in view, whatever their order, number or `user`. */
    uint64_t key;
    SortList by_distance; /* the transparent ones, far to near, with keys as in Draws.blended */
} Callbacks;

/* False when there is no memory. */
bool gobo__plan_callbacks(Callbacks *callbacks, const Setup *setup, const World *world);
void gobo__free_callbacks(const gobo_hooks *hooks, Callbacks *callbacks);

static inline bool has_stage(const Callbacks *callbacks, gobo_stage stage)
{
    return callbacks->stages[stage].count > 0;
}

#endif
