// Screen-space ambient occlusion is kept at a lower resolution. A texel is a view depth's float,
// with its last 9 bits given to the share that is hidden.
#include "common/rays.glsl"

uniform usampler2D u_occlusion;

uint pack_occlusion(float depth, float hidden)
{
    return floatBitsToUint(depth) & ~511u | uint(int(saturate(hidden) * 511.0 + 0.5));
}

// A texel's view depth, and the share of light that is hidden there.
vec2 occlusion_texel(vec2 texel)
{
    uint word = GOBO_FETCH(u_occlusion, ivec2(clamp(texel, vec2(0.0), c_occlusion_last))).x;
    return vec2(uintBitsToFloat(word & ~511u), float(int(word & 511u)) * (1.0 / 511.0));
}

// Metres from one texel to the next.
float occlusion_spacing(float depth)
{
    return length(ray_spacing(1, depth)) * c_occlusion_scale;
}

// Bilateral upsampling: a texel of another surface counts for next to nothing.
float screen_occlusion(vec2 pixel, float depth)
{
#ifdef OCCLUSION
    float scale = c_occlusion_scale;
    vec2 place = (pixel - floor(0.5 * scale) - 0.5) / scale, low = floor(place), part = place - low;
    vec2 a = occlusion_texel(low), b = occlusion_texel(low + vec2(1.0, 0.0));
    vec2 c = occlusion_texel(low + vec2(0.0, 1.0)), d = occlusion_texel(low + 1.0);
    vec4 apart = 1.0 + min(abs(vec4(a.x, b.x, c.x, d.x) - depth) / (2.0 * occlusion_spacing(depth)), 1e4);
    vec4 weights = (vec4(1.0 - part.x, part.x, 1.0 - part.x, part.x) *
                        vec4(1.0 - part.y, 1.0 - part.y, part.y, part.y) + 0.001) / (apart * apart * apart);
    // A pixel with no texel of its own surface, as on a wire, is left unoccluded.
    return saturate(1.0 - dot(weights, vec4(a.y, b.y, c.y, d.y)) / (dot(weights, vec4(1.0)) + 1e-5));
#else
    return 1.0;
#endif
}
