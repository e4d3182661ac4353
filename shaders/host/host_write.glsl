// GOBO_GLSL_WRITE_GBUFFER: what a host's fragment shader includes to draw into the G-buffer.
#include "common/gbuffer_write.glsl"

void gobo_write_surface(GoboSurface surface)
{
    surface.normal = gobo_unit(surface.normal);
    surface.albedo = clamp(surface.albedo, 0.0, 1.0);
    vec3 ambient = gobo_irradiance(gobo_frame.ambient, surface.normal);
    gobo_write_lit_surface(surface, ambient, gobo_frame.light_scale);
}
