// How much of a light a point sees. Positions and normals are along the light's axes.
#include "light/shadow_maps.glsl"
#if defined(SIZED_LIGHTS) && !defined(IN_HAZE)
#define PCSS
#include "light/pcss.glsl"
#endif
#ifdef TINTED_SHADOWS
#include "light/tints.glsl"
#endif

// 0 at the cascade's centre and 1 at its edge, or where a penumbra would pass that into the next.
float cascade_extent(Light light, int index, vec3 local)
{
    Cascade cascade = cascade_of(light, index);
    vec2 place = abs(local.xy * cascade.scale + cascade.offset);
#ifdef PCSS
    place += cascade.margin;
#endif
    return max(place.x, place.y);
}

// Through one map or cube. `texel` is in metres, and `cascade` is a directional light's.
vec3 map_shadow(Light light, Cascade cascade, vec3 local, vec3 normal, vec3 to_light, float texel)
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
    return passed * filter_shadow(in_map(light, cascade, lifted));
}

vec3 cascade_shadow(Light light, Cascade cascade, vec3 local, vec3 normal)
{
    const vec3 SUNWARD = vec3(0.0, 0.0, -1.0);
    light.traits.certain |= TRAIT_DIRECTIONAL;
    return mix(vec3(1.0), map_shadow(light, cascade, local, normal, SUNWARD, cascade.bias),
               cascade.block.w);
}

// In haze, `stretch` is the piece of the ray that the point stands for.
vec3 sun_shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
    const float BLEND = 0.1; // the rim where a cascade gives way to the next
    int finest = CASCADES;
    float extent = 0.0;
    for (int i = CASCADES - 1; i >= 0; i--) {
        float here = cascade_extent(light, i, local);
        finest = here < 1.0 ? i : finest;
        extent = here < 1.0 ? here : extent;
    }
    if (finest == CASCADES)
        return vec3(1.0);
#ifdef IN_HAZE
    Cascade cascade = cascade_of(light, finest);
    return (cascade_shadow(light, cascade, local, normal) +
            cascade_shadow(light, cascade, local - stretch / 3.0, normal) +
            cascade_shadow(light, cascade, local + stretch / 3.0, normal)) / 3.0;
#else
    // Past the rim is the next cascade, or else full light. A loop, since llvmpipe skips no branch.
    float rim = saturate((extent - (1.0 - BLEND)) / BLEND);
    int next = min(finest + 1, CASCADES - 1);
    int last = rim > 0.0 && cascade_extent(light, next, local) < 1.0 ? next : finest;
    vec3 lit = vec3(last > finest ? 0.0 : rim);
    for (int i = finest; i <= last; i++)
        lit += (i > finest ? rim : 1.0 - rim) *
               cascade_shadow(light, cascade_of(light, i), local, normal);
    return lit;
#endif
}

vec3 lamp_shadow(Light light, vec3 local, vec3 normal)
{
    float distance = length(local), texel = light.shadow_lens.w * distance;
    Cascade none = unpack_Cascade(vec4(0.0), vec4(1.0), vec4(0.0), vec4(0.0));
    light.traits.possible &= ~TRAIT_DIRECTIONAL;
    vec3 passed = map_shadow(light, none, local, normal, -local / max(distance, 1e-12), texel);
    return mix(vec3(1.0), passed, light.shadow_block.w);
}

vec3 shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return sun_shadow(light, local, normal, stretch);
    return lamp_shadow(light, local, normal);
}
