// The HDR image into the host's framebuffer.
#include "passes/output/debug_view.glsl"
#include "passes/output/shown.glsl"

uniform sampler2D u_depth;
uniform sampler2D u_edges; // from mlaa.frag, and 0 elsewhere

layout(location = 0) out vec4 o_color;

vec4 with_edges(ivec2 texel)
{
#if WITH_TRAIT(OUTPUT_MLAA)
    vec4 edge = texelFetch(u_edges, texel, 0);
    return edge == vec4(0.0) ? shown(texel) : edge;
#else
    return shown(texel);
#endif
}

vec4 smoothed(ivec2 pixel)
{
#if WITH_TRAIT(OUTPUT_STRETCHED)
    vec2 place = (vec2(pixel) + 0.5) * OutputBlock_AT(u_pass, 0).shaded_per_pixel - 0.5;
    ivec4 corners = clamp(ivec4(floor(place.xyxy)) + ivec4(0, 0, 1, 1), ivec4(0), ivec4(c_size.xyxy) - 1);
    vec2 share = fract(place);
    return mix(mix(with_edges(corners.xy), with_edges(corners.zy), share.x),
               mix(with_edges(corners.xw), with_edges(corners.zw), share.x), share.y);
#elif WITH_TRAIT(OUTPUT_SUPERSAMPLED)
    return 0.25 * (shown(2 * pixel) + shown(2 * pixel + ivec2(1, 0)) +
                   shown(2 * pixel + ivec2(0, 1)) + shown(2 * pixel + 1));
#else
    return with_edges(pixel);
#endif
}

// Of four samples the nearest, so that what a host draws later stays behind all of them.
float depth_of(ivec2 pixel)
{
#if WITH_TRAIT(OUTPUT_SUPERSAMPLED)
    vec4 depths = vec4(texelFetch(u_depth, 2 * pixel, 0).r, texelFetch(u_depth, 2 * pixel + 1, 0).r,
                       texelFetch(u_depth, 2 * pixel + ivec2(1, 0), 0).r,
                       texelFetch(u_depth, 2 * pixel + ivec2(0, 1), 0).r);
    vec2 pair = c_far_depth > 0.5 ? min(depths.xy, depths.zw) : max(depths.xy, depths.zw);
    return c_far_depth > 0.5 ? min(pair.x, pair.y) : max(pair.x, pair.y);
#else
    vec2 place = (vec2(pixel) + 0.5) * OutputBlock_AT(u_pass, 0).shaded_per_pixel;
    return texelFetch(u_depth, ivec2(place), 0).r;
#endif
}

void main()
{
    load_constants();
    vec2 place = gl_FragCoord.xy - c_settings.xy;
    ivec2 pixel = ivec2(place);
    float depth = depth_of(pixel);
#if defined(OVERLAY) && WITH_TRAIT(OUTPUT_DEPTH)
    if (depth == c_far_depth)
        discard;
    o_color = vec4(0.0);
#else
    vec4 light = smoothed(pixel);
    float alpha = 1.0, part = 1.0;
#if defined(OVERLAY) && WITH_TRAIT(OUTPUT_DEBUG)
    alpha = part = depth == c_far_depth ? 0.0 : 1.0;
#elif defined(OVERLAY)
    alpha = light.a;
#endif

#if WITH_TRAIT(OUTPUT_DEBUG)
    vec3 color = debug_value(int(c_settings.w), pixel, depth, light.rgb);
#if !WITH_TRAIT(OUTPUT_LINEAR)
    color = debug_picture(int(c_settings.w), color);
#endif
#elif WITH_TRAIT(OUTPUT_LINEAR)
    vec3 color = min(light.rgb, u_color.x);
#else
    part = covered_part(light);
    vec3 color = max(encode_srgb(light.rgb / max(part, 1e-9)) + dither(place), 0.0);
#endif

#if WITH_TRAIT(OUTPUT_TARGET_ENCODES)
    color = decode_srgb(max(color, 0.0));
#endif
    o_color = vec4(color * part, alpha);
#endif
#if WITH_TRAIT(OUTPUT_DEPTH)
    gl_FragDepth = depth;
#endif
}
