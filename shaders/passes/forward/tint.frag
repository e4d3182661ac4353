// What glass leaves of the light behind it, as a factor. The forward pass then adds its own.
#include "material/material.glsl"

layout(location = 0) out vec4 o_kept;

void main()
{
    load_material();
    Finish finish;
    GoboSurface surface = read_material(finish);
    vec3 kept = transmittance(surface, finish, unreflected(surface));
    o_kept = vec4(kept, 1.0 - dot(kept, vec3(1.0 / 3.0)));
}
