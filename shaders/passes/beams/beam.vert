// Puts each beam's outline on the coarse target, as a strip of triangles.
#include "passes/beams/beam_record.glsl"
#include "passes/beams/coarse.glsl"

void main()
{
    load_constants();
    send_beam();
    int corner = (gl_VertexID & 1) == 0 ? gl_VertexID >> 1 : OUTLINE_CORNERS - 1 - (gl_VertexID >> 1);
    uvec4 pair = GOBO_FETCH(u_detail_table, detail_texel(beam_detail() + 1) + ivec2(corner >> 1, 0));
    vec2 pixel = uintBitsToFloat((corner & 1) == 0 ? pair.xy : pair.zw);
    gl_Position = on_coarse_target(vec4(2.0 * pixel / c_size - 1.0, 0.5, 1.0));
}
