#include "frame/visibility/coverage.h"

#include <string.h>

/* Pixels that edges move out by, so that rounding opens no crack between two triangles. */
static const float OVERLAP = 1.0f / 64;

/* What is less than this share nearer than a tile's cover seldom hides another lamp. */
static const float LEAST_GAIN = 0.1f;

/* A left or right edge of a polygon on screen. */
typedef struct Side {
    float x, y, slope;
} Side;

typedef struct Outline {
    Rect pixels;
    int side_counts[2];
    Side sides[2][MOST_CORNERS];  /* the left ones, and the right ones */
    double at_zero, per_x, per_y; /* its nearness */
    float least, most;
} Outline;

/* The pixels that an outline covers in one row of tiles. */
typedef struct Spans {
    int16_t from[COVERAGE_SIDE], to[COVERAGE_SIDE];
    int any[2], all[2]; /* the columns that some row covers, and that every row covers */
} Spans;

static Rect tiles_of_view(const View *view)
{
    return tiles_under(rect_of_size(view->size[0], view->size[1]), COVERAGE_SHIFT);
}

bool gobo__clear_coverage(Coverage *coverage, const gobo_hooks *hooks, const View *view,
                          const View *largest)
{
    Rect tiles = tiles_of_view(view), room = tiles_of_view(largest);
    size_t count = (size_t)tiles.high[0] * tiles.high[1],
           most = (size_t)room.high[0] * room.high[1];
    if (!ARRAY_RESIZE(hooks, &coverage->nearnesses, 2 * most + COVERAGE_LEVELS) ||
        !ARRAY_RESIZE(hooks, &coverage->layer_counts, most) ||
        !ARRAY_RESIZE(hooks, &coverage->partial, most))
        return false;
    coverage->view = view;
    coverage->work = 0;
    float *closed = coverage->nearnesses.items;
    coverage->levels[0] = (CoverageLevel){tiles.high[0], tiles.high[1], closed};
    for (size_t i = 0; i < count; i++)
        closed[i] = -FLT_MAX;
    memset(coverage->layer_counts.items, 0, count);
    return true;
}

void gobo__reduce_coverage(Coverage *coverage)
{
    CoverageLevel *fine = coverage->levels;
    for (; fine->columns * fine->rows > 1; fine++) {
        CoverageLevel *coarse = fine + 1;
        *coarse = (CoverageLevel){(fine->columns + 1) / 2, (fine->rows + 1) / 2,
                                  fine->closed + fine->columns * fine->rows};
        for (int row = 0; row < coarse->rows; row++) {
            const float *low = fine->closed + 2 * row * fine->columns;
            const float *high = 2 * row + 1 < fine->rows ? low + fine->columns : low;
            for (int column = 0; column < coarse->columns; column++) {
                int left = 2 * column, right = least_of(left + 1, fine->columns - 1);
                coarse->closed[row * coarse->columns + column] =
                    min_of(min_of(low[left], low[right]), min_of(high[left], high[right]));
            }
        }
    }
    coverage->level_count = (int)(fine - coverage->levels) + 1;
}

static float nearness_at(const View *view, float ahead)
{
    return view->orthographic ? -ahead : ahead > 0 ? 1 / ahead : INFINITY;
}

float gobo__utmost_nearness(const View *view, float depth)
{
    float doubt =
        view->depth_cycle[0] + (view->depth_cycle[1] * fabsf(depth) + 1e-3f) * fabsf(depth);
    float eye = view->orthographic ? 0 : glms_vec3_dot(view->eye, view->forward);
    return nearness_at(view, depth - doubt - eye);
}

/* A tile that is closed at least this near gains too little from something of that nearness. An
 * orthographic view's depths start anywhere, so a share of them means nothing. */
static float near_enough(const View *view, float nearness)
{
    return view->orthographic ? nearness : nearness * (1 - LEAST_GAIN);
}

/* Fits the plane of a polygon's nearness. Gives twice its area, which is negative when it is
 * clockwise, and 0 when it is too small to fit. */
static double fit_plane(const ScreenPolygon *polygon, Outline *outline)
{
    vec3s first = polygon->corners[0];
    double normal[3] = {0};
    for (int i = 2; i < polygon->count; i++) {
        vec3s a = glms_vec3_sub(polygon->corners[i - 1], first),
              b = glms_vec3_sub(polygon->corners[i], first);
        normal[0] += (double)a.y * b.z - (double)a.z * b.y;
        normal[1] += (double)a.z * b.x - (double)a.x * b.z;
        normal[2] += (double)a.x * b.y - (double)a.y * b.x;
    }
    if (fabs(normal[2]) < 1e-3)
        return 0;
    outline->per_x = -normal[0] / normal[2];
    outline->per_y = -normal[1] / normal[2];
    outline->at_zero = first.z - outline->per_x * first.x - outline->per_y * first.y;
    return normal[2];
}

/* The first pixel whose centre is not before `place`. */
static int pixel_from(float place, int pixels)
{
    return pixels - (int)clamp_to((float)pixels + 0.5f - place, 0, (float)pixels);
}

