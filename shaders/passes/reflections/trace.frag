// Follows one reflected ray for each texel: into a mirror's image, over the screen, or through the
// probes. FLAT_COLOR shows which: white, red, and a green for each probe.
#define MARCHES_SCREEN
#include "reflections/probes.glsl"

#include "light/surroundings.glsl"
#include "reflections/glossy_pixel.glsl"
#include "reflections/mirrors.glsl"
#include "reflections/shown_lamps.glsl"
#include "reflections/traces.glsl"

uniform sampler2D u_lit;

layout(location = 0) out uvec4 o_trace;

// Metres until a ray has left all that there is to reflect.
float metres_in_level(vec3 start, vec3 ray)
{
    vec3 side = mix(gobo_frame.level_bounds[0].xyz, gobo_frame.level_bounds[1].xyz, greaterThan(ray, vec3(0.0)));
    vec3 exits = abs(side - start) / max(abs(ray), 1e-9);
    return min(1.02 * min(exits.x, min(exits.y, exits.z)), SKY_METRES);
}

// A ray's path over the screen, for as far as it stays both in view and in the level.
// `leaves_level` is true if it leaves the level first.
RayPath path_on_screen(vec3 start, vec3 ray, out bool leaves_level)
{
    const float STEPS_IN_HEIGHT = 48.0, FEWEST_STEPS = 6.0, MOST_STEPS = 40.0;
    vec4 from = gobo_frame.view_projection * vec4(start, 1.0);
    vec4 pace = gobo_frame.view_projection * vec4(ray, 0.0);
    float near_clip = c_far_depth > 0.5 ? gobo_frame.least_clip : 1.0;
    // Each side is a plane in clip space. The ray leaves by the first that it reaches.
    vec4 inside = from.w + vec4(from.xy, -from.xy), loss = -pace.w - vec4(pace.xy, -pace.xy);
    vec4 reaches = inside / max(loss, 1e-9);
    float side = 2.0 * c_far_depth - 1.0;
    float to_near = side * (from.z - near_clip * from.w) / max(-side * (pace.z - near_clip * pace.w), 1e-9);
    float metres = min(min(min(reaches.x, reaches.y), min(reaches.z, reaches.w)), to_near);
    float in_level = metres_in_level(start, ray);
    leaves_level = in_level < min(metres, SKY_METRES);
    vec4 to = from + pace * clamp(metres, 0.0, in_level);
    vec3 scale = vec3(0.5 * c_size, 1.0 / (1.0 - gobo_frame.least_clip));
    vec3 shift = vec3(1.0, 1.0, -gobo_frame.least_clip);
    vec3 first = (from.xyz / from.w + shift) * scale, last = (to.xyz / to.w + shift) * scale;
    first.xy = clamp(first.xy, vec2(0.01), c_size - 0.01);
    last = clamp(last, vec3(0.01, 0.01, 0.0), vec3(c_size - 0.01, 1.0));
    float steps = clamp(distance(first.xy, last.xy) * STEPS_IN_HEIGHT / c_size.y, FEWEST_STEPS, MOST_STEPS);
    return RayPath(vec4(first, 1.0), vec4(last, 1.0), ON_SCREEN, steps, vec3(0.0));
}

// The lit picture lacks its own reflections so far, and would show chrome as black. This adds one
// from a probe.
vec3 second_reflection(GlossyPixel hit, vec3 ray, float probe)
{
    vec3 onward = reflect(ray, hit.surface.normal);
    vec4 light = probe_light(probe, onward, lobe_spread(hit.surface.gloss) + 0.03);
    light.rgb += (1.0 - light.a) * gobo_irradiance(gobo_frame.ambient, onward);
    return light.rgb * fresnel(hit.surface, 1.0) * (scene_share(hit.surface) * hit.openness);
}

struct ScreenHit {
    vec3 place;  // the hit's pixel and window depth
    float trust; // it falls to 0 toward the picture's edge, and for a ray that was hidden for long
    bool is_surface; // or else the ray has left the level, for the sky
};

