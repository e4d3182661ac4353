// Specular anti-aliasing: widens a highlight by how much the normal varies within a pixel.
#include "common/surface.glsl"
#include "common/variant.glsl"

// The variance of the slope, over both axes. For fragment shaders.
float normal_variance(vec3 normal)
{
    vec3 along_x = dFdx(normal), along_y = dFdy(normal);
    return 0.25 * (dot(along_x, along_x) + dot(along_y, along_y));
}

GoboSurface with_smooth_gloss(GoboSurface surface, float variance)
{
    variance = min(variance, 0.2);
    if (SHADING == GOBO_SHADING_PBR) {
        surface.gloss = 1.0 - sqrt(sqrt(min(square(square(1.0 - surface.gloss)) + variance, 1.0)));
        return surface;
    }
    float spread = SHADING == GOBO_SHADING_PHONG ? 2.0 : 0.5;
    float kept = 1.0 / (1.0 + surface.shininess * variance * spread);
    surface.shininess *= kept;
    surface.gloss *= kept;
    return surface;
}
