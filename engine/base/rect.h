/* Rectangles of pixels or texels. */
#ifndef GOBO_BASE_RECT_H
#define GOBO_BASE_RECT_H

#include "base/vector.h"

/* The high corner is just outside. Zero is empty. */
typedef struct Rect {
    int low[2], high[2];
} Rect;

static inline Rect rect_of_size(int width, int height)
{
    return (Rect){{0, 0}, {width, height}};
}

static inline Rect rect_widened(Rect rect, int margin)
{
    return (Rect){{rect.low[0] - margin, rect.low[1] - margin},
                  {rect.high[0] + margin, rect.high[1] + margin}};
}

static inline bool same_rect(Rect a, Rect b)
{
    return a.low[0] == b.low[0] && a.low[1] == b.low[1] && a.high[0] == b.high[0] &&
           a.high[1] == b.high[1];
}

static inline int rect_side(Rect rect, int axis)
{
    return rect.high[axis] - rect.low[axis];
}

static inline bool is_empty_rect(Rect rect)
{
    return rect_side(rect, 0) <= 0 || rect_side(rect, 1) <= 0;
}

static inline Rect rect_overlap(Rect a, Rect b)
{
    return (Rect){{greatest_of(a.low[0], b.low[0]), greatest_of(a.low[1], b.low[1])},
                  {least_of(a.high[0], b.high[0]), least_of(a.high[1], b.high[1])}};
}

static inline Rect rect_union(Rect a, Rect b)
{
    if (is_empty_rect(a) || is_empty_rect(b))
        return is_empty_rect(a) ? b : a;
    return (Rect){{least_of(a.low[0], b.low[0]), least_of(a.low[1], b.low[1])},
                  {greatest_of(a.high[0], b.high[0]), greatest_of(a.high[1], b.high[1])}};
}

/* The squares of 2^shift pixels a side that a rectangle touches. */
static inline Rect tiles_under(Rect rect, int shift)
{
    if (is_empty_rect(rect))
        return (Rect){0};
    return (Rect){{rect.low[0] >> shift, rect.low[1] >> shift},
                  {((rect.high[0] - 1) >> shift) + 1, ((rect.high[1] - 1) >> shift) + 1}};
}

#endif
