// The ambient, reflected and baked light that the geometry pass has left for later.
#include "common/indirect_layout.glsl"
#include "common/rays.glsl"
#include "light/indirect_light.glsl"
#include "light/occlusion.glsl"

uniform usampler2D u_source;
uniform sampler2D u_decal_occlusion;

// A pixel's words, as indirect_layout.glsl packs them. They are zero where it takes no indirect
// light.
uvec3 indirect_words(ivec2 pixel)
{
#ifdef STORED_INDIRECT
    uvec3 words = GOBO_FETCH(u_source, pixel).xyz;
#ifndef DECALS
    words.z = 0u;
#endif
    return words;
#else
    return uvec3(pack_ambient(false, vec3(0.0), 1.0), 0u, 0u);
#endif
}

Reflection deferred_indirect_light(GoboSurface surface, vec3 position, uvec3 words)
{
    float ambient_occlusion = screen_occlusion(gl_FragCoord.xy, dot(position, c_forward));
#ifdef DECALS
    ambient_occlusion *= texelFetch(u_decal_occlusion, ivec2(gl_FragCoord.xy), 0).r;
#endif
    // A draw's own sky has been reflected already, unless there were decals to come.
    Surroundings around = Surroundings(unpack_shared_exponent(words.x), Reflection(vec3(1.0), vec3(0.0)));
    vec3 to_eye = -normalize(ray_direction(gl_FragCoord.xy));
#ifdef DECALS
    if (words.z != 0u) {
        around.reflected = under_white(surface, to_eye);
        around.reflected.specular *= unpack_shared_exponent(words.z);
    }
#endif
    if (is_frame_ambient(words.x)) {
        ambient_occlusion *= unpack_ambient_occlusion(words.x);
        around = frame_surroundings(surface, position, to_eye, true);
    }
    return indirect_light(around, ambient_occlusion, unpack_shared_exponent(words.y));
}
