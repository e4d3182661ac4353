#include "bounce/cells/layout.h"

#include "bounce/cells/builder.h"

/* A node is split while a focus is within so many of its sides. On all rungs but the last two, it
 * is also split within a fine brick's side of one, so that the room around a camera is never
 * coarse. */
static const float SPLIT_DISTANCES[] = {FLT_MAX, 3,    2.5f, 2,     1.7f, 1.4f, 1.2f, 1,
                                        0.8f,    0.6f, 0.4f, 0.25f, 0.1f, 0,    0,    -1};
enum { LAST_RUNG = COUNT_OF(SPLIT_DISTANCES) - 1 };
/* How far the grid reaches, in cells from the origin. Floats tell cells apart only so far, and
 * shaders count them in floats. */
static const float FARTHEST_CELL = 1 << 21;

void gobo__open_layout(Layout *layout, const Field *field)
{
    Budget *budget = field->tracer.budget;
    *layout = (Layout){0};
    layout->wanted = gobo__allocate_zeroed(budget, field->most_bricks, sizeof *layout->wanted);
    (void)gobo__reserve_keys(&budget->hooks, &layout->table, field->most_bricks);
}

void gobo__close_layout(Layout *layout, const Field *field)
{
    gobo__release(&field->tracer.budget->hooks, layout->wanted);
    gobo__free_hash_table(&field->tracer.budget->hooks, &layout->table);
}

Box gobo__covered_box(const Field *field, const Layout *layout, Box bounds, int *finest)
{
    enum { MOST_HALVINGS = 16 };
    *finest = 0;
    Box limits = box_around(glms_vec3_zero(), glms_vec3_broadcast(FARTHEST_CELL * field->spacing));
    if (!boxes_overlap(bounds, limits))
        return EMPTY_BOX;
    bounds = (Box){box_nearest_point(limits, bounds.min), box_nearest_point(limits, bounds.max)};
    float farthest =
        glms_vec3_max(glms_vec3_maxv(glms_vec3_abs(bounds.min), glms_vec3_abs(bounds.max)));
    float spacing = field->spacing;
    while (!layout->has_own_spacing && *finest > -MOST_HALVINGS &&
           longest_side_of(bounds) < FEWEST_CELLS_ACROSS * spacing && farthest < 1e4f * spacing)
        spacing /= 2, --*finest;
    return box_widened(bounds, FADE_END * spacing);
}

/* ---- Refining */

static void try_rung(Layout *layout, const Field *field, int rung)
{
    layout->tried_rung = rung;
    layout->count = layout->visited = 0;
    if (!(field->covered.min.x <= field->covered.max.x))
        return;
    BrickKey low = gobo__key_at(field, layout->coarsest, field->covered.min);
    BrickKey high = gobo__key_at(field, layout->coarsest, field->covered.max), key = low;
    for (key.place[2] = low.place[2]; key.place[2] <= high.place[2]; key.place[2]++)
        for (key.place[1] = low.place[1]; key.place[1] <= high.place[1]; key.place[1]++)
            for (key.place[0] = low.place[0]; key.place[0] <= high.place[0]; key.place[0]++)
                layout->wanted[layout->count++].key = key;
}

void gobo__start_layout(Layout *layout, Field *field)
{
    field->covered = gobo__covered_box(field, layout, field->tracer.level->bounds, &layout->finest);
    layout->coarsest = layout->finest;
    while (ldexpf(BRICK_CELLS * field->spacing, layout->coarsest) < longest_side_of(field->covered))
        layout->coarsest++;
    try_rung(layout, field, 0);
}

static float distance_to_foci(const Foci *foci, Box box)
{
    float least = MAX_LENGTH;
    for (int i = 0; i < foci->count; i++)
        least = min_of(
            least, glms_vec3_distance(box_nearest_point(box, foci->points[i]), foci->points[i]));
    return least;
}

static bool should_split(const Layout *layout, const Field *field, const WantedBrick *node, Box box)
{
    float side = box.max.x - box.min.x;
    float reach = SPLIT_DISTANCES[layout->tried_rung] * side;
    if (layout->tried_rung < LAST_RUNG - 1)
        reach = max_of(reach, ldexpf(BRICK_CELLS * field->spacing, layout->finest));
    return node->key.level > layout->finest && node->rank <= reach &&
           gobo__touches_surfaces(&field->tracer, box_widened(box, side / 8));
}

/* Replaces a node by its children. The list's last node takes its place, and the children go to the
 * end. */
static void split_node(Layout *layout, const Field *field, WantedBrick *node)
{
    BrickKey parent = node->key;
    *node = layout->wanted[--layout->count];
    for (int i = 0; i < 8; i++) {
        BrickKey key = {parent.level - 1, {0}};
        for (int axis = 0; axis < 3; axis++)
            key.place[axis] = 2 * parent.place[axis] + (i >> axis & 1);
        if (boxes_overlap(gobo__brick_bounds(field, key), field->covered))
            layout->wanted[layout->count++].key = key;
    }
}

