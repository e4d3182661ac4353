// The light that passes a cookie. Its texels come from the atlas or from a bound texture, and
// either include also gives ies_profile().
#include "common/srgb.glsl"
#include "light/cookie_place.glsl"

#ifdef LIGHT_GRID
#include "light/atlas_images.glsl"
#else
#include "light/bound_images.glsl"
#endif

vec3 cookie_color(Traits traits, vec4 texel)
{
    if (has(traits, TRAIT_SRGB_COOKIE))
        texel.rgb = decode_srgb(texel.rgb);
    if (has(traits, TRAIT_ALPHA_COOKIE))
        return texel.aaa;
    return has(traits, TRAIT_RGBA_COOKIE) ? texel.rgb * texel.a : texel.rgb;
}

vec3 cookie(Light light, vec3 local, mat2x3 footprint)
{
    return cookie_color(light.traits, cookie_texel(light, local, footprint));
}
