#include "image/plate.h"

/* No search spreads into the outermost cells, so none looks past the edge. */
static bool is_inner(const Plate *plate, int cell)
{
    int column = cell % plate->columns, row = cell / plate->columns;
    return column > 0 && column < plate->columns - 1 && row > 0 && row < plate->rows - 1;
}

static int marks_beside(const Plate *plate, int cell)
{
    const Marks *at = &plate->marks[cell];
    return at[-1] | at[1] | at[-plate->columns] | at[plate->columns];
}

static void set_mark(Plate *plate, int cell, Marks mark, bool on)
{
    plate->marks[cell] = (Marks)((plate->marks[cell] & ~mark) | (on ? mark : 0));
}

int gobo__count_cells(const Plate *plate, Marks with, Marks without)
{
    int count = 0;
    for (int i = 0; i < cell_count(plate); i++)
        count += (!with || plate->marks[i] & with) && !(plate->marks[i] & without);
    return count;
}

void gobo__mark_where(Plate *plate, Marks mark, Marks any_of)
{
    for (int i = 0; i < cell_count(plate); i++)
        set_mark(plate, i, mark, plate->marks[i] & any_of);
}

void gobo__mark_where_not(Plate *plate, Marks mark, Marks any_of)
{
    for (int i = 0; i < cell_count(plate); i++)
        set_mark(plate, i, mark, !(plate->marks[i] & any_of));
}

void gobo__mark_within(Plate *plate, Marks mark, const uint8_t *distances, float most)
{
    for (int i = 0; i < cell_count(plate); i++)
        set_mark(plate, i, mark, (float)distances[i] <= most);
}

/* Sweeps go forth and back until one changes nothing. */
static void spread_mark(Plate *plate, Marks mark, Marks wall)
{
    int count = cell_count(plate);
    for (bool changed = true; changed;) {
        changed = false;
        for (int step = 0; step < 2 * count; step++) {
            int i = step < count ? step : 2 * count - 1 - step;
            if (!(plate->marks[i] & (mark | wall)) && is_inner(plate, i) &&
                marks_beside(plate, i) & mark)
                plate->marks[i] |= mark, changed = true;
        }
    }
}

void gobo__flood_from_edge(Plate *plate, Marks mark, Marks wall)
{
    for (int i = 0; i < cell_count(plate); i++)
        set_mark(plate, i, mark, !is_inner(plate, i));
    spread_mark(plate, mark, wall);
}

void gobo__flood_from_cell(Plate *plate, Marks mark, Marks wall, int cell)
{
    for (int i = 0; i < cell_count(plate); i++)
        set_mark(plate, i, mark, i == cell);
    spread_mark(plate, mark, wall);
}

void gobo__dilate_mark(Plate *plate, Marks mark, int cells)
{
    while (cells-- > 0) {
        gobo__mark_where(plate, MARK_BEFORE_DILATION, mark);
        for (int i = 0; i < cell_count(plate); i++) {
            if (plate->marks[i] & mark || !is_inner(plate, i))
                continue;
            const Marks *above = &plate->marks[i - plate->columns],
                        *below = &plate->marks[i + plate->columns];
            int around = marks_beside(plate, i) | above[-1] | above[1] | below[-1] | below[1];
            set_mark(plate, i, mark, around & MARK_BEFORE_DILATION);
        }
    }
}

/* A chamfer distance transform: one sweep forth and one back, with steps of 2 along a side and 3
 * along a diagonal. */
int gobo__measure_distances(const Plate *plate, Marks mark, uint8_t *distances)
{
    int count = cell_count(plate), farthest = 0;
    for (int i = 0; i < count; i++)
        distances[i] = plate->marks[i] & mark ? 0 : UINT8_MAX;
    for (int step = 0; step < 2 * count; step++) {
        int i = step < count ? step : 2 * count - 1 - step, back = step < count ? -1 : 1;
        if (!is_inner(plate, i))
            continue;
        int last_row = i + back * plate->columns;
        int along = least_of(distances[i + back], distances[last_row]) + 2;
        int across = least_of(distances[last_row - 1], distances[last_row + 1]) + 3;
        distances[i] = (uint8_t)least_of(distances[i], least_of(along, across));
    }
    for (int i = 0; i < count; i++)
        farthest = distances[i] > distances[farthest] ? i : farthest;
    return farthest;
}
