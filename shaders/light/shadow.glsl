// How much of a light a point sees. Positions and normals are along the light's axes.
#include "light/shadow_maps.glsl"
#if defined(SIZED_LIGHTS) && !defined(IN_HAZE)
#define PCSS
#include "light/pcss.glsl"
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

float cascade_shadow(Light light, Cascade cascade, vec3 local, vec3 normal)
{
    const vec3 SUNWARD = vec3(0.0, 0.0, -1.0);
    vec3 lifted = lift(local, normal, SUNWARD, cascade.bias);
#ifdef PCSS
    if (has(light.traits, ANY_RADIUS))
        return mix(1.0, pcss(light, cascade, lifted, normal, SUNWARD, cascade.bias),
                   cascade.block.w);
#endif
    return mix(1.0, filter_shadow(in_cascade(cascade, lifted)), cascade.block.w);
}

// In haze, `stretch` is the piece of the ray that the point stands for.
float sun_shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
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
        return 1.0;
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
    float lit = last > finest ? 0.0 : rim;
    for (int i = finest; i <= last; i++)
        lit += (i > finest ? rim : 1.0 - rim) *
               cascade_shadow(light, cascade_of(light, i), local, normal);
    return lit;
#endif
}

float lamp_shadow(Light light, vec3 local, vec3 normal)
{
    float distance = length(local), texel = light.shadow_lens.w * distance;
    vec3 to_light = -local / max(distance, 1e-12);
    vec3 lifted = lift(local, normal, to_light, texel);
#ifdef PCSS
    if (has(light.traits, ANY_SIZE)) {
        Cascade none = unpack_Cascade(vec4(0.0), vec4(1.0), vec4(0.0), vec4(0.0));
        return mix(1.0, pcss(light, none, lifted, normal, to_light, texel),
                   light.shadow_block.w);
    }
#endif
    return mix(1.0, filter_shadow(in_lamp_map(light, lifted)), light.shadow_block.w);
}

float shadow(Light light, vec3 local, vec3 normal, vec3 stretch)
{
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return sun_shadow(light, local, normal, stretch);
    return lamp_shadow(light, local, normal);
}
