/* Where bounce light is kept: grids of cells, in districts that are worked on as one.
 *
 * Each region of a cell has six sides, as an ambient cube has. A side whose way some surface in the
 * region faces has a patch, in the sense of radiosity: light is gathered there on that surface, and
 * leaves it again. The other sides are gathered at a probe in the region's air. */
#ifndef GOBO_BOUNCE_FIELD_H
#define GOBO_BOUNCE_FIELD_H

#include "bounce/tracer.h"
#include "bounce/voxels.h"

#define NO_PATCH UINT32_MAX
enum { NO_REGION = UINT8_MAX, LINK_SHIFT = 8, MOST_PATCHES = 1 << (32 - LINK_SHIFT) };
enum { SURFELS_ACROSS = 4, MOST_SURFELS = SURFELS_ACROSS * SURFELS_ACROSS };

/* Form factors: each is a patch that rays have met, and below that a byte. A patch's links have the
 * number of rays there, and a probe's the ray's direction. */
typedef struct Links {
    uint32_t *items;
    uint16_t count, capacity;
} Links;

/* A part of a patch, where lamps are sampled and rays start. */
typedef struct Surfel {
    vec3s position;
    int8_t normal[3];
    uint8_t albedo[3]; /* its square root */
    uint16_t share;    /* of the patch's area */
} Surfel;

typedef struct Patch {
    Surfel *surfels; /* NULL once it is retired */
    Links links;
    double direct[3]; /* radiance, from all lamps; each takes its part back when it changes */
    vec3s albedo, glow;
    vec3s centre, normal; /* means: the second is shorter where it is curved */
    uint32_t district;    /* kept when it is retired */
    uint32_t users;       /* its side, and every link and lamp that names it */
    uint32_t seed;
    uint16_t mark; /* scratch */
    uint16_t cell; /* in its district */
    uint8_t surfel_count, layers;
} Patch;

typedef struct Side {
    Rgba light;    /* irradiance / pi, and the share of it that is open to the sky */
    float area;    /* of its patch, in faces of a cell */
    float height;  /* in the cell, of a patch that is flat and faces straight; or below -1 */
    float per_ray; /* the weight of one */
    uint32_t patch;
    int8_t bent[3]; /* the mean way to the sky */
    uint8_t sun;    /* the cosine toward a sky's sun, as far as that is seen */
} Side;

enum { STALE_PROBE = 1 << SIDES, ALL_STALE = 2 * STALE_PROBE - 1 };

typedef struct Region {
    Side sides[SIDES];
    Links links; /* of its probe */
    vec3s probe;
    uint16_t witnesses[SIDES];
    uint8_t beside[SIDES]; /* the region that it is open to in each next cell */
    uint8_t stale;         /* whose rays must be cast again: a bit for each side, and the probe's */
    bool traced, lit;      /* ever */
} Region;

typedef struct Cell {
    Region *regions; /* and then Labels, if it has them */
    uint8_t count;
    bool has_labels, has_patches, dirty;
} Cell;

/* What a district's rays have met of another. */
typedef struct Sighting {
    uint32_t district;
    float share;
    double drift; /* the other's, when this one last gathered */
} Sighting;

typedef enum Chore {
    CHORE_CELLS = 1,
    CHORE_RAYS = 2,
    CHORE_SUN = 4,
    CHORE_RADIANCE = 8, /* its lamps' light has changed */
    CHORE_GATHER = 16,
    CHORE_INDEX = 32 /* what the texture has for it is another place's, or is lost */
} Chore;

typedef struct District {
    int grid, corner[3]; /* in the grid's cells */
    Box bounds;
    unsigned chores;
    ARRAY(Sighting) sightings;
    double drift;     /* the sum, over its updates, of the most that a patch changed, relatively */
    double sky_drift; /* the sky's, when it last gathered */
    float unshown, pressure; /* the most and the mean that its light has changed since its upload */
    float seen, attention;   /* its share of the picture; and with what its light adds to that */
    float passed_on;         /* scratch */
    IndexList rows;          /* of slots, in the texture */
    bool published;
    Cell cells[CELLS_IN_DISTRICT];
} District;

