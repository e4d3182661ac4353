// Percentage-closer soft shadows (PCSS), for a light with a size: a blocker search finds how far
// away the casters are, and the filter is as wide as their penumbra. The search fits a plane, and
// not one distance, so that no tap slides under a wall. The pattern is the same for every pixel, so
// nothing crawls.
#include "light/penumbra.glsl"

uniform sampler2D u_shadow_depths; // the atlas again, without its comparison

// The casters in front of a point, as a plane: its spread is linear in a tap's place.
struct Blockers {
    float spread; // at the middle
    vec2 slope;
    float count; // of the search's taps
};

// Fits that plane by least squares. The nearest casters count most, or a soft shadow would blur a
// sharp one away.
Blockers find_blockers(Light light, Cascade cascade, Penumbra penumbra)
{
    float taps = penumbra_taps().x, count = 0.0;
    vec2 spoke = vec2(1.0, 0.0), with_spread = vec2(0.0);
    vec4 sums = vec4(0.0); // of x, y, the spread and 1; all in units of `most`
    vec3 squares = vec3(0.0);
    for (float tap = 0.0; tap < taps; tap++) {
        float away = tap / taps; // taps are closer together near the middle
        MapPoint point = penumbra_tap(light, cascade, penumbra, spoke, away * penumbra.most, 1.0);
        float depth = texelFetch(u_shadow_depths, ivec2(map_texel(point)), 0).r;
        float spread = spread_of(light, cascade, point, depth) / penumbra.most;
        // A caster counts as far as its penumbra reaches here.
        float reach = min(spread, 1000.0) + penumbra.least / penumbra.most;
        float weight = spread > 0.0 ? saturate(4.0 - 3.0 * away / reach) : 0.0;
        count += weight;
        weight /= max(square(reach), 1e-12);
        vec2 place = spoke * away;
        sums += vec4(place, min(spread, 1000.0), 1.0) * weight;
        squares += place.xxy * place.xyy * weight;
        with_spread += place * (min(spread, 1000.0) * weight);
        spoke = GOLDEN_TURN * spoke;
    }
    float per_weight = 1.0 / max(sums.w, 1e-20);
    vec3 mean = sums.xyz * per_weight;
    squares = squares * per_weight - mean.xxy * mean.xyy;
    squares.xz += 0.001 * square(mean.z) + 1e-9; // taps along a line give no slope across it
    with_spread = with_spread * per_weight - mean.xy * mean.z;
    vec2 slope = (squares.zx * with_spread - squares.y * with_spread.yx) /
                 max(squares.x * squares.z - square(squares.y), 1e-20);
    // Beside a caster's edge the plane may pass under the point, where there is no caster.
    float middle = clamp(mean.z - dot(slope, mean.xy), 0.5 * mean.z, 2.0 * mean.z);
    return Blockers(middle * penumbra.most, slope, count);
}

float pcss(Light light, Cascade cascade, Penumbra penumbra)
{
    Blockers blockers = find_blockers(light, cascade, penumbra);
    vec2 counts = penumbra_taps(), spoke = vec2(1.0, 0.0);
    // Far from any penumbra one tap will do. The test is at the end, as in grid.glsl.
    bool wide = blockers.spread >= 0.75 * penumbra.most;
    float taps = blockers.count > 0.0 && (blockers.count < counts.x || wide) ? counts.y : 1.0;
    float widest = has(light.traits, TRAIT_DIRECTIONAL) ? penumbra.most : ENDLESS_SPREAD;
    float tap = 0.0, lit = 0.0;
    do {
        float radius = taps > 1.0 ? sqrt((tap + 0.5) / taps) : 0.0;
        // Where the ray to this part of the light meets the plane.
        float spread = blockers.spread / max(1.0 - dot(blockers.slope, spoke) * radius, 0.5);
        spread = clamp(spread, penumbra.least, widest);
        float searched = min(spread, penumbra.most);
        MapPoint point =
            penumbra_tap(light, cascade, penumbra, spoke, radius * searched, searched / spread);
        lit += shadow_tap(map_texel(point), point.place.z);
        spoke = GOLDEN_TURN * spoke;
    } while (++tap < taps);
    // A penumbra that is wider than the search must fade before the search loses its caster.
    float overreach = saturate(min(blockers.spread, widest) / penumbra.most - 1.0);
    return max(lit / taps, overreach * (1.0 - 2.0 * blockers.count / counts.x));
}
