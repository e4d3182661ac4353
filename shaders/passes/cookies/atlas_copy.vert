#include "passes/cookies/atlas_copy.glsl"

void main()
{
    AtlasCopy copy = AtlasCopy_AT(u_atlas_copy, 0);
    int face = gl_InstanceID / int(copy.levels), level = gl_InstanceID % int(copy.levels);
    v_face_and_level = ivec2(face, level);
    v_rect = vec4(atlas_rect(ivec2(copy.size), ivec2(copy.face_step), face, level));
    v_rect.xy += copy.corner;
    vec2 side = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 corner = v_rect.xy + side * v_rect.zw + (2.0 * side - 1.0) * float(ATLAS_BORDER);
    gl_Position = vec4(2.0 * corner / copy.atlas_size - 1.0, 0.0, 1.0);
}
