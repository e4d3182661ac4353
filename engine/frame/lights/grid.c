#include "frame/lights/grid.h"

#include <string.h>

/* More lights earn more froxels: each costs the CPU a little, and saves the GPU lights. */
enum { FEWEST_FROXELS = 1 << 13, FROXELS_FOR_LIGHT = 64, MOST_FROXELS = 1 << 17 };
/* The budget of entries, counting whole boxes around the lights. Many huge lights get coarser
 * froxels to stay within it. */
enum { SPARE_ENTRIES = 1 << 18, ENTRIES_FOR_LIGHT = 16 };
enum { FINEST_TILE_SHIFT = 3, COARSEST_TILE_SHIFT = 14, MOST_SLICES = 64 };
enum { UNTESTED_TILES = 4 }; /* a light on so few tiles is taken to fill its box */

static const float DEPTH_RATIO = 32; /* the most that the last slice is thicker than the first */

static int32_t bits_of(float value)
{
    int32_t bits;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The slice that holds a view depth. It must agree with the shaders' first_lamp(). */
static inline int slice_at(const GridShape *shape, float depth)
{
    float shifted = clamp_to(depth + shape->depth_shift, shape->depths[0], shape->depths[1]);
    int slice =
        (int)((float)(bits_of(shifted) - bits_of(shape->depths[0])) * shape->slices_in_step);
    return slice < shape->slices ? slice : shape->slices - 1;
}

static bool is_sun(const Lights *lights, size_t record)
{
    return lights->kinds.all.items[lights->packed.items[record].kind].traits & TRAIT_DIRECTIONAL;
}

/* Notes each light's range of depths, and gives the range of all lamps within the view. */
static DepthRange find_ranges(Grid *grid, const Lights *lights, const View *view)
{
    DepthRange all = {INFINITY, -INFINITY};
    for (size_t i = 0; i < lights->visible; i++) {
        DepthRange range = grid->ranges.items[i] = light_depths(view, &lights->records.items[i]);
        if (!is_sun(lights, i))
            all = (DepthRange){min_of(all.nearest, range.nearest),
                               max_of(all.farthest, range.farthest)};
    }
    /* An oblique plane has no one depth, and a point past either end falls in the end's slice. */
    Plane far_plane = frustum_plane(&view->frustum, FAR_PLANE);
    if (glms_vec3_dot(far_plane.normal, view->forward) < -0.999f)
        all.farthest = min_of(all.farthest, far_plane.offset);
    all.nearest = view->orthographic ? all.nearest : max_of(all.nearest, 0);
    return all;
}

static GridShape shape_of(const View *view, DepthRange range, int tile_shift)
{
    GridShape shape = {tile_shift, ((view->size[0] - 1) >> tile_shift) + 1,
                       ((view->size[1] - 1) >> tile_shift) + 1, .slices = 1};
    int across = shape.columns > shape.rows ? shape.columns : shape.rows;
    if (across > 1)
        shape.slices = across < MOST_SLICES ? across - across / 5 : MOST_SLICES;
    /* Slices widen as tiles do: with depth, or not at all. */
    float length = max_of(range.farthest - range.nearest, SHORTEST_RANGE);
    float start =
        view->orthographic ? 4 * length : clamp_to(range.nearest, length / DEPTH_RATIO, 4 * length);
    shape.depth_shift = start - range.nearest;
    shape.depths[0] = start;
    shape.depths[1] = start + length;
    shape.slices_in_step = (float)shape.slices / (float)(bits_of(shape.depths[1]) - bits_of(start));
    return shape;
}

static size_t froxel_count(const GridShape *shape)
{
    return (size_t)shape->columns * shape->rows * shape->slices;
}

/* The tiles that a light touches. Unlike other Rects, this one includes its high corner. */
static inline Rect tiles_of(const GridShape *shape, const VisibleLight *light)
{
    int shift = shape->tile_shift;
    return (Rect){{light->rect[0] >> shift, light->rect[1] >> shift},
                  {(light->rect[2] - 1) >> shift, (light->rect[3] - 1) >> shift}};
}

static inline size_t tile_count(Rect tiles)
{
    return (size_t)(tiles.high[0] - tiles.low[0] + 1) * (tiles.high[1] - tiles.low[1] + 1);
}

static bool entries_fit(const Grid *grid, const Lights *lights, size_t most)
{
    const GridShape *shape = &grid->shape;
    size_t entries = 0;
    for (size_t i = 0; i < lights->visible && entries <= most; i++) {
        DepthRange range = grid->ranges.items[i];
        int slices = slice_at(shape, range.farthest) - slice_at(shape, range.nearest) + 1;
        entries +=
            is_sun(lights, i) ? 1 : tile_count(tiles_of(shape, &lights->packed.items[i])) * slices;
    }
    return entries <= most;
}

static size_t froxel_budget(const Lights *lights)
{
    size_t froxels = most_records(lights) * FROXELS_FOR_LIGHT;
    return froxels < FEWEST_FROXELS ? FEWEST_FROXELS
           : froxels < MOST_FROXELS ? froxels
                                    : MOST_FROXELS;
}

static size_t entry_budget(const Lights *lights, size_t most_words)
{
    size_t count = most_records(lights), froxels = froxel_budget(lights);
    size_t entries = count < SPARE_ENTRIES / froxels ? count * froxels
                                                     : SPARE_ENTRIES + count * ENTRIES_FOR_LIGHT;
    entries = entries < most_words - froxels ? entries : most_words - froxels;
    return entries > count ? entries : count;
}

static void choose_shape(Grid *grid, const Lights *lights, const View *view, size_t most_entries)
{
    DepthRange range = find_ranges(grid, lights, view);
    if (range.nearest == INFINITY)
        return;
    for (int shift = FINEST_TILE_SHIFT; shift <= COARSEST_TILE_SHIFT; shift++) {
        grid->shape = shape_of(view, range, shift);
        if (froxel_count(&grid->shape) <= froxel_budget(lights) &&
            entries_fit(grid, lights, most_entries))
            return;
    }
}

static void aim_rays(Grid *grid, const View *view)
{
    const GridShape *shape = &grid->shape;
    float side = (float)(1 << shape->tile_shift);
    TileRay *ray = grid->rays.items;
    for (int row = 0; row < shape->rows; row++)
        for (int column = 0; column < shape->columns; column++)
            *ray++ =
                tile_ray(view, ((float)column + 0.5f) * side, ((float)row + 0.5f) * side, side);
}

/* Leaves in each froxel's word how many more entries it has than the froxel before. */
static inline void add_spans(Grid *grid, const Lights *lights, uint32_t record)
{
    const GridShape *shape = &grid->shape;
    Rect tiles = tiles_of(shape, &lights->packed.items[record]);
    bool tested = tile_count(tiles) > UNTESTED_TILES;
    for (int row = tiles.low[1]; row <= tiles.high[1]; row++)
        for (int column = tiles.low[0]; column <= tiles.high[0]; column++) {
            int tile = row * shape->columns + column;
            DepthRange range = grid->ranges.items[record];
            if (tested)
                range =
                    narrow_to_tile(&grid->rays.items[tile], &lights->records.items[record], range);
            if (range.nearest > range.farthest)
                continue;
            int first = slice_at(shape, range.nearest), last = slice_at(shape, range.farthest);
            GridSpan span = {tile * shape->slices + first, last - first + 1, record};
            grid->spans.items[grid->spans.count++] = span;
            grid->words.items[span.first_froxel]++;
            grid->words.items[span.first_froxel + span.froxels]--;
        }
}

/* Turns those differences into the froxels' lists. Gives how many words there are then. */
static uint32_t write_lists(Grid *grid, uint32_t froxels)
{
    uint32_t *words = grid->words.items;
    uint32_t start = froxels;
    for (uint32_t froxel = 0, count = 0; froxel < froxels; froxel++) {
        count += words[froxel];
        grid->longest_list = count > grid->longest_list ? count : grid->longest_list;
        words[froxel] = start;
        start += count;
    }
    for (size_t i = 0; i < grid->spans.count; i++) {
        GridSpan span = grid->spans.items[i];
        for (uint32_t froxel = span.first_froxel; froxel < span.first_froxel + span.froxels;
             froxel++)
            words[words[froxel]++] = span.record << ENTRY_SHIFT | MORE_ENTRIES;
    }
    start = froxels;
    for (uint32_t froxel = 0; froxel < froxels; froxel++) {
        uint32_t end = words[froxel];
        words[froxel] = end > start ? start : 0;
        if (end > start)
            words[end - 1] ^= MORE_ENTRIES;
        start = end;
    }
    return start;
}

static void list_suns(Grid *grid, const Lights *lights)
{
    size_t first = grid->words.count;
    for (uint32_t i = 0; grid->traits & TRAIT_DIRECTIONAL && i < lights->visible; i++)
        if (is_sun(lights, i))
            grid->words.items[grid->words.count++] = i << ENTRY_SHIFT | MORE_ENTRIES;
    if (grid->words.count > first) {
        grid->first_sun = (uint32_t)first;
        grid->longest_list += (uint32_t)(grid->words.count - first);
        grid->words.items[grid->words.count - 1] ^= MORE_ENTRIES;
    }
}

void gobo__clear_grid(Grid *grid)
{
    grid->shape = (GridShape){0};
    grid->words.count = grid->spans.count = grid->entries = 0;
    grid->first_sun = grid->longest_list = grid->traits = 0;
}

bool gobo__build_grid(Grid *grid, const gobo_hooks *hooks, const Lights *lights, const View *view,
                      size_t most_words)
{
    size_t most_entries = entry_budget(lights, most_words);
    /* Reserve the most that any view needs, so that turning the camera allocates nothing. */
    if (!ARRAY_RESERVE(hooks, &grid->words, froxel_budget(lights) + most_entries) ||
        !ARRAY_RESERVE(hooks, &grid->spans, most_entries) ||
        !ARRAY_RESERVE(hooks, &grid->ranges, most_records(lights)))
        return false;
    for (size_t i = 0; i < lights->kinds.all.count; i++)
        grid->traits |= lights->kinds.all.items[i].traits;
    choose_shape(grid, lights, view, most_entries);
    /* A grid is about as deep as it is wide, so at no size of the view has it many more tiles. */
    size_t most_tiles = (size_t)glm_pow2(cbrtf(1.3f * (float)froxel_budget(lights)));
    if (!ARRAY_RESERVE(hooks, &grid->rays, most_tiles) ||
        !ARRAY_RESERVE(hooks, &grid->rays, (size_t)grid->shape.columns * grid->shape.rows))
        return false;

    /* No list may start at word 0, which means none. */
    uint32_t froxels = grid->shape.slices ? (uint32_t)froxel_count(&grid->shape) : 1;
    memset(grid->words.items, 0, (froxels + 1) * sizeof(uint32_t));
    aim_rays(grid, view);
    for (uint32_t i = 0; i < lights->visible; i++)
        if (!is_sun(lights, i))
            add_spans(grid, lights, i);
    grid->words.count = write_lists(grid, froxels);
    list_suns(grid, lights);
    grid->entries = grid->words.count - froxels;
    return true;
}

void gobo__free_grid(const gobo_hooks *hooks, Grid *grid)
{
    ARRAY_FREE(hooks, &grid->words);
    ARRAY_FREE(hooks, &grid->ranges);
    ARRAY_FREE(hooks, &grid->rays);
    ARRAY_FREE(hooks, &grid->spans);
}
