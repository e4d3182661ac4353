/* The rectangles that boxes cover. */
#ifndef GOBO_FRAME_VIEW_RECT_H
#define GOBO_FRAME_VIEW_RECT_H

#include "base/rect.h"

/* All of `viewport` that the box may cover, and `margin` more each way. `matrix` is column-major,
 * and what has a clip w under `least_w` is cut away. */
Rect gobo__project_box(const float matrix[16], float least_w, Box box, Rect viewport, int margin);

#endif
