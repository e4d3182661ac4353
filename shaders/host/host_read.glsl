// GOBO_GLSL_READ_GBUFFER: what a host's post-processing includes to read the G-buffer.
#include "common/gbuffer_layout.glsl"

vec3 gobo_read_position(sampler2D depth, ivec2 pixel)
{
    vec4 position =
        gobo_frame.unproject * vec4(vec2(pixel) + 0.5, texelFetch(depth, pixel, 0).r, 1.0);
    return gobo_frame.origin + position.xyz / position.w;
}
