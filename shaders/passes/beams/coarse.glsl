// Beams are drawn at a lower resolution. Each coarse pixel stands for one fine one.
#include "common/rays.glsl"

// c_settings: fine pixels along a coarse one, steps along a ray, and metres that a sun's beam
// reaches

ivec2 fine_pixel(ivec2 coarse)
{
    int scale = int(c_settings.x);
    return min(coarse * scale + scale / 2, ivec2(c_size) - 1);
}

ivec2 last_coarse_pixel()
{
    return ivec2((c_size - 0.5) / c_settings.x);
}

// Coarse pixels cover a little more than the view, and sample just off their centres.
vec4 on_coarse_target(vec4 clip)
{
    float scale = c_settings.x;
    vec2 covered = (floor((c_size - 0.5) / scale) + 1.0) * scale;
    float off_centre = floor(0.5 * scale) + 0.5 - 0.5 * scale;
    clip.xy = ((clip.xy + clip.w) * c_size - 2.0 * off_centre * clip.w) / covered - clip.w;
    return clip;
}

// Window depth from 1 / a view depth, for the test that spares a beam the pixels which hide all of
// it.
float coarse_window_depth(float inverse_depth)
{
    const float NEAREST = 0.02; // metres
    return saturate(1.0 - NEAREST * inverse_depth);
}

// A view depth as a logarithm from 0 to 1, so that any target can hold it.
float depth_key(float depth)
{
    return saturate(log2(1.0 + abs(depth)) / 16.0);
}

float depth_of_key(float key)
{
    return exp2(16.0 * key) - 1.0;
}
