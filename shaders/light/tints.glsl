// Translucent shadow maps: what the glass between a light and a point lets through.
#include "light/shadow_maps.glsl"
#include "light/tint_key.glsl"

uniform sampler2D u_shadow_tints;

vec2 tint_texel(MapPoint point)
{
    return floor(0.5 * point.corner) +
           (map_texel(point) - point.corner) * (floor(0.5 * point.size) / point.size);
}

vec3 tint_before(float key, vec2 texel)
{
    vec4 glass = texelFetch(u_shadow_tints, ivec2(texel), 0);
    return glass.a > key ? glass.rgb : vec3(1.0);
}

// Each texel is tested before it is filtered, as in PCF.
vec3 filter_tint(MapPoint point)
{
    vec2 texel = tint_texel(point);
    float key = key_in_front(point.place.z);
#ifdef IN_HAZE
    return tint_before(key, texel);
#else
    vec2 low = floor(texel - 0.5), part = texel - 0.5 - low;
    return mix(mix(tint_before(key, low), tint_before(key, low + vec2(1, 0)), part.x),
               mix(tint_before(key, low + vec2(0, 1)), tint_before(key, low + 1.0), part.x), part.y);
#endif
}

#ifdef PCSS
// As pcss(), with a seventh of its taps. The nearest glass that the search finds will do.
vec3 soft_tint(Light light, Cascade cascade, Penumbra penumbra)
{
    vec2 counts = ceil(penumbra_taps() / 7.0), spoke = vec2(1.0, 0.0);
    float reach = max(penumbra.most, 4.0 * penumbra.least), spread = 0.0, tried = 0.0;
    do {
        MapPoint point =
            penumbra_tap(light, cascade, penumbra, spoke, reach * square(tried / counts.x), 1.0);
        float key = texelFetch(u_shadow_tints, ivec2(tint_texel(point)), 0).a;
        if (key > key_in_front(point.place.z))
            spread = spread_of(light, cascade, point, depth_of_tint_key(key));
        spoke = GOLDEN_TURN * spoke;
    } while (++tried < counts.x && spread <= 0.0);
    float taps = spread > 0.0 ? counts.y : 0.0;
    spread = max(min(spread, penumbra.most), 1.5 * penumbra.least);
    vec3 sum = vec3(0.0);
    for (float tap = 0.0; tap < taps; tap++) {
        float away = spread * sqrt((tap + 0.5) / taps);
        MapPoint point = penumbra_tap(light, cascade, penumbra, spoke, away, 1.0);
        sum += textureLod(u_shadow_tints, tint_texel(point) * 2.0 * c_shadow_texel, 0.0).rgb;
        spoke = GOLDEN_TURN * spoke;
    }
    return taps > 0.0 ? sum / taps : vec3(1.0);
}
#endif
