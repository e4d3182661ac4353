// Reflections of the G-buffer's surfaces are traced at a lower resolution, and kept in four words.
#include "common/indirect_layout.glsl"
#include "common/position.glsl"
#include "layouts/reflections.h"

uniform usampler2D u_traces;

// c_settings is the first texel that is traced, and the last.
#define TRACE_SCALE c_occlusion_scale

struct Trace {
    vec4 light; // of surfaces, and their cover
    vec3 normal;
    float depth;  // along the view axis
    float spread; // of its lobe
    float blur;   // texels; under 0 where the words are 0, and nothing was traced
};

const float BLUR_STEPS = 16.0; // in a texel

uvec4 pack_trace(Trace trace)
{
    ivec3 normal = ivec3(trace.normal * 511.0 + 511.5);
    ivec3 rest = ivec3(min(trace.blur * BLUR_STEPS + 1.5, 4095.0), saturate(trace.light.a) * 4095.0 + 0.5,
                       sqrt(saturate(trace.spread)) * 255.0 + 0.5);
    return uvec4(pack_shared_exponent(trace.light.rgb), normal.x | normal.y << 10 | normal.z << 20,
                 floatBitsToUint(trace.depth), uint(rest.x | rest.y << 12) | uint(rest.z) << 24u);
}

Trace read_trace(vec2 texel)
{
    uvec4 words = GOBO_FETCH(u_traces, ivec2(clamp(texel, c_settings.xy, c_settings.zw)));
    vec3 normal = vec3(ivec3(uvec3(words.y, words.y >> 10u, words.y >> 20u) & 1023u));
    vec3 rest = vec3(ivec3(uvec3(words.w, words.w >> 12u, words.w >> 24u) & 4095u));
    return Trace(vec4(unpack_shared_exponent(words.x), rest.y * (1.0 / 4095.0)),
                 normal * (1.0 / 511.0) - 1.0, uintBitsToFloat(words.z), square(rest.z * (1.0 / 255.0)),
                 (rest.x - 1.0) * (1.0 / BLUR_STEPS));
}

// The centre of the pixel that a texel was traced from.
vec2 traced_pixel(vec2 texel)
{
    return min(floor(texel) * TRACE_SCALE + floor(0.5 * TRACE_SCALE), c_size - 1.0) + 0.5;
}
