// The ambient and baked light that waited for the decals.
#include "common/gbuffer_layout.glsl"
#include "common/indirect.glsl"
#include "common/rays.glsl"
#include "light/surroundings.glsl"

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
    float ambient_occlusion = texelFetch(u_decal_occlusion, pixel, 0).r;
    Reflection around = reflect_frame(surface, -normalize(ray_direction(gl_FragCoord.xy)));
    vec3 ambient = unpack_shared_exponent(words.x), mirrored = vec3(0.0);
    if (is_frame_ambient(words.x)) { // a draw's own has been reflected already
        ambient_occlusion *= unpack_ambient_occlusion(words.x);
        ambient = gobo_irradiance(gobo_frame.ambient, surface.normal) * around.diffuse;
        mirrored = around.specular * ambient_occlusion;
    }
    vec3 indirect = ambient * ambient_occlusion + unpack_shared_exponent(words.y);
    o_light = vec4(store_light(surface.albedo * indirect + mirrored), 0.0);
}
