// Each pixel's view depth as the bytes of a float, since OpenGL ES cannot read a depth buffer back.
#include "common/rays.glsl"

uniform sampler2D u_depth;

layout(location = 0) out vec4 o_bytes;

void main()
{
    const uint INFINITE = 0x7F800000u;
    load_constants();
    float window_depth = GOBO_FETCH(u_depth, ivec2(gl_FragCoord.xy)).r;
    uint bits = window_depth == c_far_depth ? INFINITE : floatBitsToUint(view_depth(gl_FragCoord.xy, window_depth));
    o_bytes = vec4((uvec4(bits) >> uvec4(0u, 8u, 16u, 24u)) & 255u) / 255.0;
}
