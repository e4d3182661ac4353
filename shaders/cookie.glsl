// Cookies and IES profiles. `local` is a position along the light's right, up and forward axes,
// and `footprint` how it changes from one pixel to the next.
#include "cube.glsl"
#include "light_record.glsl"

#ifdef COOKIE_CUBE
uniform samplerCube u_cookie;
#else
uniform sampler2D u_cookie;
#endif
uniform vec4 u_cookie_texels; // width and height of level 0
uniform sampler2D u_ies;

// Where a flat cookie is read, before its offset: -0.5 to 0.5 inside a spot's image.
vec2 cookie_place(Light light, vec3 local)
{
#ifdef LIGHT_DIRECTIONAL
    return local.xy * light.cookie.xy;
#else
    return local.xy * light.cookie.xy / max(local.z, 1e-12);
#endif
}

// The square of how many texels a step covers.
float texels_crossed(Light light, vec3 local, vec3 change)
{
#if defined(LIGHT_DIRECTIONAL)
    vec2 texels = change.xy * light.cookie.xy * u_cookie_texels.xy;
#elif defined(LIGHT_POINT)
    vec3 size = abs(local);
    vec2 axis = size.x >= max(size.y, size.z) ? vec2(local.x, change.x)
                : size.y >= size.z            ? vec2(local.y, change.y)
                                              : vec2(local.z, change.z);
    float inverse = 1.0 / axis.x;
    vec3 texels = (change - local * (axis.y * inverse)) * (inverse * 0.5 * u_cookie_texels.x);
#else
    float inverse = 1.0 / local.z;
    vec2 texels = (change.xy - local.xy * (change.z * inverse)) * inverse * light.cookie.xy *
                  u_cookie_texels.xy;
#endif
    return dot(texels, texels);
}

float cookie_level(Light light, vec3 local, mat2x3 footprint)
{
#ifdef COOKIE_MIPMAP
    float widest = max(texels_crossed(light, local, footprint[0]),
                       texels_crossed(light, local, footprint[1]));
    return widest > 1.0 ? 0.5 * log2(widest) : 0.0;
#else
    return 0.0;
#endif
}

vec3 cookie(Light light, vec3 local, mat2x3 footprint)
{
#if defined(COOKIE_CUBE)
    vec3 place = local;
#elif defined(LIGHT_POINT)
    vec2 place = cube_point(local).place * light.cookie.xy + light.cookie.zw;
#else
    vec2 place = cookie_place(light, local) + light.cookie.zw;
#endif
    vec4 texel = textureLod(u_cookie, place, cookie_level(light, local, footprint));
#if defined(COOKIE_ALPHA)
    return texel.aaa;
#elif defined(COOKIE_RGBA)
    return texel.rgb * texel.a;
#else
    return texel.rgb;
#endif
}

// The table's layout is described in engine/light/ies.h.
float ies_profile(vec3 local)
{
    float from_axis = atan(length(local.xy) + 1e-20, local.z);
    float around = atan(local.y, local.x == 0.0 ? 1e-20 : local.x);
    float width = float(textureSize(u_ies, 0).x);
    float column = sqrt(max(from_axis, 0.0) / PI) * (width - 1.0) + 0.5;
    return textureLod(u_ies, vec2(column / width, around / (2.0 * PI)), 0.0).r;
}
