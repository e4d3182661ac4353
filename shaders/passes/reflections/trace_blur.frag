// Blurs traced reflections by their roughness: the more, the farther off what they show is. A lobe
// is stretched along the plane of its rays, which is along the normal on screen. Each way takes a
// fine pass and then a coarse one.
#include "reflections/mirrors.glsl"
#include "reflections/traces.glsl"

uniform vec4 u_color; // x: 1 across the stretch, and 0 along it. y: the taps' spacing, in blurs.
                      // z: how fast their weights fall

layout(location = 0) out uvec4 o_trace;

// From 0 to 1: whether another texel is of the surface through this point, and reflects the same
// way. `tilt` is how far normals may differ.
float likeness(vec3 position, vec3 normal, float tilt, vec2 texel, Trace other)
{
    vec2 pixel = traced_pixel(texel);
    vec3 apart = ray_origin(pixel) + ray_direction(pixel) * other.depth - position;
    vec3 turn = other.normal - normal;
    // A normal map tilts the plane, so a neighbour may lie a little off it.
    float off_plane = square(dot(apart, normal)) / (0.1 * dot(apart, apart) + 1e-7 * square(other.depth) + 1e-20);
    float unlike = 1.0 + square(off_plane) + dot(turn, turn) / square(tilt);
    return other.blur < 0.0 ? 0.0 : 1.0 / square(unlike);
}

void main()
{
    load_constants();
    vec2 texel = floor(gl_FragCoord.xy), pixel = traced_pixel(texel);
    Trace here = read_trace(texel);
    vec3 position = ray_origin(pixel) + ray_direction(pixel) * here.depth, to_eye = toward_eye(position);
    vec2 along = stretch_on_screen(position, here.normal);
    float narrowing = u_color.x > 0.0 ? max(dot(here.normal, to_eye), 0.1) : 1.0;
    float spacing = min(here.blur, 0.1 * c_size.y / TRACE_SCALE) * narrowing * u_color.y;
    // Taps that would lie under a texel apart move out to whole texels, and count for less.
    float stretch = max(spacing, 1.0) / max(spacing, 1e-3);
    vec2 stride = (u_color.x > 0.0 ? vec2(along.y, -along.x) : along) * max(spacing, 1.0);

    vec4 sum = here.light;
    float total = 1.0, last = spacing > 0.2 ? ceil(3.0 / stretch) : 0.0;
    for (float tap = 1.0; tap <= last; tap++) {
        for (int side = -1; side <= 1; side += 2) {
            vec2 place = floor(texel + 0.5 + stride * (tap * float(side)));
            place = clamp(place, c_settings.xy, c_settings.zw);
            Trace other = read_trace(place);
            // A sharp reflection, as where something stands, does not spread into a blurred one.
            float sharper = max(here.blur / (2.0 * max(other.blur, 0.0) + 1e-3), 1.0);
            float falloff = inversesqrt(1.0 + u_color.z * square(tap * stretch * sharper));
            float weight = falloff * falloff * falloff *
                           likeness(position, here.normal, here.spread + 0.01, place, other);
            sum += other.light * weight;
            total += weight;
        }
    }
    here.light = sum / total;
    o_trace = pack_trace(here);
}
