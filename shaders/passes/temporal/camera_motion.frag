// The motion vectors of a world that stands still, the sky included.
#include "common/motion.glsl"
#include "passes/temporal/constants.glsl"

uniform sampler2D u_depth;

layout(location = 0) out vec2 o_motion;

void main()
{
    load_temporal_constants();
    float depth = GOBO_FETCH(u_depth, ivec2(gl_FragCoord.xy)).r;
    vec4 position = c_unproject * vec4(gl_FragCoord.xy, depth, 1.0);
    // In perspective the sky is at infinity, and only turns.
    position.w = depth == c_far_depth && c_eye.w > 0.0 ? 0.0 : position.w;
    o_motion = motion_since(c_reproject * position, c_jitter);
}
