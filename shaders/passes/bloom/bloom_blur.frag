// One level of the bloom's pyramid from another, twice or half its size, by four bilinear taps.
#include "common/constants.glsl"
#include "common/four_taps.glsl"
// c_settings: the source's width and height, its texels for each of these, and the share of the result

uniform sampler2D u_source;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    float reach = c_settings.z > 1.0 ? REACH_DOWN : REACH_UP;
    vec4 mean = four_taps(u_source, gl_FragCoord.xy * c_settings.z, reach, vec4(0.0, 0.0, c_settings.xy));
    o_light = vec4(mean.rgb, 1.0) * c_settings.w;
}
