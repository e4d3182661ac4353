/* Boxes, and the few helpers that cglm's by-value vectors lack. */
#ifndef GOBO_BASE_VECTOR_H
#define GOBO_BASE_VECTOR_H

#include <cglm/struct/vec3.h>
#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>

typedef struct Box {
    vec3s min, max;
} Box;

#define EMPTY_BOX ((Box){{{INFINITY, INFINITY, INFINITY}}, {{-INFINITY, -INFINITY, -INFINITY}}})

static inline vec3s vec3_of(const float values[3])
{
    return (vec3s){{values[0], values[1], values[2]}};
}

/* a + b x scale */
static inline vec3s vec3_along(vec3s a, vec3s b, float scale)
{
    return (vec3s){{a.x + b.x * scale, a.y + b.y * scale, a.z + b.z * scale}};
}

/* fminf and fmaxf are library calls unless NaN is ruled out; these are one instruction. */
static inline float min_of(float a, float b)
{
    return a < b ? a : b;
}

static inline float max_of(float a, float b)
{
    return a > b ? a : b;
}

static inline int least_of(int a, int b)
{
    return a < b ? a : b;
}

static inline int greatest_of(int a, int b)
{
    return a > b ? a : b;
}

/* Rounds the quotient up. `value` is at least 0. */
static inline int divide_up(int value, int divisor)
{
    return (value + divisor - 1) / divisor;
}

/* NaN gives `low`. */
static inline float clamp_to(float value, float low, float high)
{
    return min_of(max_of(value, low), high);
}

static inline int main_axis(vec3s vector)
{
    vec3s size = glms_vec3_abs(vector);
    return size.x >= max_of(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
}

static inline bool all_finite(const float *values, size_t count)
{
    float zero = 0;
    for (size_t i = 0; i < count; i++)
        zero += values[i] * 0;
    return zero == 0;
}

/* False for NaN. */
static inline bool all_within(const float *values, size_t count, float low, float high)
{
    int within = 1; /* with no branch, so that a matrix takes four vector steps */
    for (size_t i = 0; i < count; i++)
        within &= (values[i] >= low) & (values[i] <= high);
    return within;
}

static inline vec3s box_centre(Box box)
{
    return glms_vec3_scale(glms_vec3_add(box.min, box.max), 0.5f);
}

static inline vec3s box_half_size(Box box)
{
    return glms_vec3_scale(glms_vec3_sub(box.max, box.min), 0.5f);
}

static inline Box box_around(vec3s centre, vec3s half_size)
{
    return (Box){glms_vec3_sub(centre, half_size), glms_vec3_add(centre, half_size)};
}

static inline Box box_widened(Box box, float margin)
{
    return (Box){glms_vec3_subs(box.min, margin), glms_vec3_adds(box.max, margin)};
}

/* The box around a box that an affine matrix has moved, with room for rounding. */
static inline Box transformed_box(Box box, const float transform[16])
{
    vec3s centre = vec3_of(transform + 12);
    vec3s half_size = glms_vec3_zero();
    for (size_t k = 0; k < 3; k++) {
        vec3s axis = vec3_of(transform + 4 * k);
        centre = vec3_along(centre, axis, box_centre(box).raw[k]);
        half_size = vec3_along(half_size, glms_vec3_abs(axis), box_half_size(box).raw[k]);
    }
    return box_around(centre, vec3_along(half_size, glms_vec3_abs(centre), 2 * FLT_EPSILON));
}

static inline Box box_relative_to(Box box, vec3s origin)
{
    return (Box){glms_vec3_sub(box.min, origin), glms_vec3_sub(box.max, origin)};
}

static inline Box box_union(Box a, Box b)
{
    return (Box){glms_vec3_minv(a.min, b.min), glms_vec3_maxv(a.max, b.max)};
}

static inline Box box_with(Box box, vec3s point)
{
    return box_union(box, (Box){point, point});
}

static inline bool boxes_overlap(Box a, Box b)
{
    return a.min.x <= b.max.x && b.min.x <= a.max.x && a.min.y <= b.max.y && b.min.y <= a.max.y &&
           a.min.z <= b.max.z && b.min.z <= a.max.z;
}

static inline vec3s box_nearest_point(Box box, vec3s point)
{
    return glms_vec3_minv(glms_vec3_maxv(point, box.min), box.max);
}

#endif
