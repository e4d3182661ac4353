#include "bounce/layout.h"

static const float COARSER = 1.26f;    /* half as many cells */
static const float WIDEST_EVEN = 1.6f; /* metres: past it, a voxel is thicker than a 20 cm wall */
static const float FADE_CELLS = 8;     /* beyond a level, until there is only plain ambient light */
static const int WINDOW[3] = {5, 4, 5}; /* districts */
/* Cells. The odd part keeps surfaces at round heights off the voxels' edges. */
static const float MARGIN = 1.2885f, HEADROOM = 2;
enum { LEAST_CELL_BYTES = 600, FULL_CELL_BYTES = 1600 };

static CellGrid grid_over(Box level, float spacing, bool follows)
{
    CellGrid grid = {.corner = glms_vec3_subs(level.min, MARGIN * spacing), spacing};
    for (int axis = 0; axis < 3; axis++) {
        float cells =
            (level.max.raw[axis] - grid.corner.raw[axis]) / spacing + (axis == 1 ? HEADROOM : 1);
        grid.cells[axis] = (int)min_of(ceilf(cells), 1 << 22);
        grid.window[axis] = (grid.cells[axis] + DISTRICT_CELLS - 1) / DISTRICT_CELLS;
        grid.window[axis] = follows ? least_of(grid.window[axis], WINDOW[axis]) : grid.window[axis];
    }
    return grid;
}

static float cells_held(Box level, float spacing, bool follows)
{
    CellGrid grid = grid_over(level, spacing, follows);
    float cells = 1;
    for (int axis = 0; axis < 3; axis++)
        cells *= (float)least_of(grid.cells[axis], grid.window[axis] * DISTRICT_CELLS);
    return cells;
}

static float longest_side(Box level)
{
    return 2 * glms_vec3_max(box_half_size(level));
}

static float finest_spacing(Box level, float wanted)
{
    float spacing = wanted > 0 ? wanted : clamp_to(longest_side(level) / 12, 1e-4f, 1);
    return max_of(spacing, 1e-6f * longest_side(level)); /* or floats could not tell cells apart */
}

static void step_coarser(Spacings *spacings, Box level, size_t budget)
{
    spacings->coarsened = true;
    if (spacings->coarse > 0) {
        spacings->fine *= COARSER, spacings->coarse *= COARSER;
    } else if (spacings->wanted == 0 && spacings->fine * COARSER < WIDEST_EVEN) {
        spacings->fine *= COARSER;
    } else {
        spacings->fine = finest_spacing(level, spacings->wanted);
        spacings->coarse = 2 * spacings->fine;
        while (spacings->coarse < longest_side(level) &&
               cells_held(level, spacings->coarse, false) * FULL_CELL_BYTES > 0.3f * (float)budget)
            spacings->coarse *= COARSER;
    }
    if (spacings->coarse > 0 &&
        cells_held(level, spacings->fine, true) == cells_held(level, spacings->fine, false))
        spacings->coarse = 0, spacings->fine *= COARSER, spacings->wanted = spacings->fine;
}

/* Passes over those that could not fit even if most of the level were empty. */
static void skip_hopeless(Spacings *spacings, Box level, size_t budget)
{
    while (spacings->fine < longest_side(level) &&
           cells_held(level, spacings->fine, spacings->coarse > 0) * LEAST_CELL_BYTES >
               (float)budget)
        step_coarser(spacings, level, budget);
}

Spacings gobo__first_spacings(Box level, float wanted, size_t budget)
{
    Spacings spacings = {wanted, finest_spacing(level, wanted), 0, false};
    skip_hopeless(&spacings, level, budget);
    return spacings;
}

bool gobo__coarsen(Spacings *spacings, Box level, size_t budget)
{
    if (spacings->fine >= longest_side(level))
        return false;
    step_coarser(spacings, level, budget);
    skip_hopeless(spacings, level, budget);
    return true;
}

static void place_district(Field *field, District *district, int number, const int corner[3])
{
    for (int cell = 0; cell < CELLS_IN_DISTRICT; cell++) {
        gobo__empty_cell(field, &district->cells[cell]);
        field->dirty_cells -= district->cells[cell].dirty;
        district->cells[cell].dirty = false;
    }
    district->grid = number;
    memcpy(district->corner, corner, sizeof district->corner);
    district->bounds = cell_bounds(&field->grids[number], corner, DISTRICT_CELLS);
    district->chores = district->published ? CHORE_INDEX : district->chores & CHORE_INDEX;
    district->published = false;
    district->sightings.count = 0;
    CellSpan span = gobo__cells_touching(field, district, district->bounds);
    int at[3];
    EACH_CELL (span, at)
        gobo__mark_cell(field, district, &district->cells[cell_number(at[0], at[1], at[2])]);
}

