// Ray-marched single scattering: what a light delivers along the part of a view ray in its volume.
#define IN_HAZE
#include "light/light.glsl"
#include "passes/beams/beam_ray.glsl"
#include "passes/beams/widening.glsl"

uniform sampler2D u_beam_facing; // from beam_facing.frag

layout(location = 0) out vec4 o_beams;

// A shadow can cut a shaft anywhere, so it is sampled at least this finely, wherever the ray ends:
// a step is at most its distance from the eye x SHAFT_STEP / the count of steps in c_settings.y.
const float SHAFT_STEP = 1.3;
const int MOST_STEPS = 96;

// Any 3 x 3 pixels hold nine evenly spread offsets, which beam_blur.frag averages.
float step_offset(ivec2 pixel)
{
    ivec2 phase = pixel % 3;
    return (float(3 * ((phase.x + phase.y) % 3) + (phase.x + 2 * phase.y) % 3) + 0.5) / 9.0;
}

// `start` is relative to the light.
vec2 span_in_volume(Light light, vec2 blur, vec3 start, vec3 direction)
{
    vec2 span = span_in_sphere(start, direction, inversesqrt(light.inverse_range_squared));
    if (has(light.traits, TRAIT_POINT) || light.cone_versine >= 1.0)
        return span;
    vec3 from = in_light_axes(light, start), along = in_light_axes(light, direction);
    span = overlap(span, span_above(from.z - lens_setback(light), along.z));
    if (has(light.traits, TRAIT_SPOT)) {
        vec2 cone = widened_cone(light, blur);
        vec3 from_apex = start + light.forward * cone.x;
        return overlap(span, span_in_cone(from_apex, direction, light.forward, cone.y));
    }
    vec2 slope = 0.5 / abs(light.cookie.xy) + max(blur.y, 0.0);
    vec2 room = from.z * slope + max(blur.x, 0.0), gain = along.z * slope;
    span = overlap(span, overlap(span_above(room.x - from.x, gain.x - along.x),
                                 span_above(room.x + from.x, gain.x + along.x)));
    return overlap(span, overlap(span_above(room.y - from.y, gain.y - along.y),
                                 span_above(room.y + from.y, gain.y + along.y)));
}

// The light of the widened beam is that of a point nearer its axis.
Arrival arrive_widened(Light light, vec2 blur, vec3 offset)
{
    vec3 local = in_light_axes(light, offset);
    float radius2 = square(max(blur.x + blur.y * local.z, 0.0));
    float thinning = dot(local, local) / (dot(local, local) + square(blur.x) + 1e-30);
    if (!has(light.traits, TRAIT_POINT)) {
        vec2 width = 0.5 * local.z / light.cookie.xy;
        vec2 squeeze = abs(width) * inversesqrt(width * width + radius2 + 1e-30);
        squeeze = light.cone_versine < 1.0 ? squeeze : vec2(1.0);
        local.xy *= squeeze;
        thinning *= squeeze.x * squeeze.y;
    }
    return Arrival(-gobo_unit(offset), local, strength_at(light, local, dot(local, local)) * thinning);
}

// A shadow map cannot tell which side of a sheet the air beside it is on. So the end of a ray takes
// the shadow of a point that is still some texels from the surface. Gives that end's length in
// metres.
float clearance(Light light, BeamRay ray, float pace)
{
#if WITH_TRAIT(ANY_SHADOW)
    const float TEXELS = 3.0;
    vec3 end = point_on(ray.line, ray.line.span.y) - light.position;
    float facing = square(texelFetch(u_beam_facing, ivec2(gl_FragCoord.xy), 0).r);
    float whole = ray.line.span.y - ray.line.span.x;
    float metres = TEXELS * shadow_texel_at(light, in_light_axes(light, end), length(end)) / facing;
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    metres += whole * pace / 27.0; // a sample's stretch reaches so far past it
#endif
    return min(metres, 0.5 * whole);
#else
    return 0.0;
#endif
}

// The tangent of the sum of two angles, from their tangents.
float turned(float slope, float turn)
{
    return slope * turn < 1.0 ? (slope + turn) / (1.0 - slope * turn) : 1e15;
}

