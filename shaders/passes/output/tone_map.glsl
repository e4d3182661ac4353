// From linear light to a display's 0 to 1.
#include "common/srgb.glsl"
#include "common/variant.glsl"

// Khronos PBR Neutral: colours below the knee are kept, less the 4% that Fresnel adds.
vec3 neutral(vec3 color)
{
    const float KNEE = 0.76;
    const float DESATURATION = 0.15;
    float darkest = min(min(color.r, color.g), min(color.b, 0.08));
    color -= darkest - 6.25 * darkest * darkest;
    float peak = max(max(color.r, color.g), max(color.b, KNEE));
    // The new peak is 1 - (1 - KNEE)^2 / spread. Multiplying through leaves one division.
    float spread = peak + 1.0 - 2.0 * KNEE;
    float new_peak = spread - square(1.0 - KNEE);
    float wash = DESATURATION * (peak * spread - new_peak);
    return (color * spread + wash * peak) * (new_peak / (peak * spread * (wash + spread)));
}

// Stephen Hill's fit of the ACES reference and sRGB output transforms.
vec3 aces(vec3 color)
{
    const mat3 TO_ACES =
        mat3(0.59719, 0.07600, 0.02840, 0.35458, 0.90834, 0.13383, 0.04823, 0.01566, 0.83777);
    const mat3 TO_SRGB =
        mat3(1.60475, -0.10208, -0.00327, -0.53108, 1.10813, -0.07276, -0.07367, -0.00605, 1.07602);
    vec3 v = TO_ACES * color;
    return TO_SRGB *
           ((v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.4329510) + 0.238081));
}

vec3 tone_map(vec3 color)
{
#if defined(TONE_NEUTRAL)
    color = neutral(color);
#elif defined(TONE_ACES)
    color = aces(color);
#endif
    return clamp(color, 0.0, 1.0);
}

// Just under half a step of 8 bits either way: bands go, and black and white stay exact.
// The pattern is the R2 sequence.
float dither(vec2 pixel)
{
    return (fract(dot(pixel, vec2(0.75487767, 0.56984029))) - 0.5) * (0.98 / 255.0);
}
