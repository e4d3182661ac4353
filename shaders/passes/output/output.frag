// The HDR image into the host's framebuffer.
#include "passes/output/debug_view.glsl"
#include "passes/output/edges.glsl"
#include "passes/output/tone_map.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
// c_settings: the viewport's x and y, the factor of light, gobo_debug_view

uniform vec4 u_color; // the most that a linear target holds, and what a NaN stands for

layout(location = 0) out vec4 o_color;

// Tone mapping and encoding take a colour by itself, without the part that premultiplies it. Light
// that was added over nothing has no alpha, and stands for as much as it needs.
float covered_part(vec4 color)
{
#ifdef OVERLAY
    return max(color.a, saturate(max(color.r, max(color.g, color.b))));
#else
    return 1.0;
#endif
}

// Light as the target shows it, still linear, with alpha premultiplied. Samples are averaged after
// this, or a bright one would swamp its pixel.
vec4 shown(ivec2 pixel)
{
    // A sum of lights may have overflowed, which SwiftShader makes NaN, and a host's texture may
    // hold anything.
    vec4 texel = texelFetch(u_source, pixel, 0);
    vec3 light = mix(vec3(u_color.y), vec3(0.0), lessThanEqual(texel.rgb, vec3(0.0)));
    light = mix(light, min(texel.rgb, c_light_limit), greaterThan(texel.rgb, vec3(0.0)));
    vec4 color = vec4(light * c_settings.z, saturate(texel.a));
#if !defined(LINEAR_OUTPUT) && !defined(DEBUG_VIEW)
    float part = covered_part(color);
    color.rgb = tone_map(min(color.rgb / max(part, 1e-9), GOBO_HALF_MAX)) * part;
#endif
    return color;
}

vec4 smoothed(ivec2 pixel)
{
#if defined(SUPERSAMPLED)
    return 0.25 * (shown(2 * pixel) + shown(2 * pixel + ivec2(1, 0)) +
                   shown(2 * pixel + ivec2(0, 1)) + shown(2 * pixel + 1));
#elif defined(SMOOTH_EDGES)
    vec4 own = shown(pixel), change = vec4(0.0);
    float lost = 0.0;
    for (int sides = sides_of(pixel); sides != 0; sides &= sides - 1) {
        int lowest = sides & -sides;
        ivec2 across = side_step((lowest >> 1) - (lowest >> 3));
        float share = share_beyond(pixel, across);
        change += (shown(pixel + across) - own) * share;
        lost += share;
    }
    return own + change / max(2.0 * lost, 1.0);
#else
    return shown(pixel);
#endif
}

// Of four samples the nearest, so that what a host draws later stays behind all of them.
float depth_of(ivec2 pixel)
{
#ifdef SUPERSAMPLED
    vec4 depths = vec4(texelFetch(u_depth, 2 * pixel, 0).r, texelFetch(u_depth, 2 * pixel + 1, 0).r,
                       texelFetch(u_depth, 2 * pixel + ivec2(1, 0), 0).r,
                       texelFetch(u_depth, 2 * pixel + ivec2(0, 1), 0).r);
    vec2 pair = c_far_depth > 0.5 ? min(depths.xy, depths.zw) : max(depths.xy, depths.zw);
    return c_far_depth > 0.5 ? min(pair.x, pair.y) : max(pair.x, pair.y);
#else
    return texelFetch(u_depth, pixel, 0).r;
#endif
}

void main()
{
    load_constants();
    vec2 place = gl_FragCoord.xy - c_settings.xy;
    ivec2 pixel = ivec2(place);
    float depth = depth_of(pixel);
#if defined(OVERLAY) && defined(WRITE_DEPTH)
    if (depth == c_far_depth)
        discard;
    o_color = vec4(0.0);
#else
    vec4 light = smoothed(pixel);
    float alpha = 1.0, part = 1.0;
#if defined(OVERLAY) && defined(DEBUG_VIEW)
    alpha = part = depth == c_far_depth ? 0.0 : 1.0;
#elif defined(OVERLAY)
    alpha = light.a;
#endif

#if defined(DEBUG_VIEW)
    vec3 color = debug_value(int(c_settings.w), pixel, depth, light.rgb);
#ifndef LINEAR_OUTPUT
    color = debug_picture(int(c_settings.w), color);
#endif
#elif defined(LINEAR_OUTPUT)
    vec3 color = min(light.rgb, u_color.x);
#else
    part = covered_part(light);
    vec3 color = encode_srgb(light.rgb / max(part, 1e-9)) + dither(place);
#endif

#ifdef TARGET_ENCODES
    color = decode_srgb(max(color, 0.0));
#endif
    o_color = vec4(color * part, alpha);
#endif
#ifdef WRITE_DEPTH
    gl_FragDepth = depth;
#endif
}
