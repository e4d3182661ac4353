/* Stable cascaded shadow maps: where a directional light's lie. All of it is in doubles along the
 * light's own axes, anchored to the world, so that texels stay put as the camera moves. */
#ifndef GOBO_FRAME_SHADOWS_CASCADES_H
#define GOBO_FRAME_SHADOWS_CASCADES_H

#include "frame/view/view.h"
#include "layouts/lights.h"

/* A box along the light's right, up and forward axes. */
typedef struct LightBox {
    double centre[3], half_size[3];
} LightBox;

LightBox gobo__box_in_light(const LightAxes *axes, Box world);

#define WIDEST_SUN_PENUMBRA (1.0f / 300) /* each way, as a part of shadow_distance */

typedef struct CascadeNeeds {
    float distance;       /* the frame's shadow_distance */
    DepthRange receivers; /* {0, INFINITY} will do, but for a narrow view */
    bool in_haze;         /* the air is a receiver too, for `distance` from the camera */
    const Box *casters;
    size_t caster_count;
    bool soft; /* their shadows reach past them */
} CascadeNeeds;

/* Whether the box is clear of the rim where a cascade gives way to the next. */
bool gobo__cascade_holds(const LightBox *square, const LightBox *box);
/* An orthographic view, or one through a long lens. It may stand any way off from what it sees. */
bool gobo__is_narrow(const View *view);
/* Squares across the light that cover the view, finest first. The last shrinks to the casters when
 * that is tighter. Gives how many. */
int gobo__fit_cascades(const View *view, const LightAxes *axes, const CascadeNeeds *needs,
                       LightBox cascades[CASCADES]);

#endif
