// It passes only where its depth is the scene's, so a cut-out needs no mask here.
#include "common/motion.glsl"

in vec4 v_before;

layout(location = 0) out vec2 o_motion;

void main()
{
    o_motion = motion_since(v_before, gobo_frame.jitter);
}
