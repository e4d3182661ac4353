/* Where the light in a view may have changed since its last frame. A moving cookie, a flash or a
 * shadow has no motion vector, so temporal anti-aliasing must be told to distrust its history
 * there; and where nothing has changed, it can trust it wholly. */
#ifndef GOBO_FRAME_MOTION_CHANGES_H
#define GOBO_FRAME_MOTION_CHANGES_H

#include "frame/draws/forward_plan.h"
#include "frame/motion/history.h"

typedef struct Changes {
    TileMap tiles;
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

#endif