void main()
{
    load_constants();
    Light light = receive_light();
    Beam beam = receive_beam();
    BeamRay ray = beam_ray();
    vec3 start = ray.line.origin - light.position, direction = ray.line.direction;
    vec2 span = ray.line.span;
    float behind_eye = 0.01 * c_settings.z - span.x; // keeps the first steps from being tiny
    float shaft_step = SHAFT_STEP / c_settings.y;

    // Steps are evenly spaced in a warped measure of the ray. For a sun that is the logarithm of
    // the distance; for a lamp, the angle seen from a pivot, which crowds them where 1 / d^2 is
    // large.
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    span.y = min(span.y, span.x + c_settings.z);
    vec2 ends = log(max(span + behind_eye, 1e-30));
#else
    vec2 blur = beam_blur(light);
    span = overlap(span, span_in_volume(light, blur, start, direction));
    float nearest = -dot(start, direction);
    float miss = max(length(start + direction * nearest), max(blur.x, 0.01));
    if (has(light.traits, ANY_FALLOFF))
        miss = max(miss, 0.25 * (span.y - span.x));
    vec2 ends = atan((span - nearest) / miss);
    shaft_step *= (clamp(nearest, span.x, span.y) + behind_eye) / miss;
#endif
    if (span.x >= span.y) {
        o_beams = vec4(0.0);
        return;
    }
    float pace = (ends.y - ends.x) / c_settings.y;
    if (has(light.traits, ANY_SHADOW))
        pace = clamp(shaft_step, (ends.y - ends.x) / float(MOST_STEPS), pace);
    float steps = (ends.y - ends.x) / max(pace, 1e-30);
    float offset = step_offset(ivec2(gl_FragCoord.xy));
    float last_shadowed = ray.line.span.y - clearance(light, ray, pace);
    Panes panes = find_panes(ray.slant);

    vec3 sum = vec3(0.0);
    float taken = 0.0, reached = span.x;
    float unhidden = 1.0; // the share that the haze of earlier steps lets through
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    float growth = exp(pace) - 1.0;
#else
    float turn = tan(pace), slope = tan(ends.x + pace * offset), end_slope = tan(ends.x);
#endif
    do {
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
        float stride = (reached + behind_eye) * growth; // metres
        float weight = clamp(span.y - reached, 0.0, stride); // the last step may be short
        float along = reached + offset * weight, step_end = reached + weight;
        Arrival arrival = arrive(light, start + direction * along);
#else
        float along = clamp(nearest + miss * slope, span.x, span.y);
        float stride = (miss + square(along - nearest) / miss) * pace;
        float weight = stride * min(steps - taken, 1.0);
        Arrival arrival = arrive_widened(light, blur, start + direction * along);
        slope = turned(slope, turn), end_slope = turned(end_slope, turn);
        float step_end = clamp(nearest + miss * end_slope, reached, span.y);
#endif
        Scattering air = scattering_over(beam, ray.line, vec2(reached, step_end));
        weight *= air.density * unhidden * haze_phase(dot(arrival.to_light, direction)) *
                  fog_keeps_from(ray.line, along);
        vec3 kept = panes_keep(panes, along + vec2(-0.5, 0.5) * stride / 9.0) * weight;
        unhidden *= air.kept, reached = step_end;
        // A sample stands for a ninth of a step, once its neighbours are blurred in.
        Extent extent = Extent(mat2x3(direction * (stride / 9.0), vec3(0.0)), 0.0, vec3(0.0));
        vec3 arriving =
            bare_light(light, arrival) * through_cookie(light, cookie_lookup(light, arrival, extent));
        arrival.local += in_light_axes(light, direction) * min(last_shadowed - along, 0.0);
        sum += arriving * unshadowed(light, arrival, vec3(0.0), extent, arriving) * kept;
        taken += 1.0;
    } while (taken < min(steps - 0.001, float(MOST_STEPS)));
    o_beams = store_beam(beam, ray.line, span.x, sum);
}
