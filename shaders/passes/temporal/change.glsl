// Tells a change of light from aliasing, by comparing this frame's samples with the history.
#include "passes/temporal/history.glsl"
#include "passes/temporal/samples.glsl"

struct Change {
    vec4 shift;  // to add to the history: what has changed all round the pixel, as a flash does
    float error; // from -1 to 1: the pixel's own, as a share of the contrast round it
    float doubt; // from 0 to 1: how far the history is wrong in its detail too
};

vec4 compressed_tap(vec2 place)
{
    return compressed(kept_light(history_tap(place)));
}

// About the mean over three shaded pixels each way, by four bilinear taps.
vec4 history_mean(vec2 place)
{
    vec2 reach = (2.0 / 3.0) / temporal().shaded_per_pixel, across = vec2(reach.x, -reach.y);
    return 0.25 * (compressed_tap(place - reach) + compressed_tap(place + reach) +
                   compressed_tap(place - across) + compressed_tap(place + across));
}

// From 0 to 1. Aliasing errs one way and then the other as the jitter does, and a change of light
// errs the same way twice. So a small error counts only if the last frame's bears it out.
float disagreement(float error, float last_error, vec2 offset)
{
    const float TWICE = 0.04, AT_ONCE = 0.2, RAMP = 0.12;
    const float MORE_PER_PIXEL = 0.11; // rebuilding errs more, the farther its sample is
    float lasting = min(0.5 * abs(error + last_error), abs(error));
    return saturate((max(lasting - TWICE, abs(error) - AT_ONCE) - MORE_PER_PIXEL * length(offset)) / RAMP);
}

// `history` is the pixel's, from `place` in the last frame, and `offset` its nearest sample's.
Change find_change(Samples samples, vec2 offset, vec4 history, vec2 place, float last_error)
{
    const float LEAST_CONTRAST = 0.05; // of the light
    // These are shares of the contrast. Jitter moves the mean of nine samples little on a fine
    // texture, and by up to a third where a wire hits or misses a whole row of them.
    const float ON_TEXTURE = 0.04, TEXTURE_RAMP = 0.06, AT_EDGE = 0.3, EDGE_RAMP = 0.15;
    float per_contrast = 1.0 / (peak(samples.high - samples.low) + LEAST_CONTRAST * peak(samples.high) + 1e-12);
    float up = peak(samples.rebuilt - history), down = peak(history - samples.rebuilt);
    float error = clamp((up > down ? up : -down) * per_contrast, -1.0, 1.0);
    vec4 shift = samples.mean - history_mean(place - offset / temporal().shaded_per_pixel);
    float shifted = peak(abs(shift)) * per_contrast;
    return Change(shift * saturate((shifted - AT_EDGE) / EDGE_RAMP), error,
                  disagreement(error, last_error, offset) * saturate((shifted - ON_TEXTURE) / TEXTURE_RAMP));
}
