#include "bounce/scene/bvh.h"

enum { SAH_BINS = 8, MOST_SAH_SAMPLES = 96 };

typedef struct BvhBuilder {
    Bvh *bvh;
    Budget *budget;
    BoundsOfItem *bounds_of;
    const void *context;
} BvhBuilder;

typedef struct ItemRange {
    uint32_t first, count;
    Box bounds;
} ItemRange;

typedef struct BvhCut {
    int axis;
    float place, cost;
} BvhCut;

bool gobo__allocate_bvh(Bvh *bvh, Budget *budget, size_t items, size_t most_nodes, int leaf_items)
{
    *bvh = (Bvh){0};
    if (items == 0)
        return true;
    BvhNode *nodes =
        gobo__allocate(&budget->hooks, most_nodes * sizeof *nodes + items * sizeof(uint32_t), 1);
    if (nodes)
        *bvh = (Bvh){.nodes = nodes,
                     .items = (void *)(nodes + most_nodes),
                     .item_count = (uint32_t)items,
                     .most_nodes = (uint32_t)most_nodes,
                     .leaf_items = (uint32_t)leaf_items};
    return nodes;
}

void gobo__free_bvh(Bvh *bvh, Budget *budget)
{
    gobo__release(&budget->hooks, bvh->nodes);
    *bvh = (Bvh){0};
}

static BvhCut cheapest_cut_along(const Box *boxes, int count, int axis, Box centres, BvhCut best)
{
    float low = centres.min.raw[axis], width = centres.max.raw[axis] - low;
    if (!(width > 1e-30f))
        return best;
    Box bins[SAH_BINS], above[SAH_BINS], below = EMPTY_BOX;
    int counts[SAH_BINS] = {0}, count_below = 0;
    for (int i = 0; i < SAH_BINS; i++)
        bins[i] = EMPTY_BOX;
    for (int i = 0; i < count; i++) {
        float centre = 0.5f * (boxes[i].min.raw[axis] + boxes[i].max.raw[axis]);
        int bin = (int)clamp_to((centre - low) * (SAH_BINS / width), 0, SAH_BINS - 1);
        bins[bin] = box_union(bins[bin], boxes[i]), counts[bin]++;
    }
    above[SAH_BINS - 1] = bins[SAH_BINS - 1];
    for (int i = SAH_BINS - 2; i > 0; i--)
        above[i] = box_union(bins[i], above[i + 1]);
    for (int i = 1; i < SAH_BINS; i++) {
        if (counts[i - 1] == 0)
            continue;
        below = box_union(below, bins[i - 1]), count_below += counts[i - 1];
        float cost = half_area_of(below) * (float)count_below +
                     half_area_of(above[i]) * (float)(count - count_below);
        if (cost < best.cost)
            best = (BvhCut){axis, low + width * (float)i / SAH_BINS, cost};
    }
    return best;
}

/* Leaves the first part in `range`, and gives the second. A long range is judged by a sample. */
static ItemRange halve_range(const BvhBuilder *builder, ItemRange *range)
{
    uint32_t *items = builder->bvh->items + range->first, count = range->count;
    Box boxes[MOST_SAH_SAMPLES], centres = EMPTY_BOX;
    int samples = count < MOST_SAH_SAMPLES ? (int)count : MOST_SAH_SAMPLES;
    for (int i = 0; i < samples; i++) {
        boxes[i] = builder->bounds_of(builder->context, items[(uint64_t)i * count / samples]);
        centres = box_with(centres, box_centre(boxes[i]));
    }
    BvhCut cut = {.cost = INFINITY};
    for (int axis = 0; axis < 3; axis++)
        cut = cheapest_cut_along(boxes, samples, axis, centres, cut);
    uint32_t below = 0;
    Box parts[2] = {EMPTY_BOX, EMPTY_BOX};
    for (uint32_t i = 0; i < count; i++) {
        uint32_t item = items[i];
        Box box =
            (uint32_t)samples == count ? boxes[i] : builder->bounds_of(builder->context, item);
        bool is_below =
            cut.cost < INFINITY ? box_centre(box).raw[cut.axis] < cut.place : i < count / 2;
        parts[is_below] = box_union(parts[is_below], box);
        items[i] = items[below], items[below] = item;
        below += is_below;
    }
    builder->budget->work += 200 + 40 * (uint64_t)samples + 16 * (uint64_t)count;
    if (below == 0 || below == count) /* rounding left all on one side */
        below = count / 2, parts[0] = parts[1] = box_union(parts[0], parts[1]);
    *range = (ItemRange){range->first, below, parts[1]};
    return (ItemRange){range->first + below, count - below, parts[0]};
}

static uint32_t add_bvh_node(const BvhBuilder *builder, uint32_t first, uint32_t count)
{
    ItemRange ranges[BVH_LANES] = {{first, count, EMPTY_BOX}};
    int used = 1;
    if (count == 1)
        ranges[0].bounds = builder->bounds_of(builder->context, builder->bvh->items[first]);
    while (used < BVH_LANES) {
        ItemRange *widest = NULL;
        for (ItemRange *range = ranges; range < ranges + used; range++)
            if (range->count > 1 &&
                (!widest || half_area_of(range->bounds) * (float)range->count >
                                half_area_of(widest->bounds) * (float)widest->count))
                widest = range;
        if (!widest)
            break;
        ranges[used++] = halve_range(builder, widest);
    }
    BvhNode *node = &builder->bvh->nodes[builder->bvh->node_count];
    for (int lane = 0; lane < BVH_LANES; lane++) {
        Box box = lane < used ? ranges[lane].bounds : EMPTY_BOX;
        for (int axis = 0; axis < 3; axis++) {
            node->bounds[0][axis][lane] = box.min.raw[axis];
            node->bounds[1][axis][lane] = box.max.raw[axis];
        }
        node->first[lane] = ranges[lane].first, node->count[lane] = ranges[lane].count;
    }
    return builder->bvh->node_count++;
}

bool gobo__build_bvh(Bvh *bvh, Budget *budget, BoundsOfItem *bounds_of, const void *context)
{
    const BvhBuilder builder = {bvh, budget, bounds_of, context};
    if (bvh->node_count == 0 && bvh->item_count > 0)
        add_bvh_node(&builder, 0, bvh->item_count);
    for (; bvh->lanes_refined < BVH_LANES * bvh->node_count; bvh->lanes_refined++) {
        BvhNode *node = &bvh->nodes[bvh->lanes_refined / BVH_LANES];
        uint32_t lane = bvh->lanes_refined % BVH_LANES;
        if (bvh->lanes_refined == BVH_LANES * bvh->depth_end)
            bvh->depth++, bvh->depth_end = bvh->node_count;
        if (node->count[lane] <= bvh->leaf_items || bvh->node_count == bvh->most_nodes ||
            bvh->depth >= DEEPEST_BVH)
            continue;
        if (is_spent(budget))
            return false;
        node->first[lane] = add_bvh_node(&builder, node->first[lane], node->count[lane]);
        node->count[lane] = 0;
    }
    return true;
}
