/* The light grid of clustered shading: for each froxel of the view, the lights that reach it. A
 * froxel is a square tile of the screen, over one slice of view depth. */
#ifndef GOBO_FRAME_LIGHTS_GRID_H
#define GOBO_FRAME_LIGHTS_GRID_H

#include "frame/lights/lights.h"
#include "frame/lights/tile_rays.h"
#include "layouts/grid.h"

/* Slices are even in the bits of a float, which follow its logarithm and are the same on any GPU.
 */
typedef struct GridShape {
    int tile_shift; /* a tile is 2^this pixels a side */
    int columns, rows, slices;
    float depth_shift;    /* added to a view depth, to make it positive */
    float depths[2];      /* the first and last depths that lights reach, with depth_shift added */
    float slices_in_step; /* slices for each step of a shifted depth's bits */
} GridShape;

/* The slices of one tile that one light reaches. */
typedef struct GridSpan {
    uint32_t first_froxel, froxels, record;
} GridSpan;

/* Zero is empty. */
typedef struct Grid {
    GridShape shape; /* zero when it lists no point or spot light */
    ARRAY(uint32_t) words;
    uint32_t first_sun; /* the directional lights have one list, for all froxels */
    size_t entries;
    uint32_t longest_list; /* no list has more entries */
    uint32_t traits;       /* the union of the traits of the frame's lights */

    ARRAY(DepthRange) ranges; /* one for each visible record */
    ARRAY(TileRay) rays;
    ARRAY(GridSpan) spans;
} Grid;

void gobo__clear_grid(Grid *grid);
/* Builds the grid of the visible lights, once they have their shadows. It coarsens to stay within
 * `most_words`, and at worst is one froxel. False when there is no memory. */
bool gobo__build_grid(Grid *grid, const gobo_hooks *hooks, const Lights *lights, const View *view,
                      size_t most_words);
void gobo__free_grid(const gobo_hooks *hooks, Grid *grid);

#endif
