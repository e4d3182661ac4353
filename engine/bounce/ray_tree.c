#include "bounce/ray_tree.h"

enum { LONGEST_RUN = 8, SAH_BINS = 12 };

static void begin_tree(Forest *forest, Level *level, Ledger *ledger, RayTree *tree)
{
    forest->building = tree;
    forest->next_member = forest->next_piece = 0;
    forest->bounded.count = forest->unsplit.count = 0;
    forest->recent.nodes.count = forest->recent.runs.count = tree->nodes.count = tree->runs.count =
        0;
    forest->last_recent = level->admissions;
    gobo__vacate_members(level, ledger, tree == &forest->settled ? 0 : forest->last_settled);
    if (tree == &forest->settled)
        forest->last_settled = level->admissions;
}

void gobo__replant_forest(Forest *forest, Level *level, Ledger *ledger, float grain, size_t bytes)
{
    forest->grain = grain;
    forest->most_runs = bytes / (sizeof(TriangleRun) + sizeof(BoundedRun) + sizeof(RayNode) / 2);
    begin_tree(forest, level, ledger, &forest->settled);
}

static bool has_outgrown(const Forest *forest, const Level *level)
{
    size_t kept = 0, others = 0;
    for (size_t i = 0; i < level->members.count; i++) {
        const Member *member = &level->members.items[i];
        if (member->standing == ADMITTED && member->serial <= forest->last_settled)
            kept += member->triangles;
        else if (member->standing == ADMITTED || member->standing == DEPARTED)
            others += member->triangles;
    }
    return others > kept / 4;
}

static void add_run(Forest *forest, Ledger *ledger, TriangleRun run, Box bounds)
{
    RayTree *tree = forest->building;
    bounds =
        box_widened(bounds, 1e-5f * max_of(glms_vec3_max(bounds.max), -glms_vec3_min(bounds.min)));
    if (ARRAY_PUSH(&ledger->hooks, &forest->bounded,
                   (BoundedRun){bounds, (uint32_t)tree->runs.count}))
        (void)ARRAY_PUSH(&ledger->hooks, &tree->runs, run);
}

/* Neighbours in the mesh share a run while that costs a ray little. */
static void add_triangles(Forest *forest, Ledger *ledger, const Member *member, const Piece *leaf)
{
    const Pieces *pieces = &member->mesh->pieces;
    TriangleRun run = {(uint32_t)forest->next_member, leaf->first, 0};
    Box together = EMPTY_BOX;
    for (uint32_t i = leaf->first; i < leaf->first + leaf->count; i++) {
        Box own = EMPTY_BOX;
        for (int k = 0; k < 3; k++)
            own = box_with(
                own, through_rows(member->to_level, pieces->positions[pieces->triangles[i][k]], 1));
        float joined = half_area_of(box_union(together, own));
        bool joins = run.count < LONGEST_RUN &&
                     (joined < forest->grain * forest->grain ||
                      joined <= 1.2f * min_of(half_area_of(together), half_area_of(own)));
        if (run.count > 0 && !joins) {
            add_run(forest, ledger, run, together);
            run.first = i, run.count = 0, together = EMPTY_BOX;
        }
        together = box_union(together, own);
        run.count++;
    }
    add_run(forest, ledger, run, together);
    ledger->steps += 4 * leaf->count;
}

static void collect_piece(Forest *forest, Ledger *ledger, const Member *member)
{
    const Piece *tree = member->mesh->pieces.tree, *piece = &tree[forest->next_piece];
    Box bounds = gobo__box_through(member->to_level, piece->bounds);
    bool small = glms_vec3_max(box_half_size(bounds)) < 0.25f * forest->grain;
    if (small)
        add_run(forest, ledger, (TriangleRun){(uint32_t)forest->next_member, forest->next_piece, 0},
                bounds);
    else if (is_leaf(tree, forest->next_piece))
        add_triangles(forest, ledger, member, piece);
    forest->next_piece = small ? piece->end : forest->next_piece + 1;
    ledger->steps += 4;
}

/* True when it has all of them. With too many, it starts again with a coarser grain. */
static bool collect_runs(Forest *forest, Level *level, Ledger *ledger)
{
    uint64_t after = forest->building == &forest->recent ? forest->last_settled : 0;
    while (forest->next_member < level->members.count && !is_spent(ledger)) {
        const Member *member = &level->members.items[forest->next_member];
        bool belongs = member->standing == ADMITTED && member->serial > after &&
                       member->serial <= forest->last_recent;
        if (belongs && forest->next_piece < member->mesh->pieces.tree->end)
            collect_piece(forest, ledger, member);
        else
            forest->next_member++, forest->next_piece = 0;
        if (forest->bounded.count > forest->most_runs + level->members.count) {
            forest->grain *= 2;
            forest->next_member = forest->next_piece = 0;
            forest->bounded.count = forest->building->runs.count = 0;
        }
    }
    return forest->next_member >= level->members.count;
}

static int bin_of(const BoundedRun *run, int axis, float low, float scale)
{
    return (int)clamp_to((run->bounds.min.raw[axis] + run->bounds.max.raw[axis] - 2 * low) * scale,
                         0, SAH_BINS - 1);
}

