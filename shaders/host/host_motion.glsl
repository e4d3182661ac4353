// GOBO_GLSL_MOTION: what a host's fragment shader includes to say how its surface has moved.
#include "common/motion.glsl"

layout(location = 0) out vec2 gobo_out_motion;

void gobo_write_motion(vec3 before)
{
    gobo_out_motion = motion_since(gobo_frame.reproject * vec4(before, 1.0), gobo_frame.jitter);
}
