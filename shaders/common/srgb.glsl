// The sRGB curve.
#include "common/frame.glsl"

// 1.055 x^(1 / 2.4) - 0.055 as a polynomial in x^(1 / 4): within 0.03 of an 8-bit step.
vec3 encode_srgb(vec3 linear)
{
    vec3 t = sqrt(sqrt(linear));
    vec3 curve = (-0.065538 + 0.203104 * t) + t * t * (1.104426 + t * (0.073506 * t - 0.315498));
    return mix(curve, 12.92 * linear, lessThanEqual(linear, vec3(0.0031308)));
}

vec3 decode_srgb(vec3 encoded)
{
    vec3 curve = pow((encoded + 0.055) / 1.055, vec3(2.4));
    return mix(curve, encoded / 12.92, lessThanEqual(encoded, vec3(0.04045)));
}
