// Adds one face of a blended surface to the map that outlines.glsl reads.
// c_settings: x is what the face counts for.
#include "common/constants.glsl"
#include "common/motion.glsl"

in vec4 v_before;

layout(location = 0) out vec4 o_face;

void main()
{
    const float FARTHEST = 512.0; // pixels, so that a sum of many fits a half float
    load_constants();
    vec2 motion = clamp(motion_since(v_before, gobo_frame.jitter), -FARTHEST, FARTHEST);
    o_face = vec4(motion, 1.0, 0.0) * c_settings.x;
}
