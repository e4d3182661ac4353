// Guesses how thick the thing that each texel shows is, which no depth buffer tells. What is wide
// is taken to be deep: thickness grows with the distance from its silhouette. The output is a
// window depth, and a thickness in metres. A "reach" is the radius of ambient occlusion.
#include "passes/indirect/occluders.glsl"

layout(location = 0) out uvec2 o_occluder;

// The silhouette is looked for between these distances, in reaches, by bisecting their logarithm.
const float NEAREST_EDGE = 0.03, FARTHEST_EDGE = 0.5;
const int BISECTIONS = 3;
// Thickness in reaches is e (SLIM + BULK e), up to 1, at e reaches from a silhouette. Slats and leaves
// are flatter than they are wide, and crates and pillars are not.
const float SLIM = 0.2, BULK = 6.0;
// From straight above, the sides of what stands on the ground cannot be seen. So there, what is
// farther than this from its silhouette, in reaches, gains this many reaches of thickness.
const float STANDING_EDGE = 0.08, STANDING_THICKNESS = 3.0;

// Whether the surface falls away within so many pixels, to any of four sides. `drop` is the least
// change of window depth that counts, and has the sign of one away from the eye.
bool has_silhouette(vec2 pixel, float window_depth, vec2 slope, float pixels, float drop)
{
    vec4 sides = vec4(pixels, -pixels, pixels, -pixels);
    vec4 places = clamp(pixel.xxyy + sides, vec4(0.0), c_size.xxyy - 0.5);
    vec4 depths = vec4(GOBO_FETCH(u_depth, ivec2(places.x, pixel.y)).r, GOBO_FETCH(u_depth, ivec2(places.y, pixel.y)).r,
                       GOBO_FETCH(u_depth, ivec2(pixel.x, places.z)).r, GOBO_FETCH(u_depth, ivec2(pixel.x, places.w)).r);
    float in_drops = 1.0 / drop;
    vec4 on_plane = max(slope.xxyy * sides * in_drops, 0.0);
    return any(greaterThan((depths - window_depth) * in_drops, on_plane + 1.0));
}

void main()
{
    load_constants();
    vec2 pixel = pixel_of_texel(floor(gl_FragCoord.xy));
    float window_depth = GOBO_FETCH(u_depth, ivec2(pixel)).r;
    o_occluder = floatBitsToUint(vec2(window_depth, 0.0));
    if (window_depth == c_far_depth)
        return;
    Neighbourhood around = neighbourhood_of(pixel, window_depth);
    float pixel_metres = length(around.per_pixel[1].xyz), reach = c_settings.x;
    float drop_in_pixel = -2.0 * pixel_metres / dot(around.per_depth.xyz, around.to_eye);
    float pixels = sqrt(NEAREST_EDGE * FARTHEST_EDGE) * reach_in_pixels(around);
    float factor = sqrt(FARTHEST_EDGE / NEAREST_EDGE);
    for (int i = 0; i < BISECTIONS; i++) {
        float tried = floor(pixels + 1.0);
        factor = sqrt(factor);
        pixels *= has_silhouette(pixel, window_depth, around.slope, tried, tried * drop_in_pixel) ? 1.0 / factor : factor;
    }
    // Past a thin thing that is close to a wall, the farther tries find no silhouette.
    float nearest = floor(NEAREST_EDGE * reach_in_pixels(around) + 1.0);
    if (has_silhouette(pixel, window_depth, around.slope, nearest, nearest * drop_in_pixel))
        pixels = 0.5 * nearest;
    float to_edge = pixels * pixel_metres / reach;
    vec3 normal = normal_of(around);
    float standing = smoothstep(0.85, 0.95, min(around.to_eye.y, normal.y)) *
                     saturate(4.0 * (to_edge / STANDING_EDGE - 1.0));
    float thickness = min(to_edge * (SLIM + BULK * to_edge), 1.0) + STANDING_THICKNESS * standing;
    // A surface that is seen nearly edge on goes a long way back between two samples of it.
    float steepness = min(1.0 / dot(normal, around.to_eye), 40.0) - 1.0;
    o_occluder.y = floatBitsToUint((thickness + steepness * min(3.0 * to_edge, 0.25)) * reach);
}
