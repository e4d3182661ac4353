// The HDR image may hold anything: a sum of lights may have overflowed, which SwiftShader makes
// NaN, and a host's shader or texture may have put NaN or negative light there.

// Clamps light from 0 to `most`, and turns NaN into `for_nan`. Comparisons are all that every
// driver does alike for NaN.
vec3 sound_light(vec3 texel, float most, float for_nan)
{
    vec3 light = mix(vec3(for_nan), vec3(0.0), lessThanEqual(texel, vec3(0.0)));
    return mix(light, min(texel, most), greaterThan(texel, vec3(0.0)));
}
