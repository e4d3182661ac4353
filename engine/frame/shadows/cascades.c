#include "frame/shadows/cascades.h"

enum { CASCADE_GROWTH = 4 };

static const float NARROW_LENS = 0.5f; /* the view's height at 1 m: 28 degrees */
/* A cascade moves in steps of this part of its radius, so that its map outlasts small moves. */
static const double STEP = 1.0 / 8;
/* Room for half a step, and for the rim that blends into the next cascade. */
static const double MARGIN = 1.2;

bool gobo__cascade_holds(const LightBox *square, const LightBox *box)
{
    bool holds = true;
    for (int i = 0; i < 2; i++)
        holds &= fabs(box->centre[i] - square->centre[i]) + box->half_size[i] <
                 0.85 * square->half_size[i];
    return holds;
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

/* The square around a sphere that holds a slice of the view. The sphere's size does not depend on
 * where the camera looks. */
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
    LightBox at = box_in_light(axes, (Box){view->origin, view->origin});
    LightBox offset = box_in_light(axes, (Box){centre, centre});
    for (int i = 0; i < 3; i++)
        at.centre[i] += offset.centre[i];
    return steady_square(at.centre, radius);
}

/* Whether a narrow view is pointed at a caster, as a camera is at its subject: the caster is in
 * view, and no larger than the view is at its depth. Ground and walls are not. */
static bool is_subject(const View *view, Box world)
{
    Box box = box_relative_to(world, view->origin);
    return frustum_touches_box(&view->frustum, box) &&
           glms_vec3_max(box_half_size(box)) <
               view_height_at(view, glms_vec3_dot(box_centre(box), view->forward));
}

/* The square around all casters. Given a view, it is around that view's subjects alone, and of no
 * size if there are none. */
static LightBox square_around_casters(const LightAxes *axes, const CascadeNeeds *needs,
                                      const View *view)
{
    double low[2] = {INFINITY, INFINITY};
    double high[2] = {-INFINITY, -INFINITY};
    for (size_t i = 0; i < needs->caster_count; i++) {
        if (view && !is_subject(view, needs->casters[i]))
            continue;
        LightBox box = box_in_light(axes, needs->casters[i]);
        for (int k = 0; k < 2; k++) {
            double from = box.centre[k] - box.half_size[k], to = box.centre[k] + box.half_size[k];
            low[k] = from < low[k] ? from : low[k];
            high[k] = to > high[k] ? to : high[k];
        }
    }
    if (low[0] > high[0])
        return (LightBox){0};
    double centre[3] = {(low[0] + high[0]) / 2, (low[1] + high[1]) / 2, 0};
    double penumbra = needs->soft ? needs->distance * WIDEST_SUN_PENUMBRA : 0;
    return steady_square(centre, fmax(high[0] - low[0], high[1] - low[1]) / 2 + penumbra);
}

static float magnification(const View *view)
{
    return NARROW_LENS /
           max_of((float)view->size[1] * glms_vec3_norm(view->ray_direction.per_y), 1e-6f);
}

bool gobo__is_narrow(const View *view)
{
    return view->orthographic || magnification(view) > 1;
}

/* The depths that a narrow view's cascades cover: from the first receiver to the last, or as far as
 * shadows reach. The reach grows with the lens, and counts from the first receiver. The range is
 * rounded outward, so that small moves change nothing. */
static DepthRange narrow_range(const View *view, const CascadeNeeds *needs)
{
    float eye = view->orthographic ? -view->frustum.offset[NEAR_PLANE] : 0;
    bool any = needs->receivers.nearest <= needs->receivers.farthest;
    float first = any ? max_of(eye, needs->receivers.nearest) : eye;
    float zoom = magnification(view);
    float reach = view->orthographic ? first + max_of(needs->distance, 4 * view_height_at(view, 0))
                                     : needs->distance * zoom + first * min_of(zoom - 1, 1);
    float last = min_of(needs->receivers.farthest, reach);
    if (needs->in_haze) {
        first = eye;
        last = max_of(last, eye + needs->distance);
    }
    float length =
        max_of(last - first, max_of(0.25f * view_height_at(view, first), 1e-4f * fabsf(first)));
    float step = exp2f(ceilf(log2f(max_of(length, SHORTEST_RANGE)))) / 8;
    return (DepthRange){floorf(first / step) * step,
                        floorf(first / step) * step + (ceilf(length / step) + 1) * step};
}

