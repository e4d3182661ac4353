#include "object.glsl"

void main()
{
    place_vertex(gobo_frame.view_projection);
}
