// A deferred light, on whatever the G-buffer holds under its volume. It writes black rather than
// discarding: early depth tests stay on, and the fragment count stays honest.
#include "light/light_varyings.glsl"
#include "passes/lights/lit_pixel.glsl"

void main()
{
    load_constants();
    LitPixel pixel = read_lit_pixel();
    write_light(pixel, shade(receive_light(), pixel.surface, pixel.position, pixel.extent));
}