/* How many bricks the rung on trial may have. A finer rung than the last must fit with room to
 * spare, so that the layout does not flip between the two. */
static size_t most_wanted(const Layout *layout, const Field *field)
{
    size_t most =
        layout->tried_rung < layout->rung ? layout->surely_affordable : layout->affordable;
    size_t beside_old = field->most_bricks / 2 - 1;
    return min_size(most, beside_old);
}

bool gobo__refine_layout(Layout *layout, const Field *field)
{
    Budget *budget = field->tracer.budget;
    while (layout->visited < layout->count) {
        if (is_spent(budget))
            return false;
        WantedBrick *node = &layout->wanted[layout->visited];
        Box box = gobo__brick_bounds(field, node->key);
        node->rank = distance_to_foci(&layout->foci, box);
        budget->work += 200;
        if (should_split(layout, field, node, box))
            split_node(layout, field, node);
        else
            layout->visited++;
        if (layout->count > most_wanted(layout, field) && layout->tried_rung < LAST_RUNG)
            try_rung(layout, field, layout->tried_rung + 1);
    }
    layout->rung = layout->tried_rung;
    gobo__clear_keys(&layout->table);
    for (uint32_t i = 0; i < layout->count; i++)
        gobo__add_key(&layout->table, hash_of_key(layout->wanted[i].key), i);
    return true;
}

bool gobo__can_coarsen(const Layout *layout)
{
    return layout->rung < LAST_RUNG;
}

/* ---- Following */

/* The wanted brick of that key, or the coarser one that holds its place. */
static WantedBrick *wanted_around(const Layout *layout, BrickKey key)
{
    for (; key.level <= layout->coarsest; key = parent_key(key)) {
        uint32_t place = find_key(&layout->table, hash_of_key(key));
        if (place != NO_INDEX)
            return &layout->wanted[place];
    }
    return NULL;
}

void gobo__rank_as_seen(Layout *layout, const Field *field, vec3s point)
{
    WantedBrick *wanted = wanted_around(layout, gobo__key_at(field, layout->finest, point));
    if (wanted)
        wanted->rank = -1;
}

static bool is_open(const WantedBrick *wanted)
{
    return !wanted->is_taken && !wanted->must_wait;
}

/* The highest rank among the `most` lowest, by bisection. */
static float rank_that_admits(const Layout *layout, size_t most)
{
    float low = 0, high = 1e12f;
    for (int i = 0; i < 16; i++) {
        float middle = sqrtf((low + 1e-3f) * high);
        size_t count = 0;
        for (size_t k = 0; k < layout->count; k++)
            count += is_open(&layout->wanted[k]) && layout->wanted[k].rank <= middle;
        *(count < most ? &low : &high) = middle;
    }
    return high;
}

/* A brick that is merged into a larger one frees memory, so that comes first. One that is split is
 * replaced by all of its parts at once. */
static void mark_dying_bricks(Layout *layout, Field *field, size_t most, bool only_seen)
{
    EACH_BRICK (field, brick) {
        WantedBrick *wanted = wanted_around(layout, brick->key);
        if (wanted && wanted->key.level == brick->key.level)
            wanted->is_taken = true;
        else if (wanted ? !wanted->must_wait : !boxes_overlap(brick->bounds, field->covered))
            brick->age = AGE_DYING;
        if (wanted && is_open(wanted))
            wanted->rank = -1;
    }
    float highest = only_seen ? -1 : rank_that_admits(layout, most);
    for (WantedBrick *wanted = layout->wanted; wanted < layout->wanted + layout->count; wanted++) {
        bool is_chosen = is_open(wanted) && wanted->rank <= highest;
        Brick *larger = is_chosen ? gobo__brick_around(field, SHOWN, wanted->key) : NULL;
        if (larger)
            larger->age = AGE_DYING;
        wanted->rank = is_chosen ? -1 : max_of(wanted->rank, 0);
    }
}

size_t gobo__follow_layout(Layout *layout, Field *field, size_t most, bool only_seen,
                           const BoxList *only_within)
{
    WantedBrick *end = layout->wanted + layout->count;
    for (WantedBrick *wanted = layout->wanted; wanted < end; wanted++) {
        wanted->is_taken = false;
        wanted->must_wait =
            only_within &&
            !list_overlaps(only_within, box_widened(gobo__brick_bounds(field, wanted->key),
                                                    FADE_END * field->spacing));
    }
    mark_dying_bricks(layout, field, most, only_seen);
    size_t missing = 0;
    for (WantedBrick *wanted = layout->wanted; wanted < end; wanted++) {
        const Brick *larger =
            wanted->is_taken ? NULL : gobo__brick_around(field, SHOWN, wanted->key);
        if (larger && larger->age == AGE_DYING)
            wanted->rank = -1;
        missing += !wanted->is_taken && wanted->rank >= 0;
    }
    field->tracer.budget->work += 300 * (layout->count + field->brick_count);
    return missing;
}
