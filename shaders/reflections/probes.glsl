// Reflections from probes. A point takes the two nearest that can see it, so none through a wall,
// and follows its ray through their depths, which corrects for parallax in a room of any shape.
#include "common/fog.glsl"
#include "reflections/march.glsl"
#include "reflections/reflected.glsl"

struct ProbeChoice {
    vec2 probes, weights; // the better one first
};

ProbeChoice choose_probes(vec3 position, vec3 normal)
{
    // A point on the way to the eye is in the viewer's air, however thin the walls are.
    vec3 in_air = position + toward_eye(position) * min(0.05 * abs(dot(position, c_forward)), 0.3);
    ProbeChoice choice = ProbeChoice(vec2(gobo_frame.home_probe), vec2(0.0));
    int i = 0;
    do {
        vec4 probe = gobo_frame.probes[i];
        vec3 offset = in_air - probe.xyz;
        float squared = dot(offset, offset) + 1e-12;
        float ratio = probe_depth_ratio(float(i), offset + normal * (0.02 * sqrt(squared)));
        float weight = probe.w * saturate((1.015 - ratio) * 50.0) / squared;
        if (weight > choice.weights.x)
            choice = ProbeChoice(vec2(i, choice.probes.x), vec2(weight, choice.weights.x));
        else if (weight > choice.weights.y)
            choice = ProbeChoice(vec2(choice.probes.x, i), vec2(choice.weights.x, weight));
    } while (++i < min(gobo_frame.probe_count, MOST_PROBES));
    return choice;
}

// `is_seen` is false for a point that no probe can see. `trust` is low where the ray was hidden.
Reflected trace_probe(float probe, vec3 position, vec3 normal, vec3 ray, float spread, bool is_seen,
                      out float trust)
{
#ifdef MARCHES_SCREEN
    const float STEPS = 10.0; // the screen has already found most of what so few would step over
#else
    const float STEPS = 24.0;
#endif
    vec3 start = position - gobo_frame.probes[int(probe)].xyz;
    float reach = length(start) + 1e-6;
    start += (normal + toward_eye(position)) * (0.005 * reach); // clear of a corner's other wall too
    RayEnd end = march(RayPath(vec4(start, 1.0), vec4(ray * reach, 0.0), probe, STEPS, normal));
    end.s = end.lost && end.s == 0.0 ? 1.0 : end.s; // the ray was never seen off its own surface
    vec3 way = mix(start, ray * reach, end.s);
    trust = end.lost ? 0.02 : 1.0 - 0.9 * saturate(4.0 * end.hidden);
    // A ray that is lost most likely meets more of what lay behind it when it was last seen.
    float along = reach * end.s, depth_ratio = probe_depth_ratio(probe, way);
    float near_part = end.hit ? 1.0 - end.s : depth_ratio;
    float metres = min((end.hit ? along : reach) / max(near_part, 1e-6), SKY_METRES);
    float blur = spread * (end.hit ? min(along / (length(way) + 1e-9), 2.0) : 1.0);
    // A guess is blurred, so that a speck of sky beside it does not show as a spark.
    const float GUESS_BLUR = 0.12, BLIND_BLUR = 0.4;
    vec4 light = probe_light(probe, way, max(blur, !is_seen ? BLIND_BLUR : end.lost ? GUESS_BLUR : 0.0));
    return Reflected(light.rgb, light.a, metres);
}

// `spread` is as lobe_spread() has it. There must be a probe.
Reflected from_probes(ProbeChoice choice, vec3 position, vec3 normal, vec3 ray, float spread)
{
    Reflected sum = ONLY_SKY;
    float probe = choice.probes.x, first = -1.0;
    bool wants_second;
    do {
        float trust;
        Reflected one = trace_probe(probe, position, normal, ray, spread, choice.weights.x > 0.0, trust);
#ifdef FLAT_COLOR
        one.light = vec3(0.0, 0.3 + 0.7 * fract(0.382 * probe), 0.7 * fract(0.6 * probe)) * one.cover;
#endif
        // Each probe counts by how far its weight exceeds most of the other's, so that usually only
        // one need be traced.
        const float RIVALRY = 0.7;
        float second = choice.weights.y * trust;
        vec2 leads = max(vec2(first, second) - RIVALRY * vec2(second, first), 0.0);
        sum = mix_reflected(sum, one, first < 0.0 ? 1.0 : leads.y / (leads.x + leads.y + 1e-30));
        wants_second = first < 0.0 && choice.weights.y > RIVALRY * choice.weights.x * trust;
        first = choice.weights.x * trust;
        probe = choice.probes.y;
    } while (wants_second);
    return sum;
}

const float TAILLESS_SPREAD = 0.03; // below it a probe is too coarse to show the tail

// GGX has a long tail, which no Gaussian has: a haze round all that a rough surface reflects.
Reflected with_tail(Reflected seen, float probe, vec3 position, vec3 ray, float spread, float narrowing)
{
    const float TAIL_SHARE = 0.25, TAIL_WIDTH = 4.0;
    float share = TAIL_SHARE * smoothstep(TAILLESS_SPREAD, 4.0 * TAILLESS_SPREAD, spread);
    vec3 offset = position + ray * seen.metres - gobo_frame.probes[int(probe)].xyz;
    vec4 tail = probe_light(probe, offset, TAIL_WIDTH * spread * narrowing * min(seen.metres / (length(offset) + 1e-9), 1.5));
    return Reflected(mix(seen.light, tail.rgb, share), mix(seen.cover, tail.a, share), seen.metres);
}

// Probes and the screen are read with no fog in them.
Reflected through_fog(Reflected seen, vec3 position, vec3 ray)
{
    float kept = fog_keeps(Sightline(position, ray, vec2(0.0, seen.metres)));
    return Reflected(mix(c_fog.rgb * seen.cover, seen.light, kept), seen.cover, seen.metres);
}

Reflected from_probes_alone(vec3 position, vec3 normal, vec3 ray, float spread)
{
    if (gobo_frame.probe_count == 0)
        return ONLY_SKY;
    ProbeChoice choice = choose_probes(position, normal);
    // A probe's blur is round, but a lobe is narrower across its plane of incidence by this cosine.
    float narrowing = max(dot(normal, ray), 0.05);
    Reflected seen = from_probes(choice, position, normal, ray, spread * sqrt(narrowing));
    return through_fog(with_tail(seen, choice.probes.x, position, ray, spread, narrowing), position, ray);
}
