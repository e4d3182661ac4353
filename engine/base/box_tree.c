/* A box is taken as a point with six coordinates, its two corners, and each split halves the widest
 * of the six ranges. That parts large boxes from small ones as it parts left from right. */
#include "base/box_tree.h"

enum {
    LEAF_ENTRIES = 8,
    DEEPEST_SPLIT = 24 /* below it nodes are halved by count, which bounds the recursion */
};

/* Four lanes, so that the compiler makes each step one vector instruction. */
typedef struct Span {
    float low[4], high[4];
} Span;

static float coordinate(const Box *box, int which)
{
    return (which < 3 ? &box->min : &box->max)->raw[which % 3];
}

static void widen(Span *span, const float values[4])
{
    for (int lane = 0; lane < 4; lane++) {
        span->low[lane] = min_of(values[lane], span->low[lane]);
        span->high[lane] = max_of(values[lane], span->high[lane]);
    }
}

/* The least and the greatest of each of the six coordinates. */
static void measure(const BoxEntry *entries, size_t count, Box *least, Box *greatest)
{
    Span front = {{INFINITY, INFINITY, INFINITY, INFINITY},
                  {-INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    Span back = front;
    for (size_t i = 0; i < count; i++) {
        const Box *box = &entries[i].box;
        widen(&front, (const float[]){box->min.x, box->min.y, box->min.z, box->max.x});
        widen(&back, (const float[]){box->min.z, box->max.x, box->max.y, box->max.z});
    }
    *least = (Box){vec3_of(front.low), vec3_of(back.low + 1)};
    *greatest = (Box){vec3_of(front.high), vec3_of(back.high + 1)};
}

/* Gives how many entries went to the front. */
static size_t split(BoxEntry *entries, size_t count, const Box *least, const Box *greatest)
{
    const float far = 1e30f; /* stands for an endless box's infinity */
    float widest = 0, middle = 0;
    int which = 0;
    for (int i = 0; i < 6; i++) {
        float low = clamp_to(coordinate(least, i), -far, far);
        float high = clamp_to(coordinate(greatest, i), -far, far);
        if (high - low > widest) {
            widest = high - low;
            middle = (low + high) / 2;
            which = i;
        }
    }
    size_t front = 0;
    for (size_t i = 0; i < count; i++) { /* always swaps: a branch here cannot be predicted */
        bool below = coordinate(&entries[i].box, which) < middle;
        BoxEntry entry = entries[i];
        entries[i] = entries[front];
        entries[front] = entry;
        front += below;
    }
    return front;
}

/* A run of entries. */
typedef struct Part {
    BoxEntry *entries;
    size_t count;
    Box least, greatest; /* of each of the six coordinates */
} Part;

static Part part_of(BoxEntry *entries, size_t count)
{
    Part part = {.entries = entries, .count = count};
    measure(entries, count, &part.least, &part.greatest);
    return part;
}

/* Splits the largest part until there are enough, or all fit a leaf. Gives their number. */
static uint32_t divide(Part parts[BOX_TREE_WIDTH], int depth)
{
    uint32_t count = 1;
    for (; count < BOX_TREE_WIDTH; count++) {
        Part *largest = parts;
        for (uint32_t i = 1; i < count; i++)
            largest = parts[i].count > largest->count ? &parts[i] : largest;
        if (largest->count <= LEAF_ENTRIES)
            break;
        size_t front = depth < DEEPEST_SPLIT ? split(largest->entries, largest->count,
                                                     &largest->least, &largest->greatest)
                                             : 0;
        if (front == 0 || front == largest->count)
            front = largest->count / 2;
        parts[count] = part_of(largest->entries + front, largest->count - front);
        *largest = part_of(largest->entries, front);
    }
    return count;
}

static uint32_t build_node(BoxTree *tree, const Part *whole, int depth)
{
    uint32_t index = (uint32_t)tree->nodes.count++;
    BoxNode *node = &tree->nodes.items[index];
    Part parts[BOX_TREE_WIDTH];
    parts[0] = *whole;
    uint32_t count = divide(parts, depth);
    for (uint32_t i = 0; i < BOX_TREE_WIDTH; i++) {
        const Part *part = &parts[i];
        for (int axis = 0; axis < 3; axis++) {
            node->low[axis][i] = i < count ? part->least.min.raw[axis] : NAN;
            node->high[axis][i] = i < count ? part->greatest.max.raw[axis] : NAN;
        }
        if (i >= count)
            continue;
        bool leaf = part->count <= LEAF_ENTRIES;
        node->count[i] = leaf ? (uint8_t)part->count : 0;
        node->first[i] = leaf ? (uint32_t)(part->entries - tree->entries.items)
                              : build_node(tree, part, depth + 1);
    }
    return index;
}

bool gobo__build_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count)
{
    tree->count = tree->nodes.count = 0;
    /* A node has eight children, or holds more than a leaf's worth of entries itself. */
    size_t most_nodes = count / (BOX_TREE_WIDTH - 1) + count / LEAF_ENTRIES + 1;
    if (count > UINT32_MAX || !ARRAY_RESIZE(hooks, &tree->entries, count) ||
        !ARRAY_RESERVE(hooks, &tree->nodes, most_nodes))
        return false;
    for (size_t i = 0; i < count; i++)
        tree->entries.items[i] = (BoxEntry){boxes[i], (uint32_t)i};
    tree->count = count;
    if (count) {
        Part all = part_of(tree->entries.items, count);
        build_node(tree, &all, 0);
    }
    return true;
}

/* Gives the sum of the leaves' sizes, which is what a query's cost follows. */
static double refit(BoxTree *tree, const Box *boxes)
{
    const float far = 1e30f;
    double sizes = 0;
    for (size_t index = tree->nodes.count; index-- > 0;) { /* a node's children come after it */
        BoxNode *node = &tree->nodes.items[index];
        for (int i = 0; i < BOX_TREE_WIDTH && !isnan(node->low[0][i]); i++) {
            Box bounds = EMPTY_BOX;
            const BoxNode *child = node->count[i] ? NULL : &tree->nodes.items[node->first[i]];
            for (int k = 0; child && k < BOX_TREE_WIDTH && !isnan(child->low[0][k]); k++)
                bounds = box_union(
                    bounds, (Box){{{child->low[0][k], child->low[1][k], child->low[2][k]}},
                                  {{child->high[0][k], child->high[1][k], child->high[2][k]}}});
            for (uint32_t k = 0; k < node->count[i]; k++) {
                BoxEntry *entry = &tree->entries.items[node->first[i] + k];
                entry->box = boxes[entry->index];
                bounds = box_union(bounds, entry->box);
            }
            for (int axis = 0; axis < 3; axis++) {
                node->low[axis][i] = bounds.min.raw[axis];
                node->high[axis][i] = bounds.max.raw[axis];
                float size = bounds.max.raw[axis] - bounds.min.raw[axis];
                sizes += !child && size < far ? size : 0;
            }
        }
    }
    return sizes;
}

bool gobo__update_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count)
{
    if (count == tree->count && refit(tree, boxes) <= 1.25 * tree->leaf_sizes)
        return true;
    if (!gobo__build_box_tree(hooks, tree, boxes, count))
        return false;
    tree->leaf_sizes = refit(tree, boxes);
    return true;
}

