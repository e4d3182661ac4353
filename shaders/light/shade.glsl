// One light on one surface.
#include "light/layers.glsl"
#include "light/light.glsl"
#include "material/own_shading.glsl"
#ifdef SIZED_LIGHTS
#include "light/area.glsl"
#endif

// Only an area light has two lookups. They share a loop, since the grid's cookie is long code.
Reflection pictured(Light light, CookieLookup for_diffuse, CookieLookup for_specular)
{
    int lookups = has(light.traits, TRAIT_AREA) ? 2 : 1, taken = 0;
    Reflection passed = Reflection(vec3(1.0), vec3(1.0));
    do {
        passed.specular = through_cookie(light, for_diffuse);
        passed.diffuse = taken == 0 ? passed.specular : passed.diffuse;
        for_diffuse = for_specular;
    } while (++taken < lookups);
    return passed;
}

// What the light of a point or a disc adds. `facing` is its N.L.
Reflection respond(GoboSurface surface, vec3 to_light, vec3 to_eye, float facing, float size,
                   vec3 delivered)
{
#if WITH_LAYER(HAS_EACH_LIGHT)
    return Reflection(vec3(0.0), gobo_each_light(surface, to_eye, to_light, delivered));
#elif defined(LAYERED)
    return times(reflect_layers(surface, to_light, to_eye, size), delivered);
#else
    return times(reflect_light(surface, to_light, to_eye, facing, size), delivered);
#endif
}

bool takes_light_behind(GoboSurface surface)
{
    return WITH_LAYER(HAS_EACH_LIGHT) || is_translucent(surface);
}

#if defined(SIZED_LIGHTS) && WITH_LAYER(HAS_EACH_LIGHT | ANY_LAYER)
// An area light is integrated for the front, then for the coat, and then for the back. Any other
// light takes one turn of the same loop, so that the code of its cookie is there only once.
Reflection shade_in_parts(Light light, GoboSurface surface, Arrival arrival, vec3 to_eye,
                          Extent extent, float size, vec3 unhidden)
{
    const int FRONT = 1, COAT = 2, BACK = 4;
    bool area = has(light.traits, TRAIT_AREA);
    int left = FRONT;
    if (area)
        left |= (is_coated(surface) && !WITH_LAYER(HAS_EACH_LIGHT) ? COAT : 0) |
                (takes_light_behind(surface) ? BACK : 0);
    Reflection sum = Reflection(vec3(0.0), vec3(0.0));
    Lobes lobes = base_lobe(sum);
    do {
        int part = left & -left;
        left -= part;
        GoboSurface side = surface;
        if (part == COAT)
            side = coat_of(surface);
        side.normal = part == BACK ? -side.normal : side.normal;
        Reflection lit = sum;
        CookieLookup for_diffuse = cookie_lookup(light, arrival, extent), for_specular = for_diffuse;
        vec3 toward = arrival.to_light, delivered = bare_light(light, arrival);
        if (area)
            lit = shade_area(light, side, arrival, to_eye, extent, for_diffuse, for_specular, toward,
                             delivered);
        Reflection passed = times(pictured(light, for_diffuse, for_specular), unhidden);
        float facing = dot(side.normal, toward);
        delivered *= passed.diffuse;
        if (!area || WITH_LAYER(HAS_EACH_LIGHT)) {
            if (!area || facing > 0.0) {
                lit = respond(surface, toward, to_eye, facing, size, delivered);
                sum = Reflection(lit.diffuse, sum.specular + lit.specular);
            }
        } else if (part == FRONT) {
            lobes.base = Reflection(lit.diffuse * passed.diffuse, lit.specular * passed.specular);
#if WITH_LAYER(HAS_SHEEN)
            lobes.sheen =
                delivered * (max(facing, 0.0) * sheen_over_area(light, surface, arrival.local, to_eye));
#endif
        } else if (part == COAT) {
            lobes.coat = lit.specular * passed.specular;
        } else {
            lobes.behind = delivered * (max(facing, 0.0) * matte_reflectance(surface.metallic));
        }
    } while (left != 0);
    if (area && !WITH_LAYER(HAS_EACH_LIGHT))
        sum = stack_layers(surface, to_eye, lobes);
    return sum;
}
#endif

Reflection shade(Light light, GoboSurface surface, vec3 position, Extent extent)
{
    Arrival arrival = arrive(light, position);
    float cosine = dot(surface.normal, arrival.to_light), facing = cosine;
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
    bool faces = facing > 0.0 || takes_light_behind(surface) ||
                 (is_coated(surface) && dot(surface.clearcoat_normal, arrival.to_light) > 0.0);
    if (!(arrival.strength > 0.0 && faces && (surface.layers & light.layers) != 0u))
        return Reflection(vec3(0.0), vec3(0.0));
    // A shadow is looked up off the side that the light is on, so a sheet does not hide itself.
    vec3 lit_side = surface.normal, to_eye = toward_eye(position);
    if (takes_light_behind(surface)) {
        lit_side *= cosine < 0.0 ? -1.0 : 1.0;
        extent.face *= dot(extent.face, arrival.to_light) < 0.0 ? -1.0 : 1.0;
    }
#if defined(SIZED_LIGHTS) && WITH_LAYER(HAS_EACH_LIGHT | ANY_LAYER)
    return shade_in_parts(light, surface, arrival, to_eye, extent, size,
                          unshadowed(light, arrival, lit_side, extent, light.color));
#elif defined(SIZED_LIGHTS)
    Reflection lit;
    CookieLookup for_diffuse = cookie_lookup(light, arrival, extent), for_specular = for_diffuse;
    if (has(light.traits, TRAIT_AREA)) {
        vec3 toward, delivered;
        lit = shade_area(light, surface, arrival, to_eye, extent, for_diffuse, for_specular, toward,
                         delivered);
#ifdef MULTISCATTER
        lit = stack_layers(surface, to_eye, base_lobe(lit));
#endif
    } else {
        lit = respond(surface, arrival.to_light, to_eye, facing, size, bare_light(light, arrival));
    }
    Reflection passed = pictured(light, for_diffuse, for_specular);
    lit = Reflection(lit.diffuse * passed.diffuse, lit.specular * passed.specular);
    return times(lit, unshadowed(light, arrival, lit_side, extent, lit.diffuse + lit.specular));
#else
    vec3 delivered = deliver(light, arrival, lit_side, extent); // first, for fewer registers
    return respond(surface, arrival.to_light, to_eye, facing, size, delivered);
#endif
}
