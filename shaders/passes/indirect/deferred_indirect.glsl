// The ambient, reflected and baked light that the geometry pass has left for later.
#include "common/indirect_layout.glsl"
#include "common/rays.glsl"
#include "light/indirect_light.glsl"
#include "light/occlusion.glsl"

uniform usampler2D u_source;
uniform sampler2D u_decal_occlusion;

// Zero where the pixel takes none.
uvec2 indirect_words(ivec2 pixel)
{
#ifdef STORED_INDIRECT
    return GOBO_FETCH(u_source, pixel).xy;
#else
    return uvec2(pack_ambient(false, vec3(0.0), 1.0), 0u);
#endif
}

Reflection deferred_indirect_light(GoboSurface surface, vec3 position, uvec2 words)
{
    float ambient_occlusion = screen_occlusion(gl_FragCoord.xy, dot(position, c_forward));
#ifdef DECALS
    ambient_occlusion *= texelFetch(u_decal_occlusion, ivec2(gl_FragCoord.xy), 0).r;
#endif
    // A draw's own sky has been reflected already.
    Surroundings around = Surroundings(unpack_shared_exponent(words.x), Reflection(vec3(1.0), vec3(0.0)));
    if (is_frame_ambient(words.x)) {
        ambient_occlusion *= unpack_ambient_occlusion(words.x);
        around = frame_surroundings(surface, position, -normalize(ray_direction(gl_FragCoord.xy)), true);
    }
    return indirect_light(around, ambient_occlusion, unpack_shared_exponent(words.y));
}
