// What a spot's gate passes: two cookie wheels, an iris and four shutters, averaged over a disc of
// blur. engine/light/gate.c is its twin on the CPU. A place in the gate is -1 to 1 across the cone.
#include "light/cookie.glsl"
#include "light/optics.glsl"

// Undoes a counter-clockwise turn, given as its cosine and sine.
vec2 turned_back(vec2 place, vec2 turn)
{
    return vec2(dot(place, turn), place.y * turn.x - place.x * turn.y);
}

// A position or a step along the light's axes, as its turned cookie has it.
vec3 on_first_wheel(Light light, vec3 local)
{
    if (has(light.traits, TRAIT_DIRECTIONAL)) {
        float half_turn = light.cone_scale; // its tangent
        vec2 turn = vec2(1.0 - square(half_turn), 2.0 * half_turn) / (1.0 + square(half_turn));
        return vec3(turned_back(local.xy, turn), local.z);
    }
#ifdef SPOT_OPTICS
    vec2 scale = abs(light.cookie.xy); // a projector's gate is square
    local.xy = turned_back(local.xy * scale, wheels_of(light).turn) / scale;
#endif
    return local;
}

#ifdef SPOT_OPTICS

// A point's place in the gate, and the steps to the next pixel in x and in y.
struct GatePoint {
    vec2 place;
    mat2 footprint;
};

GatePoint gate_point(Light light, vec3 local, mat2x3 footprint)
{
    float inverse = 1.0 / max(local.z, 1e-12);
    vec2 slope = local.xy * inverse, scale = 2.0 * abs(light.cookie.xy);
    return GatePoint(slope * scale,
                     mat2((footprint[0].xy - slope * footprint[0].z) * inverse * scale,
                          (footprint[1].xy - slope * footprint[1].z) * inverse * scale));
}

// The radius in the gate of frost and defocus together, `ahead` metres past the lens.
float blur_radius(Wheels wheels, float ahead)
{
    return min(wheels.blur + wheels.defocus * abs(1.0 / max(ahead, 1e-6) - wheels.inverse_focus),
               1.0);
}

// The iris and the shutters as the taps around one point see them. Each edge is a smooth step, and
// distances from it are in halves of that step's width.
struct SoftBlades {
    vec4 inside, per_x, per_y; // of each shutter, at the point and for each unit of a tap's offset
    float iris_radius, iris_scale, iris_gain;
};

// Edges are as soft as a disc of radius `softness` would make them, and never sharper than a pixel.
SoftBlades soften_blades(Blades blades, GatePoint point, float softness)
{
    const float STEP_FOR_PIXEL = 0.7;
    float least = max(STEP_FOR_DISC * softness, 1e-6);
    mat2 pixel = point.footprint * STEP_FOR_PIXEL;
    vec4 along_x = blades.shutter_x * pixel[0].x + blades.shutter_y * pixel[0].y;
    vec4 along_y = blades.shutter_x * pixel[1].x + blades.shutter_y * pixel[1].y;
    vec4 scale = inversesqrt(max(along_x * along_x + along_y * along_y, least * least));
    vec4 inside =
        blades.shutter_edge - blades.shutter_x * point.place.x - blades.shutter_y * point.place.y;

    // A soft edge adds width^2 / 5 to the square of an iris's radius. One that is narrower than
    // its edge is widened and dimmed, and so still passes the same light.
    vec2 outward = gobo_unit(vec3(point.place + 1e-9, 0.0)).xy;
    float width = clamp(length(outward * pixel), least, 2.0), added = 0.2 * square(width);
    float radius2 = max(square(blades.iris_radius) - added, square(width));
    return SoftBlades(inside * scale, blades.shutter_x * scale, blades.shutter_y * scale,
                      sqrt(radius2), 1.0 / width, square(blades.iris_radius) / (radius2 + added));
}

float past_blades(SoftBlades blades, vec2 place, vec2 offset)
{
    vec4 open =
        smoothstep(-1.0, 1.0, blades.inside - blades.per_x * offset.x - blades.per_y * offset.y);
    float in_iris = (blades.iris_radius - length(place + offset)) * blades.iris_scale;
    return open.x * open.y * open.z * open.w * smoothstep(-1.0, 1.0, in_iris) * blades.iris_gain;
}

