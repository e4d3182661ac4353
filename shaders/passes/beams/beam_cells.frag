// For each cell of a beam's table: the mean of what the lamp's gate passes, and its casters' keys.
#define IN_HAZE
#include "light/light.glsl"
#include "passes/beams/fan.glsl"

uniform sampler2D u_shadow_depths;

layout(location = 0) out vec4 o_cell; // and the least of its keys
layout(location = 1) out vec4 o_keys;

// Cone x gate x profile, along a direction of length 1: in focus, and past the lens.
vec3 gate_along(Light light, vec3 direction, mat2x3 footprint)
{
    light.position = vec3(0.0), light.color = vec3(1.0), light.inverse_range_squared = 0.0;
    Arrival arrival = arrive(light, direction);
    CookieLookup lookup = cookie_lookup(light, arrival, Extent(footprint, 0.0, vec3(0.0)));
#ifdef SPOT_OPTICS
    Wheels wheels = wheels_of(light);
    float axial = wheels.setback + 1.0 / max(wheels.inverse_focus, 1e-3);
    float metres = axial / max(lookup.local.z, 1e-3);
    lookup = CookieLookup(lookup.local * metres, lookup.footprint * metres);
#endif
    return bare_light(light, arrival) * through_cookie(light, lookup);
}

#if WITH_TRAIT(TRAIT_SHADOW_MAP)
float map_depth(vec2 texel)
{
    return textureLod(u_shadow_depths, texel * c_shadow_texel, 0.0).r;
}

// The depth of the caster's own plane, and not of its nearest texel, so that no air behind a sheet
// is lit. Of the slopes to either side the lesser is taken, since the other may cross a silhouette.
float caster_depth(MapPoint point)
{
    vec2 texel = map_texel(point);
    float depth = map_depth(texel);
    vec2 before = depth - vec2(map_depth(texel - vec2(1.0, 0.0)), map_depth(texel - vec2(0.0, 1.0)));
    vec2 after = vec2(map_depth(texel + vec2(1.0, 0.0)), map_depth(texel + vec2(0.0, 1.0))) - depth;
    vec2 slope = mix(before, after, lessThan(abs(after), abs(before)));
    float offset = max(abs(slope.x), abs(slope.y)); // the polygon offset that it was drawn with
    return depth < 1.0 ? depth + dot(slope, fract(texel) - 0.5) - offset : 1.0;
}
#endif

// `side` is square to the line to the eye, in the plane.
float caster_key(Beam beam, Light light, vec3 side, float bearing)
{
#if WITH_TRAIT(TRAIT_SHADOW_MAP)
    const float ROUNDING = 0.999; // of half floats
    vec2 way = vec2(cos(bearing), sin(bearing));
    vec3 local = in_light_axes(light, beam.to_eye * way.x + side * way.y);
    // Behind a lens, a prism's facets start from other points than their map does. The ray is then
    // sought in the map a little way along it, and casters elsewhere shift by part of the lens.
    vec3 start = position_in_map(light, vec3(0.0)), along = direction_in_map(light, local);
    float sought = mix(lens_setback(light), inversesqrt(light.inverse_range_squared), 0.25);
    float depth = caster_depth(in_lamp_map(light, start + along * sought));
    float ahead = light.shadow_lens.z / max(1.0 - depth, 1e-12) * (1.0 - min(light.shadow_lens.w, 0.1));
    float metres = (ahead - start.z) / along.z;
    float key = ray_key(light, distance(c_eye.xyz, light.position) - metres * way.x, metres * way.y);
    return depth < 1.0 ? key * ROUNDING : NO_CASTER;
#else
    return NO_CASTER;
#endif
}

void main()
{
    load_constants();
    Light light = receive_light();
    Beam beam = receive_beam();
    vec2 place = floor(gl_FragCoord.xy) - beam.corner;
    float between_planes = 2.0 * beam.fan_angle / beam.planes;
    float tilt = plane_tilt(beam, place.x);
    vec2 turn = vec2(cos(tilt), sin(tilt)), chord = cone_chord(beam, light, turn, 0.0);
    vec3 side = beam.outward * turn.x + fan_across(beam) * turn.y;
    vec3 normal = cross(beam.to_eye, side);
    float pace = (chord.y - chord.x) / (beam.cells * float(SAMPLES_IN_CELL));
    float first = chord.x + min(place.y, beam.cells - 1.0) * pace * float(SAMPLES_IN_CELL);

    vec3 sum = vec3(0.0);
    vec4 keys = vec4(0.0);
    float taken = 0.0;
    do {
        // A caster is sought where a sample's stretch begins, which a ray that ends in the stretch
        // has reached. Further on it might have passed through a roof.
        float bearing = first + pace * taken;
        keys = vec4(keys.yzw, caster_key(beam, light, side, bearing));
        vec2 way = vec2(cos(bearing + 0.5 * pace), sin(bearing + 0.5 * pace));
        mat2x3 footprint =
            mat2x3((side * way.x - beam.to_eye * way.y) * pace, normal * (way.y * between_planes));
        sum += gate_along(light, beam.to_eye * way.x + side * way.y, footprint);
    } while (++taken < float(SAMPLES_IN_CELL));
    o_cell = vec4(min(sum / float(SAMPLES_IN_CELL), GOBO_HALF_MAX),
                  min(min(keys.x, keys.y), min(keys.z, keys.w)));
    o_keys = keys;
}
