// The temporal resolve where nothing has changed: the samples within a pixel's square are averaged
// as they are, and the pixel is then left alone. So a wire that few of them hit gets its true share.
#include "passes/temporal/history.glsl"
#include "passes/temporal/outlines.glsl"

void main()
{
    load_temporal_constants();
    Nearest nearest = find_nearest_sample();
    Notes notes = read_notes(gl_FragCoord.xy);
    vec4 kept = kept_light(GOBO_FETCH(u_history, ivec2(gl_FragCoord.xy)));
    vec2 side = gathering_side(find_outline(nearest.texel));
    bool counts = all(lessThanEqual(abs(nearest.offset), 0.5 * side)) && notes.samples < temporal().most_samples;
    // Later samples count for more, so next to nothing is left of how it was before it came to rest.
    vec4 mean = mix(compressed(kept), sample_at(nearest.texel), 2.0 / (notes.samples + 2.0));
    write_history(counts ? expanded(mean) : kept, Notes(notes.samples + float(counts), 0.0, 0.0, notes.depth));
}
