#include "material/object.glsl"

void main()
{
    load_material();
    place_vertex(gobo_frame.view_projection);
}
