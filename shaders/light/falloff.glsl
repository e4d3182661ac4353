// The twin of gobo__falloff(). `kind` is a gobo_falloff: a constant, except for vertex lights.
#include "common/variant.glsl"

#if defined(FALLOFF_INVERSE_LINEAR)
const int FALLOFF = 1;
#elif defined(FALLOFF_SOFT)
const int FALLOFF = 2;
#elif defined(FALLOFF_RANGE_SQUARED)
const int FALLOFF = 3;
#elif defined(FALLOFF_NONE)
const int FALLOFF = 4;
#else
const int FALLOFF = 0;
#endif

float falloff(int kind, float distance_squared, float inverse_range_squared)
{
    float q = min(distance_squared * inverse_range_squared, 1.0);
    float window = square(1.0 - q * q);
    if (kind == 0)
        return window / max(distance_squared, 0.0001);
    if (kind == 1)
        return window * inversesqrt(max(distance_squared, 0.0001));
    if (kind == 2)
        return saturate((1.0 - q) / 0.36) / (1.0 + 25.0 * q);
    if (kind == 3)
        return square(1.0 - sqrt(q));
    return q < 1.0 ? 1.0 : 0.0;
}
