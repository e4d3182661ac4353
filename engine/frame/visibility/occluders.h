/* Chooses what hides lights: the coarse pieces of opaque meshes, near to far, within a fixed
 * budget. */
#ifndef GOBO_FRAME_VISIBILITY_OCCLUDERS_H
#define GOBO_FRAME_VISIBILITY_OCCLUDERS_H

#include "frame/draws/draws.h"
#include "frame/visibility/coverage.h"

typedef struct Occluder {
    float ahead; /* of the eye, in metres, at its nearest */
    uint32_t object, piece;
    uint16_t tiles[4]; /* as Rect */
} Occluder;

typedef ARRAY(Occluder) OccluderHeap;

/* Covers the view with those that start before `deepest`. False when there is no memory. */
bool gobo__draw_occluders(Coverage *coverage, OccluderHeap *heap, const Setup *setup,
                          const World *world, const Draws *draws, float deepest);

#endif
