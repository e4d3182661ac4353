// The depth of the opaque scene, for the host's shaders.
#include "common/frame.glsl"

uniform sampler2D u_scene_depth;

ivec2 scene_texel(vec2 pixel)
{
    return clamp(ivec2(pixel), ivec2(0), ivec2(gobo_frame.size) - 1);
}

float gobo_view_depth(vec3 position)
{
    return dot(position, gobo_frame.forward);
}

// Where nothing was drawn: on the far plane, or very far away if there is none.
vec3 gobo_scene_position(vec2 pixel)
{
    ivec2 texel = scene_texel(pixel);
    float depth = texelFetch(u_scene_depth, texel, 0).r;
    vec4 position = gobo_frame.unproject * vec4(vec2(texel) + 0.5, depth, 1.0);
    return position.xyz / max(position.w, 1e-9);
}

float gobo_scene_depth(vec2 pixel)
{
    return gobo_view_depth(gobo_scene_position(pixel));
}
