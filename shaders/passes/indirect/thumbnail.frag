// A small copy of an image, as the bits of floats. Settings: the level to read, the taps along each
// side of a texel, its first row in the target, and whether the image is upside down.
#include "common/constants.glsl"
#include "common/srgb.glsl"
#include "layouts/bounce.h"

#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
uniform samplerCube u_cookie;

// A cube is copied through an octahedral map: this gives the direction of a place in that.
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

// x is 1 if the image is sRGB, plus 2 if alpha is not averaged; y is its gobo_cookie_channel; zw is
// the copy's size.
uniform vec4 u_color;

layout(location = 0) out uvec4 o_bits;

#include <gobo/lights.h>

void main()
{
    load_constants();
    int taps = clamp(int(c_settings.y), 1, 8), channel = int(u_color.y);
    float number = floor(gl_FragCoord.x) + float(THUMBNAIL_SIDE) * (floor(gl_FragCoord.y) - c_settings.z);
    float row = floor((number + 0.5) / u_color.z);
    vec2 corner = vec2(number - row * u_color.z, row);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < taps * taps; i++) {
        vec2 place = corner + (vec2(i % taps, i / taps) + 0.5) / float(taps);
        vec4 texel = textureLod(u_cookie, source_place(place / u_color.zw), c_settings.x);
        texel.rgb = (int(u_color.x) & 1) != 0 ? decode_srgb(texel.rgb) : texel.rgb;
        texel.rgb = channel == GOBO_CHANNEL_ALPHA  ? texel.aaa
                    : channel == GOBO_CHANNEL_RGBA ? texel.rgb * texel.a
                                                   : texel.rgb;
        sum += texel;
    }
    sum /= float(taps * taps);
    // Each texel looks at another part of its square, so that no regular pattern is missed.
    vec2 anywhere = corner + 0.1 + 0.8 * fract(number * vec2(0.7548777, 0.5698403));
    if (u_color.x >= 2.0)
        sum.a = textureLod(u_cookie, source_place(anywhere / u_color.zw), 0.0).a;
    o_bits = floatBitsToUint(sum);
}
