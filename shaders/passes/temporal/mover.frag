// It passes only where its depth is the scene's, so a cut-out needs no mask here.
#include "common/motion.glsl"

in vec4 v_before;

void main()
{
    write_motion(v_before, gobo_frame.jitter);
}