/* Writes which children overlap, and gives their number. No branches: none could be predicted. */
static size_t overlapping_children(const BoxNode *node, const Box *box, int hits[BOX_TREE_WIDTH])
{
    int overlaps[BOX_TREE_WIDTH];
    for (int i = 0; i < BOX_TREE_WIDTH; i++)
        overlaps[i] = (node->low[0][i] <= box->max.x) & (node->high[0][i] >= box->min.x) &
                      (node->low[1][i] <= box->max.y) & (node->high[1][i] >= box->min.y) &
                      (node->low[2][i] <= box->max.z) & (node->high[2][i] >= box->min.z);
    size_t count = 0;
    for (int i = 0; i < BOX_TREE_WIDTH; i++) {
        hits[count] = i;
        count += (size_t)overlaps[i];
    }
    return count;
}

static size_t search(const BoxNode *nodes, const BoxNode *node, const Box *box, uint32_t *places)
{
    int hits[BOX_TREE_WIDTH];
    size_t hit_count = overlapping_children(node, box, hits), count = 0;
    for (size_t i = 0; i < hit_count; i++) {
        uint32_t first = node->first[hits[i]], entries = node->count[hits[i]];
        if (entries == 0)
            count += search(nodes, &nodes[first], box, places + count);
        for (uint32_t entry = 0; entry < entries; entry++)
            places[count++] = first + entry;
    }
    return count;
}

size_t gobo__query_box_leaves(const BoxTree *tree, Box box, uint32_t *places)
{
    return tree->count ? search(tree->nodes.items, tree->nodes.items, &box, places) : 0;
}

void gobo__free_box_tree(const gobo_hooks *hooks, BoxTree *tree)
{
    ARRAY_FREE(hooks, &tree->entries);
    ARRAY_FREE(hooks, &tree->nodes);
    tree->count = 0;
}
