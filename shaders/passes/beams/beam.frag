// Integrates what a light delivers along the part of a view ray inside its volume.
#define IN_HAZE
#include "common/fog.glsl"
#include "light/light.glsl"
#include "light/light_varyings.glsl"
#include "passes/beams/beam_depth.glsl"

layout(location = 0) out vec4 o_beams;

// Any 3 x 3 pixels hold nine evenly spread offsets, which beam_blur.frag averages.
float step_offset(ivec2 pixel)
{
    ivec2 phase = pixel % 3;
    return (float(3 * ((phase.x + phase.y) % 3) + (phase.x + 2 * phase.y) % 3) + 0.5) / 9.0;
}

// `start` is relative to the light.
vec2 span_in_volume(Light light, vec3 start, vec3 direction)
{
    vec2 span = span_in_sphere(start, direction, inversesqrt(light.inverse_range_squared));
#if WITH_TRAIT(TRAIT_PROJECTOR)
    vec3 scale = vec3(light.cookie.xy, 0.5);
    vec3 from = in_light_axes(light, start) * scale;
    vec3 along = in_light_axes(light, direction) * scale;
    span = overlap(span, overlap(span_above(from.z - from.x, along.z - along.x),
                                 span_above(from.z + from.x, along.z + along.x)));
    span = overlap(span, overlap(span_above(from.z - from.y, along.z - along.y),
                                 span_above(from.z + from.y, along.z + along.y)));
#elif WITH_TRAIT(TRAIT_SPOT)
    if (light.cone_cosine > 0.0)
        span = overlap(span, span_in_cone(start, direction, light.forward, light.cone_cosine));
#endif
    return span;
}

void main()
{
    load_constants();
    Light light = receive_light();
    ivec2 fine = fine_pixel(ivec2(gl_FragCoord.xy));
    vec2 pixel = vec2(fine) + 0.5;
    vec3 origin = ray_origin(pixel);
    vec3 ray = ray_direction(pixel);
    float metres = length(ray);
    vec3 direction = ray / metres;
    // Haze starts at the eye, or at the near plane of an orthographic view.
    float first = c_eye.w > 0.0 ? 0.0 : view_depth(pixel, 1.0 - c_far_depth);
    vec2 span = vec2(first, scene_depth(fine)) * metres;

    // Steps lie at equal angles as seen from a pivot, which crowds them where 1 / d^2 is large.
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    span.y = min(span.y, span.x + c_settings.w);
    float nearest = span.x;
    float miss = 0.5 * (span.y - span.x);
#else
    vec3 start = origin - light.position;
    span = overlap(span, span_in_volume(light, start, direction));
    float nearest = -dot(start, direction);
    float miss = max(length(start + direction * nearest), 0.01);
    if (has(light.traits, ANY_FALLOFF))
        miss = max(miss, 0.25 * (span.y - span.x));
#endif
    if (span.x >= span.y) {
        o_beams = vec4(0.0);
        return;
    }

    vec2 angles = atan((span - nearest) / miss);
    float angle_step = (angles.y - angles.x) / c_settings.y;
    float turn = tan(angle_step);
    float slope = tan(angles.x + angle_step * step_offset(ivec2(gl_FragCoord.xy)));
    vec3 sum = vec3(0.0);
    for (int i = 0; i < int(c_settings.y); i++) {
        float along = clamp(nearest + miss * slope, span.x, span.y);
        float weight = miss + square(along - nearest) / miss; // metres for each radian
        // A sample stands for a ninth of a step, once its neighbours are blurred in.
        mat2x3 footprint = mat2x3(direction * (weight * angle_step / 9.0), vec3(0.0));
#ifdef FOG
        weight *= fog_keeps_over(along);
#endif
        sum += deliver(light, arrive(light, origin + direction * along), vec3(0.0), footprint) *
               weight;
        slope = (slope + turn) / (1.0 - slope * turn);
    }
    o_beams = vec4(store_light(sum * (angle_step * c_settings.z)), 0.0);
}
