/* A bounding volume hierarchy that is cheap enough to rebuild every frame. */
#ifndef GOBO_LIGHT_BOX_TREE_H
#define GOBO_LIGHT_BOX_TREE_H

#include "base/array.h"
#include "base/vector.h"

typedef struct BoxEntry {
    Box box;
    uint32_t index;
} BoxEntry;

typedef struct BoxNode {
    Box box;
    uint32_t first; /* a leaf's first entry, or the first of two nodes */
    uint32_t count; /* of a leaf's entries; 0 for a branch */
} BoxNode;

/* Zero is empty. */
typedef struct BoxTree {
    size_t count;
    ARRAY(BoxEntry) entries;
    ARRAY(BoxNode) nodes;
} BoxTree;

/* False when there is no memory. Keeps its memory from one build to the next. */
bool gobo__build_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count);
/* Writes the indices of the boxes that overlap, in any order. `found` has room for all boxes. */
size_t gobo__query_box_tree(const BoxTree *tree, Box box, uint32_t *found);
void gobo__free_box_tree(const gobo_hooks *hooks, BoxTree *tree);

#endif
