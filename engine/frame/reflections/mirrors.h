/* The flat mirrors that a view shows, and the views that they in turn need. Makes no GL call. */
#ifndef GOBO_FRAME_REFLECTIONS_MIRRORS_H
#define GOBO_FRAME_REFLECTIONS_MIRRORS_H

#include "frame/visibility/occluders.h"
#include "layouts/reflections.h"

typedef struct Mirror {
    Plane plane; /* relative to the view's origin, and facing its eye */
    Rect pixels; /* of the view */
    int row;     /* of its image, in the atlas */
} Mirror;

/* A view's mirrors. Their images lie one above the other in an atlas. */
typedef struct Mirrors {
    Mirror all[MOST_MIRRORS]; /* the largest first */
    int count;
    int width, height; /* the size of atlas that the images need */
} Mirrors;

/* For finding which parts of mirrors are behind walls. Zero is empty. */
typedef struct MirrorSearch {
    Coverage coverage;
    OccluderHeap occluders;
    IndexList solid;
} MirrorSearch;

/* Finds the largest mirrors in view, up to `most` of them. False when there is no memory. */
bool gobo__find_mirrors(Mirrors *mirrors, MirrorSearch *search, const Setup *setup,
                        const World *world, int most);
void gobo__free_mirror_search(const gobo_hooks *hooks, MirrorSearch *search);

#endif
