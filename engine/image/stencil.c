#include "image/stencil.h"

#include <string.h>

/* The first four say that some pixel of a cell is so. */
typedef enum Mark {
    MARK_SOLID = 1,
    MARK_DARK = 2, /* and opaque */
    MARK_CLEAR = 4,
    MARK_LIGHT = 8, /* and solid */
    MARK_NEAR_SOLID = 16,
    MARK_OUTSIDE = 32,
    MARK_REACHED = 64,
    MARK_SCRATCH = 128
} Mark;

/* Linear. Deep blue glass counts as dark, and a red heart's outline does not. */
static bool is_dark(vec3s color)
{
    return glms_vec3_max(color) < 0.1f ||
           (0.21f * color.x + 0.72f * color.y + 0.07f * color.z < 0.1f && color.x < 0.1f &&
            color.z < 0.5f);
}

static uint8_t marks_of(Texel texel)
{
    if (texel.alpha < 0.5f)
        return MARK_CLEAR;
    return MARK_SOLID | (texel.alpha > 0.95f && is_dark(texel.color) ? MARK_DARK : 0) |
           (glms_vec3_max(texel.color) > 0.1f ? MARK_LIGHT : 0);
}

static int cell_at(const Plate *plate, int x, int y)
{
    return (y / plate->cell + PLATE_MARGIN) * plate->columns + x / plate->cell + PLATE_MARGIN;
}

static int cell_count(const Plate *plate)
{
    return plate->columns * plate->rows;
}

/* The outermost cells are never changed, so none that is looks past the edge. */
static bool is_inner(const Plate *plate, int cell)
{
    int column = cell % plate->columns, row = cell / plate->columns;
    return column > 0 && column < plate->columns - 1 && row > 0 && row < plate->rows - 1;
}

static int marks_beside(const Plate *plate, int cell)
{
    const uint8_t *at = &plate->marks[cell];
    return at[-1] | at[1] | at[-plate->columns] | at[plate->columns];
}

static void copy_mark(Plate *plate, Mark from, Mark to)
{
    for (int i = 0; i < cell_count(plate); i++)
        plate->marks[i] = (uint8_t)((plate->marks[i] & ~to) | (plate->marks[i] & from ? to : 0));
}

/* By one cell, diagonals too. Gives the share of the new cells that are dark. */
static float dilate(Plate *plate, Mark mark)
{
    int added = 0, dark = 0;
    copy_mark(plate, mark, MARK_SCRATCH);
    for (int i = 0; i < cell_count(plate); i++) {
        if (plate->marks[i] & mark || !is_inner(plate, i))
            continue;
        const uint8_t *above = &plate->marks[i - plate->columns],
                      *below = &plate->marks[i + plate->columns];
        if ((marks_beside(plate, i) | above[-1] | above[1] | below[-1] | below[1]) & MARK_SCRATCH) {
            plate->marks[i] |= mark;
            added++, dark += (plate->marks[i] & MARK_DARK) != 0;
        }
    }
    return added ? (float)dark / (float)added : 0;
}

/* From the outermost cells. Sweeps go forth and back until one changes nothing. */
static void flood(Plate *plate, Mark mark, Mark wall)
{
    int count = cell_count(plate);
    for (int i = 0; i < count; i++)
        plate->marks[i] = (uint8_t)((plate->marks[i] & ~mark) | (is_inner(plate, i) ? 0 : mark));
    for (bool changed = true; changed;) {
        changed = false;
        for (int step = 0; step < 2 * count; step++) {
            int i = step < count ? step : 2 * count - 1 - step;
            if (!(plate->marks[i] & (mark | wall)) && marks_beside(plate, i) & mark)
                plate->marks[i] |= mark, changed = true;
        }
    }
}

/* A morphological closing: the outside is where a square can go without touching the plate. So a
 * hole that breaks the rim is still a hole. */
static void find_outside(Plate *plate)
{
    int longest = greatest_of(plate->columns, plate->rows) - 2 * PLATE_MARGIN;
    int reach = longest * (PLATE_MARGIN - 1) / PLATE_CELLS;
    copy_mark(plate, MARK_SOLID, MARK_NEAR_SOLID);
    for (int i = 0; i < reach; i++)
        dilate(plate, MARK_NEAR_SOLID);
    flood(plate, MARK_OUTSIDE, MARK_NEAR_SOLID);
    for (int i = 0; i < reach; i++)
        dilate(plate, MARK_OUTSIDE);
}

/* Of the darkest of its first few rings, since the outermost is often a pale fringe. */
static float dark_share_of_rim(Plate *plate)
{
    float most = 0;
    copy_mark(plate, MARK_OUTSIDE, MARK_REACHED);
    for (int ring = 0; ring < 3; ring++)
        most = max_of(most, dilate(plate, MARK_REACHED));
    return most;
}

