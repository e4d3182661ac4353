// The ambient, reflected and baked light that the geometry pass has left for later.
#include "common/indirect_layout.glsl"
#include "common/position.glsl"
#include "light/indirect_light.glsl"
#include "light/occlusion.glsl"
#include "light/surroundings.glsl"

uniform sampler2D u_albedo;
uniform usampler2D u_normals;
uniform usampler2D u_source;
uniform sampler2D u_depth;
uniform sampler2D u_decal_occlusion;

layout(location = 0) out vec4 o_light;

void main()
{
    load_constants();
    ivec2 pixel = ivec2(gl_FragCoord.xy);
    float window_depth = GOBO_FETCH(u_depth, pixel).r;
    o_light = vec4(0.0);
#ifdef STORED_INDIRECT
    uvec2 words = GOBO_FETCH(u_source, pixel).xy;
    if (words == uvec2(0u))
        return;
#else
    uvec2 words = uvec2(pack_ambient(false, vec3(0.0), 1.0), 0u);
    if (window_depth == c_far_depth)
        return;
#endif
    DepthPhase phase;
    GoboSurface surface = read_pixel(u_albedo, u_normals, pixel, phase);
    vec3 position = vec3(0.0);
#if defined(BOUNCE) || defined(OCCLUSION)
    position = rebuild_position(gl_FragCoord.xy, window_depth, phase);
#endif
    float ambient_occlusion = screen_occlusion(gl_FragCoord.xy, dot(position, c_forward));
#ifdef DECALS
    ambient_occlusion *= texelFetch(u_decal_occlusion, pixel, 0).r;
#endif
    // A draw's own sky has been reflected already.
    Surroundings around = Surroundings(unpack_shared_exponent(words.x), Reflection(vec3(1.0), vec3(0.0)));
    if (is_frame_ambient(words.x)) {
        ambient_occlusion *= unpack_ambient_occlusion(words.x);
        around = frame_surroundings(surface, position, -normalize(ray_direction(gl_FragCoord.xy)), true);
    }
    Reflection indirect = indirect_light(around, ambient_occlusion, unpack_shared_exponent(words.y));
    o_light = vec4(store_light(surface.albedo * indirect.diffuse + indirect.specular), 0.0);
}
