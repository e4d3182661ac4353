// Reads a beam's table: the sums of its gate, and the keys of its casters.
#include "passes/beams/fan.glsl"

uniform sampler2D u_beam_sums;
uniform sampler2D u_beam_keys;

// Where a ray's plane lies in the tables, in texture coordinates. `sums` and `keys` each have two
// columns in xy, and in z the share of the second.
struct Columns {
    vec3 sums; // in two levels
    vec3 keys; // of two planes that are about a pixel apart
    float top, cell;
};

// The level of the table that blurs by `blur`, in radians of tilt.
float level_for(Beam beam, float blur)
{
    float planes = max(0.5 * blur * beam.planes / beam.fan_angle, 1.0);
    return min(log2(planes), float(TABLE_LEVELS) - 1.001); // so that there is a next level
}

float column_in_level(Beam beam, float level, float across)
{
    vec2 columns = level_columns(beam, level);
    return columns.x + clamp(across * columns.y, 0.5, columns.y - 0.5);
}

// `pixel` and `defocus` are radians of tilt to blur over. Shadows are blurred only by `pixel`.
Columns find_columns(Beam beam, vec2 turn, float pixel, float defocus)
{
    float across = 0.5 + 0.5 * angle_of(turn) / beam.fan_angle;
    float pixel_level = level_for(beam, pixel), level = pixel_level;
#if WITH_TRAIT(TRAIT_BLUR)
    level = level_for(beam, length(vec2(pixel, defocus)));
#endif
    vec2 sums = vec2(column_in_level(beam, floor(level), across),
                     column_in_level(beam, floor(level) + 1.0, across));
    float apart = float(1 << int(pixel_level)), place = (across * beam.planes - 0.5) / apart;
    vec2 keys = clamp((floor(place) + vec2(0.0, 1.0)) * apart, 0.0, beam.planes - 1.0) + 0.5;
    vec2 texel = 1.0 / vec2(textureSize(u_beam_sums, 0));
    return Columns(vec3((beam.corner.x + sums) * texel.x, fract(level)),
                   vec3((beam.corner.x + keys) * texel.x, fract(place)),
                   (beam.corner.y + 0.5) * texel.y, texel.y);
}

vec4 read_column(sampler2D table, Columns columns, float column, float cells)
{
    return textureLod(table, vec2(column, columns.top + columns.cell * cells), 0.0);
}

// The gate's running sum at `cells` along the chord, and in alpha the least key so far.
vec4 read_sums(Columns columns, float cells)
{
    vec4 fine = read_column(u_beam_sums, columns, columns.sums.x, cells);
    vec4 coarse = read_column(u_beam_sums, columns, columns.sums.y, cells);
    return vec4(mix(fine.rgb, coarse.rgb, columns.sums.z), fine.a);
}

// The share of the cells from span.x to span.y, all in `cell`, where a ray with this key is lit.
// The edge of a shadow is filtered as in PCF. But where both planes meet one surface their keys are
// interpolated, or a ray just behind it would be part lit.
float lit_share(Columns columns, float key, float cell, vec2 span)
{
    // Two keys are of one surface if they differ by less than LEVEL_PART of their size, plus
    // SLOPE_STEPS of the keys' steps along the chord.
    const float LEVEL_PART = 0.08, SLOPE_STEPS = 10.0;
    vec4 left = read_column(u_beam_keys, columns, columns.keys.x, cell);
    vec4 right = read_column(u_beam_keys, columns, columns.keys.y, cell);
    vec4 filtered = mix(step(key, left), step(key, right), columns.keys.z);
    vec2 steps = abs(left.yw - left.xz);
    vec4 alike = LEVEL_PART * left + SLOPE_STEPS * min(steps.x, steps.y);
    vec4 lit = mix(filtered, step(key, mix(left, right, columns.keys.z)),
                   lessThan(abs(left - right), alike));
    vec4 starts = cell + vec4(0.0, 0.25, 0.5, 0.75);
    vec4 shares = max(min(starts + 0.25, span.y) - max(starts, span.x), 0.0);
    return dot(shares, lit) / max(span.y - span.x, 1e-6);
}
