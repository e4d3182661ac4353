/* Gives each brick a run of the texture, and fills that. */
#include "bounce/display/texels.h"

#include "base/invariant.h"

void gobo__stock_texels(Texels *texels, Budget *budget)
{
    while (texels->bands.count < texels->wanted_bands && texels->bands.count < texels->most_bands &&
           ARRAY_RESERVE(&budget->hooks, &texels->bands, texels->bands.count + 1)) {
        Band *band = gobo__allocate_zeroed(budget, 1, sizeof *band);
        if (!band)
            return;
        texels->bands.items[texels->bands.count++].band = band;
    }
}

void gobo__free_texels(Texels *texels, Budget *budget)
{
    for (size_t i = 0; i < texels->bands.count; i++)
        gobo__release(&budget->hooks, texels->bands.items[i].band);
    ARRAY_FREE(&budget->hooks, &texels->bands);
}

/* ---- Runs */

/* The columns that a brick's cells and their trees take, rounded up to whole slots. */
static int columns_before_slots(const Brick *brick, int cells)
{
    int nodes = 0;
    for (int i = 0; i < CELLS_IN_BRICK; i++)
        nodes += brick->cells[cells][i] ? brick->cells[cells][i]->node_count : 0;
    return CELL_COLUMNS + (nodes + 4 * SLOT_COLUMNS - 1) / (4 * SLOT_COLUMNS) * SLOT_COLUMNS;
}

int gobo__columns_for(const Brick *brick, int cells)
{
    int regions = 0;
    for (int i = 0; i < CELLS_IN_BRICK; i++)
        regions += brick->cells[cells][i] ? brick->cells[cells][i]->region_count : 0;
    return regions > 0 ? columns_before_slots(brick, cells) + SLOT_COLUMNS * regions : 0;
}

static void mark_run(Texels *texels, const Brick *brick, bool taken)
{
    Band *band = texels->bands.items[brick->band].band;
    memset(band->taken + brick->column / SLOT_COLUMNS, taken, brick->columns / SLOT_COLUMNS);
    band->taken_count += (taken ? 1 : -1) * brick->columns / SLOT_COLUMNS;
    texels->index_is_stale |= brick->is_indexed;
}

void gobo__release_run(Texels *texels, Brick *brick)
{
    if (brick->columns > 0)
        mark_run(texels, brick, false);
    brick->columns = 0, brick->needs_upload = false;
}

/* Gives a brick the first free run that fits. It keeps its old run if there is none. */
static bool place_run(Texels *texels, Budget *budget, Brick *brick, int columns)
{
    int slots = columns / SLOT_COLUMNS;
    if (brick->columns > 0)
        mark_run(texels, brick, false);
    for (size_t i = 0; i < texels->bands.count; i++) {
        const Band *band = texels->bands.items[i].band;
        for (int end = 0, free_slots = 0;
             band->taken_count + slots <= SLOTS_IN_BAND && end < SLOTS_IN_BAND;) {
            free_slots = band->taken[end++] ? 0 : free_slots + 1;
            budget->work++;
            if (free_slots < slots)
                continue;
            brick->band = (uint16_t)i, brick->columns = (uint16_t)columns;
            brick->column = (uint16_t)((end - slots) * SLOT_COLUMNS);
            mark_run(texels, brick, true);
            return true;
        }
    }
    if (brick->columns > 0)
        mark_run(texels, brick, true);
    return false;
}

/* ---- Packing */

static HalfTexel texel_of_node(const PlaneNode *node)
{
    vec3s normal = node->plane.normal;
    bool flips = normal.z < 0;
    float scale = (flips ? -1.0f : 1.0f) / (fabsf(normal.x) + fabsf(normal.y) + fabsf(normal.z));
    return half_texel(normal.x * scale, normal.y * scale, node->plane.offset * scale,
                      (float)(node->branches[flips] + TREE_BRANCHES * node->branches[!flips]));
}

static void pack_cells(const Brick *brick, HalfTexel *run)
{
    int column = brick->column + brick->first_slot, first_node = 0;
    for (int number = 0; number < CELLS_IN_BRICK; number++) {
        const Cell *cell = brick->cells[SHOWN][number];
        run[number % 4 * brick->columns + number / 4] =
            cell ? half_texel((float)(column + 1), (float)first_node, cell->node_count > 0, 0)
                 : (HalfTexel){0};
        for (int i = 0; cell && i < cell->node_count; i++, first_node++)
            run[first_node % 4 * brick->columns + CELL_COLUMNS + first_node / 4] =
                texel_of_node(&nodes_of(cell)[i]);
        column += cell ? SLOT_COLUMNS * cell->region_count : 0;
    }
}

