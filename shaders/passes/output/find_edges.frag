// Passes where depth breaks or bends. So text in a cookie or a texture is left alone.
#include "common/constants.glsl"
#include "common/depth_bends.glsl"
// c_settings: from gobo__find_bend_tolerance()

uniform sampler2D u_depth;

// From the pixel's own depth, two and one before it, and one and two after.
vec4 depths_along(ivec2 pixel, ivec2 along, float here)
{
    ivec2 last = ivec2(c_size) - 1;
    return vec4(GOBO_FETCH(u_depth, max(pixel - 2 * along, 0)).r,
                GOBO_FETCH(u_depth, max(pixel - along, 0)).r,
                GOBO_FETCH(u_depth, min(pixel + along, last)).r,
                GOBO_FETCH(u_depth, min(pixel + 2 * along, last)).r) - here;
}

// A sign on a wall is a ledge too low to count as a bend. It bends one way and straight back, which
// no curve does.
float ledge(vec4 depths)
{
    float bend = depths.y + depths.z;
    vec2 beside = (depths.xw - 2.0 * depths.yz) * -sign(bend);
    return min(abs(bend), max(beside.x, beside.y));
}

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float here = GOBO_FETCH(u_depth, pixel).r;
    vec4 across = depths_along(pixel, ivec2(1, 0), here), up = depths_along(pixel, ivec2(0, 1), here);
    vec4 steps = vec4(across.yz, up.yz);
    // Triangles of one plane differ by the rasteriser's step.
    float noise = c_settings.x + c_settings.w * here + 4.0 * c_subpixel.x * depth_slope(steps);
    if (!depth_bends(here, steps, c_settings) && max(ledge(across), ledge(up)) <= noise)
        discard;
}
