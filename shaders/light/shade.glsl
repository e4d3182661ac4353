// One light on one surface.
#include "light/brdf.glsl"
#include "light/light.glsl"

Reflection shade(Light light, GoboSurface surface, vec3 position, Extent extent)
{
    Arrival arrival = arrive(light, position);
    bool lit = arrival.strength > 0.0 && dot(surface.normal, arrival.to_light) > 0.0 &&
               (surface.layers & light.layers) != 0u;
    if (!lit)
        return Reflection(vec3(0.0), vec3(0.0));
    vec3 delivered = deliver(light, arrival, surface.normal, extent);
    Reflection unit = reflect_light(surface, arrival.to_light, toward_eye(position));
    return Reflection(unit.diffuse * delivered, unit.specular * delivered);
}
