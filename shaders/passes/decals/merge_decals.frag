// The G-buffer, with the decals over it.
#include "common/constants.glsl"
#include "common/gbuffer_layout.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform sampler2D u_decal_albedo;
uniform sampler2D u_decal_normals;
uniform sampler2D u_decal_gloss;

layout(location = 0) out vec4 o_albedo;
layout(location = 1) out uvec2 o_normals;

void main()
{
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    DepthPhase depth;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, depth);
    vec4 albedo = texelFetch(u_decal_albedo, pixel, 0);
    vec4 normal = texelFetch(u_decal_normals, pixel, 0);
    vec2 gloss = texelFetch(u_decal_gloss, pixel, 0).xy;
    surface.albedo = albedo.rgb + surface.albedo * (1.0 - albedo.a);
    surface.normal = normal.xyz + surface.normal * (1.0 - normal.a);
    surface.gloss = gloss.x + surface.gloss * (1.0 - gloss.y);
    o_albedo = gobo_pack_albedo(surface);
    o_normals = gobo_pack_surface(surface, depth);
}
