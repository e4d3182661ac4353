// Ground-truth ambient occlusion (GTAO). A texel finds the two horizons of one slice through its
// view ray. Each 3 x 3 block has nine slices, and the blur then takes exactly one of each.
// Settings: the reach in metres, and the strength.
#include "common/depth_steps.glsl"
#include "light/occlusion.glsl"

layout(location = 0) out uint o_occlusion;

const int HORIZON_STEPS = 5;

// Within 0.005 radians.
float quick_acos(float cosine)
{
    float size = abs(cosine), angle = (0.5 * PI - 0.17 * size) * sqrt(saturate(1.0 - size));
    return cosine < 0.0 ? PI - angle : angle;
}

// The cosine-weighted arc from a horizon down to the surface. `normal` is (sine, cosine) of its
// angle from the view ray, toward that horizon.
float hidden_arc(float horizon, vec2 normal)
{
    float sine = sqrt(saturate(1.0 - horizon * horizon));
    return 0.5 * (horizon * (horizon * normal.y + sine * normal.x) +
                  (quick_acos(-normal.x) - quick_acos(horizon)) * normal.x);
}

void main()
{
    load_constants();
    float scale = gobo_frame.occlusion_scale;
    vec2 texel = floor(gl_FragCoord.xy);
    vec2 centre = min(texel * scale + floor(0.5 * scale), c_size - 1.0) + 0.5;
    float window_depth = GOBO_FETCH(u_depth, ivec2(centre)).r;
    o_occlusion = pack_occlusion(1e30, 0.0);
    if (window_depth == c_far_depth)
        return;
    vec3 position = unproject(centre, window_depth), to_eye = toward_eye(position);
    vec3 normal = gobo_unit(cross(gobo_unit(step_over_surface(ivec2(centre), window_depth, ivec2(1, 0))),
                                  gobo_unit(step_over_surface(ivec2(centre), window_depth, ivec2(0, 1)))));
    normal *= dot(normal, to_eye) < 0.0 ? -1.0 : 1.0;
    float depth = dot(position, c_forward), reach = c_settings.x;
    float rounding = c_depth_cycle.x + c_depth_cycle.y * depth * depth;

    float turn = dot(texel - 3.0 * floor((texel + 0.5) / 3.0), vec2(1.0, 3.0));
    vec2 way = vec2(cos((turn + 0.5) * (PI / 9.0)), sin((turn + 0.5) * (PI / 9.0)));
    float jitter = fract((4.0 * turn + 0.5) / 9.0);
    vec3 along = ray_spacing(0, depth) * way.x + ray_spacing(1, depth) * way.y;
    float pixels = min(reach / length(along), 0.5 * c_size.y);
    vec2 slice_normal = vec2(dot(normal, gobo_unit(along - to_eye * dot(along, to_eye))), dot(normal, to_eye));
    float in_slice = max(length(slice_normal), 1e-4);
    slice_normal /= in_slice;

    float hidden = 0.0;
    for (int side = 0; side < 2; side++) {
        float horizon = -slice_normal.x;
        vec4 last = vec4(0.0); // the sample before and its distance, if that hid something
        for (int i = 0; i < HORIZON_STEPS; i++) {
            float part = (float(i) + jitter) / float(HORIZON_STEPS);
            vec2 pixel = floor(centre + way * (1.0 + pixels * part * (0.6 + 0.4 * part)));
            vec2 in_view = clamp(pixel, vec2(0.0), c_size - 1.0);
            vec3 offset = unproject(pixel + 0.5, GOBO_FETCH(u_depth, ivec2(in_view)).r) - position;
            float away = length(offset);
            // Comparisons are false for the NaNs of a far plane at infinity.
            bool above = in_view == pixel && dot(offset, normal) - rounding > 0.08 * away;
            bool within = away < reach;
            // A surface that runs out of reach between two samples hides up to where it does.
            bool leaves = !within && last.w > 0.0 && away < 3.0 * reach;
            vec3 met = leaves ? mix(last.xyz, offset, (reach - last.w) / (away - last.w)) : offset;
            float cosine = dot(gobo_unit(met), to_eye);
            // What lies well toward the eye has air behind it, and would make a halo.
            float floating = saturate(5.0 * cosine - 3.8) * saturate(4.0 * away / reach - 0.5);
            cosine = mix(cosine, -slice_normal.x, floating);
            horizon = above && (within || leaves) ? max(horizon, cosine) : horizon;
            last = above && within ? vec4(offset, away) : vec4(0.0);
        }
        hidden += hidden_arc(horizon, slice_normal);
        way = -way, slice_normal.x = -slice_normal.x;
    }
    o_occlusion = pack_occlusion(depth, hidden * in_slice * c_settings.y);
}
