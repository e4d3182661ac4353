// Starts a layer of beams with no light, and with the depth of the scene.
#include "passes/beams/beam_depth.glsl"

layout(location = 0) out vec4 o_beams;

void main()
{
    load_constants();
    float depth = scene_depth(fine_pixel(ivec2(gl_FragCoord.xy)));
    o_beams = vec4(vec3(0.0), depth_key(depth));
    gl_FragDepth = coarse_window_depth(1.0 / max(depth, 1e-6));
}
