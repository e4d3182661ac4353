/* Where a ray passes near a light's volume. In doubles, since a narrow cone needs them. */
#ifndef GOBO_LIGHT_RAY_SPAN_H
#define GOBO_LIGHT_RAY_SPAN_H

#include "base/vector.h"

/* Metres along the ray; empty when `from` is past `to`. */
typedef struct RaySpan {
    double from, to;
} RaySpan;

#define NO_RAY_SPAN ((RaySpan){1e30, -1e30})

static inline double precise_dot(vec3s a, vec3s b)
{
    return (double)a.x * b.x + (double)a.y * b.y + (double)a.z * b.z;
}

/* The part of `span` where height + slope x t is above 0. */
static inline RaySpan span_above(RaySpan span, double height, double slope)
{
    bool from_inside = height + slope * span.from >= 0, to_inside = height + slope * span.to >= 0;
    if (from_inside == to_inside)
        return from_inside ? span : NO_RAY_SPAN;
    return from_inside ? (RaySpan){span.from, -height / slope}
                       : (RaySpan){-height / slope, span.to};
}

/* The part of `span` where a t^2 + 2 b t + c is above 0, which is known to be in one piece. */
static inline RaySpan span_inside(RaySpan span, double a, double b, double c)
{
    double discriminant = b * b - a * c;
    if (discriminant <= 0)
        return a < 0 ? NO_RAY_SPAN : span;
    double pivot = -b - copysign(sqrt(discriminant), b);
    double first = c / pivot, second = a == 0 ? copysign(1e30, b) : pivot / a;
    double low = first < second ? first : second, high = first < second ? second : first;
    if (a > 0) /* outside the roots: one side is the cone's mirror image, and beyond the span */
        return span.from + span.to < low + high
                   ? (RaySpan){span.from, low < span.to ? low : span.to}
                   : (RaySpan){high > span.from ? high : span.from, span.to};
    return (RaySpan){low > span.from ? low : span.from, high < span.to ? high : span.to};
}

/* Holds all of the ray that is within `margin` of a light's sphere and cone. `start` is relative to
 * the light; `direction` and `axis` have length 1. */
static inline RaySpan span_near_light(vec3s start, vec3s direction, vec3s axis, float range,
                                      float cosine, float margin)
{
    /* From here on, t is measured from where the ray is nearest the light. */
    float nearest = -glms_vec3_dot(start, direction);
    vec3s miss = vec3_along(start, direction, nearest);
    double miss2 = precise_dot(miss, miss), radius = (double)range + margin;
    if (miss2 >= radius * radius)
        return NO_RAY_SPAN;
    double half_chord = sqrt(radius * radius - miss2);
    RaySpan span = {-half_chord, half_chord};
    if (cosine > 0) {
        /* Moving the apex back moves every side out by the margin. */
        double cosine2 = (double)cosine * cosine * (1 - 1e-6);
        double back = margin / sqrt(1 - cosine2);
        double height = precise_dot(miss, axis), slope = precise_dot(direction, axis);
        span = span_above(span, height + margin, slope);
        if (span.from <= span.to)
            span = span_inside(
                span, slope * slope - cosine2, slope * (height + back - cosine2 * back),
                (height + back) * (height + back) - cosine2 * (miss2 + back * (2 * height + back)));
    }
    return (RaySpan){span.from + nearest, span.to + nearest};
}

#endif
