// What a reflected ray brings of the scene, whichever image it was found in.
#include "common/surface.glsl"
#include "layouts/reflections.h"

const float SKY_METRES = 60000.0;

struct Reflected {
    vec3 light;   // from the surfaces that the ray met
    float cover;  // their share of the lobe; the rest is sky
    float metres; // the distance to those surfaces
};

#define ONLY_SKY Reflected(vec3(0.0), 0.0, SKY_METRES)

Reflected mix_reflected(Reflected a, Reflected b, float part)
{
    return Reflected(mix(a.light, b.light, part), mix(a.cover, b.cover, part),
                     1.0 / mix(1.0 / (a.metres + 1e-6), 1.0 / (b.metres + 1e-6), part));
}

// How much of a surface's reflection is the scene's. Bounce light, or the sky, stands in for the rest.
float scene_share(GoboSurface surface)
{
    float polish = surface.gloss + METAL_AS_GLOSS * surface.metallic;
    return clamp((polish - FAINTEST_GLOSS) * (1.0 / GLOSS_RAMP), 0.0, 1.0);
}

// The standard deviation, in radians, of the Gaussian that is most like a GGX lobe.
float lobe_spread(float gloss)
{
    return 1.7 * (1.0 - gloss) * (1.0 - gloss);
}
