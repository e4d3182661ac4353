// The ambient and baked light that waited for the decals.
#include "common/gbuffer_layout.glsl"
#include "common/indirect_layout.glsl"
#include "common/rays.glsl"
#include "light/indirect_light.glsl"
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
    vec3 ambient = unpack_shared_exponent(words.x);
    Reflection around = Reflection(vec3(1.0), vec3(0.0)); // a draw's own has been reflected already
    if (is_frame_ambient(words.x)) {
        ambient_occlusion *= unpack_ambient_occlusion(words.x);
        ambient = gobo_irradiance(gobo_frame.ambient, surface.normal);
        around = reflect_frame(surface, -normalize(ray_direction(gl_FragCoord.xy)));
    }
    Reflection indirect =
        indirect_light(ambient, around, ambient_occlusion, unpack_shared_exponent(words.y));
    o_light = vec4(store_light(surface.albedo * indirect.diffuse + indirect.specular), 0.0);
}
