// A sky as it was given: a panorama or a cube.
#include "common/srgb.glsl"
#include "common/variant.glsl"

#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
uniform samplerCube u_cookie;
#else
uniform sampler2D u_cookie;
#endif

vec3 sky_along(vec3 ray)
{
#if WITH_TRAIT(TRAIT_CUBE_COOKIE)
    vec3 sky = textureLod(u_cookie, ray, 0.0).rgb;
    // A host's cube map may hold anything.
    sky = mix(vec3(0.0), min(sky, GOBO_HALF_MAX), greaterThan(sky, vec3(0.0)));
    return WITH_TRAIT(TRAIT_SRGB_COOKIE) ? decode_srgb(sky) : sky;
#else
    float around = angle_of(vec2(-ray.z, ray.x));
    float down = atan(length(ray.xz), ray.y);
    return textureLod(u_cookie, vec2(0.5 + around / (2.0 * PI), down / PI), 0.0).rgb;
#endif
}
