/* Where the light in a view may have changed since its last frame. A moving cookie, a flash or a
 * shadow has no motion vector, so temporal anti-aliasing must be told to distrust its history
 * there; and where nothing has changed, it can trust it wholly. */
#ifndef GOBO_FRAME_MOTION_CHANGES_H
#define GOBO_FRAME_MOTION_CHANGES_H

#include "frame/draws/forward_plan.h"
#include "frame/motion/history.h"

typedef struct Changes {
    uint32_t rows[CHANGE_TILES]; /* a bit for each tile, from the left; bottom row first */
    bool camera_moved;
    bool drifts; /* light anywhere may have changed, but smoothly */
} Changes;

typedef struct ChangeInputs {
    const Setup *setup;
    const World *world;
    const Lights *lights;
    const Draws *draws;
    const Callbacks *callbacks;
    const ForwardPlan *forward;
    bool probes_change;
} ChangeInputs;

/* After the draws are tracked, and all else is planned. False when there is no memory. */
bool gobo__find_changes(Changes *changes, History *history, const ChangeInputs *in);

/* Takes a rectangle of set tiles out of such rows. It is empty when none is left. */
Rect gobo__take_tiles(uint32_t rows[CHANGE_TILES]);

static inline bool has_changed_tiles(const Changes *changes)
{
    uint32_t any = 0;
    for (int row = 0; row < CHANGE_TILES; row++)
        any |= changes->rows[row];
    return any;
}

#endif
