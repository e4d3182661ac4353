// Marks the texels that are to be traced in a depth buffer, so that the long shaders skip the rest.
#include "reflections/glossy_pixel.glsl"
#include "reflections/traces.glsl"

void main()
{
    load_constants();
    if (read_glossy_pixel(traced_pixel(gl_FragCoord.xy)).openness == 0.0)
        discard;
}
