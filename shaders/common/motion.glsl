// The output of whatever draws motion vectors.
#include "common/frame.glsl"

layout(location = 0) out vec2 gobo_out_motion;

// `before` is this fragment's point in the last frame, through FrameBlock.reproject. What was
// behind the camera has come from out of view.
void write_motion(vec4 before, vec2 jitter)
{
    const float FARTHEST = 32768.0; // pixels
    vec2 motion = gl_FragCoord.xy - jitter - before.xy / before.w;
    gobo_out_motion = before.w > 0.0 ? clamp(motion, -FARTHEST, FARTHEST) : vec2(FARTHEST);
}