static void find_extent(const View *view, const ScreenPolygon *polygon, Outline *outline)
{
    vec3s low = polygon->corners[0], high = low;
    for (int i = 1; i < polygon->count; i++)
        for (int k = 0; k < 3; k++) {
            low.raw[k] = min_of(low.raw[k], polygon->corners[i].raw[k]);
            high.raw[k] = max_of(high.raw[k], polygon->corners[i].raw[k]);
        }
    for (int axis = 0; axis < 2; axis++) {
        outline->pixels.low[axis] = pixel_from(low.raw[axis] - OVERLAP, view->size[axis]);
        outline->pixels.high[axis] = pixel_from(high.raw[axis] + OVERLAP, view->size[axis]);
    }
    outline->least = low.z;
    outline->most = high.z;
}

static void find_sides(const ScreenPolygon *polygon, bool clockwise, Outline *outline)
{
    outline->side_counts[0] = outline->side_counts[1] = 0;
    vec3s from = polygon->corners[polygon->count - 1];
    for (int i = 0; i < polygon->count; from = polygon->corners[i++]) {
        vec3s to = polygon->corners[i];
        /* The polygon's extent stands in for a level edge. */
        if (fabsf(to.y - from.y) < OVERLAP / 4)
            continue;
        int right = (to.y < from.y) == clockwise;
        float slope = (to.x - from.x) / (to.y - from.y);
        float outward = (float)(2 * right - 1) * OVERLAP * (1 + fabsf(slope));
        outline->sides[right][outline->side_counts[right]++] =
            (Side){from.x + outward, from.y - 0.5f, slope};
    }
}

static inline int16_t least_short(int16_t a, int16_t b)
{
    return a < b ? a : b;
}

static inline int16_t greatest_short(int16_t a, int16_t b)
{
    return a > b ? a : b;
}

/* The pixels past the view's top and right count as covered along with the last ones in it. Each
 * loop here and in layer_of() is written for the compiler to turn into SSE or NEON. */
static void find_spans(const View *view, const Outline *outline, int tile_row, Spans *spans)
{
    const Rect *pixels = &outline->pixels;
    float rows[COVERAGE_SIDE], left[COVERAGE_SIDE], right[COVERAGE_SIDE];
    float first = (float)(tile_row * COVERAGE_SIDE), top = (float)(view->size[1] - 1);
    float low_x = (float)pixels->low[0], high_x = (float)pixels->high[0];
    float low_y = (float)pixels->low[1], high_y = (float)pixels->high[1];
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        rows[i] = min_of(first + (float)i, top);
        left[i] = low_x;
        right[i] = ((rows[i] >= low_y) & (rows[i] < high_y)) ? high_x : 0;
    }
    for (int k = 0; k < outline->side_counts[0]; k++) {
        Side side = outline->sides[0][k];
        for (int i = 0; i < COVERAGE_SIDE; i++)
            left[i] = max_of(left[i], side.x + (rows[i] - side.y) * side.slope);
    }
    for (int k = 0; k < outline->side_counts[1]; k++) {
        Side side = outline->sides[1][k];
        for (int i = 0; i < COVERAGE_SIDE; i++)
            right[i] = min_of(right[i], side.x + (rows[i] - side.y) * side.slope);
    }
    int16_t width = (int16_t)view->size[0], past = (int16_t)(width + COVERAGE_SIDE);
    int16_t any_from = past, any_to = 0, all_from = 0, all_to = past;
    float rim = (float)width;
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        /* As pixel_from(), for values that are known to lie on one side of the view's edges. */
        int16_t from = (int16_t)(width - (int)(rim + 0.5f - min_of(left[i], rim)));
        int16_t to = (int16_t)(width - (int)(rim + 0.5f - max_of(right[i], 0)));
        bool covers = from < to;
        spans->from[i] = from = covers ? from : past;
        to = to == width ? past : to;
        spans->to[i] = to = covers ? to : 0;
        any_from = least_short(any_from, from), any_to = greatest_short(any_to, to);
        all_from = greatest_short(all_from, from), all_to = least_short(all_to, to);
    }
    spans->any[0] = any_from, spans->any[1] = least_of(any_to, width);
    spans->all[0] = all_from, spans->all[1] = all_to;
}

/* The three parts of one tile of the first level. */
typedef struct Tile {
    float *closed;
    uint8_t *count;
    CoverageLayer *layers;
} Tile;

static inline void close_tile(Tile tile, float nearness)
{
    *tile.closed = nearness;
    while (*tile.count > 0 && tile.layers[*tile.count - 1].nearness <= nearness)
        --*tile.count;
}

/* Adds the pixels of `more` to `layer`, and gives whether that is then full. */
static inline bool add_pixels(CoverageLayer *restrict layer, const CoverageLayer *restrict more)
{
    uint64_t all = UINT64_MAX;
    for (size_t i = 0; i < COUNT_OF(layer->words); i++)
        all &= layer->words[i] |= more->words[i];
    return all == UINT64_MAX;
}

