// GOBO_GLSL_DECAL: what a host's fragment shader includes to change the G-buffer before it is lit.
#include "common/gbuffer_layout.glsl"
#include "host/scene_depth.glsl"

uniform sampler2D u_scene_albedo;
uniform usampler2D u_scene_normals;

// Premultiplied, each by its own alpha. The last holds how open a pixel is, and is only dimmed.
layout(location = 0) out vec4 gobo_out_decal_albedo;
layout(location = 1) out vec4 gobo_out_decal_normal;
layout(location = 2) out vec4 gobo_out_decal_gloss;
layout(location = 3) out vec4 gobo_out_decal_occlusion;

struct GoboDecal {
    vec3 albedo;
    float albedo_opacity;
    vec3 normal; // in the world
    float normal_opacity;
    float gloss;
    float gloss_opacity;
    float occlusion; // scales ambient light
};

GoboDecal gobo_default_decal()
{
    return GoboDecal(vec3(1.0), 0.0, vec3(0.0, 1.0, 0.0), 0.0, 0.5, 0.0, 1.0);
}

// As it was before any decal.
GoboSurface gobo_scene_surface(vec2 pixel)
{
    return gobo_read_surface(u_scene_albedo, u_scene_normals, scene_texel(pixel));
}

void gobo_write_decal(GoboDecal decal)
{
    vec4 amounts = clamp(
        vec4(decal.albedo_opacity, decal.normal_opacity, decal.gloss_opacity, decal.occlusion), 0.0,
        1.0);
    gobo_out_decal_albedo = vec4(clamp(decal.albedo, 0.0, 1.0), 1.0) * amounts.x;
    gobo_out_decal_normal = vec4(gobo_unit(decal.normal), 1.0) * amounts.y;
    gobo_out_decal_gloss = vec4(clamp(decal.gloss, 0.0, 1.0), 1.0, 0.0, 1.0) * amounts.z;
    gobo_out_decal_occlusion = vec4(0.0, 0.0, 0.0, 1.0 - amounts.w);
}
