// Image-based lighting by the split sum: what a PBR surface reflects of its sky and ambient light.
#include "common/constants.glsl"
#include "light/bounce.glsl"
#include "light/brdf.glsl"
#include "light/reflectance.glsl"

// A host's shader asks for it, and then follows the frame.
#if defined(GOBO_REFLECTIONS) && !defined(GOBO_VARIANT)
#define REFLECTIONS
#define SKY_MAP
#define REFLECTING gobo_frame.reflections
#else
#define REFLECTING true
#endif

#ifdef SKY_MAP
uniform samplerCube u_reflected;
#endif

struct Surroundings {
    vec3 ambient;         // irradiance / pi along the normal
    Reflection reflected; // its `diffuse` is the factor of albedo x that
};

// Where the lobe points. A rough one leans from the mirror's direction toward the normal.
vec3 lobe_direction(GoboSurface surface, vec3 to_eye)
{
    vec3 mirrored = reflect(-to_eye, surface.normal);
    return gobo_unit(mix(mirrored, surface.normal, square(1.0 - surface.gloss)));
}

// `own` is as bounce_at() takes it.
Bounced bounce_on(GoboSurface surface, vec3 position, vec3 lobe, float own)
{
#ifdef REFLECTIONS
    return bounce_at(position, surface.normal, surface.normal, REFLECTING ? lobe : vec3(0.0), own);
#else
    return bounce_at(position, surface.normal, surface.normal, vec3(0.0), own);
#endif
}

// `ambient` is that along the lobe, which is all there is to reflect with no sky. `sky` is its turn
// and intensity, and the even light beside it.
Reflection reflect_surroundings(GoboSurface surface, vec3 to_eye, vec3 lobe, vec3 ambient,
                                vec4 sky[2], Bounced bounced)
{
#ifdef REFLECTIONS
    float roughness = 1.0 - surface.gloss;
    vec3 radiance = ambient;
#ifdef SKY_MAP
    float sharpness = square(roughness) * exp2(float(ROUGHEST_LEVEL - 1));
    float level = sharpness < 1.0 ? sharpness : log2(sharpness) + 1.0;
    vec3 prefiltered = textureLod(u_reflected, into_sky(lobe, sky[0].xy), level).rgb;
    radiance = sky[0].z > 0.0 ? prefiltered * sky[0].z + sky[1].rgb : ambient;
#endif
    radiance = reflect_bounce(bounced, surface.normal, lobe, radiance);
    vec3 shares = reflectance(saturate(dot(surface.normal, to_eye)), roughness);
    vec3 head_on = mix(vec3(0.04), surface.albedo, surface.metallic);
    if (REFLECTING)
        return Reflection((1.0 - head_on) * (shares.z * (1.0 - surface.metallic)),
                          radiance * mix(shares.yyy, shares.xxx, head_on));
#endif
    return Reflection(vec3(1.0), vec3(0.0));
}

// By the frame's block.
Surroundings frame_surroundings(GoboSurface surface, vec3 position, vec3 to_eye, bool bounces)
{
    vec3 lobe = lobe_direction(surface, to_eye);
    Bounced bounced = bounce_on(surface, position, lobe, bounces ? FRAME_AMBIENT_ROWS[0].w : 1.0);
    return Surroundings(with_bounce(bounced, gobo_irradiance(FRAME_AMBIENT_ROWS, surface.normal)),
                        reflect_surroundings(surface, to_eye, lobe, gobo_irradiance(FRAME_AMBIENT_ROWS, lobe),
                                             gobo_frame.sky, bounced));
}
