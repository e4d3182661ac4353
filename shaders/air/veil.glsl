// What the air between the camera and a surface does to its light: fog, and haze that absorbs.
#if defined(GOBO_ABSORBING_HAZE) && !defined(GOBO_VARIANT)
#define ABSORBS
#define UNEVEN_HAZE
#define CLOUDS
#endif
#include "air/haze.glsl"
#include "common/fog.glsl"
#include "light/bounce.glsl"

// The mean radiance that arrives at a point in the air, of the ambient light or of bounce light.
vec3 mean_radiance(vec3 position)
{
    vec3 ambient = max(gobo_frame.ambient[0].rgb, 0.0) + 0.25 * sky_sun_light(gobo_frame.ambient);
    vec3 corner = vec3(inversesqrt(3.0)); // it and its opposite weigh all six sides alike
    Bounced bounced = bounce_at(position, vec3(0.0), corner, -corner, gobo_frame.ambient[0].w);
    bounced.first = 0.5 * (bounced.first + bounced.second);
    return with_bounce(bounced, ambient);
}

#ifdef ABSORBS
Veil haze_veil(vec3 position)
{
    Sightline line = sightline_to(position);
    line.span.x = min(line.span.x + gobo_frame.haze_start, line.span.y);
    ivec2 volumes = ivec2(gobo_frame.first_haze_volume, gobo_frame.haze_volume_count);
#ifdef BOUNCE
    // Bounce light differs from place to place, so the ray is cut up, more finely near the eye.
    // The last stretch takes all that is past the farthest sample.
    const float STRETCHES = 8.0, FARTHEST_SAMPLE = 100.0; // metres
    float sampled = min(line.span.y - line.span.x, FARTHEST_SAMPLE), from = line.span.x;
    Veil veil = NO_VEIL;
    float done = 0.0;
    do {
        done += 1.0;
        float to = line.span.x + sampled * square(done / STRETCHES);
        float depth =
            optical_depth(stretch_of(line, from, done < STRETCHES ? to : line.span.y), volumes);
        vec3 around = mean_radiance(point_on(line, 0.5 * (from + to)));
        veil = veil_over(veil, Veil(around * haze_scatters(depth), haze_keeps(depth)));
        from = to;
    } while (done < STRETCHES && veil.kept > 0.0);
    return veil;
#else
    float depth = optical_depth(line, volumes);
    return Veil(mean_radiance(position) * haze_scatters(depth), haze_keeps(depth));
#endif
}
#endif

// For a surface that is drawn after the fog pass. The haze pass follows the opaque stage.
Veil veil_before(vec3 position)
{
#ifdef ABSORBS
    if (gobo_frame.haze_absorbs && !gobo_frame.opaque_stage)
        return veil_over(haze_veil(position), fog_veil(position));
#endif
    return fog_veil(position);
}
