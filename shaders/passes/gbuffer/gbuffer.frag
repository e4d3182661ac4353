#include "common/gbuffer_write.glsl"
#include "material/material.glsl"

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    write_gbuffer(surface, vec4(ambient(surface.normal), u_ambient[0].w), finish.ambient_occlusion,
                  finish.baked, reflect_around(surface));
}
