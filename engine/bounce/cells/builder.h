/* The making of one cell, in four steps that share this scratch memory:
 *
 *   triangles.c  finds the triangles in it
 *   partition.c  cuts it along their planes into convex leaves, with portals between them
 *   regions.c    joins the leaves that see each other into regions, and prunes the tree to those
 *   patches.c    sorts each region's surfaces into patches
 *
 * Points here are local: the cell's middle is 0 and its side is 1. */
#ifndef GOBO_BOUNCE_CELLS_BUILDER_H
#define GOBO_BOUNCE_CELLS_BUILDER_H

#include "bounce/cells/field.h"
#include "bounce/cells/polygon.h"

enum { MOST_CELL_TRIANGLES = 768, MOST_FRAGMENTS = 1536, MOST_PORTALS = 768, MOST_SCRAPS = 4096 };
enum { MOST_OWN_PATCHES = 2 * MOST_REGIONS * SIDES }; /* of a cell, less their backings */
enum { MOST_LEAVES = 64, FIRST_PARTITION_NODE = MOST_LEAVES, NO_REGION = UINT8_MAX };

typedef struct CellTriangle {
    vec3s corners[3];
    vec3s normal; /* of its front */
    uint32_t instance, triangle;
    float weight; /* how many triangles it stands for, where small ones were thinned */
} CellTriangle;

/* A part of a wall that no plane has accounted for yet. */
typedef struct Fragment {
    ConvexPolygon polygon;
    float area;
    uint16_t triangle, next; /* 1 + the next of its leaf, or 0 */
} Fragment;

typedef struct Portal {
    ConvexPolygon polygon;
    Plane plane;
    int leaves[2]; /* behind and in front; the second is -1 - a side, for one on the cell's face */
    int node;      /* the node whose plane it lies in */
    vec3s centroid;
    float area;
} Portal;

typedef struct Leaf {
    uint16_t fragments; /* 1 + the first of its fragments, or 0 */
    float unresolved;   /* the area of its fragments */
    vec3s facing;       /* the sum of its fragments' normals, by area */
    bool is_one_sided;  /* none of its fragments is known to face against the rest */
    uint8_t *branch;    /* the branch of the tree that names this leaf */
    float volume;
    vec3s sample; /* the point of its air that it is judged by */
    bool is_judged_at_surface;
    bool is_screened; /* its region's probe cannot see it */
    uint8_t group, region;
} Leaf;

/* A part of a triangle's side that lies in one leaf and one square of the cell's face. */
typedef struct Scrap {
    vec3s centroid;
    float area;
    uint16_t triangle, next; /* 1 + the next of its region and side, or 0 */
    uint8_t leaf, square;
    uint8_t layer; /* which of the two patches of its region and side it goes to */
    bool is_back;
} Scrap;

typedef struct CellBuilder {
    Field *field;
    float patch_rays; /* the rays of a patch that fills a cell's face */
    vec3s middle;
    float side, lift; /* the cell's side in metres; surfel_lift() in cells */
    uint64_t contents;
    int triangle_count, fragment_count, portal_count, leaf_count, scrap_count;
    CellTriangle triangles[MOST_CELL_TRIANGLES];
    Fragment fragments[MOST_FRAGMENTS];
    Portal portals[MOST_PORTALS];
    Leaf leaves[MOST_LEAVES];
    uint8_t root; /* a branch is a leaf, or from FIRST_PARTITION_NODE on a node */
    PlaneNode partition[MOST_LEAVES - 1];
    float sinkings[MOST_LEAVES - 1]; /* how far each plane is moved back, for lookups */

    int most_regions, most_planes;
    int region_count, node_count, patch_count;
    Region regions[MOST_REGIONS];
    PlaneNode nodes[MOST_LEAVES - 1];
    Scrap scraps[MOST_SCRAPS];
    uint16_t first_scraps[MOST_REGIONS][SIDES];
    uint16_t patch_places[2 * MOST_OWN_PATCHES], backings[MOST_OWN_PATCHES];
    int backing_count;
} CellBuilder;

/* Makes the brick's newest cell of that number again, unless its triangles are what they were. */
void gobo__rebuild_cell(CellBuilder *builder, Brick *brick, int number);
/* Finds the joins among the newest cells that have changed, on the brick's high sides too. */
void gobo__join_cells(Field *field, Brick *brick);
/* Samples the colours of a patch's surfels again, if their instances are marked as recolored. True
 * if any albedo changed. */
bool gobo__recolor_patch(const Field *field, Patch *patch);
bool gobo__touches_surfaces(const Tracer *tracer, Box box);

void gobo__collect_triangles(CellBuilder *builder);
void gobo__partition_cell(CellBuilder *builder);
void gobo__find_regions(CellBuilder *builder);
void gobo__make_patches(CellBuilder *builder, Brick *brick, uint32_t seed);

static inline vec3s out_of_cell(const CellBuilder *builder, vec3s local)
{
    return vec3_along(builder->middle, local, builder->side);
}

static inline bool sees_locally(const CellBuilder *builder, vec3s from, vec3s to)
{
    return gobo__in_sight(&builder->field->tracer, out_of_cell(builder, from),
                          out_of_cell(builder, to));
}

static inline void spend_on_cell(const CellBuilder *builder, int work)
{
    builder->field->tracer.budget->work += (uint64_t)work;
}

/* A number from 0 up to 1, from a hash's top bits. */
static inline float fraction_of_hash(uint64_t hash)
{
    return (float)(hash >> 40) / (1 << 24);
}

#endif
