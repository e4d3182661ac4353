// Puts each beam's outline on the coarse target, as a strip of triangles.
#include "passes/beams/coarse.glsl"
#include "passes/beams/fan.glsl"

// Gives 1 / the view depth where a pixel's ray meets a plane that touches the cone on the eye's
// side, and so has all of the cone behind it. There is no such bound with the eye near that plane,
// or in the cone.
float front_of_cone(Beam beam, Light light, vec2 pixel)
{
    const float LEAST_GAP = 0.5, SLACK = 1.02; // metres; and room for the beam's widening
    if (c_eye.w == 0.0 || beam.fan_angle >= 0.5 * PI)
        return ENDLESS;
    float bearing = cone_chord(beam, light, vec2(1.0, 0.0), 0.0).x;
    vec3 normal = beam.outward * cos(bearing) - beam.to_eye * sin(bearing);
    float gap = dot(normal, light.position - c_eye.xyz);
    return gap > LEAST_GAP ? SLACK * dot(normal, ray_direction(pixel)) / gap : ENDLESS;
}

void main()
{
    load_constants();
    Beam beam = send_beam();
    int corner = (gl_VertexID & 1) == 0 ? gl_VertexID >> 1 : OUTLINE_CORNERS - 1 - (gl_VertexID >> 1);
    uvec4 pair = GOBO_FETCH(u_detail_table, detail_texel(beam_detail() + 1) + ivec2(corner >> 1, 0));
    vec2 pixel = uintBitsToFloat((corner & 1) == 0 ? pair.xy : pair.zw);
    float depth = coarse_window_depth(front_of_cone(beam, fetch_light(beam.light), pixel));
    gl_Position = on_coarse_target(vec4(2.0 * pixel / c_size - 1.0, 2.0 * depth - 1.0, 1.0));
}