/* Along the axis that their centres spread over most. Gives how many went to the front. */
static uint32_t part_runs(BoundedRun *runs, uint32_t count)
{
    Box spread = EMPTY_BOX, bins[SAH_BINS], behind = EMPTY_BOX, ahead = EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++)
        spread = box_with(spread, box_centre(runs[i].bounds));
    vec3s size = glms_vec3_sub(spread.max, spread.min);
    int axis = size.x >= max_of(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
    float low = spread.min.raw[axis], scale = 0.5f * SAH_BINS / max_of(size.raw[axis], 1e-20f);
    uint32_t counts[SAH_BINS] = {0}, before = 0, after = 0, front = 0;
    for (int bin = 0; bin < SAH_BINS; bin++)
        bins[bin] = EMPTY_BOX;
    for (uint32_t i = 0; i < count; i++) {
        int bin = bin_of(&runs[i], axis, low, scale);
        bins[bin] = box_union(bins[bin], runs[i].bounds);
        counts[bin]++;
    }
    float costs[SAH_BINS] = {0}, least = INFINITY;
    for (int bin = SAH_BINS - 1; bin > 0; bin--) {
        behind = box_union(behind, bins[bin]), after += counts[bin];
        costs[bin] = after ? half_area_of(behind) * (float)after : INFINITY;
    }
    int best = 0;
    for (int bin = 1; bin < SAH_BINS; bin++) {
        ahead = box_union(ahead, bins[bin - 1]), before += counts[bin - 1];
        float cost = before ? costs[bin] + half_area_of(ahead) * (float)before : INFINITY;
        if (cost < least)
            least = cost, best = bin;
    }
    for (uint32_t i = 0; i < count; i++) {
        BoundedRun run = runs[i];
        runs[i] = runs[front], runs[front] = run;
        front += bin_of(&run, axis, low, scale) < best;
    }
    return front ? front : count / 2;
}

static uint32_t add_node(Forest *forest, Ledger *ledger, Range runs, uint32_t depth)
{
    UnsplitNode unsplit = {(uint32_t)forest->building->nodes.count, (uint32_t)runs.first,
                           (uint32_t)runs.count, depth};
    if (ARRAY_PUSH(&ledger->hooks, &forest->building->nodes, (RayNode){0}))
        (void)ARRAY_PUSH(&ledger->hooks, &forest->unsplit, unsplit);
    return unsplit.node;
}

static void split_node(Forest *forest, Ledger *ledger, UnsplitNode unsplit)
{
    Range parts[4] = {{unsplit.first, unsplit.count}};
    for (int made = 1; made < 4; made++) {
        Range *largest = parts;
        for (int i = 1; i < made; i++)
            largest = parts[i].count > largest->count ? &parts[i] : largest;
        if (largest->count < 2)
            break;
        /* Deep down it halves them, which bounds the depth. */
        size_t front =
            unsplit.depth + 16 < DEEPEST_RAY_NODE
                ? part_runs(forest->bounded.items + largest->first, (uint32_t)largest->count)
                : largest->count / 2;
        parts[made] = (Range){largest->first + front, largest->count - front};
        largest->count = front;
    }
    RayNode node;
    for (int child = 0; child < 4; child++) {
        const BoundedRun *runs = forest->bounded.items + parts[child].first;
        Box bounds = box_around(glms_vec3_zero(), glms_vec3_broadcast(-1e20f));
        for (size_t i = 0; i < parts[child].count; i++)
            bounds = box_union(bounds, runs[i].bounds);
        for (int axis = 0; axis < 3; axis++) {
            node.planes[0][axis][child] = bounds.min.raw[axis];
            node.planes[1][axis][child] = bounds.max.raw[axis];
        }
        node.children[child] = parts[child].count > 1
                                   ? add_node(forest, ledger, parts[child], unsplit.depth + 1)
                                   : runs->run | RUN_CHILD;
    }
    forest->building->nodes.items[unsplit.node] = node;
    ledger->steps += 60 + 5 * (uint64_t)unsplit.count;
}

static bool finish_tree(Forest *forest, Level *level, Ledger *ledger)
{
    if (forest->building->nodes.count == 0) {
        if (!collect_runs(forest, level, ledger) || ledger->failed)
            return false;
        if (forest->bounded.count > 0)
            add_node(forest, ledger, (Range){0, forest->bounded.count}, 0);
    }
    while (forest->unsplit.count > 0 && !is_spent(ledger))
        split_node(forest, ledger, forest->unsplit.items[--forest->unsplit.count]);
    if (forest->unsplit.count > 0 || ledger->failed)
        return false;
    if (forest->building == &forest->settled)
        ARRAY_FREE(&ledger->hooks, &forest->bounded);
    forest->building = NULL;
    return true;
}

bool gobo__grow_forest(Forest *forest, Level *level, Ledger *ledger)
{
    while (!forest->building || finish_tree(forest, level, ledger)) {
        if (forest->last_recent == level->admissions)
            return true;
        begin_tree(forest, level, ledger,
                   has_outgrown(forest, level) ? &forest->settled : &forest->recent);
    }
    return false;
}

void gobo__free_forest(Forest *forest, Ledger *ledger)
{
    RayTree *trees[] = {&forest->settled, &forest->recent};
    for (size_t i = 0; i < COUNT_OF(trees); i++) {
        ARRAY_FREE(&ledger->hooks, &trees[i]->nodes);
        ARRAY_FREE(&ledger->hooks, &trees[i]->runs);
    }
    ARRAY_FREE(&ledger->hooks, &forest->bounded);
    ARRAY_FREE(&ledger->hooks, &forest->unsplit);
}
