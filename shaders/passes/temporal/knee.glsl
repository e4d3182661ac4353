// Samples are blended with their brightness compressed, so that the result is about the mean of
// what a tone map makes of them. That loses light, which bloom needs: with KEEPS_ENERGY, alpha is the
// true mean of the peak channel. Otherwise only an overlay has an alpha.
#include "passes/temporal/constants.glsl"

float peak(vec4 color)
{
    return max(color.r, max(color.g, color.b));
}

vec4 with_alpha(vec3 light, float alpha)
{
#ifdef OVERLAY
    return vec4(light, saturate(alpha));
#elif WITH_TRAIT(KEEPS_ENERGY)
    return vec4(light, clamp(alpha, 0.0, GOBO_HALF_MAX));
#else
    return vec4(light, 1.0);
#endif
}

vec4 compressed(vec4 color)
{
    return vec4(color.rgb * (1.0 / (1.0 + peak(color) * temporal().inverse_knee)), color.a);
}

vec4 expanded(vec4 color)
{
    float room = max(1.0 - peak(color) * temporal().inverse_knee, 1e-5);
    return vec4(min(color.rgb * (1.0 / room), GOBO_HALF_MAX), color.a);
}
