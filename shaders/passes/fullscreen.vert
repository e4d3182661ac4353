// One triangle over the viewport, at the far plane.
#include "common/constants.glsl"

void main()
{
    load_constants();
    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;
    gl_Position = vec4(corner, gobo_frame.far_clip, 1.0);
}
