// The slope of the surface under a pixel, from the depth buffer alone.
#include "common/rays.glsl"

uniform sampler2D u_depth;

// To the neighbour that is nearer in depth, and so on the same surface.
vec3 step_over_surface(ivec2 pixel, float depth, ivec2 along)
{
    ivec2 last = ivec2(c_size) - 1;
    vec2 depths = vec2(GOBO_FETCH(u_depth, min(pixel + along, last)).r,
                       GOBO_FETCH(u_depth, max(pixel - along, 0)).r);
    bool onward = any(lessThan(pixel, along)) || (all(lessThanEqual(pixel + along, last)) &&
                                                  abs(depths.x - depth) < abs(depths.y - depth));
    vec2 centre = vec2(pixel) + 0.5;
    return unproject(centre + vec2(onward ? along : -along), onward ? depths.x : depths.y) -
           unproject(centre, depth);
}
