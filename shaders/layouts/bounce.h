/* Bounce light's texture. Space is cut into bricks of 4 x 4 x 4 cells, at sizes that differ by
 * powers of two, and walls cut a cell into regions. Each region has a slot: an ambient cube at each
 * corner of its cell, blended only from the regions that it is open to. So the hardware's filter
 * cannot carry light through a wall.
 *
 *   rows 0-11  the index: a grid over the whole level, and then tables that each cut an entry in 64
 *   then       bands of 6 rows, in which each brick has a run of columns:
 *
 *              | 16 columns |  a column for 4  | 8 columns | 8 columns |
 *              | its cells  |  nodes of trees  |  a slot   |  a slot   | ...
 *
 * An index entry is (column, band, shift, kind) of a brick whose cells are 2^shift finest ones
 * wide; or its first number is a table's. A cell's texel is (1 + the column of its first slot, or
 * 0; the number of its first node; whether it has a tree). A node is a plane through the cell, as
 * (normal x, normal y, offset) with z = 1 - |x| - |y|, and then its two branches in base
 * TREE_BRANCHES: each is a region, or from MOST_REGIONS on a node.
 *
 * A slot has two rows for each axis. They hold 2 x 2 corners at low z and then at high z, for the
 * positive side and then for the negative one. A texel is the square root of irradiance / pi, and
 * in alpha the share of sky. */
#ifndef GOBO_LAYOUTS_BOUNCE_H
#define GOBO_LAYOUTS_BOUNCE_H

#include "layouts/types.h"

enum { THUMBNAIL_SIDE = 32 };

enum { BRICK_CELLS = 4, CELLS_IN_BRICK = BRICK_CELLS * BRICK_CELLS * BRICK_CELLS };
enum { BOUNCE_WIDTH_BITS = 11, BOUNCE_TEXTURE_WIDTH = 1 << BOUNCE_WIDTH_BITS };
enum { SLOT_COLUMNS = 8, BAND_ROWS = 6, CELL_COLUMNS = CELLS_IN_BRICK >> 2 };
enum { INDEX_ROWS = 2 * BAND_ROWS, ROOT_ENTRIES = 2 * BOUNCE_TEXTURE_WIDTH };
enum { ENTRY_NONE = 0, ENTRY_BRICK = 1, ENTRY_TABLE = 2 };
/* Half floats count exactly to 2,048, which holds two branches. */
enum { MOST_REGIONS = 8, TREE_BRANCHES = 45, MOST_TREE_PLANES = TREE_BRANCHES - MOST_REGIONS };

/* Where the bricks lie. Lengths are in the finest cells, unless they say otherwise. */
typedef struct BounceGrid {
    vec3s camera_part; /* of the way across the camera's cell */
    float per_metre;   /* 0 while no bounce light is shown */
    vec3s camera_cell; /* from the index's corner */
    float root_shift;  /* an entry of the index's grid is 2^this wide */
    vec3s root_entries;
    float clearance; /* metres that a point must be off its surface to be on the right side of it */
    vec3s low;       /* where the light has faded out, relative to the camera */
    float per_fade;
    vec3s high;
    float first_entry; /* the number that the grid's first would have, counted from that corner */
} BounceGrid;

#endif
