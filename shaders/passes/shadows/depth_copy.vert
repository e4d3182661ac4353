// One rectangle of depths for each instance: see engine/passes/shadow_copies.c.
#include "common/variant.glsl"

uniform usampler2D u_source; // a TexelCopy in each texel
uniform vec4 u_settings;     // the target's size, the first copy, and a Leg of shadow_copies.c

flat out vec2 v_to_source;

vec2 unpack_pair(uint word)
{
    return vec2(word & 0xffffu, word >> 16u);
}

void main()
{
    int index = int(u_settings.z) + gl_InstanceID;
    uvec4 copy = texelFetch(u_source, ivec2(index % COPIES_IN_ROW, index / COPIES_IN_ROW), 0);
    uvec2 ends = uvec2(u_settings.w == 0.0 ? copy.w : copy.x, u_settings.w == 1.0 ? copy.w : copy.y);
    vec2 side = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    vec2 corner = unpack_pair(ends.y) + side * unpack_pair(copy.z);
    v_to_source = unpack_pair(ends.x) - unpack_pair(ends.y);
    gl_Position = vec4(2.0 * corner / u_settings.xy - 1.0, 0.0, 1.0);
}
