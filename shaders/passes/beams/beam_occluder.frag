// Where along each coarse ray blended surfaces stop light. Blending them far to near leaves how
// much they stop in alpha, and the first three moments of its depth key beside that.
#include "passes/beams/occluder.glsl"

layout(location = 0) out vec4 o_moments;

void main()
{
    vec4 occluder = read_occluder();
    float key = occluder.a, alpha = 1.0 - dot(occluder.rgb, vec3(1.0 / 3.0));
    o_moments = vec4(key, key * key, key * key * key, 1.0) * alpha;
}
