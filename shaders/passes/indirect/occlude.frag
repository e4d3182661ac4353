// Ambient occlusion as a factor, for when the HDR target holds nothing but indirect light.
#include "light/occlusion.glsl"

uniform sampler2D u_depth;

layout(location = 0) out vec4 o_kept;

void main()
{
    load_constants();
    float window_depth = GOBO_FETCH(u_depth, ivec2(gl_FragCoord.xy)).r;
    float open = screen_occlusion(gl_FragCoord.xy, view_depth(gl_FragCoord.xy, window_depth));
    o_kept = vec4(vec3(window_depth == c_far_depth ? 1.0 : open), 0.0);
}
