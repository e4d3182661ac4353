// A quad over each rectangle of the uniform array.
#include "passes/temporal/constants.glsl"

void main()
{
    load_temporal_constants();
    vec4 rect = u_pass[TemporalBlock_ROWS + gl_InstanceID];
    gl_Position = vec4(mix(rect.xy, rect.zw, bvec2(gl_VertexID & 1, gl_VertexID & 2)), 0.0, 1.0);
}
