/* A four-wide bounding volume hierarchy over the level, built by the surface area heuristic and a
 * little at a time. It copies no triangle: its leaves name short runs of a mesh's own. */
#ifndef GOBO_BOUNCE_RAY_TREE_H
#define GOBO_BOUNCE_RAY_TREE_H

#include "bounce/level.h"

/* With no count, `first` is a piece of the mesh, and stands for all of that. */
typedef struct TriangleRun {
    uint32_t member, first, count;
} TriangleRun;

#define RUN_CHILD 0x80000000u /* the rest of such a child is a run, and otherwise a node */

enum { DEEPEST_RAY_NODE = 48 };

typedef struct RayNode {
    float planes[2][3][4]; /* low and high, by axis, by child. Inside out where there is none */
    uint32_t children[4];
} RayNode;

typedef struct RayTree {
    ARRAY(RayNode) nodes;
    ARRAY(TriangleRun) runs;
} RayTree;

typedef struct BoundedRun {
    Box bounds;
    uint32_t run;
} BoundedRun;

typedef struct UnsplitNode {
    uint32_t node, first, count, depth;
} UnsplitNode;

/* Most of the level stays in one tree, so that a door which stops is not a reason to rebuild it. */
typedef struct Forest {
    RayTree settled, recent;
    uint64_t last_settled, last_recent; /* the serials that they hold, up to these */
    float grain;                        /* metres: anything smaller is not split */
    size_t most_runs;

    RayTree *building; /* or NULL */
    size_t next_member;
    uint32_t next_piece;
    ARRAY(BoundedRun) bounded;
    ARRAY(UnsplitNode) unsplit;
} Forest;

void gobo__replant_forest(Forest *forest, Level *level, Ledger *ledger, float grain, size_t bytes);
/* True once it holds every member; until then no ray may be cast. */
bool gobo__grow_forest(Forest *forest, Level *level, Ledger *ledger);
void gobo__free_forest(Forest *forest, Ledger *ledger);

#endif
