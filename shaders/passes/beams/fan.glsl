// Epipolar sampling (Engelhardt and Dachsbacher, 2010), with a fan of planes for each lamp.
//
// Every view ray lies in a plane that holds the eye and the lamp. The planes fan out about the line
// between those two, and a plane's `tilt` says which it is. In one plane, a `bearing` is an angle
// at the lamp, from the eye:
//
//      eye o-------------------o lamp
//           `--._     bearing /|\
//                `--._       / | \      the cone cuts the plane in a chord of bearings,
//            ray      `--._ /  |  \     and the chord is cut into cells
//                          /`--+._ \
//
// Along a ray that misses the lamp by h, dt / d^2 = d(bearing) / h. So the light on any stretch is
// the integral of the lamp's gate over its bearings, over h, and all rays of a plane share that
// integral. A table has a column for each plane, and holds the running sum down it.
//
// A ray's `key` is how far it is turned from the lamp. A point in a plane has the key of the ray
// through it, and at each bearing a ray is lit if its key is below that of the nearest caster. The
// table has those keys too, and their running least: most rays pass under it, and need no marching
// (after the rectified shadow maps of Baran and others, 2010).
#include "passes/beams/beam_record.glsl"

const float NO_CASTER = 60000.0; // a key that half floats hold

vec3 fan_across(Beam beam)
{
    return cross(beam.to_eye, beam.outward);
}

// A table has levels, as a mipmap does, so that a gobo blurs where its beam is thin on screen. They
// lie side by side. This gives a level's first column in the table, and how many it has.
vec2 level_columns(Beam beam, float level)
{
    float planes = beam.planes / float(1 << int(level));
    return vec2(ceil(2.0 * (beam.planes - planes)) + level, ceil(planes));
}

float plane_tilt(Beam beam, float plane)
{
    return ((plane + 0.5) * 2.0 / beam.planes - 1.0) * beam.fan_angle;
}

// The sine of half a plane's chord, times the cosine of the axis's angle from the plane. It falls
// as a square root at the cone's edge, but for the last `ramp` radians of tilt, which slope evenly
// and hold as much.
float half_chord_sine(Beam beam, Light light, float tilt_sine, float ramp)
{
    float off_axis = dot(beam.outward, light.forward), whole = square(beam.cone_sine);
    float squared = whole - square(off_axis * tilt_sine);
    float knee = clamp(2.0 * beam.cone_sine * off_axis * ramp, 1e-30, whole);
    return squared > knee ? sqrt(squared) : max(0.75 * squared + 0.25 * knee, 0.0) * inversesqrt(knee);
}

// The lamp's axis as a plane sees it: toward the eye, and square to that. `turn` is the cosine and
// the sine of the plane's tilt.
vec2 axis_in_plane(Beam beam, Light light, vec2 turn)
{
    return vec2(dot(beam.to_eye, light.forward), dot(beam.outward, light.forward) * turn.x);
}

// The first and the last bearing in the cone.
vec2 cone_chord(Beam beam, Light light, vec2 turn, float ramp)
{
    vec2 axis = axis_in_plane(beam, light, turn);
    float middle = angle_of(axis);
    middle += middle < -0.5 * PI ? 2.0 * PI : 0.0;
    float half_chord = atan(half_chord_sine(beam, light, turn.y, ramp) / (1.0 - light.cone_versine));
    return clamp(middle + vec2(-half_chord, half_chord), 0.0, PI);
}

// The key of a ray that gains `aside` from the line to the lamp while it goes `ahead` along that.
// In perspective the key is the tangent of half its angle, which keeps its precision at both ends.
float ray_key(Light light, float ahead, float aside)
{
    float whole = length(vec2(ahead, aside));
    float turned = ahead > 0.0 ? aside / (whole + ahead) : (whole - ahead) / max(aside, 1e-12);
    float metres = c_eye.w > 0.0 ? turned * distance(c_eye.xyz, light.position) : aside;
    return min(metres * sqrt(light.inverse_range_squared), NO_CASTER);
}
