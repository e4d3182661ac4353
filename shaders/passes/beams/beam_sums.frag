// Makes running sums of a beam's cells down each plane, up to where each cell begins. Alpha is the
// least caster key so far, that cell's own included, so that it holds all through the cell when it
// is interpolated.
#include "passes/beams/fan.glsl"

uniform sampler2D u_source;

layout(location = 0) out vec4 o_sums;

void main()
{
    Beam beam = receive_beam();
    ivec2 texel = ivec2(gl_FragCoord.xy) - ivec2(beam.planes, 0); // it is drawn beside the keys
    vec4 sums = vec4(vec3(0.0), NO_CASTER);
    int row = int(beam.corner.y);
    do {
        vec4 cell = GOBO_FETCH(u_source, ivec2(texel.x, row));
        sums = vec4(sums.rgb + (row < texel.y ? cell.rgb : vec3(0.0)), min(sums.a, cell.a));
    } while (++row <= texel.y);
    o_sums = vec4(sums.rgb / beam.cells, sums.a);
}
