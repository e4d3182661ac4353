/* Makes a cell's regions and patches from the triangles in it. */
#ifndef GOBO_BOUNCE_CELLS_H
#define GOBO_BOUNCE_CELLS_H

#include "bounce/flats.h"
#include "bounce/surfels.h"

typedef struct CellBuilder {
    TriangleList triangles;
    Voxels voxels;
    Flats flats;
    SurfelBins bins;
} CellBuilder;

/* Builds a district's dirty cells until the work is spent, and gives the box around those. With
 * `leaves_empty` it spends no memory. */
Box gobo__build_cells(Field *field, CellBuilder *builder, District *district, bool leaves_empty);
/* Marks the cells that a change reaches, and the rays that it may stop or let through. */
void gobo__note_change(Field *field, Change change);

#endif
