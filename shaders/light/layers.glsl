// The layers of the PBR model, from the bottom up: multiple scattering, translucency, sheen (Estevez
// and Kulla's distribution, with Neubelt and Pettineo's visibility) and a clearcoat. Points, area
// lights and the surroundings each find what the lobes reflect, and stack_layers() weighs them all.
#include "light/brdf.glsl"
#include "light/reflectance.glsl"

// What each lobe would reflect if it were white and alone.
struct Lobes {
    Reflection base;
    vec3 behind; // matte light that falls on the other side, as a factor of albedo
    vec3 sheen, coat;
};

Lobes base_lobe(Reflection base)
{
    return Lobes(base, vec3(0.0), vec3(0.0), vec3(0.0));
}

bool is_translucent(GoboSurface surface)
{
    return WITH_LAYER(HAS_TRANSLUCENCY) && SHADING == GOBO_SHADING_PBR && surface.translucency > 0.0;
}

bool is_coated(GoboSurface surface)
{
    return WITH_LAYER(HAS_CLEARCOAT) && SHADING == GOBO_SHADING_PBR && surface.clearcoat > 0.0;
}

// The clearcoat as a surface of its own: a white metal, since coat_share() has its Fresnel term.
GoboSurface coat_of(GoboSurface surface)
{
    GoboSurface coat = gobo_default_surface();
    coat.normal = surface.clearcoat_normal == vec3(0.0) ? surface.normal : surface.clearcoat_normal;
    coat.gloss = surface.clearcoat_gloss;
    coat.metallic = 1.0;
    return coat;
}

float coat_share(GoboSurface surface, vec3 to_eye)
{
#if WITH_LAYER(HAS_CLEARCOAT)
    return surface.clearcoat * schlick(vec3(0.04), 1.0, dot(coat_of(surface).normal, to_eye)).x;
#else
    return 0.0;
#endif
}

float sheen_alpha(GoboSurface surface)
{
    return max(square(1.0 - surface.sheen_gloss), 0.02);
}

// Less its factor of N.L. Both cosines are from 0 to 1.
float sheen_lobe(GoboSurface surface, vec3 to_light, vec3 to_eye, float n_l, float n_v)
{
    float sharpness = 1.0 / sheen_alpha(surface);
    float sine2 = 1.0 - square(dot(surface.normal, gobo_unit(to_light + to_eye)));
    return (2.0 + sharpness) * pow(max(sine2, 1e-9), 0.5 * sharpness) /
           (8.0 * PI * max(n_l + n_v - n_l * n_v, 1e-4));
}

// The share of the base's light that gets out through the sheen and the coat.
float uncovered(GoboSurface surface, vec3 to_eye)
{
    float kept = 1.0 - coat_share(surface, to_eye);
#if WITH_LAYER(HAS_SHEEN)
    float brightest = max(surface.sheen.r, max(surface.sheen.g, surface.sheen.b));
    float n_v = saturate(dot(surface.normal, to_eye));
    kept *= saturate(1.0 - brightest * sheen_reflectance(n_v, sheen_alpha(surface)));
#endif
    return kept;
}

// Takes the translucent share from the front's matte light, and adds that of the light behind.
Reflection through_surface(GoboSurface surface, Reflection front, vec3 behind)
{
#if WITH_LAYER(HAS_TRANSLUCENCY)
    float share = SHADING == GOBO_SHADING_PBR ? surface.translucency : 0.0;
    vec4 color = surface.translucency_color;
    return Reflection(mix(front.diffuse, behind * (1.0 - color.a), share),
                      front.specular + behind * color.rgb * (color.a * share));
#else
    return front;
#endif
}

// `again` is 1 / R - 1, as scattered_again() has it.
Reflection stack_layers(GoboSurface surface, vec3 to_eye, Lobes lobes, float again)
{
    if (SHADING != GOBO_SHADING_PBR)
        return lobes.base;
    if (SCATTERS_AGAIN)
        lobes.base.specular *= 1.0 + mirroring_of(surface).head_on * again;
    Reflection sum =
        times(through_surface(surface, lobes.base, lobes.behind), vec3(uncovered(surface, to_eye)));
    sum.specular += mix(lobes.sheen * surface.sheen, lobes.coat, coat_share(surface, to_eye));
    return sum;
}

Reflection stack_layers(GoboSurface surface, vec3 to_eye, Lobes lobes)
{
    float n_v = saturate(dot(surface.normal, to_eye));
    return stack_layers(surface, to_eye, lobes, scattered_again(n_v, 1.0 - surface.gloss));
}

// As reflect_light(), with the light on either side.
Reflection reflect_layers(GoboSurface surface, vec3 to_light, vec3 to_eye, float size)
{
    float cosine = dot(surface.normal, to_light), n_l = facing_light(cosine, size);
    Lobes lobes =
        base_lobe(times(reflect_light(surface, to_light, to_eye, n_l, size), vec3(n_l > 0.0)));
#if WITH_LAYER(HAS_TRANSLUCENCY)
    lobes.behind = vec3(facing_light(-cosine, size) * matte_reflectance(surface.metallic));
#endif
#if WITH_LAYER(HAS_SHEEN)
    float n_v = saturate(dot(surface.normal, to_eye));
    lobes.sheen = vec3(sheen_lobe(surface, to_light, to_eye, n_l, n_v) * n_l);
#endif
#if WITH_LAYER(HAS_CLEARCOAT)
    GoboSurface coat = coat_of(surface);
    float on_coat = facing_light(dot(coat.normal, to_light), size);
    lobes.coat = reflect_physically(coat, to_light, to_eye, on_coat, size).specular;
#endif
    return stack_layers(surface, to_eye, lobes);
}
