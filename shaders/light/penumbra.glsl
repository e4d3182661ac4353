// Where the rays from a point to a light with a size cross its shadow map. A ray to the place `u`
// on the light's unit disc meets a caster at `u x spread`, where the spread is how far the caster
// is from the point, over how far it is from the light. For a sun it is the first alone.
#include "light/shadow_maps.glsl"

const mat2 GOLDEN_TURN = mat2(-0.7373689, 0.6754903, -0.6754903, -0.7373689);
const float ENDLESS_SPREAD = 1e30;

struct Penumbra {
    vec3 local, to_light;
    mat2x3 outline;    // the light's disc. A rectangle is the ellipse of its variance
    vec2 climb;        // along the ray, for each of `u`, to stay on the surface
    float rise;        // more of that toward the rim, whose rays rise from it
    float least, most; // spreads: of a plain filter, and of the search
};

mat2x3 light_outline(Light light, vec3 to_light)
{
    if (has(light.traits, TRAIT_AREA)) {
        vec2 reach = half_size(light) * 1.13;
        return mat2x3(reach.x, 0.0, 0.0, 0.0, reach.y, 0.0);
    }
    // Smooth everywhere but straight behind the light.
    vec2 bend = to_light.xy / max(1.0 - to_light.z, 1e-4);
    vec3 tilted = to_light - vec3(0, 0, 1);
    return mat2x3(vec3(1, 0, 0) - tilted * bend.x, vec3(0, 1, 0) - tilted * bend.y) * light.radius;
}

// `local` has been lifted, `texel` is in metres, and `cascade` is a directional light's.
Penumbra penumbra_at(Light light, Cascade cascade, vec3 local, vec3 face, vec3 to_light, float texel)
{
    mat2x3 outline = light_outline(light, to_light);
    float size = max(max(length(outline[0]), length(outline[1])), 1e-9);
    float least = 1.5 * texel / size;
    float most = has(light.traits, TRAIT_DIRECTIONAL) ? cascade.widest_penumbra / size
                                                      : min(2.0, 0.6 * length(local) / size);
    vec3 across = face - to_light * dot(face, to_light);
    vec2 climb = -(across * outline) / max(dot(face, to_light), 0.2) - to_light * outline;
    return Penumbra(local, to_light, outline, climb, 0.5 * size, least, max(most, least));
}

// Taps lie on the surface, in the light's space, so they cross a cube's faces. `spoke` has length
// 1. Below 1, `nearness` draws the point toward a lamp: the tap then stands for a wider spread, and
// still meets nothing that lies far to the side.
MapPoint penumbra_tap(Light light, Cascade cascade, Penumbra penumbra, vec2 spoke, float away,
                      float nearness)
{
    vec3 raised =
        penumbra.local + penumbra.to_light * ((dot(penumbra.climb, spoke) + penumbra.rise) * away);
    return in_map(light, cascade, raised * nearness + penumbra.outline * spoke * away);
}

// The spread of a caster at this depth in a tap's map; not above 0 unless it is in front of the
// tap.
float spread_of(Light light, Cascade cascade, MapPoint point, float depth)
{
    float gap = depth < 1.0 ? point.place.z - depth : 0.0;
    return gap / (has(light.traits, TRAIT_DIRECTIONAL) ? cascade.depth_scale
                                                       : max(1.0 - point.place.z, 1e-9));
}

// The taps of the blocker search, and of the filter. A count that the compiler knew would be
// unrolled, into every register that a GPU has.
vec2 penumbra_taps()
{
    return clamp(gobo_frame.penumbra_taps, 1.0, float(MOST_PENUMBRA_TAPS));
}
