// Takes out the faint mottle that the blur leaves, with one wide step of an a-trous filter. Texels
// count in opposite pairs, which leaves a gradient as it is, and a pair that differs by more than
// noise could is real detail, which is left alone.
#include "light/occlusion.glsl"

layout(location = 0) out uint o_occlusion;

const float STRIDE = 3.0;     // texels
const float MOST_NOISE = 0.1; // a share of the light

// The pair's difference from this texel times its weight, and the weight.
vec2 opposite_pair(vec2 texel, vec2 offset, vec2 own, float tolerance)
{
    vec2 apart = 0.5 * (occlusion_texel(texel + offset) + occlusion_texel(texel - offset)) - own;
    float weight = abs(apart.x) < tolerance ? 2.0 * saturate(1.0 - abs(apart.y) / MOST_NOISE) : 0.0;
    return vec2(apart.y, 1.0) * weight;
}

void main()
{
    load_constants();
    vec2 texel = floor(gl_FragCoord.xy), own = occlusion_texel(texel);
    float tolerance = 2.0 * STRIDE * occlusion_spacing(min(own.x, 1e15));
    vec2 sum = opposite_pair(texel, vec2(STRIDE, 0.0), own, tolerance) +
               opposite_pair(texel, vec2(0.0, STRIDE), own, tolerance) +
               opposite_pair(texel, vec2(STRIDE, STRIDE), own, tolerance) +
               opposite_pair(texel, vec2(STRIDE, -STRIDE), own, tolerance);
    o_occlusion = pack_occlusion(own.x, own.y + sum.x / (sum.y + 1.5));
}
