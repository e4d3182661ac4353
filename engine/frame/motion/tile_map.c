#include "frame/motion/tile_map.h"

#include "frame/draws/draws.h"

Rect gobo__tiles_of_pixels(const View *view, Rect pixels)
{
    Rect tiles = {0};
    for (int axis = 0; axis < 2 && !is_empty_rect(pixels); axis++) {
        int size = view->size[axis], margin = 4 + view->size[1] / 64;
        tiles.low[axis] = greatest_of(pixels.low[axis] - margin, 0) * MAP_TILES / size;
        tiles.high[axis] = least_of(pixels.high[axis] + margin, size - 1) * MAP_TILES / size + 1;
    }
    return tiles;
}

Rect gobo__tiles_of_box(const View *view, Box box)
{
    const float least_w = 1e-6f;
    if (!gobo__is_in_view(view, box))
        return (Rect){0};
    Rect pixels =
        gobo__project_box(view->view_projection, least_w, box_relative_to(box, view->origin),
                          rect_of_size(view->size[0], view->size[1]), 0);
    return gobo__tiles_of_pixels(view, pixels);
}

static uint32_t columns_of(Rect tiles)
{
    return (1u << tiles.high[0]) - (1u << tiles.low[0]);
}

void gobo__set_tiles(TileMap *map, Rect tiles)
{
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        map->rows[row] |= columns_of(tiles);
}

Rect gobo__take_tiles(TileMap *map)
{
    uint32_t *rows = map->rows;
    int row = 0, first = 0;
    while (row < MAP_TILES && !rows[row])
        row++;
    if (row == MAP_TILES)
        return (Rect){0};
    while (!(rows[row] >> first & 1))
        first++;
    Rect tiles = {{first, row}, {first, row}};
    while (rows[row] >> tiles.high[0] & 1)
        tiles.high[0]++;
    uint32_t run = columns_of(tiles);
    while (tiles.high[1] < MAP_TILES && (rows[tiles.high[1]] & run) == run)
        rows[tiles.high[1]++] &= ~run;
    return tiles;
}

TileMap gobo__unset_tiles(const TileMap *map)
{
    TileMap others;
    for (int row = 0; row < MAP_TILES; row++)
        others.rows[row] = map->rows[row] ^ columns_of(rect_of_size(MAP_TILES, MAP_TILES));
    return others;
}

bool gobo__has_tiles(const TileMap *map)
{
    uint32_t any = 0;
    for (int row = 0; row < MAP_TILES; row++)
        any |= map->rows[row];
    return any;
}
