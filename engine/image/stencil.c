#include "image/stencil.h"

#include <string.h>

/* `color` is linear. Deep blue glass counts as dark, and a red heart's outline does not. */
static bool is_dark(vec3s color)
{
    return glms_vec3_max(color) < 0.1f ||
           (0.21f * color.x + 0.72f * color.y + 0.07f * color.z < 0.1f && color.x < 0.1f &&
            color.z < 0.5f);
}

static Marks marks_of(Texel texel)
{
    const float least_white = 0.85f; /* linear, which is 237 in sRGB */
    if (texel.alpha < 0.5f)
        return MARK_CLEAR;
    bool opaque = texel.alpha > 0.95f;
    return MARK_SOLID | (opaque && is_dark(texel.color) ? MARK_DARK : 0) |
           (opaque && glms_vec3_min(texel.color) < least_white ? MARK_TINTED : 0) |
           (glms_vec3_max(texel.color) > 0.1f ? MARK_LIGHT : 0);
}

/* What a plate is made of: the mark of its rim, and the marks that count as a pattern in it. */
typedef struct PlateMaterial {
    Marks rim, pattern;
    const char *reason;
} PlateMaterial;

/* Glass with no clear holes passes the same light as an RGBA cookie, and is left to be one. */
static const PlateMaterial PLATE_MATERIALS[] = {
    {MARK_DARK, MARK_CLEAR | MARK_LIGHT,
     "it has transparency, and a dark, opaque rim encloses a pattern"},
    {MARK_TINTED, MARK_CLEAR,
     "it has transparency, and a rim of coloured or grey glass encloses clear holes"},
};

static int cell_at(const Plate *plate, int x, int y)
{
    return (y / plate->cell + PLATE_MARGIN) * plate->columns + x / plate->cell + PLATE_MARGIN;
}

/* A morphological closing: the outside is where a square can go without touching the plate. So a
 * hole that breaks the rim is still a hole. A chamber is where the square fits and cannot get. */
static void find_outside(Plate *plate)
{
    int longest = greatest_of(plate->columns, plate->rows) - 2 * PLATE_MARGIN;
    int reach = longest * (PLATE_MARGIN - 1) / PLATE_CELLS;
    gobo__mark_where(plate, MARK_NEAR_SOLID, MARK_SOLID);
    gobo__dilate_mark(plate, MARK_NEAR_SOLID, reach);
    gobo__flood_from_edge(plate, MARK_OUTSIDE, MARK_NEAR_SOLID);
    gobo__mark_where_not(plate, MARK_CHAMBER, MARK_OUTSIDE | MARK_NEAR_SOLID);
    gobo__dilate_mark(plate, MARK_OUTSIDE, reach);
    gobo__dilate_mark(plate, MARK_CHAMBER, reach);
}

/* The best of the plate's outer three rings of cells counts, since the outermost is often a pale
 * fringe. */
static bool has_rim_of(Plate *plate, Marks rim)
{
    const float least_share = 0.6f;
    gobo__mark_where(plate, MARK_REACHED, MARK_OUTSIDE);
    for (int ring = 0; ring < 3; ring++) {
        int cells = gobo__count_cells(plate, 0, MARK_REACHED),
            of_rim = gobo__count_cells(plate, rim, MARK_REACHED);
        gobo__dilate_mark(plate, MARK_REACHED, 1);
        cells -= gobo__count_cells(plate, 0, MARK_REACHED);
        of_rim -= gobo__count_cells(plate, rim, MARK_REACHED);
        if ((float)of_rim > least_share * (float)cells)
            return true;
    }
    return false;
}

/* The pattern must be wholly enclosed: the bars between the black panes of an alpha cookie all run
 * out to its edge. */
static bool encloses_pattern(Plate *plate, Marks pattern)
{
    gobo__flood_from_edge(plate, MARK_REACHED, MARK_SOLID);
    gobo__dilate_mark(plate, MARK_REACHED, 2);
    return gobo__count_cells(plate, pattern, MARK_REACHED) > 0;
}

/* The share of the solid cells that the rim round the thickest part of the picture encloses.
 * Letters may touch, so this is a morphological opening, which parts a shape at its waists. */
static float share_in_one_body(Plate *plate)
{
    /* A waist is under this share of the greatest depth. The core grows back by more than it was
     * eroded, to reach into the corners of a square or a triangle. */
    const float waist = 0.65f, regrowth = 1.75f;
    uint8_t distances[PLATE_SIDE * PLATE_SIDE];
    gobo__flood_from_edge(plate, MARK_REACHED, MARK_SOLID | MARK_CHAMBER);
    int deepest = gobo__measure_distances(plate, MARK_REACHED, distances);
    float erosion = waist * (float)distances[deepest];
    gobo__mark_within(plate, MARK_WALL, distances, erosion);
    gobo__flood_from_cell(plate, MARK_REACHED, MARK_WALL, deepest);
    gobo__measure_distances(plate, MARK_REACHED, distances);
    gobo__mark_within(plate, MARK_REACHED, distances, regrowth * erosion);
    return 1 - (float)gobo__count_cells(plate, MARK_SOLID, MARK_REACHED) /
                   (float)gobo__count_cells(plate, MARK_SOLID, 0);
}

