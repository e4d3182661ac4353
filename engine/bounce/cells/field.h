/* Where bounce light is kept. Bricks are the leaves of an octree that is anchored to the world, and
 * are found through a hash table. One of their cells, seen from above:
 *
 *     +-----------#####-------+    A wall cuts it into two regions. Its planes are the cell's tree.
 *     |           #####       |
 *     |   probe  <#####>      |    Each region has a probe in its air, for things that are not in
 *     |     *    <#####>  *   |    the level, and a patch for each way that its surfaces face. A
 *     |          <#####>      |    patch is one in the sense of radiosity: light is gathered on it,
 *     |  region 0 ##### reg. 1|    and leaves it again. Its surfels (< and >) are where lamps are
 *     +-----------#####-------+    sampled and where its rays start. A ray is kept as a link.
 *
 * Nothing is changed in place. New cells and bricks are made and lit beside the old ones, which are
 * shown and relit meanwhile, and take their places all at once. */
#ifndef GOBO_BOUNCE_CELLS_FIELD_H
#define GOBO_BOUNCE_CELLS_FIELD_H

#include "bounce/heap.h"
#include "bounce/scene/tracer.h"
#include "bounce/tuning.h"
#include "layouts/bounce.h"

enum { SIDES = 6, CELL_CORNERS = 8, BRICKS_AROUND = 27 }; /* sides are +X -X +Y -Y +Z -Z */
enum { SURFELS_ACROSS = 4, MOST_SURFELS = 2 * SURFELS_ACROSS * SURFELS_ACROSS };
enum { MOST_BRICKS = 4000, MOST_PATCHES = 1 << 11, MOST_BRICK_REGIONS = 208 };
/* Four planes go in each column of the texture that the cells and their regions leave. */
enum {
    MOST_BRICK_PLANES =
        4 * (BOUNCE_TEXTURE_WIDTH - CELL_COLUMNS - SLOT_COLUMNS * MOST_BRICK_REGIONS)
};

/* What a ray has met: a brick, a patch of that brick, and a byte that codes the ray's length. */
typedef uint32_t Link;
enum { LINK_PATCH_SHIFT = 8, LINK_BRICK_SHIFT = 19 };

/* What a ray met if it met no patch. These are stored as the patches of brick 0, which lies
 * nowhere, and are all black. */
typedef enum Void {
    VOID_UNCAST,
    VOID_DARK, /* a side that is not drawn */
    VOID_SKY,
    VOID_DISCARDED, /* the ray is left out, and the others stand in for it */
    VOID_UNCOVERED, /* a surface that has no brick yet */
    VOIDS
} Void;

typedef struct Surfel {
    vec3s position;
    uint32_t instance, triangle; /* `instance` is NO_INDEX once that has left the level */
    uint8_t second, third, blur; /* as a MeshPoint, in bytes: see mesh_point_of() */
    uint8_t square;              /* which square of the cell's face it lies over */
    int8_t normal[3];
    uint8_t layers;
    uint8_t albedo[3]; /* the albedo's square root */
    uint8_t rays_end;  /* one past its last link */
    float share;       /* of the patch's area */
} Surfel;

/* The light that comes from one half of all directions. */
typedef struct Hemisphere {
    Rgba light;     /* irradiance / pi, and the share of it that is open to the sky */
    float per_ray;  /* the weight of one ray */
    int8_t bent[3]; /* the bent normal: the mean direction to the sky */
    uint8_t sun;    /* the cosine toward a sky's sun, as far as that is seen */
} Hemisphere;

/* A round makes cells. Those that it replaces are dying until it ends, and its own are fresh. */
typedef enum Age { AGE_SETTLED, AGE_FRESH, AGE_DYING } Age;

