/* A 4-wide bounding volume hierarchy, for a mesh's triangles or a level's instances. It is split by
 * the binned surface area heuristic (Wald, 2007), breadth first, so that building can pause after
 * any node and a tree that runs out of nodes just has larger leaves. */
#ifndef GOBO_BOUNCE_SCENE_BVH_H
#define GOBO_BOUNCE_SCENE_BVH_H

#include "base/vector.h"
#include "bounce/budget.h"

enum { BVH_LANES = 4, DEEPEST_BVH = 40, BVH_STACK = (BVH_LANES - 1) * DEEPEST_BVH + BVH_LANES };

/* A lane with a count is a leaf of so many items. One with none names a node, or has an empty box.
 */
typedef struct BvhNode {
    float bounds[2][3][BVH_LANES]; /* low and high, for each axis */
    uint32_t first[BVH_LANES], count[BVH_LANES];
} BvhNode;

/* A zeroed Bvh is empty, and counts as built. */
typedef struct Bvh {
    BvhNode *nodes;
    uint32_t *items;
    uint32_t item_count, node_count, most_nodes, leaf_items;
    uint32_t lanes_refined, depth, depth_end; /* how far building has come */
} Bvh;

typedef Box BoundsOfItem(const void *context, uint32_t item);

/* On the render thread. The caller then fills in `items`. False when there is no memory. */
bool gobo__allocate_bvh(Bvh *bvh, Budget *budget, size_t items, size_t most_nodes, int leaf_items);
/* Builds until the tree is whole, which gives true, or the step's work is spent. */
bool gobo__build_bvh(Bvh *bvh, Budget *budget, BoundsOfItem *bounds_of, const void *context);
void gobo__free_bvh(Bvh *bvh, Budget *budget);

static inline Box lane_bounds(const BvhNode *node, int lane)
{
    const float(*low)[BVH_LANES] = node->bounds[0], (*high)[BVH_LANES] = node->bounds[1];
    return (Box){{{low[0][lane], low[1][lane], low[2][lane]}},
                 {{high[0][lane], high[1][lane], high[2][lane]}}};
}

static inline float half_area_of(Box box)
{
    vec3s size = glms_vec3_sub(box.max, box.min);
    return size.x * size.y + size.y * size.z + size.z * size.x;
}

static inline float longest_side_of(Box box)
{
    return glms_vec3_max(glms_vec3_sub(box.max, box.min));
}

#endif
