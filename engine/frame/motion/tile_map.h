/* A coarse map of a picture, with one bit for each of its tiles. */
#ifndef GOBO_FRAME_MOTION_TILE_MAP_H
#define GOBO_FRAME_MOTION_TILE_MAP_H

#include "frame/view/view.h"

enum { MAP_TILES = 31 }; /* across the picture, and down */

typedef struct TileMap {
    uint32_t rows[MAP_TILES]; /* a bit for each tile, from the left; bottom row first */
} TileMap;

/* These two give a few pixels more each way, for what blurs: beams, and the temporal resolve. */
Rect gobo__tiles_of_pixels(const View *view, Rect pixels);
Rect gobo__tiles_of_box(const View *view, Box box);

void gobo__set_tiles(TileMap *map, Rect tiles);
/* Clears a rectangle of set tiles, and gives it. It is empty when none is left. */
Rect gobo__take_tiles(TileMap *map);
TileMap gobo__unset_tiles(const TileMap *map);
bool gobo__has_tiles(const TileMap *map);

#endif
