/* Counting rectangles on a lattice of pixels is cheap, and rules out most frames. Lights that only
 * lie behind one another crowd it too, so the fullest pixel of each region is then followed in
 * depth. */
#include "frame/lights/pile_ups.h"

#include "light/ray_span.h"

/* PILE lights make a pile. Samples and regions are counted along a side of the screen. */
enum { PILE = 40, MOST_SAMPLES = 160, REGIONS = 4 };

enum { MOST_FOLLOWED = 4096 }; /* a ray through more lights than this is taken for a pile */

typedef struct Lattice {
    int shift;         /* every 2^this pixel is a sample */
    int columns, rows; /* with one more for the far edges */
    int32_t *counts;
} Lattice;

static int samples_before(int pixel, int shift)
{
    return (pixel + (1 << shift) - 1) >> shift;
}

/* Marks each rectangle's corners, and sums them along both axes. */
static void count_rects(Lattice lattice, const Lights *lights)
{
    int32_t *counts = lattice.counts;
    memset(counts, 0, sizeof *counts * lattice.columns * lattice.rows);
    for (size_t i = 0; i < lights->visible; i++) {
        const uint16_t *rect = lights->packed.items[i].rect;
        int left = samples_before(rect[0], lattice.shift),
            right = samples_before(rect[2], lattice.shift);
        int32_t *low = counts + samples_before(rect[1], lattice.shift) * lattice.columns;
        int32_t *high = counts + samples_before(rect[3], lattice.shift) * lattice.columns;
        low[left]++, low[right]--, high[left]--, high[right]++;
    }
    for (int row = 0; row < lattice.rows; row++, counts += lattice.columns)
        for (int column = 0, sum = 0; column < lattice.columns; column++) {
            sum += counts[column];
            counts[column] = sum + (row ? counts[column - lattice.columns] : 0);
        }
}

/* Gives a region's highest count, or 0 if that is under PILE. `pixel` gets the mean of the samples
 * that have it. */
static int32_t find_fullest(Lattice lattice, int region, int pixel[2])
{
    int across = region % REGIONS, down = region / REGIONS;
    int32_t most = 0;
    long ties = 0, sums[2] = {0, 0};
    for (int row = down * lattice.rows / REGIONS; row < (down + 1) * lattice.rows / REGIONS; row++)
        for (int column = across * lattice.columns / REGIONS;
             column < (across + 1) * lattice.columns / REGIONS; column++) {
            int32_t count = lattice.counts[row * lattice.columns + column];
            if (count < most || count < PILE)
                continue;
            if (count > most)
                ties = sums[0] = sums[1] = 0;
            most = count;
            ties++, sums[0] += column, sums[1] += row;
        }
    for (int axis = 0; ties && axis < 2; axis++)
        pixel[axis] = (int)(sums[axis] / ties) << lattice.shift;
    return most;
}

/* Lists where the pixel's ray enters each light (index 1) and leaves it (index 0). */
static void list_ends(SortList *ends, const Lights *lights, const View *view, const int pixel[2])
{
    float x = (float)pixel[0] + 0.5f, y = (float)pixel[1] + 0.5f;
    vec3s origin = screen_vector_at(view->ray_origin, x, y);
    vec3s direction = glms_vec3_normalize(screen_vector_at(view->ray_direction, x, y));
    ends->count = 0;
    for (size_t i = 0; i < lights->visible && ends->count < 2 * MOST_FOLLOWED; i++) {
        const uint16_t *rect = lights->packed.items[i].rect;
        if ((pixel[0] < rect[0]) | (pixel[0] >= rect[2]) | (pixel[1] < rect[1]) |
            (pixel[1] >= rect[3]))
            continue;
        const LightRecord *record = &lights->records.items[i];
        RaySpan span = span_near_light(glms_vec3_sub(origin, record->position), direction,
                                       record->forward, record->range, 1 - record->cone_versine, 0);
        if (span.from >= span.to)
            continue;
        ends->items[ends->count++] = (SortItem){sort_key_of((float)span.from), 1};
        ends->items[ends->count++] = (SortItem){sort_key_of((float)span.to), 0};
    }
    ends->count = ends->count < 2 * PILE ? 0 : ends->count;
    gobo__sort(&gobo__task_hooks, ends); /* `ends` has room, so this cannot fail */
}

static bool has_pile(const SortList *ends)
{
    int inside = 0;
    for (size_t i = 0; i < ends->count && inside < PILE; i++)
        inside += ends->items[i].index ? 1 : -1;
    return inside >= PILE || ends->count == 2 * MOST_FOLLOWED;
}

static Lattice lattice_over(const View *view, int32_t *counts)
{
    Lattice lattice = {.counts = counts};
    while (view->size[0] >> lattice.shift > MOST_SAMPLES ||
           view->size[1] >> lattice.shift > MOST_SAMPLES)
        lattice.shift++;
    lattice.columns = samples_before(view->size[0], lattice.shift) + 1;
    lattice.rows = samples_before(view->size[1], lattice.shift) + 1;
    return lattice;
}

static void find_pile(void *context, size_t task)
{
    (void)task;
    PileUps *piles = context;
    Lattice lattice = lattice_over(piles->view, piles->counts.items);
    count_rects(lattice, piles->lights);
    for (int region = 0; region < REGIONS * REGIONS && !piles->found; region++) {
        int pixel[2] = {0, 0};
        if (find_fullest(lattice, region, pixel) < PILE)
            continue;
        list_ends(&piles->ends, piles->lights, piles->view, pixel);
        piles->found = has_pile(&piles->ends);
    }
}

bool gobo__start_finding_pile_ups(PileUps *piles, const Setup *setup, const Lights *lights)
{
    size_t most = most_records(lights);
    piles->found = false;
    if (most < PILE)
        return true;
    size_t followed = min_size(most, MOST_FOLLOWED);
    if (!ARRAY_RESERVE(setup->hooks, &piles->counts,
                       (size_t)(MOST_SAMPLES + 2) * (MOST_SAMPLES + 2)) ||
        !ARRAY_RESERVE(setup->hooks, &piles->ends, 4 * followed))
        return false;
    piles->lights = lights;
    piles->view = &setup->view;
    piles->search = (Tasks){.name = "pile-ups", .run = find_pile, .context = piles, .count = 1};
    gobo__start_tasks(&setup->renderer->workers, &piles->search);
    return true;
}

void gobo__free_pile_ups(const gobo_hooks *hooks, PileUps *piles)
{
    ARRAY_FREE(hooks, &piles->counts);
    ARRAY_FREE(hooks, &piles->ends);
}
