// A coarse pixel's view ray, and what the air on it makes of a beam.
#include "air/haze.glsl"
#include "common/fog.glsl"
#include "passes/beams/beam_depth.glsl"
#include "passes/beams/beam_record.glsl"
#include "passes/beams/panes.glsl"

struct BeamRay {
    Sightline line; // from where haze starts, to the opaque scene
    float slant;    // metres along the ray for each metre of view depth
};

BeamRay beam_ray()
{
    ivec2 fine = fine_pixel(ivec2(gl_FragCoord.xy));
    vec2 pixel = vec2(fine) + 0.5;
    vec3 ray = ray_direction(pixel);
    float slant = length(ray);
    // Haze starts at the eye or a mirror, or at the near plane of an orthographic view.
    float first = c_eye.w > 0.0 ? air_start(c_eye.xyz, ray) : view_depth(pixel, 1.0 - c_far_depth);
    return BeamRay(
        Sightline(ray_origin(pixel), ray / slant, vec2(first, scene_depth(fine)) * slant), slant);
}

// What a stretch of the ray does with light.
struct Scattering {
    float density; // the mean density, less what the stretch itself hides
    float kept;    // the share that it keeps of the light from farther on
};

Scattering scattering_over(Beam beam, Sightline line, vec2 span)
{
#if defined(UNEVEN_HAZE) || defined(CLOUDS) || defined(ABSORBS)
    // So that the mean does not divide by 0.
    span.y = max(span.y, span.x + 1e-5 * abs(span.x) + 1e-6);
    float depth = optical_depth(stretch_of(line, span.x, span.y),
                                ivec2(beam.first_volume, beam.volume_count));
    return Scattering(haze_scatters(depth) / (span.y - span.x), haze_keeps(depth));
#else
    return Scattering(c_haze.x, 1.0);
#endif
}

// What fog keeps of the light from a point on the ray.
float fog_keeps_from(Sightline line, float metres)
{
#ifdef FOG
    return fog_keeps(stretch_of(line, air_start(line.origin, line.direction), metres));
#else
    return 1.0;
#endif
}

// `light` is what leaves the beam toward the eye, from `metres` along the ray.
vec4 store_beam(Beam beam, Sightline line, float metres, vec3 light)
{
    float kept = scattering_over(beam, line, vec2(line.span.x, metres)).kept;
    return vec4(store_light(light * (beam.intensity * kept)), 0.0);
}
