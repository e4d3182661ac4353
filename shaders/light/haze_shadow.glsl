// The shadow on a point in haze. It has no surface to be lifted off, and may lie just behind a sheet
// with no thickness, whose slope puts some of the nearest texels behind the point. So it is lit only
// if all four of them say so.
#include "light/shadow_maps.glsl"

float shadow_tap_at(Light light, Cascade cascade, vec3 local)
{
    MapPoint point = in_map(light, cascade, local);
    return shadow_tap(map_texel(point), point.place.z);
}

float wholly_lit(float share)
{
    return step(0.9999, share);
}

// `texel` is a step of one texel's width toward the light. The point stands for `stretch` of a ray.
float haze_shadow(Light light, Cascade cascade, vec3 local, vec3 texel, vec3 stretch)
{
    local -= 1.5 * texel; // a ridge comes nearer to the light than any of its texels
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    // A sun's texels are large, and shafts would be thinner by one of them. So the edge of a caster
    // that is far off keeps its filter.
    const float FAR_OFF = 64.0; // texels
    vec3 shares = vec3(shadow_tap_at(light, cascade, local - stretch / 3.0),
                       shadow_tap_at(light, cascade, local),
                       shadow_tap_at(light, cascade, local + stretch / 3.0));
    if (wholly_lit(shadow_tap_at(light, cascade, local + FAR_OFF * texel)) > 0.0)
        shares = vec3(wholly_lit(shares.x), wholly_lit(shares.y), wholly_lit(shares.z));
    return dot(shares, vec3(1.0 / 3.0));
#else
    return wholly_lit(shadow_tap_at(light, cascade, local));
#endif
}
