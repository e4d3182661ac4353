// GOBO_GLSL_WRITE_GBUFFER: what a host's fragment shader includes to draw into the G-buffer.
#include "common/gbuffer_write.glsl"
#include "common/rays.glsl"
#include "light/surroundings.glsl"
#include "material/smooth_gloss.glsl"
#ifdef SCENE_REFLECTIONS
#include "reflections/forward_source.glsl"
#endif

void gobo_write_surface(GoboSurface surface, float occlusion, vec3 baked_light)
{
    load_constants();
    surface.normal = gobo_unit(surface.normal);
    surface.albedo = clamp(surface.albedo, 0.0, 1.0);
    surface.gobo_index = 0u;
#ifdef GOBO_LAYERED
    surface = with_layers(surface, LayerValues_AT(gobo_frame.custom_layers, 0));
    surface.clearcoat_normal = vec3(0.0);
    surface.gobo_index = gobo_frame.custom_index;
#endif
    float variance = normal_variance(surface.normal);
    if (gobo_frame.smooth_gloss)
        surface = with_smooth_coat(with_smooth_gloss(surface, variance), variance);
    vec3 to_eye = -gobo_unit(ray_direction(gl_FragCoord.xy));
    Surroundings around = frame_surroundings(surface, unproject(gl_FragCoord.xy, gl_FragCoord.z), to_eye,
                                             !gobo_frame.defers_indirect);
#ifdef GOBO_LAYERED
    if (gobo_frame.custom_finishes && gobo_frame.defers_indirect)
        around = Surroundings(gobo_irradiance(gobo_frame.ambient, surface.normal),
                              Reflection(vec3(1.0), vec3(0.0)));
#endif
    write_gbuffer(surface, to_eye, around, gobo_frame.ambient[0].w, clamp(occlusion, 0.0, 1.0), baked_light);
}

void gobo_write_surface(GoboSurface surface)
{
    gobo_write_surface(surface, 1.0, vec3(0.0));
}
