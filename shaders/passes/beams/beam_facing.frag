// The cosine between each coarse ray and the surface where it ends, as its square root. Of the
// pixels to either side, the one that is nearer in depth is taken to be on that surface.
#include "passes/beams/beam_depth.glsl"

layout(location = 0) out vec4 o_facing;

float change_to(ivec2 pixel, float depth)
{
    bool in_view = pixel == clamp(pixel, ivec2(0), ivec2(c_size) - 1);
    return in_view ? abs(scene_depth(pixel) - depth) : ENDLESS;
}

void main()
{
    load_constants();
    ivec2 pixel = fine_pixel(ivec2(gl_FragCoord.xy));
    float depth = scene_depth(pixel), slant = length(ray_direction(vec2(pixel) + 0.5));
    vec2 slopes;
    for (int axis = 0; axis < 2; axis++) {
        ivec2 to_next = ivec2(1 - axis, axis);
        float change = min(change_to(pixel - to_next, depth), change_to(pixel + to_next, depth));
        slopes[axis] = min(change * slant / length(ray_spacing(axis, depth)), 1e3);
    }
    o_facing = vec4(sqrt(inversesqrt(1.0 + dot(slopes, slopes))));
}
