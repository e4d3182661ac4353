// From linear light to a display's 0 to 1.
#include "common/srgb.glsl"
#include "common/variant.glsl"
#include "layouts/output.h"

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

// Troy Sobotka's AgX. The primaries are drawn a fifth of the way to white, so that any colour ends
// at white; each channel then takes an S-curve over 16.5 stops, and the primaries are let out again.
vec3 agx(vec3 color)
{
    const float KEPT = 0.8;
    const vec3 TO_WHITE = vec3(0.0424, 0.0784, 0.0792);
    const float STOPS = 16.5, BELOW_GREY = 10.0 / STOPS, SLOPE = 2.0, TOE = 3.0, SHOULDER = 3.25;
    vec3 inset = max(KEPT * color + dot(color, TO_WHITE), 1e-9);
    vec3 line = SLOPE * clamp(log2(inset / 0.18) / STOPS, -BELOW_GREY, 1.0 - BELOW_GREY);
    // Each half of the curve is line / (1 + bend |line|^power)^(1 / power), and ends at a half.
    float toe_bend = pow(0.5, -TOE) - pow(SLOPE * BELOW_GREY, -TOE);
    float shoulder_bend = pow(0.5, -SHOULDER) - pow(SLOPE * (1.0 - BELOW_GREY), -SHOULDER);
    vec3 above = step(0.0, line), power = mix(vec3(TOE), vec3(SHOULDER), above);
    vec3 bend = mix(vec3(toe_bend), vec3(shoulder_bend), above);
    vec3 encoded = 0.5 + line * pow(1.0 + bend * pow(abs(line) + 1e-9, power), -1.0 / power);
    return pow(max((encoded - dot(encoded, TO_WHITE)) / KEPT, 1e-9), vec3(2.2));
}

vec3 tone_map(vec3 color)
{
#if WITH_TRAIT(OUTPUT_NEUTRAL)
    color = neutral(color);
#elif WITH_TRAIT(OUTPUT_ACES)
    color = aces(color);
#elif WITH_TRAIT(OUTPUT_AGX)
    color = agx(color);
#endif
    return clamp(color, 0.0, 1.0);
}

// Just under half a step of 8 bits either way: bands go, and black and white stay exact.
// The pattern is the R2 sequence.
float dither(vec2 pixel)
{
    return (fract(dot(pixel, vec2(0.75487767, 0.56984029))) - 0.5) * (0.98 / 255.0);
}
