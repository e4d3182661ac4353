#include "frame/shadows/atlas.h"

#include "base/invariant.h"

enum { TEXEL_BYTES = 4, LARGEST_ATLAS = 16384 };

void gobo__size_shadow_atlas(ShadowAtlas *atlas, size_t budget, int max_side)
{
    int sides[2] = {SMALLEST_BLOCK, SMALLEST_BLOCK};
    for (int axis = 0; (size_t)sides[0] * sides[1] * TEXEL_BYTES <= budget &&
                       sides[0] <= max_side && sides[0] <= LARGEST_ATLAS;
         axis = !axis) {
        atlas->width = sides[0];
        atlas->height = sides[1];
        sides[axis] *= 2;
    }
}

bool gobo__empty_shadow_atlas(ShadowAtlas *atlas, const gobo_hooks *hooks)
{
    size_t count = (size_t)(atlas->width / SMALLEST_BLOCK) * (atlas->height / SMALLEST_BLOCK);
    if (!ARRAY_RESIZE(hooks, &atlas->tiles, count))
        return false;
    for (size_t i = 0; i < count; i++)
        atlas->tiles.items[i] = (AtlasTile){0};
    atlas->free_below = (uint32_t)count;
    return true;
}

/* Gathers every second bit of a place on the Z-order curve, which makes one coordinate. */
static int z_order_axis(size_t place)
{
    int value = 0;
    for (int bit = 0; place >> 2 * bit; bit++)
        value |= (int)(place >> 2 * bit & 1) << bit;
    return value;
}

Rect gobo__block_rect(uint32_t first_tile, int side)
{
    int x = z_order_axis(first_tile) * SMALLEST_BLOCK,
        y = z_order_axis(first_tile >> 1) * SMALLEST_BLOCK;
    return (Rect){{x, y}, {x + side, y + side}};
}

uint32_t gobo__tile_at(int column, int row)
{
    uint32_t tile = 0;
    for (int bit = 0; (column | row) >> bit; bit++)
        tile |= (uint32_t)((column >> bit & 1) | (row >> bit & 1) << 1) << 2 * bit;
    return tile;
}

static void free_tile(ShadowAtlas *atlas, uint32_t tile)
{
    atlas->tiles.items[tile] = (AtlasTile){0};
    atlas->free_below = tile < atlas->free_below ? atlas->free_below : tile + 1;
}

void gobo__take_block(ShadowAtlas *atlas, uint32_t first_tile, int side, uint32_t owner)
{
    INVARIANT(first_tile % tiles_in(side) == 0 &&
              first_tile + tiles_in(side) <= atlas->tiles.count);
    for (uint32_t i = first_tile; i < first_tile + tiles_in(side); i++) {
        INVARIANT(atlas->tiles.items[i].use == TILE_FREE);
        atlas->tiles.items[i] = (AtlasTile){.owner = owner, .use = TILE_IN_BLOCK};
    }
}

void gobo__free_block(ShadowAtlas *atlas, uint32_t first_tile, int side)
{
    for (uint32_t i = first_tile; i < first_tile + tiles_in(side); i++) {
        INVARIANT(atlas->tiles.items[i].use == TILE_IN_BLOCK);
        if (atlas->tiles.items[i].saved)
            gobo__free_twin(atlas, i);
        free_tile(atlas, i);
    }
}

bool gobo__take_twin(ShadowAtlas *atlas, uint32_t tile)
{
    AtlasTile *tiles = atlas->tiles.items;
    INVARIANT(tiles[tile].use == TILE_IN_BLOCK && !tiles[tile].saved);
    while (atlas->free_below > 0 && tiles[atlas->free_below - 1].use != TILE_FREE)
        atlas->free_below--;
    if (atlas->free_below == 0)
        return false;
    tiles[tile].twin = --atlas->free_below;
    tiles[tiles[tile].twin] =
        (AtlasTile){.owner = tiles[tile].owner, .twin = tile, .use = TILE_SAVING};
    return true;
}

void gobo__free_twin(ShadowAtlas *atlas, uint32_t tile)
{
    AtlasTile *tiles = atlas->tiles.items;
    INVARIANT(tiles[tiles[tile].twin].use == TILE_SAVING && tiles[tiles[tile].twin].twin == tile);
    free_tile(atlas, tiles[tile].twin);
    tiles[tile].saved = 0;
}
