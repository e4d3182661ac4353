// The ambient and baked light that waited for the decals.
#include "common/constants.glsl"
#include "common/gbuffer_layout.glsl"
#include "common/indirect.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform usampler2D u_source;
uniform sampler2D u_decal_occlusion;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    GoboSurface surface = gobo_read_surface(u_albedo, u_normals, pixel);
    uvec2 words = texelFetch(u_source, pixel, 0).xy;
    float openness = texelFetch(u_decal_occlusion, pixel, 0).r;
    vec3 indirect =
        unpack_ambient(words.x, surface.normal) * openness + unpack_shared_exponent(words.y);
    o_light = vec4(store_light(surface.albedo * indirect), 0.0);
}
