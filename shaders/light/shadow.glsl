// How much of a light a point sees. Positions and normals are along the light's axes.
#include "light/shadow_maps.glsl"
#if defined(SIZED_LIGHTS) && !defined(IN_HAZE)
#define PCSS
#include "light/pcss.glsl"
#endif
#ifdef IN_HAZE
#include "light/haze_shadow.glsl"
#endif
#ifdef TINTED_SHADOWS
#include "light/tints.glsl"
#endif

// 0 at the cascade's centre and 1 at its edge, or where a penumbra would pass that into the next.
float cascade_extent(Light light, int index, vec3 local)
{
    Cascade cascade = cascade_of(light, index);
    vec2 place = abs(as_drawn(cascade, local).xy * cascade.scale + cascade.offset);
#ifdef PCSS
    place += cascade.margin;
#endif
    return max(place.x, place.y);
}

// The light that gets past the casters of one map or cube. `texel` is in metres, and `cascade` is a
// directional light's.
vec3 map_shadow(Light light, Cascade cascade, vec3 local, vec3 normal, vec3 to_light, float texel,
                vec3 stretch)
{
    vec3 lifted = lift(local, normal, to_light, texel), passed = vec3(1.0);
    vec3 lifted_more = lift(local, normal, to_light, 2.0 * texel); // a tint's texels are larger
#ifdef PCSS
    if (has(light.traits, ANY_SIZE)) {
        Penumbra penumbra = penumbra_at(light, cascade, lifted, normal, to_light, texel);
        passed *= pcss(light, cascade, penumbra);
#ifdef TINTED_SHADOWS
        penumbra.local = lifted_more;
        if (has(light.traits, TRAIT_TINT))
            passed *= soft_tint(light, cascade, penumbra);
#endif
        return passed;
    }
#endif
#ifdef TINTED_SHADOWS
    if (has(light.traits, TRAIT_TINT))
        passed = filter_tint(in_map(light, cascade, lifted_more));
#endif
#ifdef IN_HAZE
    return passed * haze_shadow(light, cascade, local, to_light * texel, stretch);
#else
    return passed * filter_shadow(in_map(light, cascade, lifted));
#endif
}

// One map or cube, or two cascades where one gives way to the next.
struct ShadowMaps {
    int first, last; // none if the first is past the last
    float rim;       // the share of the second; or of full light, where there is none
};

ShadowMaps cascades_at(Light light, vec3 local)
{
    const float BLEND = 0.1; // the rim where a cascade gives way to the next
    int finest = CASCADES;
    float extent = 0.0;
    for (int i = CASCADES - 1; i >= 0; i--) {
        float here = cascade_extent(light, i, local);
        finest = here < 1.0 ? i : finest;
        extent = here < 1.0 ? here : extent;
    }
    float rim = saturate((extent - (1.0 - BLEND)) / BLEND);
    int next = min(finest + 1, CASCADES - 1);
    bool blends = rim > 0.0 && cascade_extent(light, next, local) < 1.0;
    if (finest == CASCADES)
        return ShadowMaps(1, 0, 1.0);
    return ShadowMaps(finest, blends ? next : finest, rim);
}

// `index` is a directional light's cascade.
vec3 one_shadow(Light light, int index, vec3 local, vec3 normal, vec3 stretch)
{
    float distance = length(local), texel = light.shadow_lens.w * distance;
    Cascade cascade = unpack_Cascade(vec4(0.0), vec4(1.0), vec4(0.0), vec4(0.0));
    vec3 to_light = -local / max(distance, 1e-12);
    float strength = light.shadow_block.w;
    if (has(light.traits, TRAIT_DIRECTIONAL)) {
        cascade = cascade_of(light, index);
        local = as_drawn(cascade, local);
        to_light = vec3(0.0, 0.0, -1.0), texel = cascade.bias, strength = cascade.block.w;
    }
    return mix(vec3(1.0), map_shadow(light, cascade, local, normal, to_light, texel, stretch), strength);
}

#ifdef IN_HAZE
// The width of a shadow map's texel at a point, in metres; or 0, where a sun's shadow does not
// reach.
float shadow_texel_at(Light light, vec3 local, float distance)
{
    if (!has(light.traits, TRAIT_DIRECTIONAL))
        return light.shadow_lens.w * distance;
    ShadowMaps maps = cascades_at(light, local);
    return maps.first > maps.last ? 0.0 : cascade_of(light, maps.first).bias;
}
#endif

// In haze, `stretch` is the piece of the ray that the point stands for.
vec3 shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
#if !WITH_TRAIT(TRAIT_DIRECTIONAL)
    return one_shadow(light, 0, local, normal, stretch);
#else
    ShadowMaps maps = ShadowMaps(0, 0, 0.0);
    if (has(light.traits, TRAIT_DIRECTIONAL))
        maps = cascades_at(light, local);
#ifdef IN_HAZE
    if (maps.first > maps.last)
        return vec3(1.0);
    return one_shadow(light, maps.first, local, normal, stretch);
#else
    // A loop, since llvmpipe skips no branch.
    vec3 lit = vec3(maps.last > maps.first ? 0.0 : maps.rim);
    for (int i = maps.first; i <= maps.last; i++)
        lit += (i > maps.first ? maps.rim : 1.0 - maps.rim) *
               one_shadow(light, i, local, normal, stretch);
    return lit;
#endif
#endif
}
