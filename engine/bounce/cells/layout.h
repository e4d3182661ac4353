/* Which bricks there should be. The octree is refined wherever it meets a surface: all the way if
 * the budget allows, and otherwise the farther the nearer it is to what the views look at. */
#ifndef GOBO_BOUNCE_CELLS_LAYOUT_H
#define GOBO_BOUNCE_CELLS_LAYOUT_H

#include "bounce/cells/field.h"

enum { MOST_FOCI = 8 };

typedef struct Foci {
    vec3s points[MOST_FOCI];
    int count;
} Foci;

typedef struct WantedBrick {
    BrickKey key;
    float rank;     /* the lowest are made first; below 0 in view */
    bool is_taken;  /* the field has this brick already */
    bool must_wait; /* for a later round */
} WantedBrick;

typedef struct Layout {
    /* The caller sets these before gobo__start_layout(). */
    Foci foci;
    size_t affordable, surely_affordable; /* bricks */
    bool has_own_spacing;

    int finest, coarsest;
    /* Steps of coarsening: 0 has the finest cells everywhere, and each next rung has fewer. */
    int rung, tried_rung;
    /* The octree's leaves, and from `visited` on the nodes that are still to be refined. */
    WantedBrick *wanted;
    size_t count, visited;
    HashTable table;
} Layout;

/* Only the render thread may open or close a layout. */
void gobo__open_layout(Layout *layout, const Field *field);
void gobo__close_layout(Layout *layout, const Field *field);

/* What cells must cover for a level with these bounds; and the finest level for that. */
Box gobo__covered_box(const Field *field, const Layout *layout, Box bounds, int *finest);
/* Begins to refine the octree afresh, and sets Field.covered. */
void gobo__start_layout(Layout *layout, Field *field);
/* Refines the octree until it is done, which gives true, or the step's work is spent. */
bool gobo__refine_layout(Layout *layout, const Field *field);
bool gobo__can_coarsen(const Layout *layout);
/* Ranks the wanted brick around a point as one in view. */
void gobo__rank_as_seen(Layout *layout, const Field *field, vec3s point);
/* Chooses about `most` of the bricks that are missing, or only those in view, by giving them a rank
 * below 0. Marks those that they replace as dying, and gives how many are left missing.
 * `only_within` may be NULL. */
size_t gobo__follow_layout(Layout *layout, Field *field, size_t most, bool only_seen,
                           const BoxList *only_within);

#endif
