// A pixel of the G-buffer, for the passes that give it reflections of the scene.
#include "common/indirect_layout.glsl"
#include "common/material_table.glsl"
#include "common/position.glsl"
#include "light/layers.glsl"
#include "reflections/reflected.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform usampler2D u_source;
uniform sampler2D u_scene_depth; // before anything was drawn forward
#ifndef MARCHES_SCREEN
uniform sampler2D u_depth;
#endif

struct GlossyPixel {
    GoboSurface surface;
    GoboSurface traced; // the one lobe that is traced: its own, or a sharper coat's
    vec3 position;
    float slack;    // how far `position` may lie under its surface, in metres
    float openness; // as its occlusion map has it; 0 for a pixel that reflects none of the scene
};

GlossyPixel read_glossy_pixel(vec2 centre)
{
    ivec2 pixel = ivec2(centre);
    DepthPhase phase;
    GoboSurface surface = with_table_layers(read_pixel(u_albedo, u_normals, pixel, phase));
    GoboSurface traced = surface;
    if (is_coated(surface) && (surface.clearcoat_gloss >= surface.gloss || scene_share(surface) == 0.0))
        traced = coat_of(surface);
    float depth = GOBO_FETCH(u_depth, pixel).r;
    vec3 position = rebuild_position(centre, depth, phase);
    bool reflects = depth != c_far_depth && scene_share(traced) > 0.0 && !finishes_itself(surface);
#if WITH_TRAIT(TRACES_UNDER_FORWARD)
    reflects = reflects && depth == GOBO_FETCH(u_scene_depth, pixel).r;
#endif
    float openness = 1.0;
#ifdef STORED_INDIRECT
    uint word = GOBO_FETCH(u_source, pixel).x;
    openness = is_frame_ambient(word) ? unpack_ambient_occlusion(word) : 0.0;
#endif
    return GlossyPixel(surface, traced, position, position_slack(centre, position, surface.normal, phase),
                       reflects ? openness : 0.0);
}
