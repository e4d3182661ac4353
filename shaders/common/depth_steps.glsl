// The slope of the surface under a pixel, from the depth buffer alone.
#include "common/rays.glsl"

uniform sampler2D u_depth;

// The neighbour that is nearer in depth, and so on the same surface: 1 or -1 steps, and its depth.
vec2 neighbour_on_surface(ivec2 pixel, float depth, ivec2 along)
{
    ivec2 last = ivec2(c_size) - 1;
    vec2 depths = vec2(GOBO_FETCH(u_depth, min(pixel + along, last)).r,
                       GOBO_FETCH(u_depth, max(pixel - along, 0)).r);
    bool onward = any(lessThan(pixel, along)) || (all(lessThanEqual(pixel + along, last)) &&
                                                  abs(depths.x - depth) < abs(depths.y - depth));
    return onward ? vec2(1.0, depths.x) : vec2(-1.0, depths.y);
}

vec3 step_over_surface(ivec2 pixel, float depth, ivec2 along)
{
    vec2 centre = vec2(pixel) + 0.5, neighbour = neighbour_on_surface(pixel, depth, along);
    return unproject(centre + vec2(along) * neighbour.x, neighbour.y) - unproject(centre, depth);
}

float window_depth_slope(ivec2 pixel, float depth, ivec2 along)
{
    vec2 neighbour = neighbour_on_surface(pixel, depth, along);
    return (neighbour.y - depth) * neighbour.x;
}
