#include "common/gbuffer_write.glsl"
#include "material/material.glsl"

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    write_gbuffer(surface, toward_eye(v_position), draw_surroundings(surface), u_ambient[0].w,
                  finish.ambient_occlusion, finish.baked);
}
