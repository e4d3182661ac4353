// Reads bounce light, as layouts/bounce.h has it. Without BOUNCE this all folds away.
#include "common/constants.glsl"
#include "layouts/bounce.h"

#if defined(GOBO_BOUNCE_LIGHT) && !defined(GOBO_VARIANT)
#define BOUNCE
#endif

#ifdef RELAYS_BOUNCE
#define FRAME_AMBIENT_ROWS c_ambient
#else
#define FRAME_AMBIENT_ROWS gobo_frame.ambient
#endif

// Irradiance / pi and the share of sky, along two directions. Both are weighed by 1 - `plain`.
struct Bounced {
    vec4 first, second;
    float plain; // how much is left to the frame's ambient light: outside the level, all
};

#define NO_BOUNCE Bounced(vec4(0.0), vec4(0.0), 1.0)

#ifdef BOUNCE
uniform sampler2D u_bounce;

const float LEAST_SIDE_WEIGHT = 0.02; // a normal within 8 degrees of an axis counts as along it

struct BouncePlace {
    vec2 slot; // its first texel
    vec3 part; // of the way across its cell
    float weight;
};

vec4 bounce_texel(int column, int row)
{
    return texelFetch(u_bounce, ivec2(column, row), 0);
}

int number_in_brick(ivec3 cell)
{
    cell &= BRICK_CELLS - 1;
    return cell.x + BRICK_CELLS * (cell.y + BRICK_CELLS * cell.z);
}

// A point on the way to the eye is in the viewer's air, whatever the wall's thickness, sides or
// normal map. The flatter the view, the farther it must go to be clear of the surface.
vec3 toward_open_air(vec3 position, vec3 normal, float clearance)
{
#ifdef VERTEX_STAGE
    return position + normal * (3.0 * clearance); // a vertex may face away
#else
#ifdef RELAYS_BOUNCE
    vec4 eye = c_eye;
#else
    vec4 eye = gobo_frame.eye;
#endif
    vec3 to_eye = eye.xyz - position * eye.w;
    float per_length = inversesqrt(max(dot(to_eye, to_eye), 1e-20));
    float height = clearance + 2e-4 * length(position);
    float cosine = clamp(abs(dot(normal, to_eye)) * per_length, 0.04, 0.4);
    return position + to_eye * min(dot(normal, normal) * height / cosine * per_length, eye.w > 0.0 ? 0.5 : 1e9);
#endif
}

BouncePlace find_bounce(vec3 position, vec3 normal)
{
#ifdef RELAYS_BOUNCE
    BounceGrid grid = BounceGrid_AT(c_bounce_grid, 0);
#else
    BounceGrid grid = BounceGrid_AT(gobo_frame.bounce_grid, 0);
#endif
    vec3 place = toward_open_air(position, normal, grid.clearance) * grid.per_metre;
    vec3 inside = min(place - grid.low, grid.high - place);
    float weight = saturate(min(inside.x, min(inside.y, inside.z)) * grid.per_fade);
    place = clamp(place, grid.low, grid.high) + grid.camera_part;
    ivec3 cell = ivec3(floor(place) + grid.camera_cell);

    // Each loop ends by what it reads, and cannot go on for ever whatever that is. This one tests
    // first: after a do-while, llvmpipe has lost the texels of the pixels that left it early.
    int shift = int(grid.root_shift);
    vec3 strides = vec3(1.0, grid.root_entries.x, grid.root_entries.x * grid.root_entries.y);
    int entry = int(dot(vec3(cell >> shift), strides) - grid.first_entry);
    vec4 found = vec4(0.0, 0.0, 0.0, float(ENTRY_TABLE));
    while (found.w > float(ENTRY_TABLE) - 0.5 && shift > 0) {
        found = bounce_texel(entry & (BOUNCE_TEXTURE_WIDTH - 1), entry >> BOUNCE_WIDTH_BITS);
        shift -= 2;
        entry = ROOT_ENTRIES + CELLS_IN_BRICK * int(found.x + 0.5) + number_in_brick(cell >> max(shift, 0));
    }

    ivec3 brick = ivec3(found.xyz + 0.5);
    int row = INDEX_ROWS + BAND_ROWS * brick.y, number = number_in_brick(cell >> brick.z);
    vec3 part = (vec3(cell & ((1 << brick.z) - 1)) + fract(place)) / float(1 << brick.z);
    ivec3 held = ivec3(bounce_texel(brick.x + (number >> 2), row + (number & 3)).xyz + 0.5);
    weight = found.w > 0.5 && held.x > 0 ? weight : 0.0;

    int branch = weight > 0.0 ? held.z * MOST_REGIONS : 0;
    for (int last = 0; branch >= MOST_REGIONS && branch > last;) {
        int node = held.y + branch - MOST_REGIONS;
        vec4 plane = bounce_texel(brick.x + CELL_COLUMNS + (node >> 2), row + (node & 3));
        float in_front = floor((plane.w + 0.5) * (1.0 / float(TREE_BRANCHES)));
        float height = dot(vec3(plane.xy, 1.0 - abs(plane.x) - abs(plane.y)), part - 0.5) + plane.z;
        last = branch;
        branch = int(height > 0.0 ? in_front : plane.w + 0.5 - in_front * float(TREE_BRANCHES));
    }
    return BouncePlace(vec2(held.x - 1 + SLOT_COLUMNS * branch, row), part, weight);
}

