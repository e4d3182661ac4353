// A small copy of an image, as the bits of floats. Settings: the level to read, the taps along each
// side of a texel, its first row in the target, and whether the image is upside down.
#include "common/constants.glsl"
#include "common/srgb.glsl"
#include "layouts/bounce.h"

#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
uniform samplerCube u_cookie;

// An octahedron, folded up.
vec3 source_place(vec2 place)
{
    vec2 folded = 2.0 * place - 1.0;
    float z = 1.0 - abs(folded.x) - abs(folded.y);
    return vec3(z < 0.0 ? (1.0 - abs(folded.yx)) * sign(folded) : folded, z);
}
#else
uniform sampler2D u_cookie;

vec2 source_place(vec2 place)
{
    return vec2(place.x, c_settings.w > 0.0 ? 1.0 - place.y : place.y);
}
#endif

uniform vec4 u_color; // whether it is sRGB, and its gobo_cookie_channel

layout(location = 0) out uvec4 o_bits;

#include <gobo/gobo.h>

void main()
{
    load_constants();
    int taps = clamp(int(c_settings.y), 1, 8), channel = int(u_color.y);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps * taps; i++) {
        vec2 place = floor(gl_FragCoord.xy) - vec2(0.0, c_settings.z) +
                     (vec2(i % taps, i / taps) + 0.5) / float(taps);
        vec4 texel = textureLod(u_cookie, source_place(place / float(THUMBNAIL_SIDE)), c_settings.x);
        texel.rgb = u_color.x > 0.0 ? decode_srgb(texel.rgb) : texel.rgb;
        texel.rgb = channel == GOBO_CHANNEL_ALPHA  ? texel.aaa
                    : channel == GOBO_CHANNEL_RGBA ? texel.rgb * texel.a
                                                   : texel.rgb;
        sum += texel;
    }
    o_bits = floatBitsToUint(sum / float(taps * taps));
}
