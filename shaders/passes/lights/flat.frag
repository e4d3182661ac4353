// One colour, for wireframes and for counting overdraw.
#include "common/variant.glsl"

uniform vec4 u_color;

layout(location = 0) out vec4 o_color;

void main()
{
    o_color = u_color;
}
