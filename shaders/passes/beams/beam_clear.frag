#include "passes/beams/beam_depth.glsl"

layout(location = 0) out vec4 o_beams;

void main()
{
    load_constants();
    o_beams = vec4(vec3(0.0), depth_key(scene_depth(fine_pixel(ivec2(gl_FragCoord.xy)))));
}
