// A cube's light as the bits of floats, for the CPU to project onto SH. The setting is the mip
// level.
#include "passes/sky/face.glsl"

uniform samplerCube u_cookie;

layout(location = 0) out uvec4 o_bits;

void main()
{
    o_bits = floatBitsToUint(textureLod(u_cookie, face_direction(vec2(0.0)), u_face[0].w));
}
