// What this frame has shaded round a pixel of the target.
#include "common/depth_bends.glsl"
#include "common/sound_light.glsl"
#include "passes/temporal/knee.glsl"
// c_settings: from gobo__find_bend_tolerance()

uniform sampler2D u_source;
uniform sampler2D u_depth;

// All are compressed.
struct Samples {
    vec4 nearest;
    vec4 rebuilt;         // the light at the pixel's centre, as nine samples tell it
    vec4 low, high, mean; // of those nine
};

ivec2 in_view(ivec2 texel)
{
    return clamp(texel, ivec2(0), ivec2(c_size) - 1);
}

struct Nearest {
    ivec2 texel;
    vec2 offset; // from the sample to this fragment's centre, in shaded pixels
};

Nearest find_nearest_sample()
{
    vec2 place = gl_FragCoord.xy * temporal().shaded_per_pixel + c_jitter;
    ivec2 texel = in_view(ivec2(floor(place)));
    return Nearest(texel, place - (vec2(texel) + 0.5));
}

vec4 sample_at(ivec2 texel)
{
    vec4 texel_light = GOBO_FETCH(u_source, texel);
    vec3 light = sound_light(texel_light.rgb * temporal().from_source, GOBO_HALF_MAX, temporal().for_nan);
    return compressed(with_alpha(light, WITH_TRAIT(KEEPS_ENERGY) ? peak(light.rgbb) : texel_light.a));
}

Samples read_samples(Nearest middle_sample)
{
    const float STEEPNESS = 0.56; // a parabola through three samples has 0.5, and blurs as it shifts
    ivec2 texel = middle_sample.texel;
    vec2 slope = STEEPNESS * middle_sample.offset, curve = slope * middle_sample.offset;
    vec2 before = curve - slope, middle = 1.0 - 2.0 * curve, after = curve + slope;
    ivec2 first = in_view(texel - 1), last = in_view(texel + 1);
    vec4 nearest = sample_at(texel), around[8];
    around[0] = sample_at(first), around[1] = sample_at(ivec2(texel.x, first.y));
    around[2] = sample_at(ivec2(last.x, first.y)), around[3] = sample_at(ivec2(first.x, texel.y));
    around[4] = sample_at(ivec2(last.x, texel.y)), around[5] = sample_at(ivec2(first.x, last.y));
    around[6] = sample_at(ivec2(texel.x, last.y)), around[7] = sample_at(last);
    vec4 low = nearest, high = nearest, runner_up = nearest;
    for (int i = 0; i < 8; i++) {
        runner_up = max(runner_up, min(high, around[i]));
        low = min(low, around[i]), high = max(high, around[i]);
    }
    // One blinding neighbour stays in its own pixel. It may be a small lamp that the history has
    // gathered, so `high` still admits it.
    const float BLINDING = 8.0;
    vec4 ceiling = min(high, BLINDING * runner_up);
    vec4 sum = nearest;
    for (int i = 0; i < 8; i++)
        sum += around[i], around[i] = min(around[i], ceiling);
    vec4 rebuilt = (around[0] * before.x + around[1] * middle.x + around[2] * after.x) * before.y +
                   (around[3] * before.x + nearest * middle.x + around[4] * after.x) * middle.y +
                   (around[5] * before.x + around[6] * middle.x + around[7] * after.x) * after.y;
    return Samples(nearest, clamp(rebuilt, low, ceiling), low, high, sum * (1.0 / 9.0));
}

// Of a sample and its four neighbours, the one that is nearest the eye. A pixel moves as that does,
// so that a silhouette takes all of its smooth edge along.
struct Foreground {
    ivec2 texel;
    vec4 position;
    bool at_edge; // of geometry
};

Foreground find_foreground(ivec2 texel)
{
    ivec2 first = in_view(texel - 1), last = in_view(texel + 1);
    float here = GOBO_FETCH(u_depth, texel).r, toward_eye = c_far_depth > 0.5 ? -1.0 : 1.0;
    vec4 steps = vec4(GOBO_FETCH(u_depth, ivec2(first.x, texel.y)).r, GOBO_FETCH(u_depth, ivec2(last.x, texel.y)).r,
                      GOBO_FETCH(u_depth, ivec2(texel.x, first.y)).r, GOBO_FETCH(u_depth, ivec2(texel.x, last.y)).r) - here;
    vec4 nearer = steps * toward_eye;
    float most = max(max(max(nearer.x, nearer.y), max(nearer.z, nearer.w)), 0.0);
    texel += most == 0.0        ? ivec2(0)
             : most == nearer.x ? ivec2(-1, 0)
             : most == nearer.y ? ivec2(1, 0)
                                : ivec2(0, most == nearer.z ? -1 : 1);
    vec4 position = c_unproject * vec4(vec2(texel) + 0.5, here + most * toward_eye, 1.0);
    return Foreground(texel, vec4(position.xyz * (1.0 / max(position.w, 1e-9)), 1.0),
                      depth_bends(here, steps, c_settings));
}