// The mip level whose texels blur like a disc of radius `softness`, and are no finer than `pixel`.
float wheel_level(vec2 size, float softness, float pixel)
{
    return mip_level(0.25 * max(square(softness) * size.x * size.y,
                                square(pixel * max(size.x, size.y))));
}

// A tap's offset, in the widths of a ring.
vec2 ring_tap(float tap)
{
    float ring = floor(0.5 * sqrt(tap + 0.5));
    float angle = (tap + 0.5 - 4.0 * square(ring)) * (PI / (4.0 * ring + 2.0));
    return vec2(cos(angle), sin(angle)) * sqrt(ring * (ring + 1.0) + 0.5);
}

// All that stands in the gate; but with no TRAIT_BLUR the first cookie is left to cookie(). Taps
// lie on rings. Each is itself blurred by the distance between them, so the sum is round
// and smooth at any radius. They also sweep the pixel's longer side, as anisotropic filtering does.
vec3 through_gate(Light light, vec3 local, mat2x3 footprint)
{
    Wheels wheels = wheels_of(light);
    GatePoint point = gate_point(light, local, footprint);
    float ahead = local.z - wheels.setback, taps = 1.0;
#if WITH_TRAIT(TRAIT_BLUR | TRAIT_SECOND_COOKIE) && !defined(IN_HAZE) // a ray is itself an average
    taps = clamp(wheels.taps, 1.0, float(BLUR_TAPS));
#elif defined(FROST_TAPS)
    taps = has(light.traits, TRAIT_BLUR) && wheels.blur > 0.0 ? FROST_TAPS : 1.0;
#endif
    float radius = has(light.traits, TRAIT_BLUR) ? blur_radius(wheels, ahead) : 0.0;
    float softness = radius * min(TAP_SOFTNESS * inversesqrt(taps), 1.0);
    float ring_width = sqrt(max(square(radius) - square(softness), 0.0) * 4.0 / taps);
    SoftBlades blades = soften_blades(blades_of(light), point, softness);

    vec2 sides = vec2(length(point.footprint[0]), length(point.footprint[1])) * wheels.pixel_share;
    float longer = max(sides.x, sides.y);
    float pixel = max(min(sides.x, sides.y), longer / min(taps, gobo_frame.anisotropy));
    vec2 sweep = (sides.x > sides.y ? point.footprint[0] : point.footprint[1]) *
                 ((longer - pixel) / max(longer, 1e-20));
#if WITH_TRAIT(TRAIT_BLUR) && WITH_TRAIT(TRAIT_FLAT_COOKIE)
    bool reads_first = has(light.traits, TRAIT_BLUR) && has(light.traits, TRAIT_FLAT_COOKIE);
    WheelImage first = first_image(light, wheel_level(first_size(light), softness, pixel));
#endif
#if WITH_TRAIT(TRAIT_SECOND_COOKIE)
    Traits second_traits = Traits(0, ANY_TRAIT, wheels.second_traits);
    bool reads_second = has(second_traits, TRAIT_FLAT_COOKIE);
    WheelImage second = second_image(wheels, wheel_level(second_size(wheels), softness, pixel));
#endif

    vec3 sum = vec3(0.0);
    float tap = 0.0;
    do {
        vec2 offset = ring_tap(tap) * ring_width;
        vec3 passed = vec3(past_blades(blades, point.place, offset));
        // Seven is prime to both counts of taps, and keeps a tap's place in the sweep from
        // following its radius.
        vec2 place = point.place + offset + sweep * (fract(7.0 * (tap + 0.5) / taps) - 0.5);
#if WITH_TRAIT(TRAIT_BLUR) && WITH_TRAIT(TRAIT_FLAT_COOKIE)
        if (reads_first) {
            vec2 uv = turned_back(place, wheels.turn) * 0.5 * sign(light.cookie.xy);
            passed *= cookie_color(light.traits, first_texel(first, uv + light.cookie.zw));
        }
#endif
#if WITH_TRAIT(TRAIT_SECOND_COOKIE)
        if (reads_second) {
            vec2 uv = turned_back(place, wheels.second_turn) * 0.5 * vec2(1.0, wheels.second_flip);
            passed *= cookie_color(second_traits, second_texel(second, uv + wheels.second_offset));
        }
#endif
        sum += passed;
    } while (++tap < taps);
    return ahead > 0.0 ? sum / taps : vec3(0.0);
}

#endif