/* Wholly: the bars between the black panes of an alpha cookie all run out to its edge. */
static bool encloses_pattern(Plate *plate)
{
    flood(plate, MARK_REACHED, MARK_SOLID);
    dilate(plate, MARK_REACHED);
    dilate(plate, MARK_REACHED);
    for (int i = 0; i < cell_count(plate); i++)
        if (!(plate->marks[i] & MARK_REACHED) && plate->marks[i] & (MARK_CLEAR | MARK_LIGHT))
            return true;
    return false;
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

/* Gives how far out a cell is, in radii. */
static float place_on_disc(const Plate *plate, Disc disc, int cell, float *turns)
{
    int column = cell % plate->columns, row = cell / plate->columns;
    float x = ((float)column - disc.centre[0]) / disc.radii[0];
    float y = ((float)row - disc.centre[1]) / disc.radii[1];
    *turns = 0.5f + atan2f(y, x) / (2 * GLM_PIf);
    return sqrtf(x * x + y * y);
}

/* For a plate whose holes take away its top or its side. */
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
    float inner;     /* radii: within this, all is plate */
    int solid, dark; /* sectors of its rim; none, if much lies beyond it */
    bool has_pattern;
} DiscFit;

static DiscFit fit_disc(const Plate *plate, Disc disc)
{
    enum { LEAST_RADIUS = 12 };
    float radius = min_of(disc.radii[0], disc.radii[1]), slack = 0.01f + 1.5f / radius;
    DiscFit fit = {.disc = disc, .inner = 0.99f - 1 / radius};
    if (radius < LEAST_RADIUS || radius < 0.9f * max_of(disc.radii[0], disc.radii[1]))
        return fit;
    uint8_t rim[SECTORS] = {0};
    int beyond = 0;
    for (int i = 0; i < cell_count(plate); i++) {
        float turns, out = place_on_disc(plate, disc, i, &turns);
        uint8_t marks = plate->marks[i];
        if (out > 1 + slack)
            beyond += (marks & MARK_SOLID) != 0;
        else if (out > 1 - 2 * slack)
            rim[(int)(turns * SECTORS) % SECTORS] |= out > 1 - slack ? marks : marks & MARK_DARK;
        else if (out < 1 - 3 * slack)
            fit.has_pattern |= (marks & (MARK_CLEAR | MARK_LIGHT)) != 0;
    }
    float corners = (4 - GLM_PIf) * radius * radius;
    for (int i = 0; i < SECTORS && (float)beyond < 0.2f * corners; i++)
        fit.solid += (rim[i] & MARK_SOLID) != 0, fit.dark += (rim[i] & MARK_DARK) != 0;
    return fit;
}

/* Most plates are round. The holes of some break the rim widely, and stray lines along the edge of
 * others shut in its corners. If most of the rim lies on a circle, that is the plate. */
static void find_disc(Plate *plate)
{
    DiscFit fit = fit_disc(plate, disc_around_solid(plate)),
            centred = fit_disc(plate, disc_in_the_middle(plate));
    fit = centred.solid > fit.solid ? centred : fit;
    if (2 * fit.solid < SECTORS)
        return;
    for (int i = 0; i < cell_count(plate); i++) {
        float turns, out = place_on_disc(plate, fit.disc, i, &turns);
        if (out < fit.inner)
            plate->marks[i] &= (uint8_t)~MARK_OUTSIDE;
        else if (out > 1)
            plate->marks[i] |= MARK_OUTSIDE;
    }
    plate->is_gobo |= 3 * fit.dark > 2 * fit.solid && fit.has_pattern;
}

void gobo__find_plate(const TexelReader *reader, ImagePart part, Plate *plate)
{
    const float least_dark_share = 0.6f;
    plate->part = part;
    plate->cell = (greatest_of(part.width, part.height) + PLATE_CELLS - 1) / PLATE_CELLS;
    plate->columns = (part.width + plate->cell - 1) / plate->cell + 2 * PLATE_MARGIN;
    plate->rows = (part.height + plate->cell - 1) / plate->cell + 2 * PLATE_MARGIN;
    memset(plate->marks, 0, sizeof plate->marks);
    for (int y = 0; y < part.height; y++)
        for (int x = 0; x < part.width; x++)
            plate->marks[cell_at(plate, x, y)] |=
                marks_of(gobo__read_texel(reader, part.x + x, part.y + y));
    find_outside(plate);
    plate->is_gobo = dark_share_of_rim(plate) > least_dark_share && encloses_pattern(plate);
    find_disc(plate);
    /* The cells along the edge are partly outside, and must not light up. */
    dilate(plate, MARK_OUTSIDE);
}

/* Keying a white background out of a picture leaves a pale line round it. */
static bool is_fringe(const TexelReader *reader, ImagePart part, int x, int y)
{
    for (int i = 0; i < 9; i++) {
        int across = x + i % 3 - 1, down = y + i / 3 - 1;
        if (across < 0 || across >= part.width || down < 0 || down >= part.height ||
            gobo__read_texel(reader, part.x + across, part.y + down).alpha < 0.5f)
            return true;
    }
    return false;
}

vec3s gobo__through_plate(const TexelReader *reader, const Plate *plate, int x, int y)
{
    Texel texel = gobo__read_texel(reader, plate->part.x + x, plate->part.y + y);
    vec3s over_black = glms_vec3_scale(texel.color, texel.alpha);
    if (!(plate->marks[cell_at(plate, x, y)] & MARK_OUTSIDE))
        return glms_vec3_adds(over_black, 1 - texel.alpha);
    return plate->is_gobo && is_fringe(reader, plate->part, x, y) ? glms_vec3_zero() : over_black;
}
