/* The baseline that the ranker's tree is tested and timed against. */
#ifndef GOBO_TESTS_UNPRUNED_TREE_H
#define GOBO_TESTS_UNPRUNED_TREE_H

#include "base/box_tree.h"

/* Makes every node's boxes endless, so that each query finds every entry. */
static inline void stop_pruning(BoxTree *tree)
{
    for (size_t i = 0; i < tree->nodes.count; i++) {
        BoxNode *node = &tree->nodes.items[i];
        for (int child = 0; child < BOX_TREE_WIDTH && !isnan(node->low[0][child]); child++)
            for (int axis = 0; axis < 3; axis++)
                node->low[axis][child] = -INFINITY, node->high[axis][child] = INFINITY;
    }
}

#endif
