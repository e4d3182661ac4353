// Glass and other blended surfaces write no depth, so their outlines are found from a map of their
// own. Each texel sums the faces over it: their motion vectors in xy, and their number in z. Two
// texels then differ by just those faces that end between them, in whatever order all were drawn.
#include "passes/temporal/samples.glsl"

uniform sampler2D u_outlines;

struct Outline {
    bool found;
    vec2 motion;  // of the faces that end here, in shaded pixels
    bool in_lens; // within glass that bends what is behind it, and not at its outline
};

Outline find_outline(ivec2 texel)
{
#if WITH_TRAIT(SEES_OUTLINES)
    ivec2 first = in_view(texel - 1), last = in_view(texel + 1);
    vec3 here = GOBO_FETCH(u_outlines, texel).xyz, fewest = here, most = here, around[4];
    around[0] = GOBO_FETCH(u_outlines, ivec2(first.x, texel.y)).xyz;
    around[1] = GOBO_FETCH(u_outlines, ivec2(last.x, texel.y)).xyz;
    around[2] = GOBO_FETCH(u_outlines, ivec2(texel.x, first.y)).xyz;
    around[3] = GOBO_FETCH(u_outlines, ivec2(texel.x, last.y)).xyz;
    for (int i = 0; i < 4; i++) {
        fewest = around[i].z < fewest.z ? around[i] : fewest;
        most = around[i].z > most.z ? around[i] : most;
    }
    vec3 ending = most - fewest;
    bool found = ending.z > 0.5;
    return Outline(found, ending.xy / max(ending.z, 0.5), !found && fract(here.z) > 0.0);
#else
    return Outline(false, vec2(0.0), false);
#endif
}

// In shaded pixels: the side of the square whose samples make up a pixel of the target. What a lens
// magnifies is as coarse as the shaded pixels behind it, and shifts with the jitter. Its pixels must
// all take every frame's sample, or neighbours would settle on different shifts, in stripes.
vec2 gathering_side(Outline outline)
{
    return outline.in_lens ? vec2(1.0) : temporal().shaded_per_pixel;
}
