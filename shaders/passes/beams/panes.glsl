// What the blended surfaces on a coarse ray keep of the beams behind them.
#include "passes/beams/coarse.glsl"

uniform sampler2D u_occluders;      // from beam_occluder.frag
uniform sampler2D u_occluder_tints; // from beam_tint.frag

struct Panes {
    vec3 starts; // metres along the ray to each of two panes, and to where their hue starts
    vec2 stopped;
    vec3 hue; // what they stop of each colour, over what they stop on average
};

// Stands two panes in for all of the ray's blended surfaces, with the same moments of depth.
// `metres` is the ray's length for each metre of view depth.
Panes find_panes(float metres)
{
#ifdef THROUGH_GLASS
    vec4 moments = texelFetch(u_occluders, ivec2(gl_FragCoord.xy), 0);
    vec3 mean = moments.xyz / max(moments.w, 1e-6);
    float variance = mean.y - square(mean.x);
    vec2 keys = vec2(mean.x);
    float first = 1.0;
    if (variance > 0.003 * mean.y) { // more than the rounding of half floats
        float lean = 0.5 * (mean.z - mean.x * (3.0 * variance + square(mean.x))) / variance;
        float half_gap = sqrt(variance + lean * lean);
        keys += lean + vec2(-half_gap, half_gap);
        first = 0.5 + 0.5 * lean / half_gap;
    }
    vec4 kept = texelFetch(u_occluder_tints, ivec2(gl_FragCoord.xy), 0);
    return Panes(vec3(depth_of_key(keys.x) * metres, depth_of_key(keys.y) * metres,
                      kept.a > 0.0 ? depth_of_key(1.0 - kept.a) * metres : 1e30),
                 vec2(first, 1.0 - first) * moments.w, (1.0 - kept.rgb) / max(moments.w, 1e-4));
#else
    return Panes(vec3(0.0), vec2(0.0), vec3(0.0));
#endif
}

// Whether a pane stands within a stretch of the ray.
bool panes_cut(Panes panes, vec2 span)
{
    vec2 inside = step(span.x, panes.starts.xy) * step(panes.starts.xy, span.yy);
    return dot(inside, panes.stopped) > 0.0;
}

// The share of each colour that the panes keep, on the mean over a stretch of the ray.
vec3 panes_keep(Panes panes, vec2 span)
{
#ifdef THROUGH_GLASS
    vec3 past = clamp((span.y - panes.starts) / max(span.y - span.x, 1e-6), 0.0, 1.0);
    return max(1.0 - dot(panes.stopped, past.xy) * mix(vec3(1.0), panes.hue, past.z), 0.0);
#else
    return vec3(1.0);
#endif
}
