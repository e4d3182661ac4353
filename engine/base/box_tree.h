/* A bounding volume hierarchy that is cheap enough to rebuild every frame. */
#ifndef GOBO_BASE_BOX_TREE_H
#define GOBO_BASE_BOX_TREE_H

#include "base/array.h"
#include "base/vector.h"

typedef struct BoxEntry {
    Box box;
    uint32_t index;
} BoxEntry;

enum { BOX_TREE_WIDTH = 8 };

/* By axis and then by child, so that vector instructions test the children together. */
typedef struct BoxNode {
    float low[3][BOX_TREE_WIDTH], high[3][BOX_TREE_WIDTH]; /* NaN where there is no child */
    uint32_t first[BOX_TREE_WIDTH]; /* a leaf's first entry, or a branch's node */
    uint8_t count[BOX_TREE_WIDTH];  /* how many entries a leaf has; 0 for a branch */
} BoxNode;

/* Zero is empty. */
typedef struct BoxTree {
    size_t count;
    ARRAY(BoxEntry) entries; /* boxes that are near in space are near in this list */
    ARRAY(BoxNode) nodes;
    double leaf_sizes; /* the leaves' summed sides, when gobo__update_box_tree() last built it */
} BoxTree;

/* False when there is no memory. Keeps its memory from one build to the next. */
bool gobo__build_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count);
/* For boxes that are much as they were: refits the tree in linear time, and builds it anew when
 * their count changes or its leaves have grown. False when there is no memory. */
bool gobo__update_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count);
/* Writes the places in `entries` of the boxes that overlap, and of some neighbours, without reading
 * any. `places` has room for all boxes. */
size_t gobo__query_box_leaves(const BoxTree *tree, Box box, uint32_t *places);
void gobo__free_box_tree(const gobo_hooks *hooks, BoxTree *tree);

#endif
