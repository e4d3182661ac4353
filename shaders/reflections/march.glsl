// Ray marching against a depth image: the screen's, or a probe's. A ray is a line in homogeneous
// coordinates from s = 0 to 1. How far it is behind a flat surface is then linear in s, so the
// secant method finds the crossing in one step. A crossing that does not close is a silhouette.
#include "common/rays.glsl"
#include "reflections/probe_atlas.glsl"

const float ON_SCREEN = -1.0;

// On the screen, each end of a path is a pixel and its window depth. For a probe it is an offset
// from the probe, over w.
struct RayPath {
    vec4 from, to;
    float probe; // or ON_SCREEN
    float steps;
    vec3 normal; // for a probe: of the surface that the ray leaves
};

struct RayEnd {
    float s;      // where the ray hit; or else where it was last seen
    float hidden; // how much of s it spent behind things
    bool hit;
    bool lost; // it stayed hidden, or met the back of something
};

#ifdef MARCHES_SCREEN
uniform sampler2D u_depth;
#endif

// Above 0 where the ray is behind what the image shows.
float behind_image(RayPath path, float s)
{
    vec4 point = mix(path.from, path.to, s);
#ifdef MARCHES_SCREEN
    if (path.probe == ON_SCREEN)
        return (point.z - GOBO_FETCH(u_depth, ivec2(point.xy)).r) * (2.0 * c_far_depth - 1.0);
#endif
    return probe_depth_ratio(path.probe, point.xyz) - point.w;
}

// The most that behind_image() may give for a point that is on a surface.
float crossing_tolerance(RayPath path, float s)
{
    vec4 point = mix(path.from, path.to, s);
#ifdef MARCHES_SCREEN
    if (path.probe == ON_SCREEN) {
        vec4 place = c_unproject * vec4(point.xyz, 1.0);
        vec3 position = place.xyz / place.w;
        float metres = 10.0 * length(ray_spacing(1, dot(position, c_forward)));
        return metres * abs(place.w) / length(c_unproject[2].xyz - position * c_unproject[2].w) + 2e-7;
    }
#endif
    return 0.03 * point.w + 1e-4;
}

// Filtering joins the two sides of a probe's silhouette with a sheet, which no single texel is on.
bool is_on_surface(RayPath path, vec2 found)
{
    vec4 point = mix(path.from, path.to, found.x);
    float tolerance = crossing_tolerance(path, found.x);
    if (path.probe == ON_SCREEN)
        return abs(found.y) < tolerance;
    float ratio = unfiltered_depth_ratio(path.probe, point.xyz);
    // Beside a silhouette a low ray is within the tolerance of its own floor, which it cannot meet.
    // So the texel must have risen from that at least half as far as the ray has.
    float floor_level = dot(path.from.xyz, path.normal), level = dot(point.xyz, path.normal);
    bool has_risen = level / ratio - floor_level > 0.5 * (level / point.w - floor_level);
    return abs(found.y) < tolerance && abs(ratio - point.w) < 2.0 * tolerance && has_risen;
}

// `low` and `high` are each an s and its behind_image(), of opposite signs. Gives the same pair for
// the crossing between them.
vec2 close_crossing(RayPath path, vec2 low, vec2 high)
{
    const float MOST_TRIES = 6.0;
    vec2 found;
    float tries = 0.0, tolerance = 0.1 * crossing_tolerance(path, mix(low.x, high.x, 0.5));
    do {
        // Beside a silhouette the secant would only creep, so every other try bisects.
        float part = fract(0.5 * tries) > 0.0 ? 0.5 : low.y / (low.y - high.y);
        found.x = mix(low.x, high.x, part);
        found.y = behind_image(path, found.x);
        bool as_low = (found.y > 0.0) == (low.y > 0.0);
        low = as_low ? found : low;
        high = as_low ? high : found;
    } while (++tries < MOST_TRIES && abs(found.y) > tolerance);
    // At a silhouette, which never closes, the end that is behind the image tells how deep the step
    // is.
    return abs(found.y) <= tolerance ? found : low.y > 0.0 ? low : high;
}

// Steps are shortest at the start, where things touch their reflections.
RayEnd march(RayPath path)
{
    const float MOST_CROSSINGS = 5.0;
    const int CLEAR = 0, HIT = 1, LOST = 2;
    int outcome;
    float stride = 1.0 / path.steps, done = 0.0, crossings = 0.0, seen = 0.0, hidden = 0.0;
    vec2 last = vec2(0.0, behind_image(path, 0.0)), next = last;
    do {
        bool was_behind = next.y > 0.0, crosses;
        float start = next.x;
        do {
            last = next;
            done = min(done + stride, 1.0);
            next.x = done * (0.4 + 0.6 * done);
            next.y = behind_image(path, next.x);
            crosses = (next.y > 0.0) != was_behind;
        } while (!crosses && done < 1.0);
        vec2 found = next;
        if (crosses)
            found = close_crossing(path, last, next);
        // A ray may start just under its own surface, and coming out of that is no hit.
        bool closes = crosses && is_on_surface(path, found) && !(was_behind && last.x == 0.0);
        hidden += was_behind ? next.x - start : 0.0;
        seen = was_behind ? seen : closes || !crosses ? found.x : last.x;
        outcome = closes ? (was_behind ? LOST : HIT) : next.y > 0.0 || done < 1.0 ? LOST : CLEAR;
        crossings = closes || done == 1.0 ? MOST_CROSSINGS : crossings + 1.0;
    } while (crossings < MOST_CROSSINGS);
    return RayEnd(outcome == CLEAR ? 1.0 : seen, hidden, outcome == HIT, outcome == LOST);
}
