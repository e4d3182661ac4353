#include "common/variant.glsl"

uniform sampler2D u_depth;

flat in vec2 v_to_source;

void main()
{
    gl_FragDepth = GOBO_FETCH(u_depth, ivec2(gl_FragCoord.xy + v_to_source)).r;
}
