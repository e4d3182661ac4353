/* The opaque draws in view that have moved since the last frame, which are drawn again for their
 * motion vectors. All else moves only as the camera does. */
#ifndef GOBO_FRAME_MOTION_MOVERS_H
#define GOBO_FRAME_MOTION_MOVERS_H

#include "frame/draws/draws.h"
#include "frame/motion/history.h"

typedef struct Movers {
    Range batches; /* of Draws */
    size_t count;
    /* Laid out as the pose table is. An instance's `light` is the place here of the three rows of
     * its last transform, and its `share` that of its last pose. */
    ARRAY(PoseTexel) table;
} Movers;

/* After the draws are tracked and batched. False when there is no memory. */
bool gobo__plan_movers(Movers *movers, Draws *draws, const History *history, const Setup *setup,
                       const World *world);
/* As FrameBlock.reproject. */
void gobo__find_reprojection(const History *history, const View *view, float matrix[16]);

#endif
