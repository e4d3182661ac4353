// Cookies and IES profiles, from the textures that are bound for one kind of light.
#include "light/cookie_place.glsl"

#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
uniform samplerCube u_cookie;
#else
uniform sampler2D u_cookie;
#endif
uniform sampler2D u_ies;

vec4 cookie_texel(Light light, vec3 local, mat2x3 footprint)
{
#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
    vec3 place = local;
    // Apple's GPUs take the gradients as lying in the face already.
    float ahead = max(abs(local.x), max(abs(local.y), abs(local.z)));
    if (has(light.traits, TRAIT_ANISOTROPIC))
        return textureGrad(u_cookie, place / ahead, 2.0 * cookie_change(light, local, footprint[0]),
                           2.0 * cookie_change(light, local, footprint[1]));
#else
    vec2 place = cookie_place(light, local);
    if (has(light.traits, TRAIT_ANISOTROPIC) && !has(light.traits, TRAIT_POINT))
        return textureGrad(u_cookie, place, cookie_change(light, local, footprint[0]).xy,
                           cookie_change(light, local, footprint[1]).xy);
#endif
    if (!has(light.traits, TRAIT_MIPMAP))
        return textureLod(u_cookie, place, 0.0);
    vec2 spread = cookie_spread(light, local, footprint, vec2(textureSize(u_cookie, 0)));
    return textureLod(u_cookie, place, mip_level(max(spread.x, spread.y)));
}

// A gate's taps read each of its two wheels at one mip level.
#ifdef SPOT_OPTICS
struct WheelImage {
    float level;
};

vec2 first_size(Light light)
{
    return vec2(textureSize(u_cookie, 0));
}

WheelImage first_image(Light light, float level)
{
    return WheelImage(level);
}

vec4 first_texel(WheelImage image, vec2 place)
{
    return textureLod(u_cookie, place, image.level);
}

#if WITH_TRAIT(TRAIT_SECOND_COOKIE)
uniform sampler2D u_second_cookie;

vec2 second_size(Wheels wheels)
{
    return vec2(textureSize(u_second_cookie, 0));
}

WheelImage second_image(Wheels wheels, float level)
{
    return WheelImage(level);
}

vec4 second_texel(WheelImage image, vec2 place)
{
    return textureLod(u_second_cookie, place, image.level);
}
#endif
#endif

float ies_profile(Light light, vec3 local)
{
    return textureLod(u_ies, profile_place(local, float(textureSize(u_ies, 0).x)), 0.0).r;
}
