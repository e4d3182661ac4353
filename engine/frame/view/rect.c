#include "frame/view/rect.h"

typedef struct ClipPoint {
    double x, y, w;
} ClipPoint;

typedef struct ClipBounds {
    double low[2], high[2];
} ClipBounds;

static void take_point(ClipBounds *bounds, ClipPoint point)
{
    const double place[2] = {point.x / point.w, point.y / point.w};
    for (int axis = 0; axis < 2; axis++) {
        bounds->low[axis] = place[axis] < bounds->low[axis] ? place[axis] : bounds->low[axis];
        bounds->high[axis] = place[axis] > bounds->high[axis] ? place[axis] : bounds->high[axis];
    }
}

static double row_at(const float matrix[16], int row, vec3s point)
{
    return (double)matrix[row] * point.x + (double)matrix[4 + row] * point.y +
           (double)matrix[8 + row] * point.z + matrix[12 + row];
}

Rect gobo__project_box(const float matrix[16], float least_w, Box box, Rect viewport, int margin)
{
    ClipPoint corners[8];
    for (int i = 0; i < 8; i++) {
        vec3s corner = {{(i & 1 ? box.max : box.min).x, (i & 2 ? box.max : box.min).y,
                         (i & 4 ? box.max : box.min).z}};
        corners[i] = (ClipPoint){row_at(matrix, 0, corner), row_at(matrix, 1, corner),
                                 row_at(matrix, 3, corner)};
    }
    ClipBounds bounds = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}};
    for (int i = 0; i < 8; i++) {
        ClipPoint kept = corners[i];
        if (kept.w < least_w)
            continue;
        take_point(&bounds, kept);
        for (int edge = 1; edge < 8; edge *= 2) {
            ClipPoint cut = corners[i ^ edge];
            if (cut.w >= least_w)
                continue;
            double part = (kept.w - least_w) / (kept.w - cut.w);
            take_point(&bounds, (ClipPoint){kept.x + (cut.x - kept.x) * part,
                                            kept.y + (cut.y - kept.y) * part, least_w});
        }
    }
    Rect rect;
    for (int axis = 0; axis < 2; axis++) {
        float side = (float)rect_side(viewport, axis);
        float low = (float)(0.5 * bounds.low[axis] + 0.5) * side - (float)margin;
        float high = (float)(0.5 * bounds.high[axis] + 0.5) * side + (float)(margin + 1);
        rect.low[axis] = viewport.low[axis] + (int)clamp_to(low, 0, side);
        rect.high[axis] = viewport.low[axis] + (int)clamp_to(high, 0, side);
    }
    return rect;
}
