// What is drawn forward reflects the probes, and with MIRROR its own image. Include it last, and
// only with SCENE_REFLECTIONS.
#include "reflections/probes.glsl"
#ifdef MIRROR
#include "reflections/mirrors.glsl"
#endif

Reflected scene_along(GoboSurface surface, vec3 position, vec3 lobe)
{
    Reflected seen = ONLY_SKY;
#ifdef MIRROR
    seen = from_rough_mirrors(gl_FragCoord.xy, position, surface.normal, lobe_spread(surface.gloss));
#endif
    if (seen.cover == 0.0)
        seen = from_probes_alone(position, surface.normal, lobe, lobe_spread(surface.gloss));
    return seen;
}
