/* Four floats at once: SSE2 where there is that, and otherwise loops that compilers vectorise. */
#ifndef GOBO_BOUNCE_FLOAT4_H
#define GOBO_BOUNCE_FLOAT4_H

#include "base/vector.h"

#if defined(__SSE2__) || defined(_M_X64)
#include <emmintrin.h>

typedef __m128 Float4;

#define FLOAT4_OPERATION(name, intrinsic, expression)                                              \
    static inline Float4 name(Float4 a, Float4 b)                                                  \
    {                                                                                              \
        return intrinsic(a, b);                                                                    \
    }

static inline Float4 load4(const float values[4])
{
    return _mm_loadu_ps(values);
}

static inline void store4(float values[4], Float4 from)
{
    _mm_storeu_ps(values, from);
}

static inline Float4 splat4(float value)
{
    return _mm_set1_ps(value);
}

static inline Float4 sqrt4(Float4 a)
{
    return _mm_sqrt_ps(a);
}

/* A bit for each lane where a <= b. */
static inline unsigned lanes_at_most(Float4 a, Float4 b)
{
    return (unsigned)_mm_movemask_ps(_mm_cmple_ps(a, b));
}
#else
typedef struct Float4 {
    float lanes[4];
} Float4;

#define FLOAT4_OPERATION(name, intrinsic, expression)                                              \
    static inline Float4 name(Float4 a, Float4 b)                                                  \
    {                                                                                              \
        for (int i = 0; i < 4; i++) {                                                              \
            float x = a.lanes[i], y = b.lanes[i];                                                  \
            a.lanes[i] = (expression);                                                             \
        }                                                                                          \
        return a;                                                                                  \
    }

static inline Float4 load4(const float values[4])
{
    return (Float4){{values[0], values[1], values[2], values[3]}};
}

static inline void store4(float values[4], Float4 from)
{
    for (int i = 0; i < 4; i++)
        values[i] = from.lanes[i];
}

static inline Float4 splat4(float value)
{
    return (Float4){{value, value, value, value}};
}

static inline Float4 sqrt4(Float4 a)
{
    return (Float4){{sqrtf(a.lanes[0]), sqrtf(a.lanes[1]), sqrtf(a.lanes[2]), sqrtf(a.lanes[3])}};
}

static inline unsigned lanes_at_most(Float4 a, Float4 b)
{
    unsigned lanes = 0;
    for (int i = 0; i < 4; i++)
        lanes |= (unsigned)(a.lanes[i] <= b.lanes[i]) << i;
    return lanes;
}
#endif

FLOAT4_OPERATION(add4, _mm_add_ps, x + y)
FLOAT4_OPERATION(subtract4, _mm_sub_ps, x - y)
FLOAT4_OPERATION(multiply4, _mm_mul_ps, (x) * (y))
FLOAT4_OPERATION(min4, _mm_min_ps, min_of(x, y))
FLOAT4_OPERATION(max4, _mm_max_ps, max_of(x, y))

/* sum += a x weight */
static inline void accumulate4(float sum[4], Float4 a, float weight)
{
    store4(sum, add4(load4(sum), multiply4(a, splat4(weight))));
}

#endif
