/* The regions that walls cut a cell into, by conservative voxelisation and a flood fill. A layer of
 * the neighbours' voxels is taken in too, since the air in front of a wall may lie wholly there. */
#ifndef GOBO_BOUNCE_VOXELS_H
#define GOBO_BOUNCE_VOXELS_H

#include "base/vector.h"
#include "layouts/bounce.h"

enum { SIDES = 6 }; /* +X -X +Y -Y +Z -Z */
enum { APRON_SIDE = CELL_VOXELS + 2, APRON_VOXELS = APRON_SIDE * APRON_SIDE * APRON_SIDE };
enum { FENCED_SIDE = APRON_SIDE + 2, FENCED_VOXELS = FENCED_SIDE * FENCED_SIDE * FENCED_SIDE };
enum { NO_WITNESS = UINT16_MAX };

/* The region of each voxel, two to a byte. */
typedef struct Labels {
    uint8_t pairs[APRON_VOXELS / 2];
} Labels;

typedef struct RegionShape {
    vec3s middle; /* of an empty voxel near its centre, in voxels from the cell's corner */
    /* For each side, an empty voxel that it shares with the next cell, as that numbers it. */
    uint16_t witnesses[SIDES];
} RegionShape;

typedef struct Voxels {
    uint8_t faces[FENCED_VOXELS]; /* 0 where empty; a bit for each side that a surface faces */
    bool has_walls;
    int region_count;
    RegionShape regions[MOST_REGIONS];
    Labels labels; /* only with several regions */
} Voxels;

void gobo__clear_voxels(Voxels *voxels);
/* `corners` are in voxels from the cell's corner. */
void gobo__voxelise(Voxels *voxels, const vec3s corners[3], bool two_sided);
/* Air that sees only the backs of faces is inside something, and is no region. A voxel that holds a
 * surface goes to the region in front of that. */
void gobo__find_regions(Voxels *voxels);

/* Each is from -1 to CELL_VOXELS. */
static inline int apron_voxel(int x, int y, int z)
{
    return x + 1 + APRON_SIDE * (y + 1 + APRON_SIDE * (z + 1));
}

/* NULL labels are those of a cell with one region. */
static inline int label_of(const Labels *labels, int voxel)
{
    return labels ? labels->pairs[voxel / 2] >> 4 * (voxel % 2) & 15 : 0;
}

static inline int side_toward(int axis, float part)
{
    return 2 * axis + (part < 0);
}

static inline int main_axis(vec3s vector)
{
    vec3s size = glms_vec3_abs(vector);
    return size.x >= max_of(size.y, size.z) ? 0 : size.y >= size.z ? 1 : 2;
}

#endif
