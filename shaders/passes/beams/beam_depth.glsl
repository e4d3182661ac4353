// Beams are marched at a lower resolution. Each coarse pixel stands for one fine one, and keeps
// that one's depth in alpha so that filtering can stop at silhouettes.
#include "common/rays.glsl"

uniform sampler2D u_depth;
// c_settings: fine pixels in a coarse one, steps, haze / 4 pi, reach of the sun's beam

ivec2 fine_pixel(ivec2 coarse)
{
    int scale = int(c_settings.x);
    return min(coarse * scale + scale / 2, ivec2(c_size) - 1);
}

ivec2 last_coarse_pixel()
{
    return ivec2((c_size - 0.5) / c_settings.x);
}

// View depth, finite even under an infinite projection.
float scene_depth(ivec2 pixel)
{
    vec4 position = c_unproject * vec4(vec2(pixel) + 0.5, texelFetch(u_depth, pixel, 0).r, 1.0);
    return position.w > 1e-9 ? dot(position.xyz, c_forward) / position.w : 1e9;
}

// Logarithmic, and from 0 to 1 so that any target can hold it.
float depth_key(float depth)
{
    return saturate(log2(1.0 + abs(depth)) / 16.0);
}

// Near 1 on one surface, and near 0 across a silhouette.
float likeness(float key, float other)
{
    return 1.0 / (1.0 + square(square((key - other) * 100.0)));
}