/* Its surfels and then its links follow it in memory. */
typedef struct Patch {
    Hemisphere incoming;
    /* About how far chance may have moved `incoming`: the light of the brightest ray. */
    float noise;
    Rgba shown; /* the incoming light, as blend.c has filtered it for the picture */
    vec3s albedo, glow;
    vec3s direct, next_direct; /* radiance from all lamps; and the sum that is under way */
    vec3s centre, normal;      /* means over its surfels: the normal is shorter where it curves */
    float area;                /* in faces of its cell */
    float radius;              /* metres from its centre to its farthest surfel */
    uint32_t seed, born_in;    /* `born_in` is its brick's `additions` when it was added */
    uint8_t corner_weights[CELL_CORNERS];
    uint8_t side_weights[SIDES];
    uint8_t side, age, surfel_count, ray_count;
    /* A translucent patch has a backing, whose surfels lie on the other side and are of no region.
     * No ray ends there and nothing shows it: what it would reflect leaves its owner instead. */
    uint16_t backing; /* 1 + its place in the brick, or 0 */
    uint8_t is_backing;
} Patch;

typedef struct Region {
    Hemisphere sides[SIDES];
    vec3s probe;
    vec3s doors[SIDES]; /* points of its air near the middle of where it meets each face */
    float volume;       /* in cells */
    uint8_t door_sides;
    uint8_t first_patch, patch_count; /* in its cell's list of patches */
    /* For each axis, a bit for each region of the next cell that it is open to: among the cells
     * that are shown, and among the newest. */
    uint8_t joins[2][3];
    Link links[PROBE_RAYS];
} Region;

/* A plane through a cell whose middle is 0 and whose side is 1. Its branches are what lies behind
 * it and in front: each is a region, or from MOST_REGIONS on a node. */
typedef struct PlaneNode {
    Plane plane;
    uint8_t branches[2];
} PlaneNode;

/* Its regions, its nodes and then its patches' places in the brick follow it in memory. */
typedef struct Cell {
    uint32_t seed;
    uint8_t region_count, node_count, patch_count, age;
} Cell;

typedef struct BrickKey {
    int32_t level; /* its cells are 2^this times the field's spacing */
    int32_t place[3];
} BrickKey;

/* A brick that another brick's rays have met, and the share of those rays that did. */
typedef struct Sighting {
    uint32_t brick;
    float share;
} Sighting;

/* How much a brick's light has ever changed, as sums that only grow: of the changes in mean
 * radiance, and of the mean share that it changed by. */
typedef struct Drift {
    double absolute, relative;
} Drift;

typedef struct PatchSlot {
    Patch *patch;
} PatchSlot;

typedef struct Brick {
    BrickKey key;
    uint32_t number;
    Box bounds;
    float spacing;
    uint8_t age;
    bool is_cast; /* its rays have been cast, so it takes part in relighting */

    /* The cells that are shown, and the newest ones. Each is NULL where there is no air. */
    Cell *cells[2][CELLS_IN_BRICK];
    uint64_t contents[CELLS_IN_BRICK]; /* hashes of the triangles that the newest were made from */
    bool has_swapped_joins;            /* scratch, for swap_cells() */
    bool is_reshaped;                  /* this round has made some of its cells anew */
    bool is_put_off;    /* its geometry has changed, but there was no room to follow that */
    uint32_t additions; /* counts the additions of patches, so that direct light can catch up */
    uint32_t patch_capacity;
    PatchSlot *patches;

    struct Contribution *contributions; /* in the order of their lamps */
    uint32_t next_lamp;                 /* 1 + the lamp that the sum of direct light has come to */
    /* The `additions` that the sum under way takes in, and those that the last whole sum did. */
    uint32_t additions_summed, additions_lit;
    uint32_t waits_since, lit_in; /* the steps in which it began to wait, and was last lit */
    bool has_forgotten_lamps;     /* there was no room to keep some lamps' contributions */
    bool needs_lamps, needs_recoloring;
    /* The cells that must look for the sky's sun again: the next one in a ring, and how many. */
    uint8_t next_sunless_cell, sunless_cells;

    Sighting *sightings;
    uint32_t sighting_count;
    /* The drift of its own patches; and that of the bricks that it sees, when it last gathered. */
    Drift drift, drift_seen;
    double sky_drift_seen;
    float brightness; /* the mean light on its patches */
    float reach;      /* metres: its longest ray */
    bool sees_uncovered, needs_gather, needs_probes;
    float attention, next_attention; /* about its share of the picture */

    struct BlendSource *sources; /* NULL until corners.c plans its blend again */
    uint16_t source_count, corner_count, hanging_count;
    uint16_t band, column, columns; /* its run in the texture */
    uint16_t first_slot;            /* in columns from the start of its run */
    /* The largest and the mean change in its light since it was last packed. */
    float unshown, unshown_mean;
    /* The same changes, as far as the bricks around it have not been told of them. */
    float own_change, own_mean_change;
    bool is_indexed, needs_upload, needs_packing;
} Brick;

