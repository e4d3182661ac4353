/* Chooses what hides lights: the coarse pieces of opaque meshes, near to far, within a fixed
 * budget. */
#ifndef GOBO_FRAME_VISIBILITY_OCCLUDERS_H
#define GOBO_FRAME_VISIBILITY_OCCLUDERS_H

#include "frame/visibility/coverage.h"
#include "frame/world/world.h"

typedef struct Occluder {
    float ahead; /* metres from the eye to its nearest point */
    uint32_t object, piece;
    uint16_t tiles[4]; /* low x, low y, high x, high y */
} Occluder;

typedef ARRAY(Occluder) OccluderHeap;

enum { MOST_WAITING_PIECES = 8192 };

/* Covers a cleared view with those of the `solid` objects that start before `deepest`. The heap has
 * room for them all and for MOST_WAITING_PIECES. */
void gobo__draw_occluders(Coverage *coverage, OccluderHeap *heap, const World *world,
                          const IndexList *solid, float deepest);

#endif
