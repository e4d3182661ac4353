// A G-buffer pixel's position, as finely as its depth and its phase can place it.
#include "common/gbuffer_layout.glsl"
#include "common/rays.glsl"

vec3 rebuild_position(vec2 pixel, float window_depth, DepthPhase depth)
{
    vec4 position = c_unproject * vec4(pixel, window_depth, 1.0);
    float cycles = depth.phase - position.w * c_cycles_in_w;
    float correction = (cycles - roundEven(cycles)) * c_depth_cycle.y;
    return position.xyz * (1.0 / (position.w + (depth.doubt == NO_PHASE ? 0.0 : correction)));
}

// How far a rebuilt position may lie under its surface, in metres. Rounding moves it along its ray,
// and the rasteriser has moved the surface across the screen by snapping its corners.
float position_slack(vec2 pixel, vec3 position, vec3 normal, DepthPhase depth)
{
    float ahead = abs(dot(position, c_forward));
    float along_ray =
        c_depth_cycle.x * NO_PHASE + (c_depth_cycle.y * depth.doubt * ahead + 1e-6) * ahead;
    float snapped = ahead + c_subpixel.y;
    float across =
        abs(dot(normal, ray_spacing(0, snapped))) + abs(dot(normal, ray_spacing(1, snapped)));
    return along_ray * abs(dot(normal, ray_direction(pixel))) + across * c_subpixel.x;
}