/* The share of the solid cells that are in the largest piece, or enclosed by it. */
static float share_in_one_piece(Plate *plate)
{
    int all = gobo__count_cells(plate, MARK_SOLID, 0), left = all, most = 0;
    gobo__flood_from_edge(plate, MARK_WALL, MARK_SOLID);
    for (int i = 0; i < cell_count(plate) && left > most; i++) {
        if (plate->marks[i] & MARK_WALL)
            continue;
        gobo__flood_from_cell(plate, MARK_REACHED, MARK_WALL, i);
        gobo__mark_where(plate, MARK_WALL, MARK_WALL | MARK_REACHED);
        int piece = left - gobo__count_cells(plate, MARK_SOLID, MARK_WALL);
        most = greatest_of(most, piece), left -= piece;
    }
    return (float)most / (float)all;
}

/* In cells. A disc may have been stretched a little. */
typedef struct Disc {
    float centre[2], radii[2];
} Disc;

static Disc disc_around_solid(const Plate *plate)
{
    int low[2] = {PLATE_SIDE, PLATE_SIDE}, high[2] = {0, 0};
    for (int i = 0; i < cell_count(plate); i++)
        for (int axis = 0; axis < 2 && plate->marks[i] & MARK_SOLID; axis++) {
            int place = axis ? i / plate->columns : i % plate->columns;
            low[axis] = least_of(low[axis], place), high[axis] = greatest_of(high[axis], place);
        }
    Disc disc;
    for (int axis = 0; axis < 2; axis++) {
        disc.centre[axis] = 0.5f * (float)(low[axis] + high[axis]);
        disc.radii[axis] = 0.5f * (float)greatest_of(high[axis] - low[axis] + 1, 1);
    }
    return disc;
}

/* Gives how far a cell is from the disc's centre, in radii; `turns` gets its angle, from 0 to 1. */
static float place_on_disc(const Plate *plate, Disc disc, int cell, float *turns)
{
    int column = cell % plate->columns, row = cell / plate->columns;
    float x = ((float)column - disc.centre[0]) / disc.radii[0];
    float y = ((float)row - disc.centre[1]) / disc.radii[1];
    *turns = 0.5f + atan2f(y, x) / (2 * GLM_PIf);
    return sqrtf(x * x + y * y);
}

/* A disc about the picture's centre, for a plate whose holes take away its top or its side. */
static Disc disc_in_the_middle(const Plate *plate)
{
    Disc disc = {{0.5f * (float)(plate->columns - 1), 0.5f * (float)(plate->rows - 1)}, {1, 1}};
    float farthest = 0, turns;
    for (int i = 0; i < cell_count(plate); i++)
        if (plate->marks[i] & MARK_SOLID)
            farthest = max_of(farthest, place_on_disc(plate, disc, i, &turns));
    bool fits =
        2 * farthest < (float)(least_of(plate->columns, plate->rows) - 2 * PLATE_MARGIN + 2);
    disc.radii[0] = disc.radii[1] = fits ? max_of(farthest, 1) : 1;
    return disc;
}

enum { SECTORS = 64 };

/* How well a circle fits the plate. */
typedef struct DiscFit {
    Disc disc;
    float inner;          /* radii: within this, all is plate */
    Marks rim[SECTORS];   /* what each sector of the rim holds */
    Marks inside, middle; /* what lies within the rim, and within half the radius */
    int solid;            /* how many sectors of the rim are solid; 0 if much lies beyond it */
} DiscFit;

static int sectors_with(const DiscFit *fit, Marks marks)
{
    int count = 0;
    for (int i = 0; i < SECTORS; i++)
        count += (fit->rim[i] & marks) != 0;
    return count;
}

static DiscFit fit_disc(const Plate *plate, Disc disc)
{
    enum { LEAST_RADIUS = 12 };
    float radius = min_of(disc.radii[0], disc.radii[1]), slack = 0.01f + 1.5f / radius;
    DiscFit fit = {.disc = disc, .inner = 0.99f - 1 / radius};
    if (radius < LEAST_RADIUS || radius < 0.9f * max_of(disc.radii[0], disc.radii[1]))
        return fit;
    int beyond = 0;
    for (int i = 0; i < cell_count(plate); i++) {
        float turns, out = place_on_disc(plate, disc, i, &turns);
        Marks marks = plate->marks[i];
        if (out > 1 + slack)
            beyond += (marks & MARK_SOLID) != 0;
        else if (out > 1 - 2 * slack)
            fit.rim[(int)(turns * SECTORS) % SECTORS] |=
                out > 1 - slack ? marks : marks & (MARK_DARK | MARK_TINTED);
        else if (out < 1 - 3 * slack)
            fit.inside |= marks, fit.middle |= out < 0.5f ? marks : 0;
    }
    float corners = (4 - GLM_PIf) * radius * radius;
    fit.solid = (float)beyond < 0.2f * corners ? sectors_with(&fit, MARK_SOLID) : 0;
    return fit;
}

