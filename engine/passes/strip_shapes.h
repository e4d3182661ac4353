/* What a lamp's strips are drawn as: quads, or wide lines where those are faster. */
#ifndef GOBO_PASSES_STRIP_SHAPES_H
#define GOBO_PASSES_STRIP_SHAPES_H

#include "frame/lights/strips.h"

void gobo__choose_strip_shapes(const Setup *setup, StripShape shapes[HI_Z_LEVELS]);
/* The lines' width in pixels, for strips that were cut at this level of tiles; 0 for quads. */
int gobo__strip_line_width(const Setup *setup, int level);

#endif