typedef struct BrickSlot {
    Brick *brick;
} BrickSlot;

enum { SHOWN, NEWEST };

typedef struct Field {
    Tracer tracer;
    Heap heap;
    float spacing; /* metres: the cells of level 0 */
    Box covered;   /* cells that lie outside it have no regions */
    size_t most_bricks, brick_end, brick_count;
    BrickSlot *bricks;
    /* The radiance of each brick's patches, kept apart since a gather reads nothing else. The
     * fourth number marks a dying patch. */
    Rgba **radiances;
    Rgba void_radiances[VOIDS];
    HashTable tables[2]; /* of the bricks that are shown, and of the newest */
    int finest;          /* the finest level among the newest bricks */
    int coarsest[2];     /* the coarsest level in each table */
    size_t regions, patches;
} Field;

/* Only the render thread may open or close a field. */
void gobo__open_field(Field *field, Tracer tracer, float spacing, size_t most_bricks);
void gobo__close_field(Field *field);

Box gobo__brick_bounds(const Field *field, BrickKey key);
BrickKey gobo__key_at(const Field *field, int level, vec3s point);
Brick *gobo__add_brick(Field *field, BrickKey key); /* of AGE_FRESH; NULL with no room */
Brick *gobo__add_numbered_brick(Field *field, BrickKey key, uint32_t number);
/* The brick's contributions must have been forgotten first. */
void gobo__remove_brick(Field *field, Brick *brick);
/* Lists the bricks that are not dying in a table. */
void gobo__list_bricks(Field *field, int table);
Brick *gobo__find_brick(const Field *field, int table, BrickKey key);
/* The brick of that key, or the coarser one that holds its place. */
Brick *gobo__brick_around(const Field *field, int table, BrickKey key);
/* The newest brick that holds a point. `guess` is tried first, and may be NULL. */
Brick *gobo__brick_at(const Field *field, vec3s point, Brick *guess);
/* The 3 x 3 x 3 bricks of its own level around a brick, with itself in the middle. */
void gobo__bricks_around(const Field *field, int table, const Brick *brick,
                         Brick *around[BRICKS_AROUND]);

bool gobo__reserve_patches(Field *field, Brick *brick, uint32_t capacity);
/* Gives the patch's place in the brick, or -1 when the brick is full. */
int gobo__add_patch(Field *field, Brick *brick, Patch *patch);
void gobo__set_cell_age(Field *field, Brick *brick, Cell *cell, Age age);
void gobo__set_brick_age(Field *field, Brick *brick, Age age); /* and that of its shown cells */
void gobo__free_cell(Field *field, Brick *brick, Cell *cell);  /* NULL is fine */
int gobo__region_at(const Cell *cell, vec3s local);
/* The number of the brick's cell that is nearest a point, and where the point is in that. */
int gobo__cell_at(const Brick *brick, vec3s point, vec3s *local);

