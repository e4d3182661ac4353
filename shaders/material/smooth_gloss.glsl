// Specular anti-aliasing: widens a highlight by how much the normal varies within a pixel.
#include "common/surface.glsl"
#include "common/variant.glsl"

// The variance of the slope, over both axes. For fragment shaders.
float normal_variance(vec3 normal)
{
    vec3 along_x = dFdx(normal), along_y = dFdy(normal);
    return 0.25 * (dot(along_x, along_x) + dot(along_y, along_y));
}

float widened_gloss(float gloss, float variance)
{
    return 1.0 - sqrt(sqrt(min(square(square(1.0 - gloss)) + variance, 1.0)));
}

GoboSurface with_smooth_coat(GoboSurface surface, float variance)
{
#if WITH_LAYER(HAS_CLEARCOAT)
    surface.gobo_coat_variance = min(variance, MOST_VARIANCE);
    surface.clearcoat_gloss = widened_gloss(surface.clearcoat_gloss, surface.gobo_coat_variance);
#endif
    return surface;
}

GoboSurface with_smooth_gloss(GoboSurface surface, float variance)
{
    variance = min(variance, MOST_VARIANCE);
    if (SHADING == GOBO_SHADING_PBR) {
        surface.gloss = widened_gloss(surface.gloss, variance);
        return surface;
    }
    float spread = SHADING == GOBO_SHADING_PHONG ? 2.0 : 0.5;
    float kept = 1.0 / (1.0 + surface.shininess * variance * spread);
    surface.shininess *= kept;
    surface.gloss *= kept;
    return surface;
}
