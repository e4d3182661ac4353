#include "frame/air/beam_outline.h"

#include <string.h>

/* A number that changes linearly over the screen. */
typedef struct ScreenLine {
    double per_x, per_y, at_zero;
} ScreenLine;

typedef struct Polygon {
    double corners[OUTLINE_CORNERS][2];
    int count;
} Polygon;

/* The vector at length 1, or `otherwise` if it has no length, since any direction will then do. */
static vec3s direction_of(vec3s vector, vec3s otherwise)
{
    return glms_vec3_norm2(vector) > 1e-12f ? gobo__unit_vector(vector.raw) : otherwise;
}

void gobo__aim_fan(Beam *beam, const LightRecord *lamp, const View *view)
{
    vec3s to_eye = view->orthographic ? view->eye : glms_vec3_sub(view->eye, lamp->position);
    beam->to_eye = direction_of(to_eye, lamp->forward);
    vec3s square = glms_vec3_cross(beam->to_eye, lamp->forward);
    vec3s across = direction_of(square, lamp->right);
    beam->outward = glms_vec3_normalize(glms_vec3_cross(across, beam->to_eye));
    beam->cone_sine = sqrtf(max_of(lamp->cone_versine * (2 - lamp->cone_versine), 0));
    float off_axis = glms_vec3_norm(square); /* the sine of the eye's angle from the axis */
    bool is_wedge = lamp->cone_versine < 1 && beam->cone_sine < 0.999f * off_axis;
    beam->fan_angle = is_wedge ? asinf(beam->cone_sine / off_axis) : GLM_PIf;
}

/* How far each pixel's ray passes from the lamp along `axis`, which is square to the line from the
 * lamp to the eye. In perspective, only its sign and its ratio to another such line count. */
static ScreenLine passing_line(const View *view, const LightRecord *lamp, vec3s axis)
{
    ScreenVector rays = view->orthographic ? view->ray_origin : view->ray_direction;
    if (view->orthographic)
        rays.at_zero = glms_vec3_sub(rays.at_zero, lamp->position);
    return (ScreenLine){glms_vec3_dot(rays.per_x, axis), glms_vec3_dot(rays.per_y, axis),
                        glms_vec3_dot(rays.at_zero, axis)};
}

static double line_at(ScreenLine line, const double pixel[2])
{
    return line.per_x * pixel[0] + line.per_y * pixel[1] + line.at_zero;
}

/* One step of Sutherland and Hodgman's clipping: keeps where the line is above 0, and `margin`
 * pixels more. It adds a corner at most. */
static Polygon clip_polygon(const Polygon *polygon, ScreenLine line, float margin)
{
    line.at_zero += margin * sqrt(line.per_x * line.per_x + line.per_y * line.per_y);
    Polygon kept = {0};
    for (int i = 0; i < polygon->count; i++) {
        const double *from = polygon->corners[i], *to = polygon->corners[(i + 1) % polygon->count];
        double here = line_at(line, from), next = line_at(line, to);
        if (here >= 0 && kept.count < OUTLINE_CORNERS)
            memcpy(kept.corners[kept.count++], from, sizeof *kept.corners);
        if ((here >= 0) == (next >= 0) || kept.count == OUTLINE_CORNERS)
            continue;
        for (int k = 0; k < 2; k++)
            kept.corners[kept.count][k] = from[k] + (to[k] - from[k]) * here / (here - next);
        kept.count++;
    }
    return kept;
}

bool gobo__outline_beam(const Beam *beam, const View *view, const LightRecord *lamp, Rect rect,
                        float margin, BeamOutline *outline)
{
    rect = rect_widened(rect, (int)margin);
    Polygon polygon = {{{rect.low[0], rect.low[1]},
                        {rect.high[0], rect.low[1]},
                        {rect.high[0], rect.high[1]},
                        {rect.low[0], rect.high[1]}},
                       4};
    if (beam->fan_angle < GLM_PI_2f) {
        vec3s across = glms_vec3_cross(beam->to_eye, beam->outward);
        vec3s inward = glms_vec3_scale(beam->outward, sinf(beam->fan_angle));
        const vec3s normals[] = {vec3_along(inward, across, cosf(beam->fan_angle)),
                                 vec3_along(inward, across, -cosf(beam->fan_angle)), beam->outward};
        for (size_t i = 0; i < COUNT_OF(normals); i++)
            polygon = clip_polygon(&polygon, passing_line(view, lamp, normals[i]), margin);
    }
    if (polygon.count < 3)
        return false;
    for (int i = 0; i < OUTLINE_CORNERS; i++)
        for (int k = 0; k < 2; k++)
            outline->corners[i][k] = (float)polygon.corners[least_of(i, polygon.count - 1)][k];
    return true;
}

Rect gobo__outline_bounds(const BeamOutline *outline)
{
    Rect bounds = {0};
    for (int i = 0; i < OUTLINE_CORNERS; i++) {
        int x = (int)floorf(outline->corners[i][0]), y = (int)floorf(outline->corners[i][1]);
        bounds = rect_union(bounds, (Rect){{x, y}, {x + 1, y + 1}});
    }
    return bounds;
}

float gobo__fan_pixels(const Beam *beam, const View *view, const LightRecord *lamp,
                       const BeamOutline *outline)
{
    ScreenLine across = passing_line(view, lamp, glms_vec3_cross(beam->to_eye, beam->outward));
    ScreenLine outward = passing_line(view, lamp, beam->outward);
    float most = 0; /* pixels for a radian of the fan: 1 / the gradient of atan2(x, y) */
    for (int i = 0; i < OUTLINE_CORNERS; i++) {
        const double pixel[2] = {outline->corners[i][0], outline->corners[i][1]};
        double x = line_at(across, pixel), y = line_at(outward, pixel);
        double per_x = across.per_x * y - outward.per_x * x;
        double per_y = across.per_y * y - outward.per_y * x;
        double pixels = (x * x + y * y) / sqrt(per_x * per_x + per_y * per_y + 1e-60);
        most = max_of(most, (float)fmin(pixels, MAX_LENGTH));
    }
    return 2 * beam->fan_angle * most;
}
