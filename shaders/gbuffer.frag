#include "gbuffer_write.glsl"
#include "material.glsl"

uniform vec4 u_ambient[9];

void main()
{
    float alpha;
    GoboSurface surface = read_material(alpha);
    gobo_write_lit_surface(surface, gobo_irradiance(u_ambient, surface.normal));
}
