// Morphological anti-aliasing (MLAA): blends a pixel with its neighbours, by the shape of the steps
// in light around it. A straight run of them that ends in a stair is part of a line through the
// middle of that stair and of the run.
#include "passes/output/shown.glsl"

layout(location = 0) out vec4 o_color;

const int LONGEST_RUN = 8; // each way

ivec2 in_view(ivec2 pixel)
{
    return clamp(pixel, ivec2(0), ivec2(c_size) - 1);
}

vec4 light_at(ivec2 pixel)
{
    return GOBO_FETCH(u_source, in_view(pixel));
}

// From 0 to 1.
float contrast(vec4 first, vec4 second)
{
    vec4 change = abs(first - second);
    vec3 larger = max(first.rgb, second.rgb);
    float light = max(change.r, max(change.g, change.b));
    return max(light / max(max(larger.r, max(larger.g, larger.b)), 1e-9), change.a);
}

// Whether a pixel is more like the first of the edge's two sides.
bool is_on_side(ivec2 pixel, vec4 side, vec4 other)
{
    return dot(light_at(pixel) - 0.5 * (side + other), side - other) > 0.0;
}

// Follows the edge one way. Gives the pixels passed, and whether it then steps into this row.
vec2 follow(ivec2 pixel, ivec2 along, ivec2 across, vec4 own, vec4 other)
{
    int run = 0;
    bool stays, goes_on;
    do {
        pixel += along;
        stays = is_on_side(pixel, own, other);
        goes_on = stays && !is_on_side(pixel + across, own, other);
        run += int(goes_on);
    } while (goes_on && run < LONGEST_RUN);
    return vec2(run, !stays && is_on_side(pixel - across, own, other)); // or it is a corner
}

// The share of the pixel that lies beyond its edge toward `across`.
float share_beyond(ivec2 pixel, ivec2 across, vec4 own)
{
    vec4 other = light_at(pixel + across);
    vec2 first = follow(pixel, across.yx, across, own, other);
    vec2 second = follow(pixel, -across.yx, across, own, other);
    float half_run = 0.5 * (first.x + second.x + 1.0);
    vec2 outer = max(half_run - vec2(first.x, second.x), 0.0), inner = max(outer - 1.0, 0.0);
    return dot(vec2(first.y, second.y), outer * outer - inner * inner) / (4.0 * half_run);
}

void main()
{
    const float LEAST_CONTRAST = 0.1;
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    vec4 light = light_at(pixel), own = shown(pixel), change = vec4(0.0);
    vec4 steps = vec4(contrast(light, light_at(pixel + ivec2(1, 0))),
                      contrast(light, light_at(pixel + ivec2(0, 1))),
                      contrast(light, light_at(pixel - ivec2(1, 0))),
                      contrast(light, light_at(pixel - ivec2(0, 1))));
    // Along each axis the larger step, if it is one. The test is at the end, as in grid.glsl.
    ivec2 left = ivec2(greaterThan(max(steps.xy, steps.zw), vec2(LEAST_CONTRAST))) *
                 (2 * ivec2(greaterThanEqual(steps.xy, steps.zw)) - 1);
    do {
        ivec2 across = left.x != 0 ? ivec2(left.x, 0) : left;
        change += (shown(in_view(pixel + across)) - own) * share_beyond(pixel, across, light);
        left -= across;
    } while (left != ivec2(0));
    o_color = own + change;
}
