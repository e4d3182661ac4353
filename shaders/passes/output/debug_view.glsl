// The G-buffer, its indirect light and the overdraw count, as numbers for a linear target or as a picture.
#include "common/position.glsl"
#include "light/bounce.glsl"
#include "light/occlusion.glsl"
#include "passes/output/tone_map.glsl"

#include <gobo/frame.h>

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform sampler2D u_motion;

// Black for none, then blue at 1, green at 4, yellow at 16, red at 64 and white at 256.
// Not a table: Mali's compiler refuses array constructors, for want of a precision.
vec3 heat(float count)
{
    float place = 0.5 * log2(max(count, 1.0));
    vec3 color = mix(vec3(0.1, 0.2, 0.8), vec3(0.1, 0.8, 0.3), saturate(place));
    color = mix(color, vec3(1.0, 0.9, 0.1), saturate(place - 1.0));
    color = mix(color, vec3(1.0, 0.1, 0.05), saturate(place - 2.0));
    color = mix(color, vec3(1.0), saturate(place - 3.0));
    return count < 0.5 ? vec3(0.0) : color;
}

vec3 region_color(vec3 position, vec3 normal)
{
#ifdef BOUNCE
    BouncePlace place = find_bounce(position, normal);
    float slot = dot(place.slot, vec2(1.0 / float(SLOT_COLUMNS), 43.0));
    if (place.weight > 0.5)
        return 0.2 + 0.8 * fract(slot * vec3(0.819, 0.671, 0.55));
#endif
    return vec3(0.15);
}

vec3 debug_value(int view, ivec2 pixel, float window_depth, vec3 light)
{
    DepthPhase phase;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, phase);
    vec3 position = rebuild_position(vec2(pixel) + 0.5, window_depth, phase);
    if (view == GOBO_VIEW_OVERDRAW || view == GOBO_VIEW_REFLECTIONS)
        return light;
    if (view == GOBO_VIEW_MOTION)
        return vec3(texelFetch(u_motion, pixel, 0).xy, 0.0);
    if (window_depth == c_far_depth)
        return vec3(0.0);
    if (view == GOBO_VIEW_ALBEDO)
        return surface.albedo;
    if (view == GOBO_VIEW_GLOSS)
        return vec3(surface.gloss);
    if (view == GOBO_VIEW_NORMALS)
        return 0.5 * surface.normal + 0.5;
    if (view == GOBO_VIEW_DEPTH)
        return vec3(dot(position, c_forward));
    if (view == GOBO_VIEW_BOUNCE)
        return with_bounce(bounce_at(position, surface.normal, surface.normal, vec3(0.0), 0.0),
                           gobo_irradiance(gobo_frame.ambient, surface.normal));
    if (view == GOBO_VIEW_CELLS)
        return region_color(position, surface.normal);
    if (view == GOBO_VIEW_OCCLUSION)
        return vec3(screen_occlusion(vec2(pixel) + 0.5, dot(position, c_forward)));
    return position + gobo_frame.origin;
}

// sRGB-encoded.
vec3 debug_picture(int view, vec3 value)
{
    if (view == GOBO_VIEW_ALBEDO)
        return encode_srgb(value);
    if (view == GOBO_VIEW_BOUNCE) // exposed, and never clipped
        return encode_srgb(value * c_settings.z / (1.0 + value * c_settings.z));
    if (view == GOBO_VIEW_MOTION)
        return 0.5 + value / 16.0;
    if (view == GOBO_VIEW_DEPTH) // white up close, and half grey at 10 m
        return value.x == 0.0 ? value : 10.0 / (10.0 + abs(value));
    if (view == GOBO_VIEW_POSITION) // surfaces often lie on whole metres, where fract() flickers
        return fract(value + 1.0 / 128.0);
    return view == GOBO_VIEW_OVERDRAW ? heat(value.x) : value;
}
