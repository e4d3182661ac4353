/* The largest flat surfaces in a cell: its walls, floors and roofs, however they are tessellated.
 */
#ifndef GOBO_BOUNCE_FLATS_H
#define GOBO_BOUNCE_FLATS_H

#include "bounce/voxels.h"

enum { MOST_FLATS = 32, MOST_SHARDS = 24, MOST_SHARD_CORNERS = 16 };

/* Places are in voxels from the cell's corner. */
typedef struct Flat {
    vec3s normal;
    float offset; /* how far in front of it the cell's middle is */
    Box bounds;
    float area;
} Flat;

typedef struct Flats {
    int count;
    Flat all[MOST_FLATS];
    uint8_t near_facets[CELL_VOXELS][CELL_VOXELS]; /* by z and y, with a bit for each x */
} Flats;

/* A convex part of a flat. */
typedef struct Shard {
    int count;
    vec3s corners[MOST_SHARD_CORNERS];
} Shard;

void gobo__add_to_flats(Flats *flats, const vec3s corners[3], bool two_sided);
void gobo__drop_small_flats(Flats *flats);

/* Cuts the part of one flat that is in a box along all the others. Unless some facet crosses it, a
 * shard is then buried as a whole, or open to one air. */
int gobo__shatter_flat(const Flats *flats, int number, Box box, Shard shards[MOST_SHARDS]);

/* Facets are the surfaces that are too small to be flats, as those of a dome are. */
static inline bool is_near_facets(const Flats *flats, const int place[3])
{
    return flats->near_facets[place[2]][place[1]] >> place[0] & 1;
}

static inline float height_over_flat(const Flat *flat, vec3s place)
{
    return glms_vec3_dot(flat->normal, glms_vec3_subs(place, 0.5f * CELL_VOXELS)) + flat->offset;
}

/* From the middle of a box of side 1 to its farthest corner, along the normal. */
static inline float half_depth_of(const Flat *flat)
{
    return 0.5f * glms_vec3_hadd(glms_vec3_abs(flat->normal));
}

#endif
