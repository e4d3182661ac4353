// A draw that has moved, and where each of its vertices was. See Movers.
#include "material/object.glsl"

uniform usampler2D u_movers;

out vec4 v_before;

void main()
{
    load_material();
    place_vertex(gobo_frame.view_projection);
    int first = int(instance().light);
    mat3x4 rows = mat3x4(pose_texel(u_movers, first), pose_texel(u_movers, first + 1),
                         pose_texel(u_movers, first + 2));
    vec3 position = vec4(posed_vertex(u_movers, int(instance().share)).position, 1.0) * rows;
    v_before = gobo_frame.reproject * vec4(position, 1.0);
}
