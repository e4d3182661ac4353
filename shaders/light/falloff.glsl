// The curves of gobo_falloff. Ranking has them on the CPU too, as gobo__falloff().
#include "light/light_record.glsl"

// Takes the inverse curves to 0 at the range. `q` is (distance / range)^2.
float range_window(float q)
{
    return square(1.0 - square(min(q, 1.0)));
}

float falloff(Traits traits, float distance_squared, float inverse_range_squared)
{
    float q = min(distance_squared * inverse_range_squared, 1.0);
    float window = range_window(q);
    if (has(traits, TRAIT_INVERSE_LINEAR))
        return window * inversesqrt(max(distance_squared, 0.0001));
    if (has(traits, TRAIT_SOFT_FALLOFF))
        return saturate((1.0 - q) / 0.36) / (1.0 + 25.0 * q);
    if (has(traits, TRAIT_RANGE_SQUARED))
        return square(1.0 - sqrt(q));
    if (has(traits, TRAIT_NO_FALLOFF))
        return q < 1.0 ? 1.0 : 0.0;
    return window / max(distance_squared, 0.0001);
}
