// The temporal resolve where something moves. The history follows the motion vectors, is clamped to
// the samples round the pixel, and is dropped where parallax has uncovered it. Where the light may
// have changed, which no motion vector tells, it also follows that change. At an edge of geometry it
// is never dropped, since one frame's samples say too little there.
#include "common/rays.glsl"
#include "passes/temporal/change.glsl"
#include "passes/temporal/outlines.glsl"

uniform sampler2D u_motion;

const bool CHANGED = WITH_TRAIT(MAY_HAVE_CHANGED);
const float ONE_SURFACE = 0.03; // the share by which two of its depths may differ

// Where a pixel was in the last frame.
struct Trace {
    vec2 from;
    Notes notes; // there
    float depth; // of the pixel's foreground, now
};

// All of a frame's samples may pass a thin wire by, and give the motion of what is behind it. The
// notes still have its depth. If they have it again where that depth leads to, the pixel follows the
// wire for a few frames. `place` is in shaded pixels.
bool follow_missed_wire(inout Trace trace, vec2 place, float expected)
{
    const float MOST_MISSES = 3.0;
    float then = trace.notes.depth, near_enough = ONE_SURFACE * abs(then);
    vec4 start = c_reproject * vec4(ray_origin(place), 1.0), along = c_reproject * vec4(ray_direction(place), 0.0);
    float depth = (then - start.z) / max(along.z, 0.1);
    vec4 wire = start + along * depth;
    vec2 from = wire.xy / (max(wire.w, 1e-9) * temporal().shaded_per_pixel);
    Notes notes = read_notes(from);
    bool missed = expected - then > near_enough && abs(notes.depth - then) < near_enough && notes.missed < MOST_MISSES;
    if (missed)
        trace = Trace(from, notes, depth);
    return missed;
}

// From 0 to 1. The history showed something at depth `then`, where this frame expects `expected`.
float uncovered(float then, float expected)
{
    const float TOGETHER = 0.5, APART = 1.25; // pixels
    float gap = expected - then;
    float pixels = gap * (temporal().parallax.x / max(abs(then * expected), 1e-12) + temporal().parallax.y);
    return gap > ONE_SURFACE * abs(then) ? saturate((pixels - TOGETHER) / (APART - TOGETHER)) : 0.0;
}

// In samples. Resampling blurs a history, most when it moves by half a pixel, so a moving one is
// kept for less long. At an edge that blur matters less than the flicker does.
float longest_history(vec2 motion, bool at_edge)
{
    const float AT_REST = 20.0, IN_CHANGING_LIGHT = 9.0, FOR_BLUR = 0.6, FOR_BLUR_AT_EDGE = 0.4;
    vec2 blur = fract(motion) * (1.0 - fract(motion));
    return 1.0 / (1.0 / (CHANGED ? IN_CHANGING_LIGHT : AT_REST) +
                  (blur.x + blur.y) * (at_edge ? FOR_BLUR_AT_EDGE : FOR_BLUR));
}

// A sample in the pixel's middle counts for most. Over its square the mean is 2, as in average.frag.
float sample_weight(vec2 pixels)
{
    return 3.2 * exp2(-4.0 * dot(pixels, pixels));
}

// Resampling spreads a fast wire over three pixels. A sample knows better where the wire is, and the
// history how much of a pixel it covers, so the sample counts only within about the history's range.
vec4 narrowed(vec4 history, History kept, vec4 nearest, vec2 motion, float weight)
{
    const float SLOW = 0.3, FAST = 0.7; // pixels in a frame
    const float SHARE = 0.13, OVERSHOOT = 0.2;
    vec4 room = OVERSHOOT * (kept.high - kept.low);
    return mix(history, clamp(nearest, kept.low - room, kept.high + room),
               SHARE * weight * saturate((length(motion) - SLOW) / (FAST - SLOW)));
}

void main()
{
    load_temporal_constants();
    Nearest nearest = find_nearest_sample();
    Samples samples = read_samples(nearest);
    Foreground foreground = find_foreground(nearest.texel);
    Outline outline = find_outline(nearest.texel);
    vec2 motion = GOBO_FETCH(u_motion, foreground.texel).xy;
    motion = (outline.found && !foreground.at_edge ? outline.motion : motion) / temporal().shaded_per_pixel;
    Trace trace = Trace(gl_FragCoord.xy - motion, read_notes(gl_FragCoord.xy - motion),
                        dot(foreground.position.xyz, c_forward));
    float expected = (c_reproject * foreground.position).z;
    bool missed = !CHANGED && follow_missed_wire(trace, vec2(nearest.texel) + 0.5 + nearest.offset, expected);
    bool at_edge = foreground.at_edge || outline.found || missed;

    // A missed wire is in no sample, and a hit one may show only its dark side. So at an edge the
    // clamp opens as far as the history stands out; on the other side it still stops ringing.
    History kept = read_history(trace.from, at_edge);
    float slack = missed ? 2.0 : float(at_edge && !CHANGED);
    vec4 low = samples.low - slack * max(samples.low - kept.low, 0.0);
    vec4 high = samples.high + slack * max(kept.high - samples.high, 0.0);
    Change change = Change(vec4(0.0), 0.0, 0.0);
    if (CHANGED)
        change = find_change(samples, nearest.offset, clamp(kept.light, low, high), trace.from, trace.notes.error);
    vec4 history = clamp(kept.light + change.shift, low, high);

    float doubt = at_edge ? 0.0 : max(uncovered(trace.notes.depth, expected), change.doubt);
    motion = gl_FragCoord.xy - trace.from;
    float most = longest_history(motion, at_edge), count = min(trace.notes.samples, most);
    float weight = sample_weight(nearest.offset / gathering_side(outline));
    history = narrowed(history, kept, samples.nearest, motion, at_edge && !missed ? weight : 0.0);
    // What is rebuilt is steadier on a surface, and a sample as it is keeps a wire thinner.
    vec4 blended = mix(history, at_edge ? samples.nearest : samples.rebuilt,
                       mix(weight / (count + weight), 1.0, doubt));
    bool known = temporal().most_samples >= 0.0 && all(greaterThan(trace.from, vec2(0.0))) &&
                 all(lessThan(trace.from, temporal().size));
    write_history(expanded(known ? blended : samples.rebuilt),
                  Notes(known ? ceil(min(count * (1.0 - doubt) + 0.5, most)) : 1.0,
                        missed ? trace.notes.missed + 1.0 : 0.0, known ? change.error : 0.0, trace.depth));
}
