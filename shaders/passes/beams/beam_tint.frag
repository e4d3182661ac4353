// The colour that all the blended surfaces on a coarse ray keep, as a product. Alpha is blended to
// its maximum, which leaves 1 - the depth key of the nearest that has a hue.
#include "passes/beams/occluder.glsl"

layout(location = 0) out vec4 o_kept;

void main()
{
    vec4 occluder = read_occluder();
    bool has_hue = distance(occluder.rgb, occluder.gbr) > 0.004;
    o_kept = vec4(occluder.rgb, has_hue ? 1.0 - occluder.a : 0.0);
}
