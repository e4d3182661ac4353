// Air that thins with height, as gobo_height_falloff describes it.
#include "common/constants.glsl"

// A stretch of a view ray, from span.x to span.y metres along it.
struct Sightline {
    vec3 origin, direction;
    vec2 span;
};

// Metres along a view ray before there is any air: 0, but for the view in a mirror.
float air_start(vec3 origin, vec3 direction)
{
    vec4 plane = gobo_frame.air_start;
    return -dot(plane, vec4(origin, 1.0)) / max(dot(plane.xyz, direction), 1e-9);
}

// From the camera to a point. An orthographic camera is a plane.
Sightline sightline_to(vec3 position)
{
    vec3 direction = -toward_eye(position);
    float metres = c_eye.w > 0.0 ? distance(position, c_eye.xyz) : dot(position, c_forward);
    vec3 origin = position - direction * metres;
    return Sightline(origin, direction, vec2(air_start(origin, direction), metres));
}

Sightline stretch_of(Sightline line, float from, float to)
{
    return Sightline(line.origin, line.direction, vec2(from, to));
}

vec3 point_on(Sightline line, float metres)
{
    return line.origin + line.direction * metres;
}

// The air on a stretch, gathered toward its lower end: the share of the full density that there is
// at that end, and the metres of such air that hold as much. `layer` is the base, and 1 / the
// falloff.
vec2 gathered_air(Sightline line, vec2 layer)
{
    vec2 heights = (line.origin.y - layer.x + line.direction.y * line.span) * layer.y;
    float low = min(heights.x, heights.y), high = max(heights.x, heights.y);
    float below = saturate(-low / max(high - low, 1e-20));
    float bottom = max(low, 0.0), rise = max(high, 0.0) - bottom;
    float thinning = rise > 0.01 ? (1.0 - exp(-rise)) / rise : 1.0 - 0.5 * rise; // a series near 0
    return vec2(exp(-bottom), max(line.span.y - line.span.x, 0.0) * mix(thinning, 1.0, below));
}
