// Clustered shading: every light that reaches a point in view. See engine/frame/lights/grid.h.
#include "layouts/grid.h"
#include "light/shade.glsl"

uniform usampler2D u_grid;

const int SUN_TRAITS = TRAITS & ~(ANY_LAMP | ANY_FALLOFF | TRAIT_CUBE_COOKIE | TRAIT_PROFILE |
                                  LOCAL_SHADOW | TRAIT_RADIUS | TRAIT_SECOND_COOKIE | TRAIT_BLUR);
const int LAMP_TRAITS = TRAITS & ~(TRAIT_DIRECTIONAL | TRAIT_CASCADES | TRAIT_ANGULAR_RADIUS);
#define ANY_SUN Traits(TRAIT_DIRECTIONAL, SUN_TRAITS, 0)
#define ANY_OTHER Traits(0, LAMP_TRAITS, 0)

int grid_word(int index)
{
    return int(GOBO_FETCH(u_grid, table_texel(index, GRID_WORDS_IN_ROW, 1)).x);
}

// Where the entries of a point's froxel start, or 0.
int first_lamp(vec2 pixel, vec3 position)
{
    if (gobo_frame.grid_columns == 0)
        return 0;
    ivec2 last = ivec2(gobo_frame.grid_columns, gobo_frame.grid_rows) - 1;
    ivec2 tile = clamp(ivec2(pixel) >> gobo_frame.tile_shift, ivec2(0), last);
    vec2 depths = gobo_frame.grid_depths;
    float depth = clamp(dot(position, c_forward) + gobo_frame.depth_shift, depths.x, depths.y);
    float steps = float(floatBitsToInt(depth) - floatBitsToInt(depths.x));
    int slice = clamp(int(steps * gobo_frame.slices_in_step), 0, gobo_frame.grid_slices - 1);
    return grid_word((tile.y * gobo_frame.grid_columns + tile.x) * gobo_frame.grid_slices + slice);
}

// A walk along one list. It ends even if the table is not bound, or is some other texture.
struct ListCursor {
    int at, left;
};

ListCursor start_list(int at)
{
    return ListCursor(at, at == 0 ? 0 : clamp(gobo_frame.longest_list, 1, LONGEST_LIST));
}

// Gives a light's record.
int take_entry(inout ListCursor list)
{
    int entry = grid_word(list.at++);
    list.left = (entry & MORE_ENTRIES) != 0 ? list.left - 1 : 0;
    return entry >> ENTRY_SHIFT;
}

Light next_light(inout ListCursor list, Traits known)
{
    LightRecord record = fetch_record(take_entry(list));
    Light light = unpack_light(record, known);
#ifdef LOWER_TIERS
    light.layers = (record.layers_and_detail & uint(LOW_IMPORTANCE)) != 0u ? 0u : light.layers;
#endif
    return light;
}

// The loop is tested at its end. Mesa's software driver runs all of a body that a test skips.
void shade_list(int at, Traits known, GoboSurface surface, vec3 position, Extent extent,
                inout Reflection sum)
{
    ListCursor list = start_list(at);
    if (list.left == 0)
        return;
    do {
        Reflection one = shade(next_light(list, known), surface, position, extent);
        sum = Reflection(sum.diffuse + one.diffuse, sum.specular + one.specular);
    } while (list.left > 0);
}

Reflection shade_all(GoboSurface surface, vec3 position, vec2 pixel, Extent extent)
{
    Reflection sum = Reflection(vec3(0.0), vec3(0.0));
#if WITH_TRAIT(TRAIT_DIRECTIONAL) && WITH_TRAIT(ANY_LAMP) && defined(SIZED_LIGHTS) && !defined(ON_SOFTWARE)
    // So long a body is better had once. llvmpipe would run a sun's part of it for every lamp.
    int lamps = first_lamp(pixel, position), first = gobo_frame.first_sun;
    ListCursor list = start_list(first == 0 ? lamps : first);
    lamps = first == 0 ? 0 : lamps;
    while (list.left > 0) {
        Reflection one = shade(next_light(list, Traits(0, TRAITS, 0)), surface, position, extent);
        sum = Reflection(sum.diffuse + one.diffuse, sum.specular + one.specular);
        if (list.left == 0)
            list = start_list(lamps), lamps = 0;
    }
#else
#if WITH_TRAIT(TRAIT_DIRECTIONAL)
    shade_list(gobo_frame.first_sun, ANY_SUN, surface, position, extent, sum);
#endif
#if WITH_TRAIT(ANY_LAMP)
    shade_list(first_lamp(pixel, position), ANY_OTHER, surface, position, extent, sum);
#endif
#endif
    return sum;
}
