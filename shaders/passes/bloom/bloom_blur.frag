// One level of the bloom's pyramid from another, twice or half its size, by four bilinear taps.
#include "common/constants.glsl"
// c_settings: the source's width and height, its texels for each of these, and the share of the result

uniform sampler2D u_source;

layout(location = 0) out vec4 o_light;

void main()
{
    // With these the filter down is 1 3 3 1, and the filter up is all but round.
    const float REACH_DOWN = 0.75, REACH_UP = 0.5;
    load_constants();
    float reach = c_settings.z > 1.0 ? REACH_DOWN : REACH_UP;
    // Clamping mirrors the picture, as no tap is more than a texel outside it.
    vec4 taps = clamp(gl_FragCoord.xyxy * c_settings.z + vec4(-reach, -reach, reach, reach), vec4(0.5),
                      c_settings.xyxy - 0.5) / vec2(textureSize(u_source, 0)).xyxy;
    vec3 sum = textureLod(u_source, taps.xy, 0.0).rgb + textureLod(u_source, taps.zy, 0.0).rgb +
               textureLod(u_source, taps.xw, 0.0).rgb + textureLod(u_source, taps.zw, 0.0).rgb;
    o_light = vec4(0.25 * sum, 1.0) * c_settings.w;
}
