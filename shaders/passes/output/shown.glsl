// A texel of the HDR image, as the target shows it.
#include "common/constants.glsl"
#include "passes/output/tone_map.glsl"

uniform sampler2D u_source;
// c_settings: the viewport's x and y, the factor of light, gobo_debug_view
uniform vec4 u_color; // the most that a linear target holds, and what a NaN stands for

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
    vec4 texel = GOBO_FETCH(u_source, pixel);
    vec3 light = mix(vec3(u_color.y), vec3(0.0), lessThanEqual(texel.rgb, vec3(0.0)));
    light = mix(light, min(texel.rgb, c_light_limit), greaterThan(texel.rgb, vec3(0.0)));
    vec4 color = vec4(light * c_settings.z, saturate(texel.a));
#if !defined(LINEAR_OUTPUT) && !defined(DEBUG_VIEW)
    float part = covered_part(color);
    color.rgb = tone_map(min(color.rgb / max(part, 1e-9), GOBO_HALF_MAX)) * part;
#endif
    return color;
}
