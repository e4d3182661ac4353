#include "material/object.glsl"
#include "passes/beams/coarse.glsl"

void main()
{
    load_material();
    place_vertex(gobo_frame.view_projection);
    gl_Position = on_coarse_target(gl_Position);
}
