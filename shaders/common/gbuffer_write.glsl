// The outputs of the G-buffer pass. Ambient and emitted light go straight into the HDR target.
#include "common/gbuffer_layout.glsl"

layout(location = 0) out vec4 gobo_out_light;
layout(location = 1) out vec4 gobo_out_albedo;
layout(location = 2) out uvec2 gobo_out_normals;

// The surface's normal has length 1.
void gobo_write_lit_surface(GoboSurface surface, vec3 ambient, float light_scale)
{
    vec3 light = (surface.emissive + surface.albedo * ambient) * light_scale;
    gobo_out_light = vec4(min(light, GOBO_HALF_MAX), 1.0);
    gobo_out_albedo = vec4(sqrt(surface.albedo), surface.gloss);
    gobo_out_normals = gobo_pack_surface(surface);
}
