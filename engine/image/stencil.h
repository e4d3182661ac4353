/* Stage gobos, which are drawn as a plate with holes. Both the holes and the space around the plate
 * may be clear, so a flood fill tells them apart. */
#ifndef GOBO_IMAGE_STENCIL_H
#define GOBO_IMAGE_STENCIL_H

#include "image/image.h"

/* Cells, each a square of pixels. The widest gap in a rim that is closed is twice the margin. */
enum { PLATE_CELLS = 128, PLATE_MARGIN = 9, PLATE_SIDE = PLATE_CELLS + 2 * PLATE_MARGIN };

typedef struct Plate {
    ImagePart part;
    int cell;          /* pixels a side */
    int columns, rows; /* with the margin */
    uint8_t marks[PLATE_SIDE * PLATE_SIDE];
    bool is_gobo; /* a dark, opaque rim encloses a pattern */
} Plate;

void gobo__find_plate(const TexelReader *reader, ImagePart part, Plate *plate);
/* The light that passes a pixel of that part. */
vec3s gobo__through_plate(const TexelReader *reader, const Plate *plate, int x, int y);

#endif
