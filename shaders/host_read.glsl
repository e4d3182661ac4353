// GOBO_GLSL_READ_GBUFFER: what a host's post-processing includes to read the G-buffer.
#include "gbuffer_layout.glsl"

vec3 gobo_read_position(sampler2D depth, ivec2 pixel)
{
    return gobo_frame.origin + gobo_unproject(vec2(pixel) + 0.5, texelFetch(depth, pixel, 0).r);
}
