// Noise that multiplies the haze. It is a sum of plane waves, so its mean along a ray has a closed
// form: clouds need no marching, and show no bands.
#include "air/height.glsl"
#include "layouts/air.h"

// The mean of four waves over a stretch. A column of `waves` has their cycles in CLOUD_PERIOD along
// one axis, which are whole numbers so that the CPU can wrap the offset.
float mean_of_waves(mat3x4 waves, vec4 phases, vec3 middle, vec3 half_stretch)
{
    vec4 swept = max(abs(waves * half_stretch), 0.01);
    // A ray along a crest would keep all of its swing, and draw a straight band across the sky. So
    // each wave fades on a stretch of several of its lengths, as if its crests were not straight.
    const float BENDING = 0.15;
    vec4 numbers_squared = waves[0] * waves[0] + waves[1] * waves[1] + waves[2] * waves[2];
    vec4 fading = 1.0 + square(BENDING) * dot(half_stretch, half_stretch) * numbers_squared;
    return dot(sin(waves * middle + phases), sin(swept) / (swept * fading));
}

// What the clouds multiply the density by, on the mean over a stretch.
float mean_cloud(Sightline line)
{
#ifdef CLOUDS
    const mat3x4 LARGE = mat3x4(9, -4, 2, -8, 3, 10, -5, 7, -4, 3, 12, -7);
    const mat3x4 MIDDLING = mat3x4(16, -3, -13, 11, -9, 17, -6, 14, 5, -11, 17, 15);
    const mat3x4 SMALL = mat3x4(29, 6, -23, 19, 13, -34, -21, -8, 10, 15, 22, -41);
    const float RADIANS = 2.0 * PI / float(CLOUD_PERIOD);
    vec3 middle = point_on(line, 0.5 * (line.span.x + line.span.y)) * c_clouds.w + c_clouds.xyz;
    vec3 half_stretch = line.direction * (0.5 * (line.span.y - line.span.x) * c_clouds.w);
    middle *= RADIANS, half_stretch *= RADIANS;
    // With these weights one point in seventy is clear, and clamping adds 0.2% to the mean.
    float swing = 0.24 * mean_of_waves(LARGE, vec4(0.3, 4.1, 2.2, 5.6), middle, half_stretch) +
                  0.2 * mean_of_waves(MIDDLING, vec4(3.4, 1.0, 5.0, 2.7), middle, half_stretch) +
                  0.12 * mean_of_waves(SMALL, vec4(1.7, 6.0, 3.9, 0.8), middle, half_stretch);
    return 1.0 + c_cloud_amount * max(swing, -1.0);
#else
    return 1.0;
#endif
}