#define EACH_BRICK(field, name)                                                                    \
    for (size_t name##_number = 1; name##_number < (field)->brick_end; name##_number++)            \
        for (Brick * (name) = (field)->bricks[name##_number].brick; (name); (name) = NULL)

static inline uint64_t hash_of_key(BrickKey key)
{
    return hash_bytes(0, &key, sizeof key);
}

static inline BrickKey parent_key(BrickKey key)
{
    key.level++;
    for (int axis = 0; axis < 3; axis++)
        key.place[axis] = (key.place[axis] - (key.place[axis] & 1)) / 2;
    return key;
}

/* The key of a neighbour. `number` is from 0 up to BRICKS_AROUND, with x counting fastest. */
static inline BrickKey key_beside(BrickKey key, int number)
{
    key.place[0] += number % 3 - 1, key.place[1] += number / 3 % 3 - 1,
        key.place[2] += number / 9 - 1;
    return key;
}

static inline Region *regions_of(const Cell *cell)
{
    return (Region *)(cell + 1);
}

static inline PlaneNode *nodes_of(const Cell *cell)
{
    return (PlaneNode *)(regions_of(cell) + cell->region_count);
}

static inline uint16_t *patch_places_of(const Cell *cell)
{
    return (uint16_t *)(nodes_of(cell) + cell->node_count);
}

static inline size_t cell_bytes(const Cell *cell)
{
    return sizeof *cell + cell->region_count * sizeof(Region) +
           cell->node_count * sizeof(PlaneNode) + cell->patch_count * sizeof(uint16_t);
}

static inline Surfel *surfels_of(const Patch *patch)
{
    return (Surfel *)(patch + 1);
}

static inline Link *links_of(const Patch *patch)
{
    return (Link *)(surfels_of(patch) + patch->surfel_count);
}

static inline size_t patch_bytes(const Patch *patch)
{
    return sizeof *patch + patch->surfel_count * sizeof(Surfel) + patch->ray_count * sizeof(Link);
}

static inline const Rgba *radiance_along(const Field *field, Link link)
{
    return &field->radiances[link >> LINK_BRICK_SHIFT]
                            [link >> LINK_PATCH_SHIFT & (MOST_PATCHES - 1)];
}

static inline int cell_coordinate(int number, int axis)
{
    return number >> 2 * axis & (BRICK_CELLS - 1);
}

static inline vec3s cell_middle(const Brick *brick, int number)
{
    vec3s middle;
    for (int axis = 0; axis < 3; axis++)
        middle.raw[axis] = brick->bounds.min.raw[axis] +
                           ((float)cell_coordinate(number, axis) + 0.5f) * brick->spacing;
    return middle;
}

static inline bool borders_on_coarser(const Brick *brick, const Brick *other)
{
    return brick->key.level < other->key.level &&
           boxes_overlap(box_widened(brick->bounds, 0.5f * brick->spacing), other->bounds);
}

/* How far a brick's surfels lie off their surfaces, in metres. */
static inline float surfel_lift(const Brick *brick)
{
    return max_of(SURFEL_LIFT * min_of(brick->spacing, 1), COARSE_SURFEL_LIFT * brick->spacing) +
           2 * rounding_at(brick->bounds.min);
}

/* The axes are weighed a little unevenly, so that a wall at 45 degrees keeps to one side. */
static inline int side_facing(vec3s normal)
{
    int axis = main_axis((vec3s){{normal.x, 1.013f * normal.y, 0.987f * normal.z}});
    return 2 * axis + (normal.raw[axis] < 0);
}

typedef struct LightChange {
    float amount, level;
} LightChange;

static inline LightChange change_between(const float *from, const float *to)
{
    LightChange change = {0, DARKEST_LIGHT};
    for (int k = 0; k < 3; k++) {
        change.amount = max_of(change.amount, fabsf(to[k] - from[k]));
        change.level = max_of(change.level, max_of(from[k], to[k]));
    }
    return change;
}

static inline vec3s unpack_direction(const int8_t packed[3])
{
    return glms_vec3_scale((vec3s){{packed[0], packed[1], packed[2]}}, 1.0f / INT8_MAX);
}

static inline void pack_direction(vec3s direction, int8_t packed[3])
{
    for (int k = 0; k < 3; k++)
        packed[k] = (int8_t)((int)(clamp_to(direction.raw[k], -1, 1) * INT8_MAX + 128.5f) - 128);
}

#endif
