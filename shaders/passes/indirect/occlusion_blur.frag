// A bilateral blur along one axis, whose step is the settings' xy. Texels four apart have the same
// slices. Each of the four sets of slices gets the same weight, even where a silhouette leaves only
// one of its two texels, so their pattern cancels and does not crawl.
#include "light/occlusion.glsl"

layout(location = 0) out uint o_occlusion;

const float TOLERANCE = 5.0; // how far off the surface a texel may lie, in texels

// A weight: 1 for a texel whose depth is on this surface's slope, falling to 0 for one of another
// surface.
float on_surface(float depth, float expected, float in_tolerances)
{
    return saturate(2.0 - abs(depth - expected) * in_tolerances);
}

void main()
{
    load_constants();
    vec2 texel = floor(gl_FragCoord.xy), along = c_settings.xy, own = occlusion_texel(texel);
    o_occlusion = pack_occlusion(own.x, own.y);
    if (own.x > 1e29)
        return;
    vec2 ahead[3], behind[3];
    for (int i = 0; i < 3; i++) {
        ahead[i] = occlusion_texel(texel + along * float(i + 1));
        behind[i] = occlusion_texel(texel - along * float(i + 1));
    }
    vec2 slopes = vec2(ahead[0].x - own.x, own.x - behind[0].x);
    float slope = slopes.x * slopes.y < 0.0 ? 0.0 : abs(slopes.x) < abs(slopes.y) ? slopes.x : slopes.y;
    float in_tolerances = 1.0 / (TOLERANCE * occlusion_spacing(own.x) + 0.5 * abs(slope));
    vec2 sum = vec2(own.y, 1.0);
    for (int i = 0; i < 3; i++) {
        float steps = float(i + 1);
        vec2 fits = vec2(on_surface(ahead[i].x, own.x + slope * steps, in_tolerances),
                         on_surface(behind[2 - i].x, own.x + slope * (steps - 4.0), in_tolerances));
        vec2 weights = fits * vec2(4.0 - steps, steps);
        float share = dot(weights, vec2(ahead[i].y, behind[2 - i].y)) / max(weights.x + weights.y, 1e-6);
        sum += vec2(share, 1.0) * max(fits.x, fits.y);
    }
    o_occlusion = pack_occlusion(own.x, sum.x / sum.y);
}
