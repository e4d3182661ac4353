/* A box is taken as a point with six coordinates, its two corners, and each node halves the widest
 * of the six ranges. That parts large boxes from small ones as it parts left from right. */
#include "light/box_tree.h"

enum {
    LEAF_ENTRIES = 8,
    DEEPEST_SPLIT = 64,            /* below it, nodes are halved by count */
    MAX_DEPTH = DEEPEST_SPLIT + 32 /* which takes 32 levels at most */
};

/* Four lanes, so that the compiler makes each step one vector instruction. */
typedef struct Span {
    float low[4], high[4];
} Span;

static float coordinate(const Box *box, int which)
{
    return which < 3 ? box->min.raw[which] : box->max.raw[which - 3];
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

static void build_node(BoxTree *tree, BoxNode *node, size_t first, size_t count, int depth)
{
    BoxEntry *entries = tree->entries.items + first;
    Box least, greatest;
    measure(entries, count, &least, &greatest);
    *node = (BoxNode){{least.min, greatest.max}, (uint32_t)first, (uint32_t)count};
    if (count <= LEAF_ENTRIES)
        return;
    size_t front = depth < DEEPEST_SPLIT ? split(entries, count, &least, &greatest) : 0;
    if (front == 0 || front == count)
        front = count / 2;
    node->first = (uint32_t)tree->nodes.count;
    node->count = 0;
    tree->nodes.count += 2;
    build_node(tree, &tree->nodes.items[node->first], first, front, depth + 1);
    build_node(tree, &tree->nodes.items[node->first + 1], first + front, count - front, depth + 1);
}

bool gobo__build_box_tree(const gobo_hooks *hooks, BoxTree *tree, const Box *boxes, size_t count)
{
    tree->count = 0;
    if (count > UINT32_MAX / 2 || !ARRAY_RESIZE(hooks, &tree->entries, count) ||
        !ARRAY_RESERVE(hooks, &tree->nodes, 2 * count))
        return false;
    for (size_t i = 0; i < count; i++)
        tree->entries.items[i] = (BoxEntry){boxes[i], (uint32_t)i};
    tree->count = count;
    tree->nodes.count = count > 0;
    if (count)
        build_node(tree, tree->nodes.items, 0, count, 0);
    return true;
}

/* boxes_overlap() with no branches, for the many tests here that could go either way. */
static inline size_t count_overlap(const Box *a, const Box *b)
{
    return (size_t)((a->min.x <= b->max.x) & (b->min.x <= a->max.x) & (a->min.y <= b->max.y) &
                    (b->min.y <= a->max.y) & (a->min.z <= b->max.z) & (b->min.z <= a->max.z));
}

size_t gobo__query_box_tree(const BoxTree *tree, Box box, uint32_t *found)
{
    const BoxNode *nodes = tree->nodes.items;
    uint32_t waiting[MAX_DEPTH + 2];
    waiting[0] = 0;
    size_t waiting_count = tree->count > 0, found_count = 0;
    while (waiting_count) {
        const BoxNode *node = &nodes[waiting[--waiting_count]];
        if (node->count == 0) {
            for (uint32_t child = node->first; child < node->first + 2; child++) {
                waiting[waiting_count] = child;
                waiting_count += count_overlap(&nodes[child].box, &box);
            }
            continue;
        }
        const BoxEntry *entry = &tree->entries.items[node->first];
        for (const BoxEntry *end = entry + node->count; entry < end; entry++) {
            found[found_count] = entry->index;
            found_count += count_overlap(&entry->box, &box);
        }
    }
    return found_count;
}

void gobo__free_box_tree(const gobo_hooks *hooks, BoxTree *tree)
{
    ARRAY_FREE(hooks, &tree->entries);
    ARRAY_FREE(hooks, &tree->nodes);
    tree->count = 0;
}
