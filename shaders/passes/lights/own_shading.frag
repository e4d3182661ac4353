// The pixels of one group of materials that have a shader of their own, through the light grid.
// c_settings: x is that group.
#include "passes/lights/lit_pixel.glsl"
#ifdef LIGHT_GRID
#include "light/grid.glsl"
#endif
#include "passes/indirect/deferred_indirect.glsl"

void main()
{
    load_constants();
    LitPixel pixel = read_lit_pixel();
    OwnValues own = own_values_of(pixel.surface);
    o_light = vec4(0.0);
    if (own.group != c_settings.x)
        return;
    GoboSurface surface = begin_own_shading(pixel.surface, own, pixel.position);
    Reflection lights = Reflection(vec3(0.0), vec3(0.0));
#ifdef LIGHT_GRID
    lights = shade_all(surface, pixel.position, gl_FragCoord.xy, pixel.extent);
#endif
    vec3 indirect = vec3(0.0);
#if WITH_LAYER(HAS_AFTER_LIGHTS)
    uvec3 words = indirect_words(ivec2(gl_FragCoord.xy));
    indirect = deferred_indirect_light(surface, pixel.position, words).diffuse;
#endif
    o_light.rgb = store_light(end_own_shading(surface, toward_eye(pixel.position), lights, indirect));
}
