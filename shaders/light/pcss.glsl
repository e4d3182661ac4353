// Percentage-closer soft shadows (PCSS), for a light with a size: a blocker search finds how far
// away the casters are, and the filter is as wide as their penumbra. Taps lie on the surface, in
// the light's space, so they cross a cube's faces, and their pattern is the same for every pixel,
// so nothing crawls.
#include "light/shadow_maps.glsl"

uniform sampler2D u_shadow_depths; // the atlas again, without its comparison

const mat2 GOLDEN_TURN = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);

MapPoint in_any_map(Light light, Cascade cascade, vec3 local)
{
    if (has(light.traits, TRAIT_DIRECTIONAL))
        return in_cascade(cascade, local);
    return in_lamp_map(light, local);
}

// The light's disc as a point sees it, across its ray. A rectangle is the ellipse of its variance.
mat2x3 light_outline(Light light, vec3 to_light)
{
    if (has(light.traits, TRAIT_AREA)) {
        vec2 reach = half_size(light) * 1.13;
        return mat2x3((vec3(1, 0, 0) - to_light * to_light.x) * reach.x,
                      (vec3(0, 1, 0) - to_light * to_light.y) * reach.y);
    }
    // Smooth everywhere but straight behind the light.
    vec2 bend = to_light.xy / max(1.0 - to_light.z, 1e-4);
    vec3 tilted = to_light - vec3(0, 0, 1);
    return mat2x3(vec3(1, 0, 0) - tilted * bend.x, vec3(0, 1, 0) - tilted * bend.y) * light.radius;
}

// `local` has been lifted, `texel` is in metres, and `cascade` is a directional light's. A penumbra
// reaches `spread` times the outline: for a sun that is its caster's distance.
float pcss(Light light, Cascade cascade, vec3 local, vec3 normal, vec3 to_light, float texel)
{
    bool sun = has(light.traits, TRAIT_DIRECTIONAL);
    mat2x3 outline = light_outline(light, to_light);
    float size = max(max(length(outline[0]), length(outline[1])), 1e-9);
    // Slid along the ray onto the surface. Taps rise from it, as rays to the light's rim do.
    vec3 slide = to_light / max(dot(normal, to_light), 0.2);
    outline -= outerProduct(slide, normal * outline);
    vec3 rise = to_light * (0.5 * size);
    float least = 1.5 * texel / size;
    float most = sun ? cascade.widest_penumbra / size : min(2.0, 0.6 * length(local) / size);
    most = max(most, least);

    // A count that the compiler knew would be unrolled, into every register that a GPU has.
    vec2 counts = clamp(gobo_frame.penumbra_taps, 1.0, float(MOST_PENUMBRA_TAPS));
    vec2 spoke = vec2(1.0, 0.0), found = vec2(0.0);
    for (float tap = 0.0; tap < counts.x; tap++) {
        float away = most * tap / counts.x; // closer together within
        MapPoint point = in_any_map(light, cascade, local + (outline * spoke + rise) * away);
        float gap = point.place.z - texelFetch(u_shadow_depths, ivec2(map_texel(point)), 0).r;
        float spread = gap / (sun ? cascade.depth_scale : max(1.0 - point.place.z, 1e-9));
        // A caster counts as far as its penumbra reaches here.
        float weight =
            gap > 0.0 ? saturate(3.0 * (spread + least - away) / (spread + least) + 1.0) : 0.0;
        found += vec2(min(spread, most), 1.0) * weight;
        spoke = GOLDEN_TURN * spoke;
    }
    float spread = max(found.x / max(found.y, 1e-6), least);

    // Far from any penumbra one tap will do. The test is at the end, as in grid.glsl.
    float taps = found.y > 0.0 && (found.y < counts.x || spread >= most) ? counts.y : 1.0;
    float tap = 0.0, lit = 0.0;
    spread = taps > 1.0 ? spread : 0.0;
    do {
        float away = spread * sqrt((tap + 0.5) / counts.y);
        MapPoint point = in_any_map(light, cascade, local + (outline * spoke + rise) * away);
        lit += shadow_tap(map_texel(point), point.place.z);
        spoke = GOLDEN_TURN * spoke;
    } while (++tap < taps);
    return lit / taps;
}