ScreenHit trace_screen(GlossyPixel here, vec3 ray)
{
    const float EDGE = 0.08, LONGEST_HIDDEN = 0.08; // of the picture's height
    float spacing = length(ray_spacing(1, dot(here.position, c_forward)));
    // A pixel has one depth, and its surface may stand in front of that, so the ray starts a little
    // off it.
    vec3 start = here.position + here.traced.normal * (0.6 * spacing + here.slack);
    bool leaves_level;
    RayPath path = path_on_screen(start, ray, leaves_level);
    RayEnd end = march(path);
    vec2 pixel = mix(path.from.xy, path.to.xy, end.s), margins = min(pixel, c_size - pixel);
    float depth = GOBO_FETCH(u_depth, ivec2(pixel)).r, pixels = distance(path.from.xy, path.to.xy);
    // A short ray needs no fading, since its neighbours in the probes are as near to what they meet.
    float fade = min(EDGE * c_size.y, pixels * end.s + 1.0);
    float trust = saturate(min(margins.x, margins.y) / fade) *
                  saturate(2.0 - 2.0 * end.hidden * pixels / (LONGEST_HIDDEN * c_size.y));
    bool is_surface = end.hit && depth != c_far_depth, is_sky = leaves_level && !end.hit && !end.lost;
    return ScreenHit(vec3(pixel, depth), is_surface || is_sky ? trust : 0.0, is_surface);
}

Reflected from_screen_and_probes(GlossyPixel here, vec3 ray, float spread)
{
    // One ray cannot stand for a wide lobe, and a probe's blurred levels can.
    const float ROUGH_FOR_SCREEN = 0.3, TOO_ROUGH_FOR_SCREEN = 0.45; // as lobe_spread() gives
    ScreenHit hit = ScreenHit(vec3(0.0), 0.0, false);
    if (spread < TOO_ROUGH_FOR_SCREEN)
        hit = trace_screen(here, ray);
    hit.trust *= 1.0 - smoothstep(ROUGH_FOR_SCREEN, TOO_ROUGH_FOR_SCREEN, spread);
    GlossyPixel met = read_glossy_pixel(floor(hit.place.xy) + 0.5);
    bool reflects_again = hit.is_surface && met.openness > 0.0;
    bool reads_probes = gobo_frame.probe_count > 0 && (hit.trust < 1.0 || reflects_again || spread > TAILLESS_SPREAD);
    ProbeChoice choice = ProbeChoice(vec2(0.0), vec2(0.0));
    if (reads_probes)
        choice = choose_probes(here.position, here.traced.normal);

    Reflected seen = ONLY_SKY, probed = ONLY_SKY;
    if (hit.is_surface) {
        vec3 light = GOBO_FETCH(u_lit, ivec2(hit.place.xy)).rgb * not_of_lamps(met.position, here.position);
        if (reads_probes && reflects_again)
            light += second_reflection(met, ray, choice.probes.x);
        // A NaN would spread through the blur.
        seen = Reflected(any(isnan(light)) ? vec3(0.0) : light, 1.0, distance(met.position, here.position));
#ifdef FLAT_COLOR
        seen.light = vec3(1.0, 0.0, 0.0);
#endif
    }
    // A lobe is narrowest across its plane of incidence. The blur that follows stretches it along
    // that plane.
    float narrowing = saturate(dot(here.traced.normal, ray));
    float across = mix(0.5 * narrowing, 1.0, smoothstep(0.1, TOO_ROUGH_FOR_SCREEN, spread));
    if (reads_probes && hit.trust < 1.0)
        probed = from_probes(choice, here.position, here.traced.normal, ray, spread * across);
    seen = mix_reflected(probed, seen, hit.trust);
#ifndef FLAT_COLOR
    if (reads_probes && spread > TAILLESS_SPREAD)
        seen = with_tail(seen, choice.probes.x, here.position, ray, spread, narrowing);
#endif
    return through_fog(seen, here.position, ray);
}

void main()
{
    load_constants();
    vec2 pixel = traced_pixel(gl_FragCoord.xy);
    GlossyPixel here = read_glossy_pixel(pixel);
    float spread = lobe_spread(here.traced.gloss);
    Reflected seen = ONLY_SKY;
#if WITH_TRAIT(TRACES_MIRRORS)
    seen = from_mirrors(pixel, here.position, here.traced.normal);
#ifdef FLAT_COLOR
    seen.light = vec3(seen.cover);
#endif
#endif
    if (seen.cover == 0.0)
        seen = from_screen_and_probes(here, lobe_direction(here.traced, toward_eye(here.position)), spread);
    o_trace = pack_trace(Trace(vec4(seen.light, seen.cover), here.traced.normal,
                               dot(here.position, c_forward), spread,
                               blur_on_screen(here.position, spread, seen.metres) / TRACE_SCALE));
}
