// A beam on its way from the vertex stage, which fetches it once, to the fragments.
#include "light/light_varyings.glsl"
#include "layouts/air.h"

flat VARYING vec4 v_beam_air; // its intensity, its first volume and their count
flat VARYING vec4 v_beam_to_eye;
flat VARYING vec4 v_beam_outward;
flat VARYING vec4 v_beam_table;

#ifdef VERTEX_STAGE

uniform ivec2 u_strip_range; // x is the first beam of this draw call, in the detail table

int beam_detail()
{
    return u_strip_range.x + DETAILS_IN_BEAM * gl_InstanceID;
}

// Sends this instance's beam and its light.
Beam send_beam()
{
    Beam beam = fetch_Beam(u_detail_table, detail_texel(beam_detail()));
    send_light(fetch_light(beam.light));
    v_beam_air = vec4(beam.intensity, beam.first_volume, beam.volume_count, 0.0);
    v_beam_to_eye = vec4(beam.to_eye, beam.fan_angle);
    v_beam_outward = vec4(beam.outward, beam.cone_sine);
    v_beam_table = vec4(beam.corner, beam.planes, beam.cells);
    return beam;
}

#else

Beam receive_beam()
{
    return Beam(0, v_beam_air.x, int(v_beam_air.y), int(v_beam_air.z), v_beam_to_eye.xyz,
                v_beam_to_eye.w, v_beam_outward.xyz, v_beam_outward.w, v_beam_table.xy,
                v_beam_table.z, v_beam_table.w);
}

#endif
