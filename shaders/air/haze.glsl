// How much haze a view ray passes through, and how that scatters light.
#include "air/clouds.glsl"
#include "common/rays.glsl"
#include "light/light_record.glsl"

// c_haze: the density, the anisotropy, the base, and 1 / the falloff

// Henyey and Greenstein's phase function. The cosine is 1 when looking at the light.
float haze_phase(float cosine)
{
    float g = c_haze.y, inverse = inversesqrt(1.0 + g * g - 2.0 * g * cosine);
    return (1.0 - g * g) * (inverse * inverse * inverse) * (0.25 / PI);
}

#ifdef UNEVEN_HAZE
float volume_depth(HazeVolume volume, Sightline line)
{
    mat3x4 rows = mat3x4(volume.row_x, volume.row_y, volume.row_z);
    vec3 start = vec4(line.origin, 1.0) * rows, pace = vec4(line.direction, 0.0) * rows;
    vec3 per_pace = 1.0 / mix(pace, vec3(1e-20), lessThan(abs(pace), vec3(1e-20)));
    vec3 entries = -start * per_pace - abs(per_pace), exits = -start * per_pace + abs(per_pace);
    vec2 in_box = vec2(max(entries.x, max(entries.y, entries.z)), min(exits.x, min(exits.y, exits.z)));

    float speed = max(length(pace), 1e-18);
    vec2 inside = volume.sphere ? span_in_sphere(start, pace / speed, 1.0) / speed : in_box;
    inside = overlap(inside, line.span);
    if (inside.x >= inside.y)
        return 0.0;
    // The mean of r^2 along a line is its value at the middle, and a twelfth of the length squared.
    float metres = inside.y - inside.x;
    vec3 middle = start + pace * (inside.x + 0.5 * metres);
    float thinning = volume.sphere ? dot(middle, middle) + square(metres * speed) / 12.0 : 0.0;
    return volume.density * metres * max(1.0 - thinning, 0.0) *
           mean_cloud(stretch_of(line, inside.x, inside.y));
}
#endif

// The integral of the density over a stretch. `volumes` has the first of those that may lie on it,
// and their count.
float optical_depth(Sightline line, ivec2 volumes)
{
#ifdef UNEVEN_HAZE
    // Clouds count where the haze is dense, which is at the lower end.
    vec2 air = gathered_air(line, c_haze.zw);
    float from = line.direction.y < 0.0 ? line.span.y - air.y : line.span.x;
    float depth = c_haze.x * air.x * air.y * mean_cloud(stretch_of(line, from, from + air.y));
    for (int i = volumes.x; i < volumes.x + volumes.y; i++)
        depth += volume_depth(fetch_HazeVolume(u_detail_table, detail_texel(i)), line);
    return depth;
#else
    return c_haze.x * max(line.span.y - line.span.x, 0.0) * mean_cloud(line);
#endif
}

// What haze of this optical depth keeps of the light behind it.
float haze_keeps(float depth)
{
#ifdef ABSORBS
    return exp(-depth);
#else
    return 1.0;
#endif
}

// The integral of density x what is kept, through haze of this optical depth.
float haze_scatters(float depth)
{
#ifdef ABSORBS
    return depth > 0.01 ? 1.0 - exp(-depth) : depth * (1.0 - 0.5 * depth); // a series near 0
#else
    return depth;
#endif
}
