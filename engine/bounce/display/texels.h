/* The CPU's copy of the texture that layouts/bounce.h describes. */
#ifndef GOBO_BOUNCE_DISPLAY_TEXELS_H
#define GOBO_BOUNCE_DISPLAY_TEXELS_H

#include "bounce/cells/field.h"

enum { SLOTS_IN_BAND = BOUNCE_TEXTURE_WIDTH / SLOT_COLUMNS };
enum { MOST_BLENDED_CORNERS = CELL_CORNERS * MOST_BRICK_REGIONS, OWN_BRICK = BRICKS_AROUND / 2 };

typedef struct HalfTexel {
    uint16_t halves[4];
} HalfTexel;

/* A brick's run is kept together here, row by row, so that it goes up in one call. */
typedef struct Band {
    HalfTexel texels[BAND_ROWS * BOUNCE_TEXTURE_WIDTH];
    bool taken[SLOTS_IN_BAND];
    int taken_count;
} Band;

typedef struct BandSlot {
    Band *band;
} BandSlot;

/* Where the index lies in the world. */
typedef struct IndexFrame {
    bool is_empty;
    double corner[3], spacing; /* metres; `spacing` is the side of the finest cells */
    int root_shift, root_entries[3], first_entry;
    float coarsest_spacing;
    Box covered;
} IndexFrame;

/* The light at a corner of cells, summed over the regions there that are open to each other. */
typedef struct CornerLight {
    float sums[SIDES][4], weights[SIDES];
    HalfTexel texels[SIDES];
} CornerLight;

/* A zeroed Texels is empty, and needs only `most_bands` set. */
typedef struct Texels {
    size_t most_bands, wanted_bands;
    ARRAY(BandSlot) bands;
    HalfTexel index[INDEX_ROWS * BOUNCE_TEXTURE_WIDTH];
    uint16_t tables[INDEX_ROWS * BOUNCE_TEXTURE_WIDTH]; /* 1 + the table that each entry names */
    int index_rows;                                     /* how many rows of `index` are in use */
    IndexFrame frame;
    bool index_is_stale, index_needs_upload;
    CornerLight corners[MOST_BLENDED_CORNERS]; /* scratch */
} Texels;

/* Only the render thread may call these two. The first allocates the bands that are wanted. */
void gobo__stock_texels(Texels *texels, Budget *budget);
void gobo__free_texels(Texels *texels, Budget *budget);

/* The width of the run that a brick needs in the texture. `cells` is SHOWN or NEWEST. */
int gobo__columns_for(const Brick *brick, int cells);
/* Writes a brick's cells and light into its run. False while it waits for a band. */
bool gobo__pack_brick(Texels *texels, Field *field, Brick *brick);
void gobo__release_run(Texels *texels, Brick *brick);
/* Writes the index of the bricks that are marked `is_indexed`. */
void gobo__write_index(Texels *texels, const Field *field, Box covered);

/* A region that adds to the corners of a brick's cells. */
typedef struct BlendSource {
    uint8_t brick, cell, region;    /* `brick` counts among the BRICKS_AROUND */
    uint16_t corners[CELL_CORNERS]; /* 1 + the light that it adds to at each, or 0 */
} BlendSource;

/* A corner on the border with a coarser brick takes that brick's light there, as a hanging node
 * does in a mesh of finite elements. These follow Brick.sources in memory. */
typedef struct HangingCorner {
    uint16_t corner, brick;
    uint16_t slot;   /* of the coarser region, in its brick's run */
    uint8_t part[3]; /* of the way across that region's cell, in HANGING_STEPS */
} HangingCorner;

enum { HANGING_STEPS = 128 };

static inline HangingCorner *hanging_corners_of(const Brick *brick)
{
    return (HangingCorner *)(brick->sources + brick->source_count);
}

/* Sets `around`, and makes Brick.sources if the brick lacks them. False when there is no memory. */
bool gobo__plan_blend(Field *field, Brick *brick, Brick *around[BRICKS_AROUND]);
/* Sets Patch.shown, and gives the largest share that one has changed by. */
float gobo__filter_patches(Texels *texels, Field *field, Brick *brick);
/* Fills Texels.corners. */
void gobo__blend_corners(Texels *texels, const Field *field, const Brick *brick,
                         Brick *const around[BRICKS_AROUND]);

static inline HalfTexel *run_of(const Texels *texels, const Brick *brick)
{
    return texels->bands.items[brick->band].band->texels + (size_t)BAND_ROWS * brick->column;
}

/* A float as a half float. What is too small for a normal half becomes 0. */
static inline uint16_t half_of(float value)
{
    int32_t bits;
    float size = min_of(fabsf(value), 65504);
    memcpy(&bits, &size, sizeof bits);
    bits = ((bits + 0x1000) >> 13) - ((127 - 15) << 10);
    return (uint16_t)((bits < 1 << 10 ? 0 : bits) | (value < 0) << 15);
}

/* The inverse of half_of(), for values of at least 0. */
static inline float float_of_half(uint16_t half)
{
    int32_t bits = half ? (half + ((127 - 15) << 10)) << 13 : 0;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline HalfTexel half_texel(float x, float y, float z, float w)
{
    return (HalfTexel){{half_of(x), half_of(y), half_of(z), half_of(w)}};
}

#endif
