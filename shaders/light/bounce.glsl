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
    int slot;  // or -1
    vec3 part; // of the way across its cell
    float weight;
};

ivec2 slot_corner(int slot)
{
    return ivec2((slot & (SLOTS_IN_ROW - 1)) * SLOT_WIDTH, 2 * int(uint(slot) / uint(SLOTS_IN_ROW)));
}

// The cube of this side is numbered along x, then y, then z.
float number_in_cube(vec3 place, int side)
{
    return dot(place, vec3(1.0, float(side), float(side * side)));
}

int voxel_label(int slot, vec3 part)
{
    float voxel = number_in_cube(floor(part * float(CELL_VOXELS)), CELL_VOXELS);
    int channel = int((voxel + 0.5) * (1.0 / float(LABELS_IN_CHANNEL))), texel = channel >> 2;
    vec4 channels = texelFetch(u_bounce, slot_corner(slot) + ivec2(texel >> 1, texel & 1), 0);
    vec2 pair = (channel & 2) == 0 ? channels.xy : channels.zw;
    int shift = LABEL_BITS * (int(voxel) - LABELS_IN_CHANNEL * channel);
    return int((channel & 1) == 0 ? pair.x : pair.y) >> shift & (MOST_REGIONS - 1);
}

BounceGrid bounce_grid(int number)
{
#ifdef RELAYS_BOUNCE
    BounceGrid grid = BounceGrid_AT(c_bounce_grids, 0);
    if (number > 0)
        grid = BounceGrid_AT(c_bounce_grids, BounceGrid_ROWS);
    return grid;
#else
    return BounceGrid_AT(gobo_frame.bounce_grids, number * BounceGrid_ROWS);
#endif
}

// In cells; and in w, how much of the light there is this grid's.
vec4 place_in_grid(BounceGrid grid, vec3 position, vec3 normal)
{
    vec3 place = (position - grid.corner) * grid.per_metre + normal * grid.lift;
    vec3 inside = grid.reach - abs(place - grid.middle);
    return vec4(place, saturate(min(inside.x, min(inside.y, inside.z)) * grid.per_fade));
}

BouncePlace find_bounce(BounceGrid grid, vec3 position, vec3 normal)
{
    vec4 placed = place_in_grid(grid, position, normal);
    vec3 place = clamp(placed.xyz, vec3(0.0), grid.cells - 0.01);
    vec3 cell = floor(place), district = floor(cell * (1.0 / float(DISTRICT_CELLS)));
    float in_district = number_in_cube(cell - district * float(DISTRICT_CELLS), DISTRICT_CELLS);
    district += grid.turned;
    district -= step(grid.districts, district) * grid.districts;
    float held = grid.first_district + district.x +
                 grid.districts.x * (district.y + grid.districts.y * district.z);
    float row = floor((held + 0.5) * (1.0 / float(DISTRICTS_IN_ROW)));
    float column = (held - row * float(DISTRICTS_IN_ROW)) * float(CELLS_IN_DISTRICT) + in_district;
    vec3 entry = texelFetch(u_bounce, ivec2(column, row), 0).xyz;
    int slot = int(entry.x + entry.y * float(SLOT_DIGIT)) - 1;
    if (entry.z > 0.0)
        slot += 1 + voxel_label(slot, place - cell);
    return BouncePlace(slot, place - cell, slot < 0 ? 0.0 : placed.w);
}

vec4 bounce_side(vec2 corners, float depth, float side, vec2 texel)
{
    vec2 low = corners + vec2(4.0 * side * texel.x, 0.0);
    vec4 root = mix(textureLod(u_bounce, low, 0.0),
                    textureLod(u_bounce, low + vec2(2.0 * texel.x, 0.0), 0.0), depth);
    return vec4(root.rgb * root.rgb, root.a);
}

vec4 bounce_along(BouncePlace place, vec3 direction)
{
    vec2 texel = 1.0 / vec2(textureSize(u_bounce, 0));
    // Short of the edge, so that no rounding reaches the next slot.
    vec2 corners = (vec2(slot_corner(place.slot)) + 0.505 + 0.99 * place.part.xy) * texel;
    vec3 weights = max(direction * direction - LEAST_SIDE_WEIGHT, 0.0);
    weights *= place.weight / max(dot(weights, vec3(1.0)), 1e-6);
    vec3 sides = vec3(0.0, 2.0, 4.0) + vec3(lessThan(direction, vec3(0.0)));
    vec4 sum = vec4(0.0);
    // Floors and most walls need one side of the three. Each turn clears a weight, so it ends with
    // no counter, which would have it unrolled; and llvmpipe skips no branch.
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
    int grids = own > 0.0 ? 0 : min(gobo_frame.bounce_grid_count, MOST_GRIDS);
    int grid = grids > 1 && place_in_grid(bounce_grid(0), position, normal).w == 0.0 ? 1 : 0;
    if (grids > 0)
        do {
            BouncePlace place = find_bounce(bounce_grid(grid), position, normal);
            place.weight *= sum.plain;
            if (place.weight > 0.0) {
                sum.first += bounce_along(place, first);
                if (second != vec3(0.0))
                    sum.second += bounce_along(place, second);
            }
            sum.plain -= place.weight;
        } while (++grid < grids && sum.plain > 0.0);
#endif
    return sum;
}

// `ambient` is what there would be with none.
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
vec3 reflect_bounce(Bounced bounced, vec3 normal, vec3 lobe, vec3 radiance)
{
#ifdef BOUNCE
    float known = 1.0 - bounced.plain, sky = bounced.second.a;
    float above = 0.5 + 0.5 * dot(lobe * abs(lobe), normal);
    float seen = min(sky / max(above, 0.25), known);
    vec3 surfaces = max(bounced.second.rgb - sky * gobo_irradiance(FRAME_AMBIENT_ROWS, lobe), 0.0);
    return surfaces * ((known - seen) / max(known - sky, 1e-3)) + radiance * (seen + bounced.plain);
#else
    return radiance;
#endif
}
