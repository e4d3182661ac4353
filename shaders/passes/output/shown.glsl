// A texel of the HDR image, as the target shows it.
#include "common/constants.glsl"
#include "common/sound_light.glsl"
#include "passes/output/tone_map.glsl"

uniform sampler2D u_source;
uniform sampler2D u_bloom;
uniform vec4 u_pass[OutputBlock_ROWS];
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
    vec4 texel = GOBO_FETCH(u_source, pixel);
    vec3 light = sound_light(texel.rgb, c_light_limit, u_color.y);
#if WITH_TRAIT(OUTPUT_BLOOM)
    OutputBlock block = OutputBlock_AT(u_pass, 0);
    vec2 place = min((vec2(pixel) + 0.5) * block.bloom_per_texel, block.bloom_last);
    light = light * block.bloom_kept + textureLod(u_bloom, place, 0.0).rgb * block.bloom_factor;
#endif
    vec4 color = vec4(light * c_settings.z, saturate(texel.a));
#if !WITH_TRAIT(OUTPUT_LINEAR) && !WITH_TRAIT(OUTPUT_DEBUG)
    float part = covered_part(color);
    color.rgb = tone_map(min(color.rgb / max(part, 1e-9), GOBO_HALF_MAX)) * part;
#endif
    return color;
}