typedef struct CellGrid {
    vec3s corner;
    float spacing;
    float lift;              /* as in BounceGrid */
    int cells[3];            /* over the whole level */
    int first[3], window[3]; /* districts: those that it holds */
    int turned[3];           /* first % window: they wrap, so that the window can move */
    uint32_t first_district;
} CellGrid;

/* Zero is empty. */
typedef struct Field {
    Tracer tracer;
    int grid_count;
    CellGrid grids[MOST_GRIDS];
    ARRAY(District) districts;
    ARRAY(Patch) patches;
    ARRAY(Rgba) radiances; /* of each patch; apart, since links read nothing else. w: retired */
    IndexList spare_patches;
    size_t regions, labelled_cells, live_patches, dirty_cells;
    double ray_shares; /* the sum of ray_share() */
} Field;

/* Whether both faces of a 20 cm wall can lie in one voxel. */
static inline bool is_coarse(const CellGrid *grid)
{
    return grid->spacing > 0.2f * CELL_VOXELS;
}

static inline const Labels *labels_of(const Cell *cell)
{
    return cell->has_labels ? (const Labels *)(cell->regions + cell->count) : NULL;
}

static inline int cell_number(int x, int y, int z)
{
    return x + DISTRICT_CELLS * (y + DISTRICT_CELLS * z);
}

static inline void cell_place(const District *district, int number, int place[3])
{
    for (int axis = 0; axis < 3; axis++, number /= DISTRICT_CELLS)
        place[axis] = district->corner[axis] + number % DISTRICT_CELLS;
}

static inline Box cell_bounds(const CellGrid *grid, const int place[3], int across)
{
    vec3s low = vec3_along(
        grid->corner, (vec3s){{(float)place[0], (float)place[1], (float)place[2]}}, grid->spacing);
    return (Box){low, glms_vec3_adds(low, (float)across * grid->spacing)};
}

static inline vec3s side_axis(int side)
{
    vec3s axis = glms_vec3_zero();
    axis.raw[side / 2] = side % 2 ? -1.0f : 1.0f;
    return axis;
}

static inline vec3s unpack_direction(const int8_t packed[3])
{
    return glms_vec3_scale((vec3s){{packed[0], packed[1], packed[2]}}, 1.0f / INT8_MAX);
}

static inline void pack_direction(vec3s direction, int8_t packed[3])
{
    for (int k = 0; k < 3; k++)
        packed[k] = (int8_t)lroundf(clamp_to(direction.raw[k], -1, 1) * INT8_MAX);
}

/* Of a whole patch's rays, for one with this area. */
static inline float ray_share(float area)
{
    return clamp_to(sqrtf(area), 0.125f, 1);
}

/* Cells from `low` up to `high`, which is one past. */
typedef struct CellSpan {
    int low[3], high[3];
} CellSpan;

#define EACH_CELL(span, at)                                                                        \
    for ((at)[2] = (span).low[2]; (at)[2] < (span).high[2]; (at)[2]++)                             \
        for ((at)[1] = (span).low[1]; (at)[1] < (span).high[1]; (at)[1]++)                         \
            for ((at)[0] = (span).low[0]; (at)[0] < (span).high[0]; (at)[0]++)

/* Those of a district that touch a box, counted from its corner. */
CellSpan gobo__cells_touching(const Field *field, const District *district, Box box);
/* These are NULL outside what the grid holds. */
District *gobo__district_at(const Field *field, int grid, const int place[3]);
Cell *gobo__cell_at(const Field *field, int grid, const int place[3]);
/* Of a point on a surface, in the first grid from that one on that has it. */
uint32_t gobo__patch_at(const Field *field, int grid, vec3s point, vec3s normal);

uint32_t gobo__add_patch(Field *field, uint32_t district); /* with one user; or NO_PATCH */
void gobo__let_go_of_patch(Field *field, uint32_t patch);
void gobo__set_links(Field *field, Links *links, const uint32_t *items, size_t count);
/* It keeps its last radiance until all that name it have cast their rays again. */
void gobo__retire_patch(Field *field, Side *side);
void gobo__empty_cell(Field *field, Cell *cell);
void gobo__mark_cell(Field *field, District *district, Cell *cell);
void gobo__free_field(Field *field); /* keeps its tracer */

#endif
