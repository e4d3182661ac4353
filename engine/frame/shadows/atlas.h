/* The one depth texture that holds every shadow, as tiles along a Z-order curve. There a square
 * block is one aligned run of tiles. A spare tile can save another's still casters from under
 * moving ones. */
#ifndef GOBO_FRAME_SHADOWS_ATLAS_H
#define GOBO_FRAME_SHADOWS_ATLAS_H

#include "base/array.h"
#include "frame/view/rect.h"

enum { SHADOW_TILE_SHIFT = 6, SMALLEST_BLOCK = 1 << SHADOW_TILE_SHIFT, LARGEST_BLOCK = 4096 };

typedef enum TileUse { TILE_FREE, TILE_IN_BLOCK, TILE_SAVING } TileUse;

typedef struct AtlasTile {
    uint32_t owner; /* the shadow whose block holds this tile, or the tile that this one saves */
    uint32_t twin;  /* in a block, while `saved`: the spare tile; in a spare: the one it saves */
    uint8_t use;
    uint8_t covered; /* a bit for each map of its block that has moving casters here */
    uint8_t saved;   /* those bits of `covered` whose still casters are in the twin */
} AtlasTile;

typedef struct ShadowAtlas {
    int width, height; /* powers of two; 0 when the budget holds no block */
    ARRAY(AtlasTile) tiles;
    uint32_t free_below; /* no tile from here on is free */
} ShadowAtlas;

#define NO_TILE UINT32_MAX

void gobo__size_shadow_atlas(ShadowAtlas *atlas, size_t budget, int max_side);
/* Frees every tile. False when there is no memory. */
bool gobo__empty_shadow_atlas(ShadowAtlas *atlas, const gobo_hooks *hooks);
Rect gobo__block_rect(uint32_t first_tile, int side);
uint32_t gobo__tile_at(int column, int row);

void gobo__take_block(ShadowAtlas *atlas, uint32_t first_tile, int side, uint32_t owner);
void gobo__free_block(ShadowAtlas *atlas, uint32_t first_tile, int side); /* frees its twins too */
/* Gives a tile a twin from the far end of the atlas, away from the blocks. False when no tile is
 * free. */
bool gobo__take_twin(ShadowAtlas *atlas, uint32_t tile);
void gobo__free_twin(ShadowAtlas *atlas, uint32_t tile);

static inline uint32_t tiles_in(int side)
{
    return (uint32_t)(side >> SHADOW_TILE_SHIFT) * (uint32_t)(side >> SHADOW_TILE_SHIFT);
}

static inline int largest_block(const ShadowAtlas *atlas)
{
    return greatest_of(least_of(atlas->height / 2, LARGEST_BLOCK), SMALLEST_BLOCK);
}

#endif
