/* A picture as a coarse grid of marked cells, and the morphology that finds a stage gobo in it. */
#ifndef GOBO_IMAGE_PLATE_H
#define GOBO_IMAGE_PLATE_H

#include "image/image.h"

/* A cell is a square of pixels. The widest gap in a rim that can be closed is twice the margin. */
enum { PLATE_CELLS = 128, PLATE_MARGIN = 9, PLATE_SIDE = PLATE_CELLS + 2 * PLATE_MARGIN };

typedef uint16_t Marks;

enum {
    /* Each of these says that some pixel of the cell is so. */
    MARK_SOLID = 1 << 0,
    MARK_CLEAR = 1 << 1,
    MARK_DARK = 1 << 2,   /* dark and opaque */
    MARK_TINTED = 1 << 3, /* opaque, and anything but white */
    MARK_LIGHT = 1 << 4,  /* light and solid */
    /* These say where the cell lies. */
    MARK_NEAR_SOLID = 1 << 5,
    MARK_OUTSIDE = 1 << 6,
    MARK_CHAMBER = 1 << 7,
    /* These last for one search. */
    MARK_REACHED = 1 << 8,
    MARK_WALL = 1 << 9,
    MARK_BEFORE_DILATION = 1 << 10
};

typedef struct Plate {
    ImagePart part;
    int cell;          /* pixels a side */
    int columns, rows; /* with the margin */
    Marks marks[PLATE_SIDE * PLATE_SIDE];
    const char
        *why_a_gobo; /* as gobo_cookie_info.reason, or NULL if the picture is no stage gobo */
    bool has_fringe; /* its outermost pixels are blacked out */
} Plate;

static inline int cell_count(const Plate *plate)
{
    return plate->columns * plate->rows;
}

/* Counts the cells that have any mark of `with`, unless that is 0, and none of `without`. */
int gobo__count_cells(const Plate *plate, Marks with, Marks without);

/* These set `mark` on some cells, and clear it from the rest. */
void gobo__mark_where(Plate *plate, Marks mark, Marks any_of);
void gobo__mark_where_not(Plate *plate, Marks mark, Marks any_of);
void gobo__mark_within(Plate *plate, Marks mark, const uint8_t *distances, float most);
void gobo__flood_from_edge(Plate *plate, Marks mark, Marks wall);
void gobo__flood_from_cell(Plate *plate, Marks mark, Marks wall, int cell);

/* Grows what is marked by so many cells, diagonally too. */
void gobo__dilate_mark(Plate *plate, Marks mark, int cells);
/* Fills in each cell's distance from the nearest that has `mark`, in half cells and up to 255.
 * Gives the farthest cell. */
int gobo__measure_distances(const Plate *plate, Marks mark, uint8_t *distances);

#endif
