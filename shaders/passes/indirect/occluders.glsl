// What the two passes that look for occluders share. Their settings are the reach in metres, and
// the strength.
#include "common/depth_steps.glsl"
#include "light/occlusion.glsl"

// The middle of the pixel that a texel of occlusion stands for.
vec2 pixel_of_texel(vec2 texel)
{
    return min(texel * c_occlusion_scale + floor(0.5 * c_occlusion_scale), c_size - 1.0) + 0.5;
}

// A pixel's surface. Window depth is linear over the screen on any plane, so a point nearby lies
// at (per_pixel x its offset in pixels + per_depth x its change of window depth) / (1 + that w).
struct Neighbourhood {
    vec3 position, to_eye;
    vec2 slope; // of window depth, for each pixel
    mat2x4 per_pixel;
    vec4 per_depth;
};

Neighbourhood neighbourhood_of(vec2 pixel, float window_depth)
{
    vec4 point = c_unproject * vec4(pixel, window_depth, 1.0);
    vec3 position = point.xyz * (1.0 / point.w);
    mat3x4 steps = mat3x4(c_unproject) * (1.0 / point.w);
    for (int i = 0; i < 3; i++)
        steps[i].xyz -= position * steps[i].w;
    vec2 slope = vec2(window_depth_slope(ivec2(pixel), window_depth, ivec2(1, 0)),
                      window_depth_slope(ivec2(pixel), window_depth, ivec2(0, 1)));
    return Neighbourhood(position, toward_eye(position), slope, mat2x4(steps), steps[2]);
}

// The search radius, in pixels. Close to the eye it is cut short, where samples would be too
// sparse.
float reach_in_pixels(Neighbourhood around)
{
    return min(c_settings.x / length(around.per_pixel[1].xyz), 0.75 * c_size.y);
}

vec3 normal_of(Neighbourhood around)
{
    vec3 normal = gobo_unit(cross(gobo_unit(around.per_pixel[0].xyz + around.per_depth.xyz * around.slope.x),
                                  gobo_unit(around.per_pixel[1].xyz + around.per_depth.xyz * around.slope.y)));
    return dot(normal, around.to_eye) < 0.0 ? -normal : normal;
}
