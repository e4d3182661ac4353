// View rays, for any projection. A pixel's ray is at origin + direction x view depth.
#include "common/constants.glsl"

vec3 ray_origin(vec2 pixel)
{
    return c_ray_origin * vec3(pixel, 1.0);
}

vec3 ray_direction(vec2 pixel)
{
    return c_ray_direction * vec3(pixel, 1.0);
}

// From one pixel's ray to the next along x (axis 0) or y, at a view depth.
vec3 ray_spacing(int axis, float depth)
{
    return c_ray_origin[axis] + c_ray_direction[axis] * depth;
}

vec3 unproject(vec2 pixel, float window_depth)
{
    vec4 position = c_unproject * vec4(pixel, window_depth, 1.0);
    return position.xyz * (1.0 / position.w);
}

// Metres along the view axis.
float view_depth(vec2 pixel, float window_depth)
{
    vec4 place = vec4(pixel, window_depth, 1.0);
    return dot(vec4(c_forward, 0.0) * c_unproject, place) / dot(transpose(c_unproject)[3], place);
}

// view_depth(), but finite even under an infinite projection.
float finite_depth(vec2 pixel, float window_depth)
{
    vec4 position = c_unproject * vec4(pixel, window_depth, 1.0);
    return position.w > 1e-9 ? dot(position.xyz, c_forward) / position.w : 1e9;
}

// How a position moves over its own surface from one pixel to the next, in x and in y.
// dFdx would compare it with whatever lies behind a silhouette, and make halos.
mat2x3 pixel_footprint(vec2 pixel, vec3 position, vec3 normal)
{
    const float STEEPEST = 0.1; // the cosine where a footprint stops growing
    vec3 ray = ray_direction(pixel);
    float depth = dot(position, c_forward);
    vec3 along_x = ray_spacing(0, depth);
    vec3 along_y = ray_spacing(1, depth);
    vec3 slide = ray / min(dot(normal, ray), -STEEPEST);
    return mat2x3(along_x - slide * dot(normal, along_x), along_y - slide * dot(normal, along_y));
}

// The part of a ray inside a shape, as distances along a unit direction; empty when x >= y.
const vec2 NO_SPAN = vec2(1.0, -1.0);
const float ENDLESS = 1e30;

vec2 overlap(vec2 a, vec2 b)
{
    return vec2(max(a.x, b.x), min(a.y, b.y));
}

// `start` is relative to the centre.
vec2 span_in_sphere(vec3 start, vec3 direction, float radius)
{
    float nearest = -dot(start, direction);
    vec3 miss = start + direction * nearest;
    float half_squared = radius * radius - dot(miss, miss);
    float half_chord = sqrt(max(half_squared, 0.0));
    return half_squared < 0.0 ? NO_SPAN : vec2(nearest - half_chord, nearest + half_chord);
}

// Where a ray that starts at `height` and gains `slope` a metre is above zero.
vec2 span_above(float height, float slope)
{
    float crossing = -height / (abs(slope) < 1e-12 ? 1e-12 : slope);
    return slope <= -1e-12 ? vec2(-ENDLESS, crossing) : vec2(crossing, ENDLESS);
}

// A cone of half-angle below 90 degrees. `start` is relative to its apex.
vec2 span_in_cone(vec3 start, vec3 direction, vec3 axis, float cosine)
{
    // Solving from the point nearest the apex keeps the quadratic's terms small.
    float nearest = -dot(start, direction);
    vec3 miss = start + direction * nearest;
    float height = dot(miss, axis);
    float slope = dot(direction, axis);
    float cosine2 = cosine * cosine;
    float a = slope * slope - cosine2;
    float discriminant = cosine2 * (height * height + dot(miss, miss) * a);
    vec2 roots = (vec2(1.0, -1.0) * sqrt(max(discriminant, 0.0)) - height * slope) /
                 (abs(a) < 1e-7 ? -1e-7 : a);
    vec2 span = height > 0.0 && discriminant > 0.0 ? roots : NO_SPAN;
    if (a >= 1e-7) // steeper than the cone's side: it enters or leaves, but not both
        span = slope > 0.0 ? vec2(roots.x, ENDLESS) : vec2(-ENDLESS, roots.y);
    return span + nearest;
}
