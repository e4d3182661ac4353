// One light on one surface.
#include "light/brdf.glsl"
#include "light/light.glsl"
#ifdef SIZED_LIGHTS
#include "light/area.glsl"
#endif

Reflection times(Reflection reflection, vec3 factor)
{
    return Reflection(reflection.diffuse * factor, reflection.specular * factor);
}

// Only an area light has two lookups. They share a loop, since the grid's cookie is long code.
Reflection filtered(Reflection lit, Light light, CookieLookup for_diffuse, CookieLookup for_specular)
{
    int lookups = has(light.traits, TRAIT_AREA) ? 2 : 1, taken = 0;
    vec3 passed;
    do {
        passed = through_cookie(light, for_diffuse);
        lit.diffuse *= taken == 0 ? passed : vec3(1.0);
        for_diffuse = for_specular;
    } while (++taken < lookups);
    return Reflection(lit.diffuse, lit.specular * passed);
}

Reflection shade(Light light, GoboSurface surface, vec3 position, Extent extent)
{
    Arrival arrival = arrive(light, position);
    float facing = dot(surface.normal, arrival.to_light);
    float size = 0.0; // the tangent of its disc's angle
#ifdef SIZED_LIGHTS
    if (has(light.traits, ANY_RADIUS)) {
        size = light.radius;
        if (!has(light.traits, TRAIT_DIRECTIONAL))
            size *=
                inversesqrt(max(dot(arrival.local, arrival.local), square(light.radius) / 16.0));
        facing = facing_disc(facing, size);
    }
    facing = has(light.traits, TRAIT_AREA) ? 1.0 : facing;
#endif
    if (!(arrival.strength > 0.0 && facing > 0.0 && (surface.layers & light.layers) != 0u))
        return Reflection(vec3(0.0), vec3(0.0));
#ifdef SIZED_LIGHTS
    Reflection lit;
    CookieLookup for_diffuse = cookie_lookup(light, arrival, extent), for_specular = for_diffuse;
    if (has(light.traits, TRAIT_AREA))
        lit = shade_area(light, surface, arrival, toward_eye(position), extent, for_diffuse,
                         for_specular);
    else
        lit = times(reflect_light(surface, arrival.to_light, toward_eye(position), facing, size),
                    bare_light(light, arrival));
    lit = filtered(lit, light, for_diffuse, for_specular);
    return times(lit,
                 unshadowed(light, arrival, surface.normal, extent, lit.diffuse + lit.specular));
#else
    vec3 delivered = deliver(light, arrival, surface.normal, extent); // first, for fewer registers
    return times(reflect_light(surface, arrival.to_light, toward_eye(position), facing, size),
                 delivered);
#endif
}
