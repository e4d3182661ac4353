// The HDR image into the host's framebuffer.
#include "passes/output/debug_view.glsl"
#include "passes/output/tone_map.glsl"

uniform sampler2D u_source;
uniform sampler2D u_depth;
// c_settings: the viewport's x and y, the factor of light, gobo_debug_view

layout(location = 0) out vec4 o_color;

void main()
{
    load_constants();
    vec2 place = gl_FragCoord.xy - c_settings.xy;
    ivec2 pixel = ivec2(place);
    float depth = texelFetch(u_depth, pixel, 0).r;
    // A sum of lights may have overflowed, and a host's texture may hold anything.
    vec3 light = texelFetch(u_source, pixel, 0).rgb;
    light = mix(vec3(0.0), min(light, GOBO_HALF_MAX), greaterThan(light, vec3(0.0))) * c_settings.z;

#if defined(DEBUG_VIEW)
    vec3 color = debug_value(int(c_settings.w), pixel, depth, light);
#ifndef LINEAR_OUTPUT
    color = debug_picture(int(c_settings.w), color);
#endif
#elif defined(LINEAR_OUTPUT)
    vec3 color = light;
#else
    vec3 color = encode_srgb(tone_map(min(light, GOBO_HALF_MAX))) + dither(place);
#endif

#ifdef TARGET_ENCODES
    color = decode_srgb(max(color, 0.0));
#endif
    o_color = vec4(color, 1.0);
#ifdef WRITE_DEPTH
    gl_FragDepth = depth;
#endif
}
