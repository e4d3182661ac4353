// What one light delivers to a point: colour x falloff x cone x cookie x profile x shadow.
// Deferred lights, forward lights, vertex-lit materials and beams all come through here.
#include "light/cookie.glsl"
#include "light/falloff.glsl"
#include "light/shadow.glsl"

// The cheap part, which tells whether the rest is worth its texture reads.
struct Arrival {
    vec3 to_light;
    vec3 local;
    float strength; // falloff x cone
};

vec3 in_light_axes(Light light, vec3 vector)
{
    return vec3(dot(vector, light.right), dot(vector, light.up), dot(vector, light.forward));
}

Arrival arrive(Light light, vec3 position)
{
    vec3 offset = position - light.position;
    vec3 local = in_light_axes(light, offset);
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return Arrival(-light.forward, local, 1.0);
    float distance_squared = dot(offset, offset);
    float inverse_distance = inversesqrt(max(distance_squared, 1e-30));
    float strength = falloff(light.traits, distance_squared, light.inverse_range_squared);
    if (has(light.traits, TRAIT_SPOT))
        strength *=
            square(saturate((local.z * inverse_distance - light.cone_cosine) * light.cone_scale));
    if (has(light.traits, TRAIT_PROJECTOR)) {
        vec2 edge = abs(local.xy * light.cookie.xy);
        strength = max(edge.x, edge.y) < 0.5 * local.z ? strength : 0.0;
    }
    return Arrival(offset * -inverse_distance, local, strength);
}

// `normal` and `footprint` are in world axes.
vec3 deliver(Light light, Arrival arrival, vec3 normal, mat2x3 footprint)
{
    vec3 delivered = light.color * arrival.strength;
    mat2x3 change = mat2x3(in_light_axes(light, footprint[0]), in_light_axes(light, footprint[1]));
    if (has(light.traits, ANY_COOKIE))
        delivered *= cookie(light, arrival.local, change);
    if (has(light.traits, TRAIT_PROFILE))
        delivered *= ies_profile(light, arrival.local);
    if (has(light.traits, ANY_SHADOW))
        delivered *= shadow(light, arrival.local, in_light_axes(light, normal));
    return delivered;
}
