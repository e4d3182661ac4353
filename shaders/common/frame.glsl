// What every shader knows of the frame. Hosts include this too, so its names have a prefix.
#ifdef GL_ES
precision highp float;
precision highp int;
precision highp sampler2D;
precision highp usampler2D;
#endif

#include "layouts/frame.h"

const float GOBO_HALF_MAX = 65504.0;

layout(std140) uniform GoboFrame {
    FrameBlock_FIELDS
} gobo_frame;

// What a surface that faces a sky's sun gains from it. See Surroundings.
vec3 sky_sun_light(vec4 sh[9])
{
    return vec3(sh[4].w, sh[5].w, sh[6].w);
}

// Irradiance / pi from nine spherical harmonics, and from the sun that they leave out.
vec3 gobo_irradiance(vec4 sh[9], vec3 n)
{
    vec4 sum = sh[0] + sh[1] * n.y + sh[2] * n.z + sh[3] * n.x + sh[4] * (n.x * n.y) +
               sh[5] * (n.y * n.z) + sh[6] * (3.0 * n.z * n.z - 1.0) + sh[7] * (n.x * n.z) +
               sh[8] * (n.x * n.x - n.y * n.y);
    float sunward = dot(vec3(sh[1].w, sh[2].w, sh[3].w), n);
    return max(sum.rgb, 0.0) + sky_sun_light(sh) * max(sunward, 0.0);
}

// Never NaN, even for a zero vector.
vec3 gobo_unit(vec3 vector)
{
    return vector * inversesqrt(max(dot(vector, vector), 1e-30));
}

// A texel of a texture with one level and nearest filters. Mesa's software driver looks up the
// level of a texelFetch again for every pixel, and samples faster, unless the texture is RGBA8.
#ifdef ON_SOFTWARE
#define GOBO_FETCH(image, texel) textureLod(image, (vec2(texel) + 0.5) * (1.0 / vec2(textureSize(image, 0))), 0.0)
#else
#define GOBO_FETCH(image, texel) texelFetch(image, texel, 0)
#endif
