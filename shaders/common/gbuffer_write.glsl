// The outputs of the G-buffer pass. Emitted light goes straight into the HDR target, and so does
// ambient and baked light unless it is left for a later pass.
#include "common/constants.glsl"
#include "common/gbuffer_layout.glsl"
#include "common/indirect_layout.glsl"
#include "light/indirect_light.glsl"

layout(location = 0) out vec4 gobo_out_light;
layout(location = 1) out vec4 gobo_out_albedo;
layout(location = 2) out uvec2 gobo_out_normals;

#if !defined(GOBO_VARIANT)
#define INDIRECT_WAITS gobo_frame.defers_indirect
#elif defined(DEFERS_INDIRECT)
#define INDIRECT_WAITS true
#endif
// Decals may yet change how much of its own sky a surface reflects.
#if !defined(GOBO_VARIANT) && defined(REFLECTIONS)
#define OWN_REFLECTION_WAITS gobo_frame.defers_own_reflection
#elif defined(DECALS)
#define OWN_REFLECTION_WAITS true
#endif
#ifdef INDIRECT_WAITS
layout(location = 3) out uvec4 gobo_out_indirect;
#endif

// This fragment's depth phase. Phong and Blinn give up some precision to store it, and so have one
// only from about 500 near planes away.
DepthPhase phase_here()
{
    float cycles = gl_FragCoord.w * c_cycles_in_w;
    return DepthPhase(fract(cycles), cycles > 0.0 && cycles < 2048.0 ? 0.0 : NO_PHASE);
}

// The surface's normal has length 1. `own` is 1 unless its surroundings are the frame's.
void write_gbuffer(GoboSurface surface, vec3 to_eye, Surroundings around, float own,
                   float ambient_occlusion, vec3 baked)
{
    Reflection indirect = indirect_light(around, ambient_occlusion, baked);
#ifdef INDIRECT_WAITS
    gobo_out_indirect = uvec4(0u);
    if (INDIRECT_WAITS) {
        gobo_out_indirect.xy =
            uvec2(pack_ambient(own > 0.0, around.ambient * around.reflected.diffuse, ambient_occlusion),
                  pack_shared_exponent(baked));
        indirect = Reflection(vec3(0.0), indirect.specular * own);
#ifdef OWN_REFLECTION_WAITS
        if (OWN_REFLECTION_WAITS && own > 0.0) {
            Reflection shares = under_white(surface, to_eye);
            vec3 matte = around.ambient * around.reflected.diffuse;
            gobo_out_indirect.x = pack_ambient(true, matte / max(shares.diffuse, 1e-4), ambient_occlusion);
            gobo_out_indirect.z = pack_shared_exponent(indirect.specular / max(shares.specular, 1e-4)) | 1u;
            indirect.specular = vec3(0.0);
        }
#endif
    }
#endif
    vec3 light = surface.emissive + indirect.specular + surface.albedo * indirect.diffuse;
    gobo_out_light = vec4(store_light(light), 1.0);
    gobo_out_albedo = gobo_pack_albedo(surface);
    gobo_out_normals = gobo_pack_surface(surface, phase_here());
}
