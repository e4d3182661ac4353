/* The opaque draws in view that have moved since the last frame, which are drawn again for their
 * motion vectors. All else moves only as the camera does. Temporal anti-aliasing draws blended ones
 * in the same way, moved or not, to find their outlines. */
#ifndef GOBO_FRAME_MOTION_MOVERS_H
#define GOBO_FRAME_MOTION_MOVERS_H

#include "frame/draws/draws.h"
#include "frame/motion/history.h"

typedef struct Movers {
    Range batches, outlined; /* of Draws' batches: the opaque ones, and the blended */
    size_t count;            /* of opaque draws */
    /* Laid out as the pose table is. An instance's `light` is the place here of the three rows of
     * its last transform, and its `share` that of its last pose. */
    ARRAY(PoseTexel) table;
} Movers;

/* Whether the view draws this object's outline. A puff of smoke fades out before its mesh ends, and
 * so has none. */
bool gobo__is_outlined(const Setup *setup, const Object *object);
/* After the draws are tracked and batched. False when there is no memory. */
bool gobo__plan_movers(Movers *movers, Draws *draws, const History *history, const Setup *setup,
                       const World *world);
/* As FrameBlock.reproject. */
void gobo__find_reprojection(const History *history, const View *view, float matrix[16]);

static inline void clear_movers(Movers *movers)
{
    movers->batches = movers->outlined = (Range){0};
    movers->count = movers->table.count = 0;
}

#endif
