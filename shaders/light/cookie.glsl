// Cookies and IES profiles. `local` is a position along the light's right, up and forward axes,
// and `footprint` how it changes from one pixel to the next.
#include "light/cube.glsl"
#include "light/light_record.glsl"

#ifdef COOKIE_CUBE
uniform samplerCube u_cookie;
#else
uniform sampler2D u_cookie;
#endif
uniform sampler2D u_ies;

#if defined(COOKIE_CUBE)

#define CookiePlace vec3

vec3 cookie_place(Light light, vec3 local)
{
    return local;
}

#else

#define CookiePlace vec2

vec2 cookie_place(Light light, vec3 local)
{
#if defined(LIGHT_DIRECTIONAL)
    vec2 place = local.xy;
#elif defined(LIGHT_POINT)
    vec2 place = cube_point(local).place;
#else
    vec2 place = local.xy / max(local.z, 1e-12);
#endif
    return place * light.cookie.xy + light.cookie.zw;
}

#endif

// How far a step moves across the image, or across a cube's face, in image widths and heights.
vec3 cookie_change(Light light, vec3 local, vec3 change)
{
#if defined(LIGHT_DIRECTIONAL)
    return vec3(change.xy * light.cookie.xy, 0.0);
#elif defined(LIGHT_POINT)
    vec3 size = abs(local);
    vec2 axis = size.x >= max(size.y, size.z) ? vec2(local.x, change.x)
                : size.y >= size.z            ? vec2(local.y, change.y)
                                              : vec2(local.z, change.z);
    float inverse = 1.0 / axis.x;
    return (change - local * (axis.y * inverse)) * (0.5 * inverse);
#else
    float inverse = 1.0 / local.z;
    return vec3((change.xy - local.xy * (change.z * inverse)) * inverse * light.cookie.xy, 0.0);
#endif
}

vec4 cookie_texel(Light light, vec3 local, mat2x3 footprint)
{
    CookiePlace place = cookie_place(light, local);
    vec3 along_x = cookie_change(light, local, footprint[0]);
    vec3 along_y = cookie_change(light, local, footprint[1]);
#if defined(COOKIE_ANISOTROPIC) && defined(COOKIE_CUBE)
    return textureGrad(u_cookie, place, footprint[0], footprint[1]);
#elif defined(COOKIE_ANISOTROPIC) && !defined(LIGHT_POINT)
    return textureGrad(u_cookie, place, along_x.xy, along_y.xy);
#elif defined(COOKIE_MIPMAP)
    vec3 texels = vec3(textureSize(u_cookie, 0).xyx);
    along_x *= texels;
    along_y *= texels;
    float widest = max(dot(along_x, along_x), dot(along_y, along_y));
    return textureLod(u_cookie, place, widest > 1.0 ? 0.5 * log2(widest) : 0.0);
#else
    return textureLod(u_cookie, place, 0.0);
#endif
}

vec3 cookie(Light light, vec3 local, mat2x3 footprint)
{
    vec4 texel = cookie_texel(light, local, footprint);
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