/* Drops the layer that is closest in nearness to the next, which holds its pixels too. */
static void drop_a_layer(Tile tile)
{
    CoverageLayer *layers = tile.layers;
    int dropped = 0;
    for (int i = 1; i < COVERAGE_LAYERS; i++)
        if (layers[i].nearness - layers[i + 1].nearness <
            layers[dropped].nearness - layers[dropped + 1].nearness)
            dropped = i;
    for (int i = dropped; i < COVERAGE_LAYERS; i++)
        layers[i] = layers[i + 1];
    *tile.count = COVERAGE_LAYERS;
}

static void add_layer(Tile tile, const CoverageLayer *layer)
{
    CoverageLayer *layers = tile.layers;
    int count = ++*tile.count, place = count - 1;
    for (; place > 0 && layers[place - 1].nearness < layer->nearness; place--)
        layers[place] = layers[place - 1];
    layers[place] = *layer;
    for (int i = greatest_of(place, 1); i < count; i++)
        if (add_pixels(&layers[i], &layers[i - 1])) {
            close_tile(tile, layers[i].nearness);
            return;
        }
    if (count > COVERAGE_LAYERS)
        drop_a_layer(tile);
}

/* Builds the power in a float's exponent, since SSE2 cannot shift each lane by its own count. */
static inline float power_of_two(int16_t exponent)
{
    int32_t bits = (exponent + 127) << 23;
    float value;
    memcpy(&value, &bits, sizeof value);
    return value;
}

static inline void layer_of(const Spans *restrict spans, int16_t x, CoverageLayer *restrict layer)
{
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        int16_t from = least_short(greatest_short((int16_t)(spans->from[i] - x), 0), COVERAGE_SIDE);
        int16_t to = least_short(greatest_short((int16_t)(spans->to[i] - x), from), COVERAGE_SIDE);
        layer->rows[i] = (uint16_t)(int32_t)(power_of_two(to) - power_of_two(from));
    }
}

static inline bool is_row_covered(const Coverage *coverage, Rect tiles, int row, float nearness)
{
    const float *closed = coverage->levels[0].closed + (size_t)row * coverage->levels[0].columns;
    for (int column = tiles.low[0]; column < tiles.high[0]; column++)
        if (closed[column] < nearness)
            return false;
    return true;
}

static void cover_row(Coverage *coverage, const Outline *outline, Rect tiles, int row)
{
    size_t first = (size_t)row * coverage->levels[0].columns;
    float *closed = coverage->levels[0].closed + first;
    float enough = near_enough(coverage->view, outline->most),
          share = near_enough(coverage->view, 1);
    int column = tiles.low[0];
    while (column < tiles.high[0] && closed[column] >= enough)
        column++;
    if (column == tiles.high[0])
        return;
    Spans spans;
    find_spans(coverage->view, outline, row, &spans);
    coverage->work++;
    /* The polygon's nearness is taken at each tile's farthest corner. */
    double start =
        outline->at_zero + COVERAGE_SIDE * (outline->per_y * (row + (outline->per_y < 0)) +
                                            outline->per_x * (outline->per_x < 0));
    for (column = greatest_of(column, spans.any[0] >> COVERAGE_SHIFT);
         column << COVERAGE_SHIFT < spans.any[1]; column++) {
        int x = column << COVERAGE_SHIFT;
        CoverageLayer layer;
        layer.nearness =
            clamp_to((float)(start + outline->per_x * x), outline->least, outline->most);
        if (layer.nearness * share <= closed[column])
            continue;
        Tile tile = {&closed[column], &coverage->layer_counts.items[first + column],
                     coverage->partial.items[first + column].layers};
        if (spans.all[0] <= x && x + COVERAGE_SIDE <= spans.all[1]) {
            close_tile(tile, layer.nearness);
            continue;
        }
        layer_of(&spans, (int16_t)x, &layer);
        add_layer(tile, &layer);
    }
}

void gobo__cover_polygon(Coverage *coverage, const ScreenPolygon *polygon, int winding)
{
    Outline outline;
    find_extent(coverage->view, polygon, &outline);
    Rect tiles = tiles_under(outline.pixels, COVERAGE_SHIFT);
    float enough = near_enough(coverage->view, outline.most);
    while (!is_empty_rect(tiles) && is_row_covered(coverage, tiles, tiles.low[1], enough))
        tiles.low[1]++;
    double area = is_empty_rect(tiles) ? 0 : fit_plane(polygon, &outline);
    if (area == 0 || area * winding < 0)
        return;
    find_sides(polygon, area < 0, &outline);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        cover_row(coverage, &outline, tiles, row);
}

bool gobo__is_covered(const Coverage *coverage, Rect tiles, float ahead)
{
    float enough = near_enough(coverage->view, nearness_at(coverage->view, ahead));
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        if (!is_row_covered(coverage, tiles, row, enough))
            return false;
    return true;
}

void gobo__free_coverage(const gobo_hooks *hooks, Coverage *coverage)
{
    ARRAY_FREE(hooks, &coverage->nearnesses);
    ARRAY_FREE(hooks, &coverage->layer_counts);
    ARRAY_FREE(hooks, &coverage->partial);
}
