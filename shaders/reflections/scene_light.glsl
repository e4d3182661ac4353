// The scene's part in what a surface reflects. A shader that can find that part defines
// HAS_SCENE_SOURCE and scene_along(). Any other leaves it out, for the pass that adds it.
#include "reflections/reflected.glsl"

#if defined(GOBO_SCENE_REFLECTIONS) && !defined(GOBO_VARIANT)
#define SCENE_REFLECTIONS
#define HAS_SCENE_SOURCE
#endif

// A lobe's radiance is light + sky x the sky's + stand_in x what it would be with none of this.
struct SceneLight {
    vec3 light;
    float sky, stand_in;
};

#if defined(SCENE_REFLECTIONS) && defined(HAS_SCENE_SOURCE)
Reflected scene_along(GoboSurface surface, vec3 position, vec3 lobe);
#endif

// `own` is above 0 for a draw with a probe or a sky of its own, which it keeps.
SceneLight scene_light(GoboSurface surface, vec3 position, vec3 lobe, float own)
{
#ifdef SCENE_REFLECTIONS
    float share = own > 0.0 || !gobo_frame.reflects_scene ? 0.0 : scene_share(surface);
    Reflected seen = Reflected(vec3(0.0), 1.0, 0.0);
#ifdef HAS_SCENE_SOURCE
    if (share > 0.0)
        seen = scene_along(surface, position, lobe);
#endif
#ifdef SCENE_ALONE // all else has been added already
    return SceneLight(seen.light * share, (1.0 - seen.cover) * share, 0.0);
#else
    return SceneLight(seen.light * share, (1.0 - seen.cover) * share, 1.0 - share);
#endif
#else
    return SceneLight(vec3(0.0), 0.0, 1.0);
#endif
}

vec3 with_scene(SceneLight scene, vec3 sky, vec3 stand_in)
{
#ifdef SCENE_REFLECTIONS
    return scene.light + sky * scene.sky + stand_in * scene.stand_in;
#else
    return stand_in;
#endif
}
