#include "common/gbuffer_write.glsl"
#include "material/material.glsl"

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    gobo_write_lit_surface(surface, ambient(surface.normal) * finish.openness + finish.baked, 1.0);
}
