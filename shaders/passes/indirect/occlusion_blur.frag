// The mean of the nine slices around a texel, less those of other surfaces.
#include "light/occlusion.glsl"

layout(location = 0) out uint o_occlusion;

// Their shares and their number. On a steep slope, they are apart by as much either way.
vec2 opposite_pair(vec2 texel, vec2 offset, float depth, float tolerance)
{
    vec2 one = occlusion_texel(texel + offset), other = occlusion_texel(texel - offset);
    vec2 apart = vec2(one.x, other.x) - depth;
    bool sloping = abs(apart.x + apart.y) < tolerance;
    vec2 counts = sloping ? vec2(1.0) : vec2(lessThan(abs(apart), vec2(tolerance)));
    return vec2(dot(counts, vec2(one.y, other.y)), counts.x + counts.y);
}

void main()
{
    load_constants();
    vec2 texel = floor(gl_FragCoord.xy), own = occlusion_texel(texel);
    float tolerance = 8.0 * occlusion_spacing(min(own.x, 1e15));
    vec2 sum = vec2(own.y, 1.0) + opposite_pair(texel, vec2(1.0, 0.0), own.x, tolerance) +
               opposite_pair(texel, vec2(0.0, 1.0), own.x, tolerance) +
               opposite_pair(texel, vec2(1.0, 1.0), own.x, tolerance) +
               opposite_pair(texel, vec2(1.0, -1.0), own.x, tolerance);
    o_occlusion = pack_occlusion(own.x, sum.x / sum.y);
}
