/* Where in the view there is anything for a sun's shadow to fall on. */
#ifndef GOBO_FRAME_DRAWS_RECEIVERS_H
#define GOBO_FRAME_DRAWS_RECEIVERS_H

#include "frame/draws/callbacks.h"

/* The view depths of those parts of the draws' boxes that are in view. */
DepthRange gobo__receiver_depths(const View *view, const World *world, const Draws *draws,
                                 const Callbacks *callbacks);
/* The box in the world around all draws that are in view, uncut by the frustum. */
Box gobo__receiver_bounds(const World *world, const Draws *draws, const Callbacks *callbacks);

#endif