vec4 bounce_side(vec2 corners, float depth, float side, vec2 texel)
{
    float axis = floor(0.5 * side);
    vec2 low = corners + vec2(4.0 * side - 8.0 * axis, 2.0 * axis) * texel;
    vec4 root = mix(textureLod(u_bounce, low, 0.0),
                    textureLod(u_bounce, low + vec2(2.0 * texel.x, 0.0), 0.0), depth);
    return vec4(root.rgb * root.rgb, root.a);
}

vec4 bounce_along(BouncePlace place, vec3 direction)
{
    vec2 texel = 1.0 / vec2(textureSize(u_bounce, 0));
    // Short of the edge, so that no rounding reaches the next slot.
    vec2 corners = (place.slot + 0.505 + 0.99 * place.part.xy) * texel;
    vec3 weights = max(direction * direction - LEAST_SIDE_WEIGHT, 0.0);
    weights *= place.weight / max(dot(weights, vec3(1.0)), 1e-6);
    vec3 sides = vec3(0.0, 2.0, 4.0) + vec3(lessThan(direction, vec3(0.0)));
    vec4 sum = vec4(0.0);
    // Floors and most walls need one side of the three. Each turn clears a weight, so the loop ends
    // with no counter, which would have it unrolled; and llvmpipe skips no branch.
    do {
        bvec2 left = greaterThan(weights.xy, vec2(0.0));
        vec2 side = left.x ? vec2(sides.x, weights.x)
                           : left.y ? vec2(sides.y, weights.y) : vec2(sides.z, weights.z);
        sum += bounce_side(corners, place.part.z, side.x, texel) * side.y;
        weights = vec3(0.0, left.x ? weights.y : 0.0, left.x || left.y ? weights.z : 0.0);
    } while (weights.y + weights.z > 0.0);
    return sum;
}
#endif

// `normal` is zero in the air. The directions have length 1, but the second is zero if unwanted.
// `own` is above 0 for a draw with a probe or a sky of its own, which it keeps.
Bounced bounce_at(vec3 position, vec3 normal, vec3 first, vec3 second, float own)
{
    Bounced sum = NO_BOUNCE;
#ifdef BOUNCE
    if (own > 0.0 || gobo_frame.bounce_grid[0].w == 0.0)
        return sum;
    BouncePlace place = find_bounce(position, normal);
    if (place.weight > 0.0) {
        sum.first = bounce_along(place, first);
        if (second != vec3(0.0))
            sum.second = bounce_along(place, second);
    }
    sum.plain = 1.0 - place.weight;
#endif
    return sum;
}

// What falls on the other side of a sheet: the step toward the eye is taken the other way.
Bounced bounce_behind(vec3 position, vec3 normal, float own)
{
#ifdef BOUNCE
    float clearance = BounceGrid_AT(gobo_frame.bounce_grid, 0).clearance;
    position += position - toward_open_air(position, normal, clearance);
#endif
    return bounce_at(position, vec3(0.0), -normal, vec3(0.0), own);
}

// Ambient light with bounce light in its place. `ambient` is what there would be with no bounce
// light.
vec3 with_bounce(Bounced bounced, vec3 ambient)
{
#ifdef BOUNCE
    return bounced.first.rgb + ambient * bounced.plain;
#else
    return ambient;
#endif
}

// The sky where that is seen along the lobe, and bounce light where it is hidden. An ambient cube
// counts what is under the surface as hidden, so the share is taken of what is above.
// `radiance` and `ambient` are those along the lobe, with nothing in the way.
vec3 reflect_bounce(Bounced bounced, vec3 normal, vec3 lobe, vec3 radiance, vec3 ambient)
{
#ifdef BOUNCE
    float known = 1.0 - bounced.plain, sky = bounced.second.a;
    float above = 0.5 + 0.5 * dot(lobe * abs(lobe), normal);
    float seen = min(sky / max(above, 0.25), known);
    vec3 surfaces = max(bounced.second.rgb - sky * ambient, 0.0);
    return surfaces * ((known - seen) / max(known - sky, 1e-3)) + radiance * (seen + bounced.plain);
#else
    return radiance;
#endif
}
