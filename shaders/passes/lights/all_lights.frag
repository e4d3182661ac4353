// Every deferred light at once, through the light grid. FLAT_COLOR counts them instead.
#include "light/grid.glsl"
#include "passes/lights/lit_pixel.glsl"

float count_list(int at)
{
    float count = 0.0;
    for (ListCursor list = start_list(at); list.left > 0; count++)
        take_entry(list);
    return count;
}

void main()
{
    load_constants();
    LitPixel pixel = read_lit_pixel();
    o_light = vec4(0.0);
    if (pixel.surface.layers == 0u)
        return;
#ifdef FLAT_COLOR
    o_light.rgb += count_list(gobo_frame.first_sun);
    o_light.rgb += count_list(first_lamp(gl_FragCoord.xy, pixel.position));
#else
    write_light(pixel, shade_all(pixel.surface, pixel.position, gl_FragCoord.xy, pixel.extent));
#endif
}
