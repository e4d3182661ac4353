#include "frame/cascades.h"

enum { CASCADE_GROWTH = 4 };

/* A cascade moves in steps of this part of its radius, so that its map outlasts small moves. */
static const double STEP = 1.0 / 8;
/* Room for half a step, and for the rim that blends into the next cascade. */
static const double MARGIN = 1.2;

LightBox gobo__box_in_light(const LightAxes *axes, Box world)
{
    const vec3s rows[3] = {axes->right, axes->up, axes->forward};
    LightBox box = {0};
    for (int i = 0; i < 3; i++)
        for (int k = 0; k < 3; k++) {
            double weight = 0.5 * rows[i].raw[k];
            box.centre[i] += weight * ((double)world.max.raw[k] + world.min.raw[k]);
            box.half_size[i] += fabs(weight) * ((double)world.max.raw[k] - world.min.raw[k]);
        }
    return box;
}

/* Radii come in fixed steps too, or rounding would change them with every turn of the camera. */
static LightBox steady_square(const double centre[3], double radius)
{
    radius = exp2(ceil(8 * log2(fmax(radius, 1e-3) * MARGIN)) / 8);
    LightBox square;
    for (int i = 0; i < 3; i++) {
        square.centre[i] = round(centre[i] / (radius * STEP)) * (radius * STEP) + 0.0; /* not -0 */
        square.half_size[i] = radius;
    }
    return square;
}

/* Around a sphere that holds the slice, whose size does not depend on where the camera looks. */
static LightBox square_around_slice(const View *view, const LightAxes *axes, float from, float to)
{
    float width = (float)view->size[0];
    float height = (float)view->size[1];
    vec3s near_middle = point_on_ray(view, width / 2, height / 2, from);
    vec3s far_middle = point_on_ray(view, width / 2, height / 2, to);
    float near_spread = glms_vec3_distance2(near_middle, point_on_ray(view, 0, 0, from));
    float far_spread = glms_vec3_distance2(far_middle, point_on_ray(view, 0, 0, to));
    float part = 0.5f + 0.5f * (far_spread - near_spread) / ((to - from) * (to - from));
    vec3s centre = glms_vec3_lerp(near_middle, far_middle, clamp_to(part, 0, 1));
    float radius = 0;
    for (int corner = 0; corner < 8; corner++) {
        vec3s point = point_on_ray(view, corner & 1 ? width : 0, corner & 2 ? height : 0,
                                   corner & 4 ? to : from);
        radius = max_of(radius, glms_vec3_distance(centre, point));
    }
    LightBox at = gobo__box_in_light(axes, (Box){view->origin, view->origin});
    LightBox offset = gobo__box_in_light(axes, (Box){centre, centre});
    for (int i = 0; i < 3; i++)
        at.centre[i] += offset.centre[i];
    return steady_square(at.centre, radius);
}

static LightBox square_around_casters(const LightAxes *axes, const Box *casters, size_t count)
{
    double low[3] = {INFINITY, INFINITY, INFINITY};
    double high[3] = {-INFINITY, -INFINITY, -INFINITY};
    for (size_t i = 0; i < count; i++) {
        LightBox box = gobo__box_in_light(axes, casters[i]);
        for (int k = 0; k < 3; k++) {
            low[k] = fmin(low[k], box.centre[k] - box.half_size[k]);
            high[k] = fmax(high[k], box.centre[k] + box.half_size[k]);
        }
    }
    double centre[3] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, 0};
    return steady_square(centre, fmax(high[0] - low[0], high[1] - low[1]) / 2);
}

int gobo__fit_cascades(const View *view, const LightAxes *axes, float start, float distance,
                       const Box *casters, size_t caster_count, LightBox cascades[CASCADES])
{
    if (caster_count == 0)
        return 0;
    LightBox everything = square_around_casters(axes, casters, caster_count);
    float from = 0;
    for (int i = 0; i < CASCADES; i++) {
        float to = distance / powf(CASCADE_GROWTH, (float)(CASCADES - 1 - i));
        cascades[i] = square_around_slice(view, axes, start + from, start + to);
        if (everything.half_size[0] <= 1.5 * cascades[i].half_size[0]) {
            cascades[i] = everything;
            return i + 1;
        }
        from = to;
    }
    return CASCADES;
}
