#include "material/object.glsl"

uniform vec4 u_shadow_matrix[4];

void main()
{
    load_material();
    place_vertex(
        mat4(u_shadow_matrix[0], u_shadow_matrix[1], u_shadow_matrix[2], u_shadow_matrix[3]));
}
