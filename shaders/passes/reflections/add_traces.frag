// Adds the part of each pixel's reflection that is the scene's, which earlier passes have left out.
// FLAT_COLOR shows the traces as they are, and the sky as blue.
#define HAS_SCENE_SOURCE
#define SCENE_ALONE
#include "light/occlusion.glsl"
#include "light/surroundings.glsl"
#include "reflections/glossy_pixel.glsl"
#include "reflections/mirrors.glsl"
#include "reflections/probes.glsl"
#include "reflections/traces.glsl"

uniform sampler2D u_decal_occlusion;

layout(location = 0) out vec4 o_light;

float traced_gloss;

// Bilateral upsampling. A wire or a speck that has no texel of its own takes its neighbours', or else
// the room's mean light that way.
vec4 upsampled(GoboSurface surface, vec3 position, vec3 lobe)
{
    vec2 place = (gl_FragCoord.xy - floor(0.5 * TRACE_SCALE) - 0.5) / TRACE_SCALE;
    vec2 low = floor(place), part = place - low;
    vec4 sum = vec4(0.0);
    // The depth may change by this much from texel to texel, over a surface at this slant.
    float total = 0.0, depth = dot(position, c_forward);
    float per_step = max(abs(dot(surface.normal, toward_eye(position))), 0.05) /
                     (2.0 * TRACE_SCALE * length(ray_spacing(1, depth)));
    float per_tilt = 1.0 / square(lobe_spread(surface.gloss) + 0.15);
    for (int i = 0; i < 4; i++) {
        vec2 corner = vec2(i & 1, i >> 1), shares = mix(1.0 - part, part, corner);
        Trace other = read_trace(low + corner);
        vec3 turn = other.normal - surface.normal;
        float unlike = 1.0 + min(square((other.depth - depth) * per_step), 1e3) + dot(turn, turn) * per_tilt;
        float weight = other.blur < 0.0 ? 0.0 : (shares.x * shares.y + 1e-4) / square(unlike);
        sum += other.light * weight;
        total += weight;
    }
    if (total == 0.0 && gobo_frame.probe_count > 0)
        return unfiltered_texel(float(gobo_frame.home_probe), cube_point(lobe), float(PROBE_LEVELS - 1));
    return sum / max(total, 1e-30);
}

Reflected scene_along(GoboSurface surface, vec3 position, vec3 lobe)
{
#if WITH_LAYER(HAS_CLEARCOAT)
    if (surface.gloss != traced_gloss) // the rougher of two lobes
        return from_probes_alone(position, surface.normal, lobe, lobe_spread(surface.gloss));
#endif
    vec4 light = upsampled(surface, position, lobe);
#if WITH_TRAIT(TRACES_MIRRORS) && !defined(FLAT_COLOR)
    // A polished mirror is read at the full resolution.
    Reflected mirrored = from_mirrors(gl_FragCoord.xy, position, surface.normal);
    float blur = blur_on_screen(position, lobe_spread(surface.gloss), mirrored.metres) / TRACE_SCALE;
    light = mix(light, vec4(mirrored.light, 1.0), mirrored.cover * saturate(1.5 - 1.5 * blur));
#endif
    return Reflected(light.rgb, light.a, 0.0);
}

void main()
{
    load_constants();
    GlossyPixel here = read_glossy_pixel(gl_FragCoord.xy);
    if (here.openness == 0.0)
        discard;
    o_light = vec4(0.0);
    traced_gloss = here.traced.gloss;
#ifdef FLAT_COLOR
    Reflected seen = scene_along(here.traced, here.position, here.traced.normal);
    o_light.rgb = (seen.light + vec3(0.0, 0.0, 1.0 - seen.cover)) * scene_share(here.traced);
#else
    float openness = here.openness * screen_occlusion(gl_FragCoord.xy, dot(here.position, c_forward));
#ifdef DECALS
    openness *= texelFetch(u_decal_occlusion, ivec2(gl_FragCoord.xy), 0).r;
#endif
    Surroundings around = frame_surroundings(here.surface, here.position, toward_eye(here.position), true);
    o_light.rgb = store_light(around.reflected.specular * openness);
#endif
}
