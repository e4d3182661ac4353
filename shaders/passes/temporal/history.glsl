// The picture that the view has kept, and its notes on each pixel.
#include "passes/temporal/knee.glsl"

uniform sampler2D u_history;
uniform sampler2D u_smooth_history; // the same, filtered
uniform usampler2D u_history_notes;

layout(location = 0) out vec4 o_color;
layout(location = 1) out uint o_notes;

struct Notes {
    float samples; // that the pixel is made of, up to 127
    float missed;  // frames in a row whose samples have all passed its foreground by, up to 7
    float error;   // from -1 to 1: how far the last frame's samples were from the history
    float depth;   // of its foreground, in metres along the view axis
};

Notes read_notes(vec2 place)
{
    uint word = GOBO_FETCH(u_history_notes, ivec2(clamp(place, vec2(0.0), temporal().size - 1.0))).r;
    return Notes(float(word & 127u), float(word >> 7u & 7u), float(word >> 10u & 63u) / 31.0 - 1.0,
                 uintBitsToFloat(word & ~65535u));
}

void write_history(vec4 color, Notes notes)
{
    o_color = color;
    o_notes = uint(notes.samples) | uint(notes.missed) << 7u | uint(31.0 * notes.error + 31.5) << 10u |
              ((floatBitsToUint(notes.depth) + 32768u) & ~65535u);
}

// In the new history's units.
vec4 kept_light(vec4 texel)
{
    vec4 scaled = clamp(texel * temporal().from_history, 0.0, GOBO_HALF_MAX);
    return with_alpha(scaled.rgb, WITH_TRAIT(KEEPS_ENERGY) ? scaled.a : texel.a);
}

vec4 history_tap(vec2 place)
{
    return textureLod(u_smooth_history, place * (1.0 / temporal().size), 0.0);
}

struct History {
    vec4 light;
    vec4 low, high; // of the taps that it was filtered from
};

// Compressed. A cubic filter by five bilinear taps, which leave out its corners. It is a little
// sharper than Catmull-Rom, since a moving picture goes through it again in every frame; and softer
// at an edge of geometry, which would ring.
History read_history(vec2 place, bool at_edge)
{
    float sharpness = at_edge ? 0.4 : 0.6; // Catmull-Rom's is 0.5
    vec2 first = floor(place - 0.5) + 0.5, past = place - first, short_of = 1.0 - past;
    vec2 before = -sharpness * past * short_of * short_of, after = -sharpness * past * past * short_of;
    vec2 inner = 1.0 - before - after, middle = first + (past + before - 2.0 * after) / inner;
    vec4 weights = vec4(before * inner.yx, after * inner.yx), centre = history_tap(middle);
    mat4 taps = mat4(history_tap(vec2(first.x - 1.0, middle.y)), history_tap(vec2(middle.x, first.y - 1.0)),
                     history_tap(vec2(first.x + 2.0, middle.y)), history_tap(vec2(middle.x, first.y + 2.0)));
    return History(compressed(kept_light(centre * (1.0 - dot(weights, vec4(1.0))) + taps * weights)),
                   compressed(kept_light(min(centre, min(min(taps[0], taps[1]), min(taps[2], taps[3]))))),
                   compressed(kept_light(max(centre, max(max(taps[0], taps[1]), max(taps[2], taps[3]))))));
}