/* Cuts a narrow view into slices, and gives how many. They lengthen as the view widens, and none is
 * much shorter than the view is wide. */
static int cut_narrow(const View *view, DepthRange range, int most, float ends[CASCADES + 1])
{
    float length = range.farthest - range.nearest;
    int count = (int)clamp_to(ceilf(length / view_height_at(view, range.farthest)), 1, (float)most);
    float start = max_of(range.nearest, range.farthest / 64);
    count = view->orthographic || range.farthest < 2 * start ? count : most;
    for (int i = 1; i <= count; i++) {
        float part = (float)i / (float)count;
        ends[i] = view->orthographic ? range.nearest + length * part
                                     : start * powf(range.farthest / start, part);
    }
    ends[0] = range.nearest;
    return count;
}

static int cut_wide(float distance, float ends[CASCADES + 1])
{
    ends[0] = 0;
    for (int i = 1; i <= CASCADES; i++)
        ends[i] = distance / powf(CASCADE_GROWTH, (float)(CASCADES - i));
    return CASCADES;
}

/* Probes and mirrors look every way, so they share squares around a point. Those move in long
 * steps, so that probes near each other have the same. */
static int fit_around_focus(const LightAxes *axes, const CascadeNeeds *needs,
                            LightBox cascades[CASCADES])
{
    static const double REACHES[] = {1.0 / 32, 1.0 / 8, 1}; /* shares of shadow_distance */
    LightBox everything = square_around_casters(axes, needs, NULL);
    int count = 0;
    for (size_t i = needs->inner.kind == INNER_PROBE; i < COUNT_OF(REACHES); i++) {
        double radius = REACHES[i] * needs->distance, step = radius / 2;
        LightBox at = box_in_light(axes, (Box){needs->inner.focus, needs->inner.focus});
        for (int k = 0; k < 3; k++)
            at.centre[k] = k < 2 ? round(at.centre[k] / step) * step : 0;
        LightBox square = steady_square(at.centre, radius);
        bool holds_all = everything.half_size[0] <= 1.5 * square.half_size[0];
        cascades[count++] = holds_all ? everything : square;
        if (holds_all)
            break;
    }
    return count;
}

int gobo__fit_cascades(const View *view, const LightAxes *axes, const CascadeNeeds *needs,
                       LightBox cascades[CASCADES])
{
    bool narrow = gobo__is_narrow(view);
    if (needs->caster_count == 0)
        return 0;
    if (needs->inner.kind)
        return fit_around_focus(axes, needs, cascades);
    float ends[CASCADES + 1];
    int count = 0;
    int slices = narrow ? cut_narrow(view, narrow_range(view, needs), CASCADES, ends)
                        : cut_wide(needs->distance, ends);
    if (narrow) { /* a long thin slice makes a wide square, so subjects may get a tighter one */
        cascades[0] = square_around_casters(axes, needs, view);
        double radius = cascades[0].half_size[0];
        if (radius > 0 && radius < 0.125 * (ends[slices] - ends[slices - 1])) {
            slices = cut_narrow(view, narrow_range(view, needs), CASCADES - 1, ends);
            count = 1;
        }
    }
    LightBox everything = square_around_casters(axes, needs, NULL);
    for (int i = 0; i < slices; i++) {
        LightBox square = square_around_slice(view, axes, ends[i], ends[i + 1]);
        bool holds_all = everything.half_size[0] <= 1.5 * square.half_size[0];
        cascades[count++] = holds_all ? everything : square;
        if (holds_all || (!narrow && ends[i + 1] > needs->receivers.farthest))
            break;
    }
    return count;
}