static HalfTexel *texel_in_slot(HalfTexel *slot, int columns, int corner, int side)
{
    return &slot[((corner >> 1 & 1) + (side & ~1)) * columns + (corner & 1) + 2 * (corner >> 2) +
                 4 * (side & 1)];
}

/* Filters the coarser brick's slot as a shader does. */
static void fill_hanging_corner(Texels *texels, const Brick *coarser, const HangingCorner *hanging)
{
    HalfTexel *slot = run_of(texels, coarser) + coarser->first_slot + SLOT_COLUMNS * hanging->slot;
    float sums[SIDES][4] = {0};
    for (int i = 0; i < CELL_CORNERS; i++) {
        float weight = 1;
        for (int axis = 0; axis < 3; axis++)
            weight *=
                (float)(i >> axis & 1 ? hanging->part[axis] : HANGING_STEPS - hanging->part[axis]) /
                HANGING_STEPS;
        for (int side = 0; side < SIDES && weight > 0; side++)
            for (int k = 0; k < 4; k++)
                sums[side][k] +=
                    weight *
                    float_of_half(texel_in_slot(slot, coarser->columns, i, side)->halves[k]);
    }
    for (int side = 0; side < SIDES; side++)
        texels->corners[hanging->corner].texels[side] =
            half_texel(sums[side][0], sums[side][1], sums[side][2], sums[side][3]);
}

static void pack_slots(Texels *texels, const Field *field, const Brick *brick, HalfTexel *run)
{
    for (int i = 0; i < brick->hanging_count; i++) {
        const HangingCorner *hanging = &hanging_corners_of(brick)[i];
        const Brick *coarser = field->bricks[hanging->brick].brick;
        if (coarser->columns > 0)
            fill_hanging_corner(texels, coarser, hanging);
    }
    const BlendSource *source = brick->sources;
    for (int column = brick->first_slot; column < brick->columns; column += SLOT_COLUMNS, source++)
        for (int i = 0; i < CELL_CORNERS; i++)
            for (int side = 0; side < SIDES; side++)
                *texel_in_slot(run + column, brick->columns, i, side) =
                    texels->corners[source->corners[i] - 1].texels[side];
}

/* The coarser bricks that a brick's corners hang from must have their new cells in the texture
 * first. */
static bool pack_coarser_bricks(Texels *texels, Field *field, const Brick *brick)
{
    bool packed = true;
    for (int i = 0; i < brick->hanging_count && packed; i++) {
        Brick *coarser = field->bricks[hanging_corners_of(brick)[i].brick].brick;
        packed = !coarser->needs_packing ||
                 (is_stocked(&field->heap) && gobo__pack_brick(texels, field, coarser));
    }
    return packed;
}

/* Once a brick is packed, the finer bricks whose corners hang from it must follow. */
static void note_shown(Field *field, Brick *brick)
{
    const float share_of_corners = 0.25f;
    if (brick->key.level > field->finest) {
        EACH_BRICK (field, finer)
            if (borders_on_coarser(finer, brick))
                finer->unshown += brick->unshown + brick->needs_packing,
                    finer->unshown_mean += share_of_corners * brick->unshown_mean;
        field->tracer.budget->work += 5 * field->brick_count;
    }
    brick->unshown = brick->unshown_mean = 0, brick->needs_packing = false;
}

bool gobo__pack_brick(Texels *texels, Field *field, Brick *brick)
{
    Budget *budget = field->tracer.budget;
    int columns = gobo__columns_for(brick, SHOWN);
    INVARIANT(columns <= BOUNCE_TEXTURE_WIDTH);
    Brick *around[BRICKS_AROUND];
    if (columns > 0 &&
        !(gobo__plan_blend(field, brick, around) && pack_coarser_bricks(texels, field, brick)))
        return false;
    if (columns > 0 && columns != brick->columns && !place_run(texels, budget, brick, columns)) {
        if (texels->bands.count < texels->most_bands) {
            size_t more = texels->bands.count + 1 + texels->bands.count / 16;
            texels->wanted_bands = more > texels->wanted_bands ? more : texels->wanted_bands;
            return false;
        }
        columns = 0;
    }
    note_shown(field, brick);
    if (columns == 0) {
        gobo__release_run(texels, brick);
        return true;
    }
    brick->first_slot = (uint16_t)columns_before_slots(brick, SHOWN);
    gobo__blend_corners(texels, field, brick, around);
    pack_cells(brick, run_of(texels, brick));
    pack_slots(texels, field, brick, run_of(texels, brick));
    brick->needs_upload = true;
    /* The upload's work is counted too. */
    budget->work += 2000 + 16 * (uint64_t)columns + 150 * (uint64_t)brick->hanging_count;
    return true;
}
