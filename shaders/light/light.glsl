// What one light delivers to a point: colour x falloff x cone x gate x profile x shadow.
// Deferred lights, forward lights, vertex-lit materials and beams all come through here.
#include "light/falloff.glsl"
#include "light/gate.glsl"
#include "light/shadow.glsl"

// The cheap part, which tells whether the rest is worth its texture reads.
struct Arrival {
    vec3 to_light;
    vec3 local;
    float strength; // falloff x cone
};

// How much space a point stands for, in world axes.
struct Extent {
    mat2x3 footprint; // to the next pixel in x and in y
    float slack;      // metres that it may lie under its surface
    vec3 face;        // the normal of its triangle, which a penumbra must follow; or zero
};

// From two steps over a surface. It is on the side that `normal` is, and leans to that by `doubt`.
vec3 face_normal(vec3 along_x, vec3 along_y, vec3 normal, float doubt)
{
    vec3 face = cross(gobo_unit(along_x), gobo_unit(along_y));
    return gobo_unit((dot(face, normal) < 0.0 ? -face : face) + normal * doubt);
}

vec3 in_light_axes(Light light, vec3 vector)
{
    return vec3(dot(vector, light.right), dot(vector, light.up), dot(vector, light.forward));
}

// Falloff x cone, of any light but a directional one.
float strength_at(Light light, vec3 local, float distance_squared)
{
    float strength = falloff(light.traits, distance_squared, light.inverse_range_squared);
    if (has(light.traits, TRAIT_SPOT)) {
        vec3 chord = local * inversesqrt(max(distance_squared, 1e-30)) - vec3(0.0, 0.0, 1.0);
        float versine = 0.5 * dot(chord, chord); // 1 - cos would cancel in a narrow cone
        strength *= square(saturate((light.cone_versine - versine) * light.cone_scale));
    }
    if (has(light.traits, TRAIT_PROJECTOR)) {
        vec2 edge = abs(local.xy * light.cookie.xy);
        strength = max(edge.x, edge.y) < 0.5 * local.z ? strength : 0.0;
    }
    if (has(light.traits, TRAIT_AREA)) { // as a disc of its area, so that it is finite close up
        float disc = half_size(light).x * half_size(light).y * (4.0 / PI);
        strength *= max(local.z, 0.0) * sqrt(distance_squared) / (distance_squared + disc);
    }
    return strength;
}

Arrival arrive(Light light, vec3 position)
{
    vec3 offset = position - light.position;
    vec3 local = in_light_axes(light, offset);
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return Arrival(-light.forward, local, 1.0);
    float distance_squared = dot(offset, offset);
    return Arrival(offset * -inversesqrt(max(distance_squared, 1e-30)), local,
                   strength_at(light, local, distance_squared));
}

// Where a cookie is read, and how widely.
struct CookieLookup {
    vec3 local;
    mat2x3 footprint;
};

// An area light's picture blurs with distance.
CookieLookup cookie_lookup(Light light, Arrival arrival, Extent extent)
{
    mat2x3 change = mat2x3(in_light_axes(light, extent.footprint[0]),
                           in_light_axes(light, extent.footprint[1])) * c_texture_footprint;
    return CookieLookup(arrival.local,
                        has(light.traits, TRAIT_AREA) ? mat2x3(2.0 * arrival.local.z) : change);
}

// WebGL checks the texture of every sampler that a shader names, so in these three a dead branch
// will not do.
vec3 through_cookie(Light light, CookieLookup lookup)
{
    vec3 passed = vec3(1.0);
#ifdef SPOT_OPTICS
    if (has_gate(light))
        passed = through_gate(light, lookup.local, lookup.footprint);
#endif
#if WITH_TRAIT(ANY_COOKIE)
#if WITH_TRAIT(TRAIT_OPTICS)
    if (has(light.traits, TRAIT_OPTICS))
        lookup = CookieLookup(on_first_wheel(light, lookup.local),
                              mat2x3(on_first_wheel(light, lookup.footprint[0]),
                                     on_first_wheel(light, lookup.footprint[1])));
#endif
    if (has(light.traits, ANY_COOKIE) && !has(light.traits, TRAIT_BLUR))
        passed *= cookie(light, lookup.local, lookup.footprint);
#endif
    return passed;
}

// Colour x falloff x cone x profile.
vec3 bare_light(Light light, Arrival arrival)
{
#if WITH_TRAIT(TRAIT_PROFILE)
    if (has(light.traits, TRAIT_PROFILE))
        return light.color * arrival.strength * ies_profile(light, arrival.local);
#endif
    return light.color * arrival.strength;
}

// What its shadow leaves of `arriving`. `normal` is in world axes, or zero in the air.
vec3 unshadowed(Light light, Arrival arrival, vec3 normal, Extent extent, vec3 arriving)
{
#if WITH_TRAIT(ANY_SHADOW)
#ifdef PCSS
    normal = has(light.traits, ANY_SIZE) && extent.face != vec3(0.0) ? extent.face : normal;
#endif
    vec3 facing = in_light_axes(light, normal);
    if (has(light.traits, ANY_SHADOW) && arriving != vec3(0.0))
        return shadow(light, position_in_map(light, arrival.local + facing * extent.slack),
                      direction_in_map(light, facing),
                      in_light_axes(light, extent.footprint[0]));
#endif
    return vec3(1.0);
}

vec3 deliver(Light light, Arrival arrival, vec3 normal, Extent extent)
{
    vec3 arriving =
        bare_light(light, arrival) * through_cookie(light, cookie_lookup(light, arrival, extent));
    return arriving * unshadowed(light, arrival, normal, extent, arriving);
}
