/* The regions that walls cut a cell into, by conservative voxelisation and a flood fill. A layer of
 * the neighbours' voxels is taken in too, since the air in front of a wall may lie wholly there. */
#ifndef GOBO_BOUNCE_VOXELS_H
#define GOBO_BOUNCE_VOXELS_H

#include "bounce/sightlines.h"
#include "layouts/bounce.h"

enum { SIDES = 6 }; /* +X -X +Y -Y +Z -Z */
enum { VOXELS_IN_CELL = CELL_VOXELS * CELL_VOXELS * CELL_VOXELS };
enum { APRON_SIDE = CELL_VOXELS + 2, APRON_VOXELS = APRON_SIDE * APRON_SIDE * APRON_SIDE };
enum { FENCED_SIDE = APRON_SIDE + 2, FENCED_VOXELS = FENCED_SIDE * FENCED_SIDE * FENCED_SIDE };
enum { NO_WITNESS = UINT16_MAX, UNLABELLED = UINT8_MAX };
/* As a voxel's faces: one within a solid that has been given a region; those around the apron. */
enum { FILLED = 0x40, FENCE = 0x80 };

/* The region of each voxel, two to a byte. One that is in none has the nearest, and BURIED; so has
 * one that is disputed. */
enum { BURIED = MOST_REGIONS };
typedef struct Labels {
    uint8_t pairs[APRON_VOXELS / 2];
} Labels;

typedef struct RegionShape {
    vec3s middle; /* of an empty voxel near its centre, in voxels from the cell's corner */
    /* For each side, an empty voxel that it shares with the next cell, as that numbers it. */
    uint16_t witnesses[SIDES];
    int air;            /* empty voxels */
    bool may_be_hollow; /* it is small, and within a solid */
} RegionShape;

typedef struct VoxelPlane {
    vec3s normal;
    float offset; /* how far in front of it the voxel's middle is */
} VoxelPlane;

/* The first few surfaces in a voxel that face different ways. */
typedef struct VoxelPlanes {
    int count;
    VoxelPlane planes[6];
} VoxelPlanes;

/* Whether surfaces of two regions are looked up in one voxel, and what parts those. */
typedef enum Dispute { NO_DISPUTE, ACROSS_THIN_THING, ACROSS_WALL } Dispute;

typedef struct Voxels {
    CellSpace space;
    float lift;                        /* voxels: how far along its normal a point is looked up */
    uint8_t faces[FENCED_VOXELS];      /* 0 where empty; a bit for each side that a surface faces */
    VoxelPlanes planes[FENCED_VOXELS]; /* where it is not empty */
    bool has_walls;
    int region_count;
    RegionShape regions[MOST_REGIONS];
    bool has_labels; /* there are several regions, or some air that is none */
    Labels labels;
    uint8_t disputes[VOXELS_IN_CELL]; /* a Dispute for each of the cell's own, if it has walls */
} Voxels;

struct Flats;

void gobo__clear_voxels(Voxels *voxels);
/* `corners` are in voxels from the cell's corner. */
void gobo__voxelise(Voxels *voxels, const vec3s corners[3], bool two_sided);
/* Air that sees mostly the backs of faces is inside something, and is no region. A voxel that holds
 * a surface goes to the region in front of that; or, of two, to the larger. With `favours_small` it
 * is the other way: a dark line outdoors shows less than a bright one in a room. */
void gobo__find_regions(Voxels *voxels, const struct Flats *flats, bool favours_small);
/* Each region becomes part of the one that `into` names, which must name itself. */
void gobo__merge_regions(Voxels *voxels, const uint8_t into[MOST_REGIONS]);

/* Last of all: marks the labels of the voxels that are disputed. */
void gobo__mark_disputes(Voxels *voxels);

static inline bool is_cramped(const Voxels *voxels, int region)
{
    return voxels->regions[region].air < CELL_VOXELS;
}

static inline bool is_in_apron(const int place[3])
{
    return (unsigned)(place[0] + 1) < APRON_SIDE && (unsigned)(place[1] + 1) < APRON_SIDE &&
           (unsigned)(place[2] + 1) < APRON_SIDE;
}

/* Each is from -1 to CELL_VOXELS. */
static inline int apron_voxel(int x, int y, int z)
{
    return x + 1 + APRON_SIDE * (y + 1 + APRON_SIDE * (z + 1));
}

/* Of the cell's own voxels, which are numbered along x, then y, then z. */
static inline int apron_voxel_of(int own)
{
    return apron_voxel(own % CELL_VOXELS, own / CELL_VOXELS % CELL_VOXELS,
                       own / (CELL_VOXELS * CELL_VOXELS));
}

/* NULL labels are those of a cell that is all one region. */
static inline int marked_label_of(const Labels *labels, int voxel)
{
    return labels ? labels->pairs[voxel / 2] >> 4 * (voxel % 2) & 15 : 0;
}

static inline int label_of(const Labels *labels, int voxel)
{
    return marked_label_of(labels, voxel) & ~BURIED;
}

static inline void set_label(Labels *labels, int voxel, int label)
{
    int shift = 4 * (voxel % 2);
    labels->pairs[voxel / 2] =
        (uint8_t)((labels->pairs[voxel / 2] & ~(15 << shift)) | label << shift);
}

static inline int fenced_voxel(const int place[3])
{
    return place[0] + 2 + FENCED_SIDE * (place[1] + 2 + FENCED_SIDE * (place[2] + 2));
}

static inline void place_of_voxel(int voxel, int place[3])
{
    for (int axis = 0; axis < 3; axis++, voxel /= FENCED_SIDE)
        place[axis] = voxel % FENCED_SIDE - 2;
}

static inline vec3s voxel_middle(const int place[3])
{
    return (vec3s){{(float)place[0] + 0.5f, (float)place[1] + 0.5f, (float)place[2] + 0.5f}};
}

/* The next cell's voxel across that side, in line with this place. */
static inline uint16_t witness_at(const int place[3], int side)
{
    int shifted[3] = {place[0], place[1], place[2]};
    shifted[side / 2] = side % 2 ? CELL_VOXELS - 1 : 0;
    return (uint16_t)apron_voxel(shifted[0], shifted[1], shifted[2]);
}

static inline int side_toward(int axis, float part)
{
    return 2 * axis + (part < 0);
}

#endif
