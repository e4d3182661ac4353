/* Makes cells, and joins them to those beside them. */
#include "bounce/cells/builder.h"

#include "base/invariant.h"

/* A brick's run in the texture has room for only so many regions and planes. Each cell is sure of
 * enough for the two sides of a wall, and takes only a part of the rest, so that the first to be
 * made leave some for the last. */
static void share_out_run(CellBuilder *builder, const Brick *brick, int number)
{
    enum { SURE_REGIONS = 2, SURE_PLANES = 12, PARTS = 8 };
    int regions = MOST_BRICK_REGIONS - SURE_REGIONS * CELLS_IN_BRICK;
    int planes = MOST_BRICK_PLANES - SURE_PLANES * CELLS_IN_BRICK;
    for (int i = 0; i < CELLS_IN_BRICK; i++) {
        const Cell *cell = i == number ? NULL : brick->cells[NEWEST][i];
        regions -= cell ? greatest_of(cell->region_count - SURE_REGIONS, 0) : 0;
        planes -= cell ? greatest_of(cell->node_count - SURE_PLANES, 0) : 0;
    }
    builder->most_regions = least_of(SURE_REGIONS + (regions + PARTS - 1) / PARTS, MOST_REGIONS);
    builder->most_planes = least_of(SURE_PLANES + planes / 2, MOST_TREE_PLANES);
}

static Cell *make_cell(CellBuilder *builder, Brick *brick, int number)
{
    Field *field = builder->field;
    uint32_t seed = (uint32_t)hash_word(hash_of_key(brick->key), ~(uint64_t)number);
    gobo__partition_cell(builder);
    share_out_run(builder, brick, number);
    gobo__find_regions(builder);
    if (builder->region_count == 0)
        return NULL;
    brick->additions++;
    gobo__make_patches(builder, brick, seed);
    const Cell head = {seed, (uint8_t)builder->region_count, (uint8_t)builder->node_count,
                       (uint8_t)builder->patch_count, AGE_FRESH};
    Cell *cell = gobo__heap_allocate(&field->heap, field->tracer.budget, cell_bytes(&head));
    INVARIANT(cell != NULL); /* the heap is stocked for it */
    if (!cell)
        return NULL;
    *cell = head;
    memcpy(regions_of(cell), builder->regions, head.region_count * sizeof(Region));
    memcpy(nodes_of(cell), builder->nodes, head.node_count * sizeof(PlaneNode));
    memcpy(patch_places_of(cell), builder->patch_places, head.patch_count * sizeof(uint16_t));
    field->regions += head.region_count;
    gobo__set_cell_age(field, brick, cell, AGE_FRESH);
    return cell;
}

void gobo__rebuild_cell(CellBuilder *builder, Brick *brick, int number)
{
    builder->middle = cell_middle(brick, number);
    builder->side = brick->spacing;
    builder->lift = surfel_lift(brick) / brick->spacing;
    bool is_covered =
        boxes_overlap(builder->field->covered,
                      box_around(builder->middle, glms_vec3_broadcast(0.5f * builder->side)));
    if (is_covered)
        gobo__collect_triangles(builder);
    uint64_t contents = is_covered ? builder->contents << 1 | 1 : 0;
    if (contents == brick->contents[number])
        return;
    INVARIANT(brick->cells[NEWEST][number] == brick->cells[SHOWN][number]);
    brick->contents[number] = contents;
    brick->is_reshaped = true;
    gobo__set_cell_age(builder->field, brick, brick->cells[SHOWN][number], AGE_DYING);
    brick->cells[NEWEST][number] = is_covered ? make_cell(builder, brick, number) : NULL;
}

/* Two cells side by side are convex, so a line between them passes through no other. */
static bool are_regions_open(const Field *field, const Region *low, const Region *high, int axis)
{
    int up = 2 * axis, down = up + 1;
    if (!(low->door_sides >> up & high->door_sides >> down & 1))
        return false;
    const Tracer *tracer = &field->tracer;
    return gobo__in_sight(tracer, low->doors[up], high->doors[down]) ||
           gobo__in_sight(tracer, low->probe, high->probe) ||
           gobo__in_sight(tracer, low->doors[up], high->probe) ||
           gobo__in_sight(tracer, low->probe, high->doors[down]);
}

static bool is_seen_from_region(const Tracer *tracer, const Region *region, vec3s point)
{
    for (int side = 0; side < SIDES; side++)
        if (region->door_sides >> side & 1 && gobo__in_sight(tracer, region->doors[side], point))
            return true;
    return false;
}

/* A region may meet a face in several places, as one does that reaches round a curtain or through
 * a hole in a wall, and it has a door in only one. So a lattice on the face is tried as well. */
static void join_at_lattice(const Field *field, const Brick *brick, int number, const Cell *next,
                            int axis)
{
    enum { ACROSS = 4 };
    const Cell *cell = brick->cells[NEWEST][number];
    for (int i = 0; i < ACROSS * ACROSS; i++) {
        int row = i / ACROSS, column = i % ACROSS;
        vec3s local;
        local.raw[(axis + 1) % 3] = ((float)row + 0.5f) / ACROSS - 0.5f;
        local.raw[(axis + 2) % 3] = ((float)column + 0.5f) / ACROSS - 0.5f;
        local.raw[axis] = -0.5f;
        int beyond = gobo__region_at(next, local);
        local.raw[axis] = 0.5f;
        Region *region = &regions_of(cell)[gobo__region_at(cell, local)];
        vec3s point = vec3_along(cell_middle(brick, number), local, brick->spacing);
        if (!(region->joins[NEWEST][axis] >> beyond & 1) &&
            is_seen_from_region(&field->tracer, region, point) &&
            is_seen_from_region(&field->tracer, &regions_of(next)[beyond], point))
            region->joins[NEWEST][axis] |= 1 << beyond;
    }
    field->tracer.budget->work += 300;
}

static void join_across(const Field *field, const Brick *brick, int number, const Cell *next,
                        int axis)
{
    const Cell *cell = brick->cells[NEWEST][number];
    for (Region *region = regions_of(cell); region < regions_of(cell) + cell->region_count;
         region++) {
        unsigned joins = 0;
        for (int i = 0; next && i < next->region_count; i++)
            joins |= (unsigned)are_regions_open(field, region, &regions_of(next)[i], axis) << i;
        region->joins[NEWEST][axis] = (uint8_t)joins;
    }
    if (next)
        join_at_lattice(field, brick, number, next, axis);
}

void gobo__join_cells(Field *field, Brick *brick)
{
    for (int axis = 0; axis < 3; axis++) {
        BrickKey key = brick->key;
        key.place[axis]++;
        const Brick *beside = gobo__find_brick(field, NEWEST, key);
        field->tracer.budget->work += 40;
        if (!brick->is_reshaped && !(beside && beside->is_reshaped))
            continue;
        for (int i = 0; i < CELLS_IN_BRICK; i++) {
            int step = 1 << 2 * axis;
            bool is_last = cell_coordinate(i, axis) == BRICK_CELLS - 1;
            const Cell *cell = brick->cells[NEWEST][i];
            const Cell *next = !is_last ? brick->cells[NEWEST][i + step]
                               : beside ? beside->cells[NEWEST][i - (BRICK_CELLS - 1) * step]
                                        : NULL;
            if (cell && (cell->age == AGE_FRESH || !next || next->age == AGE_FRESH))
                join_across(field, brick, i, next, axis);
        }
    }
}
