// Adds the indirect light of every pixel that its material's own shader does not finish.
#include "common/material_table.glsl"
#include "common/position.glsl"
#include "passes/indirect/deferred_indirect.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform sampler2D u_depth;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float window_depth = GOBO_FETCH(u_depth, pixel).r;
    o_light = vec4(0.0);
    uvec3 words = indirect_words(pixel);
#ifdef STORED_INDIRECT
    if (words == uvec3(0u))
        return;
#else
    if (window_depth == c_far_depth)
        return;
#endif
    DepthPhase phase;
    GoboSurface surface = with_table_layers(read_pixel(u_albedo, u_normals, pixel, phase));
    if (finishes_itself(surface))
        return;
    vec3 position = vec3(0.0);
#if defined(BOUNCE) || defined(OCCLUSION)
    position = rebuild_position(gl_FragCoord.xy, window_depth, phase);
#endif
    Reflection indirect = deferred_indirect_light(surface, position, words);
    o_light = vec4(store_light(surface.albedo * indirect.diffuse + indirect.specular), 0.0);
}
