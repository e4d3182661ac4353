// Makes the levels of a beam's table from its sums, each with a tent filter twice as wide as the
// last. Alpha is the least caster key over twice the tent's width, which holds every plane whose
// keys a ray may read.
#include "passes/beams/fan.glsl"

uniform sampler2D u_source;

layout(location = 0) out vec4 o_sums;

void main()
{
    Beam beam = receive_beam();
    float column = floor(gl_FragCoord.x) - beam.corner.x, level = 0.0;
    for (int i = 1; i < TABLE_LEVELS; i++)
        level += step(level_columns(beam, float(i)).x, column);
    vec2 columns = level_columns(beam, level);
    float reach = beam.planes / columns.y; // the tent's half-width, in planes
    float middle = (min(column - columns.x, columns.y - 1.0) + 0.5) * reach - 0.5;
    float plane = max(floor(middle - 2.0 * reach) + 1.0, 0.0);
    float end = min(middle + 2.0 * reach, beam.planes);
    float stride = ceil(reach / 8.0); // so that the coarsest levels take few taps
    vec4 sum = vec4(0.0);
    float least = NO_CASTER;
    do {
        vec4 sums = GOBO_FETCH(u_source, ivec2(beam.corner.x + beam.planes + plane, gl_FragCoord.y));
        // A plane has light in proportion to its chord, and those of a wedge fill about a disc.
        float edge = beam.fan_angle < 0.5 * PI ? plane_tilt(beam, plane) / beam.fan_angle : 0.0;
        float weight = max(reach - abs(plane - middle), 0.0) * sqrt(1.0 - edge * edge);
        sum += vec4(sums.rgb, 1.0) * weight;
        least = min(least, sums.a);
        plane += stride;
    } while (plane < end);
    o_sums = vec4(sum.rgb / sum.a, least);
}
