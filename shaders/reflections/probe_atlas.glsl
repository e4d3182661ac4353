// Reads the atlas of reflection probes, as layouts/reflections.h has it.
#include "common/frame.glsl"
#include "layouts/reflections.h"
#include "light/cube.glsl"

uniform sampler2D u_probes;

vec2 probe_place(float probe, CubePoint point, float level)
{
    float side = float(PROBE_SIDE) * exp2(-level);
    vec2 corner = level > 0.0 ? vec2(float(PROBE_COLUMNS) - 12.0 * side, float(PROBE_SIDE)) : vec2(0.0);
    return corner + vec2(float(point.face) * side, probe * float(PROBE_ROWS)) +
           0.5 * (point.place * (side - 1.0) + side);
}

vec4 probe_texel(float probe, CubePoint point, float level)
{
    return textureLod(u_probes, probe_place(probe, point, level) * gobo_frame.probe_texel.xy, 0.0);
}

vec4 unfiltered_texel(float probe, CubePoint point, float level)
{
    return texelFetch(u_probes, ivec2(probe_place(probe, point, level)), 0);
}

// An offset's depth over the depth that the probe sees that way: under 1 in front of the surface.
float probe_depth_ratio(float probe, vec3 offset)
{
    CubePoint point = cube_point(offset);
    return probe_texel(probe, point, 0.0).a * point.forward;
}

float unfiltered_depth_ratio(float probe, vec3 offset)
{
    CubePoint point = cube_point(offset);
    return unfiltered_texel(probe, point, 0.0).a * point.forward;
}

// One level of a probe: its light times its cover, and in alpha that cover.
vec4 probe_level(float probe, CubePoint point, float level)
{
    vec4 texel = probe_texel(probe, point, level);
    return level > 0.0 ? texel : texel.a > 0.0 ? vec4(texel.rgb, 1.0) : vec4(0.0);
}

// A probe's light and cover, blurred by a standard deviation of `blur` radians.
vec4 probe_light(float probe, vec3 direction, float blur)
{
    CubePoint point = cube_point(direction);
    float texels = blur * (0.5 * float(PROBE_SIDE));
    float level = min(texels < 2.0 ? 0.5 * texels : log2(texels), float(PROBE_LEVELS) - 1.001);
    // A loop, since llvmpipe runs all of a branch that is not taken, and such a body only once.
    vec4 sum = vec4(0.0);
    float taken = floor(level);
    do
        sum += probe_level(probe, point, taken) * (1.0 - abs(level - taken));
    while (taken++ < level);
    return sum;
}
