/* A masked material samples a copy of its texture, with the mip levels of image/cutout.h. A texture
 * cannot know its use when it is made, so one with varying alpha keeps its pixels. The material
 * then makes the levels, and the first frame that is given it only uploads them. */
#ifndef GOBO_RESOURCES_CUTOUTS_H
#define GOBO_RESOURCES_CUTOUTS_H

#include "resources/store.h"

/* Keeps the pixels of a new 8-bit texture, if its alpha varies. False when there is no memory. */
bool gobo__keep_mask_pixels(const gobo_hooks *hooks, Texture *texture, const uint8_t *pixels);
/* Makes the mip levels for a masked material's cutoff. Calls no GL. False when there is no memory,
 * and then nothing has changed. */
bool gobo__make_cutout(gobo_renderer *renderer, const gobo_material_desc *desc);
/* Uploads those levels, unless that has been done. Needs the state of STATE_DRAW. */
gobo_result gobo__upload_cutout(gobo_renderer *renderer, const gobo_material_desc *desc);
/* The copy of the texture for a material's cutoff, or 0 for the texture itself. */
GLuint gobo__cutout_for(const gobo_renderer *renderer, const gobo_material_desc *desc);

#endif