/* Most plates are round. The holes of some break the rim widely, and stray lines along the edge of
 * others shut in its corners. If most of the rim lies on a circle, that is the plate. */
static bool find_disc(const Plate *plate, DiscFit *fit)
{
    DiscFit around = fit_disc(plate, disc_around_solid(plate)),
            centred = fit_disc(plate, disc_in_the_middle(plate));
    *fit = centred.solid > around.solid ? centred : around;
    return 2 * fit->solid >= SECTORS;
}

static void cut_out_disc(Plate *plate, const DiscFit *fit)
{
    for (int i = 0; i < cell_count(plate); i++) {
        float turns, out = place_on_disc(plate, fit->disc, i, &turns);
        if (out < fit->inner)
            plate->marks[i] &= (Marks)~MARK_OUTSIDE;
        else if (out > 1)
            plate->marks[i] |= MARK_OUTSIDE;
    }
}

/* In sectors. */
static int widest_gap_in_rim(const DiscFit *fit)
{
    int widest = 0;
    for (int i = 0, gap = 0; i < 2 * SECTORS; i++) {
        gap = fit->rim[i % SECTORS] & MARK_SOLID ? 0 : gap + 1;
        widest = greatest_of(widest, gap);
    }
    return widest;
}

/* Holes may cut a round plate into many pieces. Lettering can lie on a circle too: it is set round
 * an empty middle, or its bowls follow the circle for a while and leave wide gaps between. */
static bool is_round_plate(Plate *plate, const DiscFit *fit, PlateMaterial material)
{
    const float least_piece_of_a_ring = 0.4f;
    if (3 * sectors_with(fit, material.rim) <= 2 * fit->solid || !(fit->inside & material.pattern))
        return false;
    if (!(fit->middle & MARK_SOLID) && share_in_one_piece(plate) < least_piece_of_a_ring)
        return false;
    return widest_gap_in_rim(fit) < SECTORS / 6 || !encloses_pattern(plate, MARK_CLEAR);
}

/* A plate of any other shape is known by its one rim, where a word has a rim for each letter. */
static bool is_whole_plate(Plate *plate, PlateMaterial material)
{
    const float nearly_all = 0.85f;
    return has_rim_of(plate, material.rim) && encloses_pattern(plate, material.pattern) &&
           share_in_one_body(plate) > nearly_all && share_in_one_piece(plate) > nearly_all;
}

void gobo__find_plate(const TexelReader *reader, ImagePart part, Plate *plate)
{
    plate->part = part;
    plate->cell = (greatest_of(part.width, part.height) + PLATE_CELLS - 1) / PLATE_CELLS;
    plate->columns = (part.width + plate->cell - 1) / plate->cell + 2 * PLATE_MARGIN;
    plate->rows = (part.height + plate->cell - 1) / plate->cell + 2 * PLATE_MARGIN;
    memset(plate->marks, 0, sizeof plate->marks);
    for (int y = 0; y < part.height; y++)
        for (int x = 0; x < part.width; x++)
            plate->marks[cell_at(plate, x, y)] |=
                marks_of(texel_at(reader, part.x + x, part.y + y));
    find_outside(plate);
    DiscFit disc;
    bool is_round = find_disc(plate, &disc);
    const PlateMaterial *material = NULL;
    for (size_t i = 0; i < COUNT_OF(PLATE_MATERIALS) && !material; i++)
        if ((is_round && is_round_plate(plate, &disc, PLATE_MATERIALS[i])) ||
            is_whole_plate(plate, PLATE_MATERIALS[i]))
            material = &PLATE_MATERIALS[i];
    plate->why_a_gobo = material ? material->reason : NULL;
    if (is_round)
        cut_out_disc(plate, &disc);
    /* Glass that fills its picture has no fringe, and shines right up to the edge. */
    bool has_background = gobo__count_cells(plate, MARK_CLEAR, 0) >
                          gobo__count_cells(plate, MARK_CLEAR, MARK_OUTSIDE);
    plate->has_fringe = material && (material->rim == MARK_DARK || has_background);
    /* The cells along the edge are partly outside, and must not light up. */
    gobo__dilate_mark(plate, MARK_OUTSIDE, 1);
}

/* Keying a white background out of a picture leaves a pale line round it. */
static bool is_fringe(const TexelReader *reader, ImagePart part, int x, int y)
{
    for (int i = 0; i < 9; i++) {
        int across = x + i % 3 - 1, down = y + i / 3 - 1;
        if (across < 0 || across >= part.width || down < 0 || down >= part.height ||
            texel_at(reader, part.x + across, part.y + down).alpha < 0.5f)
            return true;
    }
    return false;
}

vec3s gobo__through_plate(const TexelReader *reader, const Plate *plate, int x, int y)
{
    Texel texel = texel_at(reader, plate->part.x + x, plate->part.y + y);
    vec3s over_black = glms_vec3_scale(texel.color, texel.alpha);
    if (!(plate->marks[cell_at(plate, x, y)] & MARK_OUTSIDE))
        return glms_vec3_adds(over_black, 1 - texel.alpha);
    return plate->has_fringe && is_fringe(reader, plate->part, x, y) ? glms_vec3_zero()
                                                                     : over_black;
}
