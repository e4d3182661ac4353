// A spot's optics, from the detail table. A lens and a prism are mostly the CPU's work: each facet
// comes as a spot of its own, which stands at the apex behind its lens. gate.glsl has the rest.
#include "light/light_record.glsl"

#ifdef SPOT_OPTICS

#ifndef LIGHT_GRID
// The optics of the one light that this invocation draws: see load_optics().
Wheels loaded_wheels;
Blades loaded_blades;
#endif

Wheels fetch_wheels(Light light)
{
    return fetch_Wheels(u_detail_table, detail_texel(light.detail + 1));
}

Blades fetch_blades(Light light)
{
    return fetch_Blades(u_detail_table, detail_texel(light.detail + 2));
}

// The grid fetches these only once a light is known to arrive.
Wheels wheels_of(Light light)
{
#ifdef LIGHT_GRID
    return fetch_wheels(light);
#else
    return loaded_wheels;
#endif
}

Blades blades_of(Light light)
{
#ifdef LIGHT_GRID
    return fetch_blades(light);
#else
    return loaded_blades;
#endif
}

bool has_gate(Light light)
{
    return has(light.traits, TRAIT_OPTICS) && !has(light.traits, TRAIT_DIRECTIONAL);
}

// Turns a vector by the least rotation that takes +Z to the unit vector whose x and y are `tilt`.
vec3 tilted(vec3 vector, vec2 tilt)
{
    float cosine = sqrt(max(1.0 - dot(tilt, tilt), 0.0)), toward = dot(tilt, vector.xy);
    return vec3(vector.xy + tilt * (vector.z - toward / (1.0 + cosine)), cosine * vector.z - toward);
}

#endif

// Call it before a light is evaluated outside the grid: a beam's many samples then share the
// fetches.
void load_optics(Light light)
{
#if defined(SPOT_OPTICS) && !defined(LIGHT_GRID)
    loaded_wheels = fetch_wheels(light);
    loaded_blades = fetch_blades(light);
#endif
}

// Metres along a spot's axis from its position to its lens, before which nothing is lit.
float lens_setback(Light light)
{
#ifdef SPOT_OPTICS
    if (has_gate(light))
        return wheels_of(light).setback;
#endif
    return 0.0;
}

// A prism's facets share one shadow map, which looks along the light's own axis. These two take a
// direction and a position from a facet's axes to that map's.
vec3 direction_in_map(Light light, vec3 direction)
{
#ifdef SPOT_OPTICS
    if (has_gate(light))
        return tilted(direction, blades_of(light).tilt);
#endif
    return direction;
}

vec3 position_in_map(Light light, vec3 local)
{
#ifdef SPOT_OPTICS
    if (has_gate(light))
        return direction_in_map(light, local - vec3(0.0, 0.0, lens_setback(light))) +
               vec3(0.0, 0.0, blades_of(light).map_setback);
#endif
    return local;
}