static void place_districts(Field *field, int number, bool all)
{
    CellGrid *grid = &field->grids[number];
    CellSpan span;
    for (int axis = 0; axis < 3; axis++) {
        grid->turned[axis] = grid->first[axis] % grid->window[axis];
        span.low[axis] = grid->first[axis],
        span.high[axis] = grid->first[axis] + grid->window[axis];
    }
    int at[3];
    EACH_CELL (span, at) {
        const int corner[3] = {at[0] * DISTRICT_CELLS, at[1] * DISTRICT_CELLS,
                               at[2] * DISTRICT_CELLS};
        District *district = gobo__district_at(field, number, corner);
        if (all || memcmp(district->corner, corner, sizeof corner) != 0)
            place_district(field, district, number, corner);
    }
}

/* It lags by `slack` districts, so that a camera which paces over a border costs nothing. */
static bool centre_window(CellGrid *grid, vec3s focus, float slack)
{
    bool moved = false;
    for (int axis = 0; axis < 3; axis++) {
        int last = (grid->cells[axis] + DISTRICT_CELLS - 1) / DISTRICT_CELLS - grid->window[axis];
        float along = (focus.raw[axis] - grid->corner.raw[axis]) / (grid->spacing * DISTRICT_CELLS);
        float ideal = clamp_to(along - 0.5f * (float)grid->window[axis], 0, (float)last);
        if (fabsf(ideal - (float)grid->first[axis]) > slack)
            grid->first[axis] = (int)(ideal + 0.5f), moved = true;
    }
    return moved;
}

void gobo__lay_out_grids(Field *field, Box level, Spacings spacings, vec3s focus)
{
    size_t count = 0;
    field->grid_count = spacings.coarse > 0 ? 2 : 1;
    for (int i = 0; i < field->grid_count; i++) {
        CellGrid *grid = &field->grids[i];
        *grid = grid_over(level, i ? spacings.coarse : spacings.fine, i + 1 < field->grid_count);
        /* Where both faces of a wall share a voxel, a point must be lifted clear of that. A smaller
         * lift is safer under normal maps. */
        grid->lift =
            (has_sheets(field->tracer.level) || is_coarse(grid) ? 1.02f : 0.5f) / CELL_VOXELS;
        centre_window(grid, focus, 0);
        grid->first_district = (uint32_t)count;
        count += (size_t)grid->window[0] * grid->window[1] * grid->window[2];
    }
    field->districts.items = gobo__allocate_zeroed(field->tracer.ledger, count, sizeof(District));
    field->districts.count = field->districts.capacity = field->districts.items ? count : 0;
    for (int i = 0; i < field->grid_count && field->districts.items; i++)
        place_districts(field, i, true);
}

static const float WINDOW_SLACK = 0.7f;

bool gobo__follow_focus(Field *field, vec3s focus)
{
    if (field->grid_count < 2 || !centre_window(&field->grids[0], focus, WINDOW_SLACK))
        return false;
    place_districts(field, 0, false);
    return true;
}

/* A window fades out by the camera's distance, and not at its own edges, which jump. */
BounceGrid gobo__describe_grid(const Field *field, int number, vec3s focus, vec3s origin)
{
    const CellGrid *grid = &field->grids[number];
    float fade = number + 1 < field->grid_count ? 0.5f * DISTRICT_CELLS : FADE_CELLS;
    BounceGrid described = {.per_metre = 1 / grid->spacing,
                            .first_district = (float)grid->first_district,
                            .lift = grid->lift,
                            .per_fade = 1 / fade};
    for (int axis = 0; axis < 3; axis++) {
        int first = grid->first[axis] * DISTRICT_CELLS, held = grid->window[axis] * DISTRICT_CELLS;
        float corner = grid->corner.raw[axis] + (float)first * grid->spacing;
        float cells = (float)least_of(held, grid->cells[axis] - first);
        bool whole = held >= grid->cells[axis];
        described.corner.raw[axis] = corner - origin.raw[axis];
        described.cells.raw[axis] = cells;
        described.districts.raw[axis] = (float)grid->window[axis];
        described.turned.raw[axis] = (float)grid->turned[axis];
        described.middle.raw[axis] =
            whole ? 0.5f * cells : (focus.raw[axis] - corner) / grid->spacing;
        described.reach.raw[axis] =
            whole ? 0.5f * cells + fade : 0.5f * (float)held - WINDOW_SLACK * DISTRICT_CELLS;
    }
    return described;
}

Box gobo__covered_bounds(const Field *field)
{
    const CellGrid *grid = &field->grids[field->grid_count - 1];
    return (Box){grid->corner, cell_bounds(grid, grid->cells, 0).max};
}
