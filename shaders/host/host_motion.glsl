// GOBO_GLSL_MOTION: what a host's fragment shader includes to say how its surface has moved.
#include "common/motion.glsl"

void gobo_write_motion(vec3 before)
{
    write_motion(gobo_frame.reproject * vec4(before, 1.0), gobo_frame.jitter);
}
