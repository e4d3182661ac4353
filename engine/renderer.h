/* gobo_render(), for the calls that are built on it. */
#ifndef GOBO_RENDERER_H
#define GOBO_RENDERER_H

#include <gobo/gobo.h>

/* With `light`, the target is left alone, and the HDR image is read into that instead: RGBA in
 * floats, or in sRGB bytes where the driver has no float colour. */
gobo_result gobo__render(gobo_renderer *renderer, const gobo_frame *frame, void *light);

struct Pipeline;

/* Plans and draws the inner view that the setup describes, into the HDR target. */
gobo_result gobo__draw_inner_view(struct Pipeline *pipeline);

#endif
