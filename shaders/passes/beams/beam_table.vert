// A quad over some columns of each beam's table.
// c_settings: the width and height of the viewport; the first column and the last, in planes
#include "passes/beams/beam_record.glsl"

void main()
{
    load_constants();
    Beam beam = send_beam();
    vec2 side = vec2(gl_VertexID & 1, gl_VertexID >> 1);
    float column = mix(c_settings.z, c_settings.w, side.x) * beam.planes;
    column = min(column, 2.0 * beam.planes + float(TABLE_LEVELS));
    vec2 texel = beam.corner + vec2(column, side.y * (beam.cells + 1.0));
    gl_Position = vec4(2.0 * texel / c_settings.xy - 1.0, 0.5, 1.0);
}
