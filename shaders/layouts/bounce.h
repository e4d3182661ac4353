/* Bounce light's texture. Space is cut into cells, and walls cut a cell into regions. Each region
 * has a slot: an ambient cube at each corner of its cell, blended only from the regions that it is
 * open to. So the hardware's filter cannot carry light through a wall.
 *
 * The first rows are an index, with a texel for each cell, district by district. It holds 1 + the
 * cell's first slot, or 0, in two digits; and whether that slot is the labels of the cell's voxels,
 * which say the region that each belongs to. The regions' slots then follow it.
 *
 * A slot is 24 x 2 texels: for each side in turn (+X -X +Y -Y +Z -Z), 2 x 2 corners at low z and
 * then at high z. A texel is the square root of irradiance / pi, and in alpha the share of sky. */
#ifndef GOBO_LAYOUTS_BOUNCE_H
#define GOBO_LAYOUTS_BOUNCE_H

#include "layouts/types.h"

enum { THUMBNAIL_SIDE = 32 };

enum { CELL_VOXELS = 8, DISTRICT_CELLS = 8 }; /* along a side */
enum { CELLS_IN_DISTRICT = DISTRICT_CELLS * DISTRICT_CELLS * DISTRICT_CELLS };
enum { SLOT_WIDTH = 24, SLOTS_IN_ROW = 64, BOUNCE_TEXTURE_WIDTH = SLOT_WIDTH * SLOTS_IN_ROW };
enum { DISTRICTS_IN_ROW = 3 }; /* of the index */
enum { SLOT_DIGIT = 1024 };    /* half floats count exactly to twice this */
enum { LABEL_BITS = 3, LABELS_IN_CHANNEL = 3, MOST_REGIONS = 1 << LABEL_BITS };

/* A level has one grid; or a fine one that follows the camera, and then a coarse one. */
enum { MOST_GRIDS = 2 };

typedef struct BounceGrid {
    vec3s corner; /* relative to the camera */
    float per_metre;
    vec3s cells;
    float first_district; /* in the index */
    vec3s districts;
    float lift;   /* cells: how far along its normal a point is looked up */
    vec3s turned; /* districts: where the index has the first, since it wraps */
    float unused;
    vec3s middle; /* cells; of the box that it lights */
    float per_fade;
    vec3s reach; /* from there to where it has faded out */
    float spare;
} BounceGrid;

#endif
