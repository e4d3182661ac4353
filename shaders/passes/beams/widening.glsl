// A beam thinner than a coarse pixel would flash as pixels hit and miss it. So its width is
// combined with the pixel's, and its light thinned to match. A beam that is several pixels wide is
// not changed.
#include "light/light_record.glsl"
#include "passes/beams/coarse.glsl"

// The pixel's width in metres: at a view depth of 0, and more for each metre of that.
vec2 widening_pixel()
{
    const float COARSE_PIXELS = 0.8;
    return vec2(length(c_ray_origin[1]), length(c_ray_direction[1])) * (c_settings.x * COARSE_PIXELS);
}

// A coarse pixel's width in metres: at the light, and what it gains for each metre along the axis.
vec2 beam_blur(Light light)
{
    vec2 size = widening_pixel();
    return vec2(size.x + size.y * dot(light.position, c_forward),
                size.y * dot(light.forward, c_forward));
}

// A cone that holds the widened beam: how far behind the light its apex is, and its cosine.
vec2 widened_cone(Light light, vec2 blur)
{
    float cosine = 1.0 - light.cone_versine;
    float sine = sqrt(light.cone_versine * (1.0 + cosine));
    blur = max(blur, 0.0) * (has(light.traits, TRAIT_PROJECTOR) ? sqrt(2.0) : 1.0); // at a corner
    float slope = sine / cosine + blur.y + 0.002; // with room for rounding
    return vec2(blur.x / slope, inversesqrt(1.0 + slope * slope));
}
