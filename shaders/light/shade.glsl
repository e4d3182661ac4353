// One light on one surface.
#include "light/brdf.glsl"
#include "light/light.glsl"
#ifdef SIZED_LIGHTS
#include "light/area.glsl"
#endif

Reflection shade(Light light, GoboSurface surface, vec3 position, Extent extent)
{
    Arrival arrival = arrive(light, position);
    float facing = dot(surface.normal, arrival.to_light);
    float size = 0.0; // the tangent of its disc's angle
#ifdef SIZED_LIGHTS
    if (has(light.traits, TRAIT_RADIUS)) {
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
    if (has(light.traits, TRAIT_AREA))
        return shade_area(light, surface, arrival, toward_eye(position), extent);
#endif
    vec3 delivered = deliver(light, arrival, surface.normal, extent);
    Reflection unit = reflect_light(surface, arrival.to_light, toward_eye(position), facing, size);
    return Reflection(unit.diffuse * delivered, unit.specular * delivered);
}
