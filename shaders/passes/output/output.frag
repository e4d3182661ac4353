// The HDR image into the host's framebuffer.
#include "passes/output/debug_view.glsl"
#include "passes/output/tone_map.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
// c_settings: the viewport's x and y, the factor of light, gobo_debug_view

uniform vec4 u_color; // the most that a linear target holds, and what a NaN stands for

layout(location = 0) out vec4 o_color;

void main()
{
    load_constants();
    vec2 place = gl_FragCoord.xy - c_settings.xy;
    ivec2 pixel = ivec2(place);
    float depth = texelFetch(u_depth, pixel, 0).r;
#if defined(OVERLAY) && defined(WRITE_DEPTH)
    if (depth == c_far_depth)
        discard;
    o_color = vec4(0.0);
#else
    // A sum of lights may have overflowed, which SwiftShader makes NaN, and a host's texture may
    // hold anything.
    vec4 texel = texelFetch(u_source, pixel, 0);
    vec3 light = mix(vec3(u_color.y), vec3(0.0), lessThanEqual(texel.rgb, vec3(0.0)));
    light = mix(light, min(texel.rgb, c_light_limit), greaterThan(texel.rgb, vec3(0.0)));
    light *= c_settings.z;

    // Encoding takes the colour by itself, without the `part` that premultiplies it. Light that was
    // added over nothing has no alpha, and stands for as much as it needs.
    float alpha = 1.0, part = 1.0;
#if defined(OVERLAY) && defined(DEBUG_VIEW)
    alpha = part = depth == c_far_depth ? 0.0 : 1.0;
#elif defined(OVERLAY)
    alpha = saturate(texel.a);
#ifndef LINEAR_OUTPUT
    part = max(alpha, saturate(max(light.r, max(light.g, light.b))));
    light /= max(part, 1e-9);
#endif
#endif

#if defined(DEBUG_VIEW)
    vec3 color = debug_value(int(c_settings.w), pixel, depth, light);
#ifndef LINEAR_OUTPUT
    color = debug_picture(int(c_settings.w), color);
#endif
#elif defined(LINEAR_OUTPUT)
    vec3 color = min(light, u_color.x);
#else
    vec3 color = encode_srgb(tone_map(min(light, GOBO_HALF_MAX))) + dither(place);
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
