#include "common/gbuffer_write.glsl"
#include "material/material.glsl"

void main()
{
    load_material();
    float alpha;
    GoboSurface surface = read_material(alpha);
    gobo_write_lit_surface(surface, ambient(surface.normal), 1.0);
}
