/* Stage gobos, which are drawn as a plate with holes. Both the holes and the space around the plate
 * may be clear, so a flood fill tells them apart. */
#ifndef GOBO_IMAGE_STENCIL_H
#define GOBO_IMAGE_STENCIL_H

#include "image/plate.h"

void gobo__find_plate(const TexelReader *reader, ImagePart part, Plate *plate);
/* The light that passes a pixel of the plate's part of the image. */
vec3s gobo__through_plate(const TexelReader *reader, const Plate *plate, int x, int y);

#endif
