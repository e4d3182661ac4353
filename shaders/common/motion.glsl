// A fragment's motion vector, in pixels.
#include "common/frame.glsl"

// `before` is this fragment's point in the last frame, through FrameBlock.reproject. What was
// behind the camera has come from out of view.
vec2 motion_since(vec4 before, vec2 jitter)
{
    const float FARTHEST = 32768.0;
    vec2 motion = gl_FragCoord.xy - jitter - before.xy / before.w;
    return before.w > 0.0 ? clamp(motion, -FARTHEST, FARTHEST) : vec2(FARTHEST);
}
