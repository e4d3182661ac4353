/* Where a directional light's shadow maps lie. All of it is in doubles along the light's own axes,
 * anchored to the world, so that texels stay put as the camera moves. */
#ifndef GOBO_FRAME_CASCADES_H
#define GOBO_FRAME_CASCADES_H

#include "frame/view.h"
#include "layouts/lights.h"

/* A box along the light's right, up and forward axes. */
typedef struct LightBox {
    double centre[3], half_size[3];
} LightBox;

LightBox gobo__box_in_light(const LightAxes *axes, Box world);

/* Squares across the light that cover the view from `start` to `start + distance` in depth, finest
 * first. The last shrinks to `casters` when that is tighter. Gives how many. */
int gobo__fit_cascades(const View *view, const LightAxes *axes, float start, float distance,
                       const Box *casters, size_t caster_count, LightBox cascades[CASCADES]);

#endif
