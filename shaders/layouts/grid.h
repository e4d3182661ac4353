/* The light grid, and the atlas that holds its cookies and profiles. */
#ifndef GOBO_LAYOUTS_GRID_H
#define GOBO_LAYOUTS_GRID_H

#include "layouts/types.h"

/* The grid is one list of words. First comes one for each froxel, by row, then column, then slice:
 * where its entries start, or 0. An entry is a light's record above ENTRY_SHIFT. */
enum { GRID_WORDS_IN_ROW = 1024, MORE_ENTRIES = 1, ENTRY_SHIFT = 1 };
enum { LONGEST_LIST = 1 << 24 }; /* the lights that a frame can have */

/* Each mip level has a border of one texel, and a spare row so that odd sizes fit. Levels from 1 on
 * lie in a column beside level 0. */
enum { ATLAS_BORDER = 1, LEVEL_GAP = 2 * ATLAS_BORDER + 1 };

/* What copies one image into the atlas. */
typedef struct AtlasCopy {
    Vec2 corner, size;
    Vec2 face_step, atlas_size;
    float levels;
    float first_level; /* of the source */
    float taps;        /* each way, to shrink a source that has no mip levels */
    float unused;
} AtlasCopy;

#endif
