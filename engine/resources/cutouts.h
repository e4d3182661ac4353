/* A masked material samples a copy of its texture, with the mip levels of image/cutout.h. A texture
 * cannot know its use when it is made, so the copy is made before the first frame that needs it. */
#ifndef GOBO_RESOURCES_CUTOUTS_H
#define GOBO_RESOURCES_CUTOUTS_H

#include "resources/store.h"

bool gobo__lacks_cutout(const gobo_renderer *renderer, const gobo_material_desc *desc);
/* Makes all that are lacking. In the state of STATE_DRAW; reads textures back, and so waits for the
 * GPU. */
gobo_result gobo__make_cutouts(gobo_renderer *renderer);
/* The copy with the nearest cutoff, or 0 for the texture itself. */
GLuint gobo__cutout_for(const gobo_renderer *renderer, const gobo_material_desc *desc);

#endif
