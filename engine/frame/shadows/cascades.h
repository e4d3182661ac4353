/* Stable cascaded shadow maps: where a directional light's cascades lie. All of it is in doubles
 * along the light's own axes, anchored to the world, so that texels stay put as the camera
 * moves. */
#ifndef GOBO_FRAME_SHADOWS_CASCADES_H
#define GOBO_FRAME_SHADOWS_CASCADES_H

#include "frame/view/setup.h"
#include "layouts/lights.h"

/* A box along the light's right, up and forward axes. */
typedef struct LightBox {
    double centre[3], half_size[3];
} LightBox;

static inline void span_along(vec3s axis, const double sum[3], const double size[3], double *centre,
                              double *half_size)
{
    *centre = 0.5 * (axis.x * sum[0] + axis.y * sum[1] + axis.z * sum[2]);
    *half_size =
        0.5 * (fabsf(axis.x) * size[0] + fabsf(axis.y) * size[1] + fabsf(axis.z) * size[2]);
}

static inline LightBox box_in_light(const LightAxes *axes, Box world)
{
    const double sum[3] = {(double)world.max.x + world.min.x, (double)world.max.y + world.min.y,
                           (double)world.max.z + world.min.z};
    const double size[3] = {(double)world.max.x - world.min.x, (double)world.max.y - world.min.y,
                            (double)world.max.z - world.min.z};
    LightBox box;
    span_along(axes->right, sum, size, &box.centre[0], &box.half_size[0]);
    span_along(axes->up, sum, size, &box.centre[1], &box.half_size[1]);
    span_along(axes->forward, sum, size, &box.centre[2], &box.half_size[2]);
    return box;
}

#define WIDEST_SUN_PENUMBRA (1.0f / 300) /* each way, as a part of shadow_distance */

typedef struct CascadeNeeds {
    float distance;       /* the frame's shadow_distance */
    DepthRange receivers; /* only a narrow view needs better than {0, INFINITY} */
    bool in_haze;         /* the air is a receiver too, for `distance` from the camera */
    const Box *casters;
    size_t caster_count;
    bool soft; /* the sun has a size, so shadows reach past their casters */
    InnerView inner;
} CascadeNeeds;

/* Whether the box is clear of the rim where a cascade gives way to the next. */
bool gobo__cascade_holds(const LightBox *square, const LightBox *box);
/* Whether a view is orthographic, or through a long lens. Such a view may stand any way off from
 * what it sees. */
bool gobo__is_narrow(const View *view);
/* Squares across the light that cover the view, finest first. The last shrinks to the casters when
 * that is tighter. Gives how many. */
int gobo__fit_cascades(const View *view, const LightAxes *axes, const CascadeNeeds *needs,
                       LightBox cascades[CASCADES]);

#endif
