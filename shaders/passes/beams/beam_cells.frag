// Fills each cell of a beam's table with the mean of what the lamp's gate passes, and with the keys
// of its shadow casters. fan.glsl explains cells and keys.
#define IN_HAZE
#define FROST_TAPS 16.0 // two rings: a table has few enough samples to afford them
#include "light/light.glsl"
#include "passes/beams/fan.glsl"

uniform sampler2D u_shadow_depths;

layout(location = 0) out vec4 o_cell; // the gate's mean, and in alpha the least key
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

// Where a ray from the lamp crosses its map. Behind a lens, a prism's facets start from other
// points than their map does. A ray is then sought a little way along it, and the shadows of
// casters that are elsewhere shift by part of the lens.
vec2 texel_along(Light light, vec3 local)
{
    float sought = mix(lens_setback(light), inversesqrt(light.inverse_range_squared), 0.25);
    return map_texel(in_lamp_map(light, position_in_map(light, local * sought)));
}

// The shadow map's change of depth for a texel in x and in y. Of the steps to either side the
// lesser is taken, since the other may cross a silhouette.
vec2 caster_slope(vec2 texel)
{
    float depth = map_depth(texel);
    vec2 before = depth - vec2(map_depth(texel - vec2(1.0, 0.0)), map_depth(texel - vec2(0.0, 1.0)));
    vec2 after = vec2(map_depth(texel + vec2(1.0, 0.0)), map_depth(texel + vec2(0.0, 1.0))) - depth;
    return mix(before, after, lessThan(abs(after), abs(before)));
}

// `way` is the cosine and the sine of the bearing, and `local` the same ray along the light's axes.
// The key is that of the caster's own plane and not of its nearest texel, and a texel nearer still,
// so that no air behind a sheet is lit.
float caster_key(Light light, vec2 way, vec3 local, vec2 slope)
{
    const float ROUNDING = 0.999; // allows for the rounding of half floats
    vec2 texel = texel_along(light, local);
    float stored = map_depth(texel);
    float polygon_offset = max(abs(slope.x), abs(slope.y));
    float depth = stored + dot(slope, fract(texel) - 0.5) - polygon_offset;
    float ahead = light.shadow_lens.z / max(1.0 - depth, 1e-12) * (1.0 - min(light.shadow_lens.w, 0.1));
    float metres = (ahead - position_in_map(light, vec3(0.0)).z) / direction_in_map(light, local).z;
    float key = ray_key(light, distance(c_eye.xyz, light.position) - metres * way.x, metres * way.y);
    return stored < 1.0 ? key * ROUNDING : NO_CASTER;
}
#endif

void main()
{
    load_constants();
    Light light = receive_light();
    Beam beam = receive_beam();
    vec2 place = floor(gl_FragCoord.xy) - beam.corner;
    float tilt = plane_tilt(beam, place.x), between_planes = 2.0 * beam.fan_angle / beam.planes;
    vec2 turn = vec2(cos(tilt), sin(tilt)), chord = cone_chord(beam, light, turn, 0.0);
    // From the cosine and the sine of a bearing to a direction in the world.
    mat2x3 plane = mat2x3(beam.to_eye, beam.outward * turn.x + fan_across(beam) * turn.y);
    vec3 normal = cross(plane[0], plane[1]);
    float pace = (chord.y - chord.x) / (beam.cells * float(SAMPLES_IN_CELL));
    float first = chord.x + min(place.y, beam.cells - 1.0) * pace * float(SAMPLES_IN_CELL);
    vec2 way = normalize(vec2(cos(first), sin(first)));
    // Half of `pace` is under 0.02 radians, so these terms of the sine's and cosine's series are
    // exact in floats.
    float sine = 0.5 * pace * (1.0 - square(pace) / 24.0), cosine = 1.0 - square(pace) / 8.0;
    mat2 half_pace = mat2(cosine, sine, -sine, cosine);
#if WITH_TRAIT(TRAIT_SHADOW_MAP)
    vec2 middle = half_pace * (half_pace * (half_pace * way));
    vec2 slope = caster_slope(texel_along(light, in_light_axes(light, plane * middle)));
#endif

    vec3 sum = vec3(0.0);
    vec4 keys = vec4(NO_CASTER);
    float taken = 0.0;
    do {
#if WITH_TRAIT(TRAIT_SHADOW_MAP)
        // A caster is sought where a sample's stretch begins, which a ray that ends in the stretch
        // has reached. Further on it might have passed through a roof.
        keys = vec4(keys.yzw, caster_key(light, way, in_light_axes(light, plane * way), slope));
#endif
        way = half_pace * way;
        mat2x3 footprint =
            mat2x3(plane * vec2(-way.y, way.x) * pace, normal * (way.y * between_planes));
        sum += gate_along(light, plane * way, footprint);
        way = half_pace * way;
    } while (++taken < float(SAMPLES_IN_CELL));
    o_cell = vec4(min(sum / float(SAMPLES_IN_CELL), GOBO_HALF_MAX),
                  min(min(keys.x, keys.y), min(keys.z, keys.w)));
    o_keys = keys;
}
