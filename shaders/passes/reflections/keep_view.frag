// Copies what a probe's face or a mirror has just drawn into its atlas. With MIRROR, alpha is the
// metres behind the mirror; otherwise it is 1 / depth, as a probe's level 0 has it.
#include "air/height.glsl"
#include "common/rays.glsl"
#include "reflections/reflected.glsl"
#include "reflections/shown_lamps.glsl"

// c_settings.xy is the corner of the view's place in the atlas.

uniform sampler2D u_lit;
uniform sampler2D u_depth;

layout(location = 0) out vec4 o_texel;

float depth_of_texel(vec2 pixel)
{
    pixel = clamp(pixel, vec2(0.5), c_size - 0.5);
    float window_depth = GOBO_FETCH(u_depth, ivec2(pixel)).r;
    return window_depth == c_far_depth ? SKY_METRES : min(finite_depth(pixel, window_depth), SKY_METRES);
}

// A ray's few steps would meet a rail in dashes. So a morphological opening moves what is thin back
// onto what lies behind it, and leaves slopes and wide things as they are.
float depth_without_thin_things(vec2 pixel, float depth, vec2 stride)
{
    float before = depth_of_texel(pixel - stride), after = depth_of_texel(pixel + stride);
    float windows = min(max(before, depth_of_texel(pixel - 2.0 * stride)),
                        max(after, depth_of_texel(pixel + 2.0 * stride)));
    float opened = min(windows, max(before, after));
    return opened > 1.1 * depth ? opened : depth;
}

void main()
{
    load_constants();
    vec2 pixel = gl_FragCoord.xy - c_settings.xy;
    vec4 light = GOBO_FETCH(u_lit, ivec2(pixel));
    float depth = depth_of_texel(pixel);
    vec3 position = ray_origin(pixel) + ray_direction(pixel) * depth;
    Sightline line = sightline_to(position);
    // A ray that meets nothing brings the ambient light as well as the sky.
    light.rgb = light.rgb * not_of_lamps(position, point_on(line, line.span.x)) +
                gobo_frame.sky[1].rgb * saturate(1.0 - light.a);
    // A NaN would spread through every blur.
    o_texel.rgb = any(isnan(light.rgb)) ? vec3(0.0) : clamp(light.rgb, 0.0, GOBO_HALF_MAX);
#ifdef MIRROR
    o_texel.a = clamp(line.span.y - line.span.x, 0.0, SKY_METRES);
#else
    const float FARTHEST = 10000.0; // metres; its inverse is still a normal half float
    const float HALF_OF_THIN = 4.0; // texels
    bool is_open = depth == SKY_METRES;
    depth = max(depth_without_thin_things(pixel, depth, vec2(HALF_OF_THIN, 0.0)),
                depth_without_thin_things(pixel, depth, vec2(0.0, HALF_OF_THIN)));
    o_texel.a = is_open && light.a < 0.004 ? 0.0 : min(1.0 / min(depth, FARTHEST), GOBO_HALF_MAX);
#endif
}
