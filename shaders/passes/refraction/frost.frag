// A level of that pyramid from the one before. u_color is the source's rectangle, and a fragment
// lies at twice its own place plus c_settings.xy in the source.
#include "common/constants.glsl"
#include "common/four_taps.glsl"

uniform sampler2D u_source;
uniform vec4 u_color;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    o_light = four_taps(u_source, 2.0 * gl_FragCoord.xy + c_settings.xy, REACH_DOWN, u_color);
}
