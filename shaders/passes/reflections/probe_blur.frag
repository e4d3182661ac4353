// One level of a probe, blurred from the level before it. Taps cross from face to face.
#include "common/constants.glsl"
#include "reflections/probe_atlas.glsl"

// c_settings is the probe, the level, and its side in texels.

layout(location = 0) out vec4 o_texel;

void main()
{
    load_constants();
    float side = c_settings.z, face = floor(gl_FragCoord.x / side);
    vec2 place = (2.0 * (gl_FragCoord.xy - vec2(face * side, 0.0)) - side) / (side - 1.0);
    vec3 middle = normalize(cube_position(CubePoint(int(face), place, 1.0)));
    // Both faces along an edge find the same axes there, and so the same texel.
    vec3 across = gobo_unit(cross(middle, vec3(0.36, 0.8, 0.48))), up = cross(middle, across);
    float reach = 2.4 / side; // radians, for a standard deviation of a texel in all
    o_texel = vec4(0.0);
    for (int i = 0; i < 9; i++) {
        vec2 tap = vec2(i % 3, i / 3) - 1.0, weights = 0.5 - 0.25 * abs(tap);
        vec3 direction = middle + (across * tap.x + up * tap.y) * reach;
        o_texel += probe_level(c_settings.x, cube_point(direction), c_settings.y - 1.0) * (weights.x * weights.y);
    }
}
