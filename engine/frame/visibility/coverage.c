#include "frame/visibility/coverage.h"

#include <string.h>

enum { MOST_CORNERS = 3 + FAR_PLANE }; /* each plane that clips a triangle may add one */
enum { WHOLE_ROW = (1 << COVERAGE_SIDE) - 1 };

/* Pixels that edges move out by, so that rounding opens no crack between two triangles. */
static const float OVERLAP = 1.0f / 64;

typedef struct Polygon {
    int count;
    vec3s corners[MOST_CORNERS]; /* in space, and then as pixel x, pixel y and nearness */
} Polygon;

/* A left or right edge of a polygon on screen. */
typedef struct Side {
    float x, y, slope;
    bool left;
} Side;

typedef struct Outline {
    Rect pixels;
    int side_count;
    Side sides[MOST_CORNERS];
    double at_zero, per_x, per_y; /* its nearness */
    float least, most;
} Outline;

/* The pixels that an outline covers in one row of tiles. */
typedef struct Spans {
    int from[COVERAGE_SIDE], to[COVERAGE_SIDE];
    int any[2], all[2]; /* the same for some row, and for every row */
} Spans;

bool gobo__clear_coverage(Coverage *coverage, const gobo_hooks *hooks, const View *view)
{
    Rect tiles = tiles_under((Rect){{0, 0}, {view->size[0], view->size[1]}}, COVERAGE_SHIFT);
    size_t count = (size_t)tiles.high[0] * tiles.high[1];
    if (!ARRAY_RESIZE(hooks, &coverage->closed, count) ||
        !ARRAY_RESIZE(hooks, &coverage->partial, count))
        return false;
    coverage->view = view;
    coverage->columns = tiles.high[0];
    coverage->rows = tiles.high[1];
    for (size_t i = 0; i < count; i++) {
        coverage->closed.items[i] = -INFINITY;
        coverage->partial.items[i].count = 0;
    }
    return true;
}

static float nearness_at(const View *view, float depth)
{
    if (view->orthographic)
        return -depth;
    float ahead = depth - glms_vec3_dot(view->eye, view->forward);
    return ahead > 0 ? 1 / ahead : INFINITY;
}

float gobo__utmost_nearness(const View *view, float depth)
{
    float doubt =
        view->depth_cycle[0] + (view->depth_cycle[1] * fabsf(depth) + 1e-3f) * fabsf(depth);
    return nearness_at(view, depth - doubt);
}

static void clip_polygon(Polygon *polygon, Plane plane)
{
    float inside[MOST_CORNERS];
    bool crosses = false;
    for (int i = 0; i < polygon->count; i++)
        crosses |= (inside[i] = plane_distance(plane, polygon->corners[i])) < 0;
    if (!crosses)
        return;
    Polygon kept = {0};
    for (int i = 0; i < polygon->count; i++) {
        int next = i + 1 < polygon->count ? i + 1 : 0;
        if (inside[i] >= 0 && kept.count < MOST_CORNERS)
            kept.corners[kept.count++] = polygon->corners[i];
        if ((inside[i] < 0) == (inside[next] < 0) || kept.count == MOST_CORNERS)
            continue;
        /* From the inside out, so that both triangles of an edge find the same point. */
        int in = inside[i] < 0 ? next : i, out = i + next - in;
        kept.corners[kept.count++] = glms_vec3_lerp(polygon->corners[in], polygon->corners[out],
                                                    inside[in] / (inside[in] - inside[out]));
    }
    *polygon = kept;
}

static bool put_on_screen(const View *view, Polygon *polygon)
{
    for (int i = 0; i < polygon->count; i++) {
        vec3s point = polygon->corners[i];
        float per_w = 1 / plane_distance(view->clip_rows[2], point);
        for (int axis = 0; axis < 2; axis++)
            polygon->corners[i].raw[axis] =
                (0.5f * plane_distance(view->clip_rows[axis], point) * per_w + 0.5f) *
                (float)view->size[axis];
        polygon->corners[i].z = nearness_at(view, glms_vec3_dot(point, view->forward));
        if (!all_finite(polygon->corners[i].raw, 3))
            return false;
    }
    return true;
}

/* Gives twice its area, which is negative when it is clockwise. */
static double fit_plane(const Polygon *polygon, Outline *outline)
{
    vec3s first = polygon->corners[0];
    double normal[3] = {0};
    for (int i = 2; i < polygon->count; i++) {
        vec3s a = glms_vec3_sub(polygon->corners[i - 1], first),
              b = glms_vec3_sub(polygon->corners[i], first);
        for (int k = 0; k < 3; k++)
            normal[k] += (double)a.raw[(k + 1) % 3] * b.raw[(k + 2) % 3] -
                         (double)a.raw[(k + 2) % 3] * b.raw[(k + 1) % 3];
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

static void trace(const View *view, const Polygon *polygon, bool clockwise, Outline *outline)
{
    Box bounds = EMPTY_BOX;
    outline->side_count = 0;
    for (int i = 0; i < polygon->count; i++) {
        vec3s from = polygon->corners[i], to = polygon->corners[(i + 1) % polygon->count];
        bounds = box_with(bounds, from);
        if (fabsf(to.y - from.y) < OVERLAP / 4) /* the bounds do for a level edge */
            continue;
        Side side = {from.x, from.y, (to.x - from.x) / (to.y - from.y),
                     (to.y < from.y) != clockwise};
        side.x += (side.left ? -OVERLAP : OVERLAP) * (1 + fabsf(side.slope));
        outline->sides[outline->side_count++] = side;
    }
    for (int axis = 0; axis < 2; axis++) {
        outline->pixels.low[axis] = pixel_from(bounds.min.raw[axis] - OVERLAP, view->size[axis]);
        outline->pixels.high[axis] = pixel_from(bounds.max.raw[axis] + OVERLAP, view->size[axis]);
    }
    outline->least = bounds.min.z;
    outline->most = bounds.max.z;
}

/* The pixels past the view's top and right count as covered along with the last ones in it. */
static void find_spans(const View *view, const Outline *outline, int tile_row, Spans *spans)
{
    const Rect *pixels = &outline->pixels;
    int rows[COVERAGE_SIDE];
    float left[COVERAGE_SIDE], right[COVERAGE_SIDE];
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        rows[i] = least_of(tile_row * COVERAGE_SIDE + i, view->size[1] - 1);
        left[i] = (float)pixels->low[0];
        right[i] = (float)pixels->high[0];
    }
    for (const Side *side = outline->sides; side < outline->sides + outline->side_count; side++) {
        float start = side->y - 0.5f;
        if (side->left)
            for (int i = 0; i < COVERAGE_SIDE; i++)
                left[i] = max_of(left[i], side->x + ((float)rows[i] - start) * side->slope);
        else
            for (int i = 0; i < COVERAGE_SIDE; i++)
                right[i] = min_of(right[i], side->x + ((float)rows[i] - start) * side->slope);
    }
    int width = view->size[0], past = width + COVERAGE_SIDE;
    int any_from = past, any_to = 0, all_from = 0, all_to = past;
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        int from = pixel_from(left[i], width), to = pixel_from(right[i], width);
        bool covers = (rows[i] >= pixels->low[1]) & (rows[i] < pixels->high[1]) & (from < to);
        spans->from[i] = from = covers ? from : past;
        spans->to[i] = to = !covers ? 0 : to == width ? past : to;
        any_from = least_of(any_from, from), any_to = greatest_of(any_to, to);
        all_from = greatest_of(all_from, from), all_to = least_of(all_to, to);
    }
    spans->any[0] = any_from, spans->any[1] = least_of(any_to, width);
    spans->all[0] = all_from, spans->all[1] = all_to;
}

static void close_tile(float *closed, PartialCover *partial, float nearness)
{
    *closed = nearness;
    while (partial->count > 0 && partial->layers[partial->count - 1].nearness <= nearness)
        partial->count--;
}

/* Gives whether `layer` is then full. */
static bool add_pixels(CoverageLayer *layer, const CoverageLayer *more)
{
    uint16_t all = WHOLE_ROW;
    for (int i = 0; i < COVERAGE_SIDE; i++)
        all &= layer->rows[i] |= more->rows[i];
    return all == WHOLE_ROW;
}

/* The one that the next, which holds its pixels too, is closest to. */
static void drop_a_layer(PartialCover *partial)
{
    CoverageLayer *layers = partial->layers;
    int dropped = 0;
    for (int i = 1; i + 1 < partial->count; i++)
        if (layers[i].nearness - layers[i + 1].nearness <
            layers[dropped].nearness - layers[dropped + 1].nearness)
            dropped = i;
    partial->count--;
    memmove(layers + dropped, layers + dropped + 1, (partial->count - dropped) * sizeof *layers);
}

static void add_layer(float *closed, PartialCover *partial, CoverageLayer layer)
{
    CoverageLayer *layers = partial->layers;
    int place = partial->count++;
    for (; place > 0 && layers[place - 1].nearness < layer.nearness; place--)
        layers[place] = layers[place - 1];
    layers[place] = layer;
    for (int i = greatest_of(place, 1); i < partial->count; i++)
        if (add_pixels(&layers[i], &layers[i - 1])) {
            close_tile(closed, partial, layers[i].nearness);
            return;
        }
    if (partial->count > COVERAGE_LAYERS)
        drop_a_layer(partial);
}

static CoverageLayer layer_of(const Spans *spans, int x, float nearness)
{
    CoverageLayer layer = {.nearness = nearness};
    for (int i = 0; i < COVERAGE_SIDE; i++) {
        int from = least_of(greatest_of(spans->from[i] - x, 0), COVERAGE_SIDE);
        int to = least_of(greatest_of(spans->to[i] - x, 0), COVERAGE_SIDE);
        layer.rows[i] = (uint16_t)(~0U << from & ~(~0U << to));
    }
    return layer;
}

static void cover_row(Coverage *coverage, const Outline *outline, Rect tiles, int row)
{
    float *closed = coverage->closed.items + (size_t)row * coverage->columns;
    PartialCover *partial = coverage->partial.items + (size_t)row * coverage->columns;
    int column = tiles.low[0];
    while (column < tiles.high[0] && closed[column] >= outline->most)
        column++;
    if (column == tiles.high[0])
        return;
    Spans spans;
    find_spans(coverage->view, outline, row, &spans);
    /* At each tile's farthest corner. */
    double start =
        outline->at_zero + COVERAGE_SIDE * (outline->per_y * (row + (outline->per_y < 0)) +
                                            outline->per_x * (outline->per_x < 0));
    for (column = greatest_of(column, spans.any[0] >> COVERAGE_SHIFT);
         column << COVERAGE_SHIFT < spans.any[1]; column++) {
        int x = column << COVERAGE_SHIFT;
        float nearness =
            clamp_to((float)(start + outline->per_x * x), outline->least, outline->most);
        if (nearness <= closed[column])
            continue;
        if (spans.all[0] <= x && x + COVERAGE_SIDE <= spans.all[1])
            close_tile(&closed[column], &partial[column], nearness);
        else
            add_layer(&closed[column], &partial[column], layer_of(&spans, x, nearness));
    }
}

void gobo__cover_triangle(Coverage *coverage, const vec3s corners[3], int winding)
{
    const View *view = coverage->view;
    Polygon polygon = {3, {corners[0], corners[1], corners[2]}};
    for (int i = NEAR_PLANE; i >= 0 && polygon.count >= 3; i--)
        clip_polygon(&polygon, view->frustum.planes[i]);
    if (polygon.count < 3 || !put_on_screen(view, &polygon))
        return;
    Outline outline;
    double area = fit_plane(&polygon, &outline);
    if (area == 0 || area * winding < 0)
        return;
    trace(view, &polygon, area < 0, &outline);
    Rect tiles = tiles_under(outline.pixels, COVERAGE_SHIFT);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        cover_row(coverage, &outline, tiles, row);
}

bool gobo__covers_rect(const Coverage *coverage, Rect pixels, float depth)
{
    float nearness = gobo__utmost_nearness(coverage->view, depth);
    Rect tiles = tiles_under(pixels, COVERAGE_SHIFT);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++) {
        const float *closed = coverage->closed.items + (size_t)row * coverage->columns;
        for (int column = tiles.low[0]; column < tiles.high[0]; column++)
            if (closed[column] <= nearness)
                return false;
    }
    return true;
}

void gobo__free_coverage(const gobo_hooks *hooks, Coverage *coverage)
{
    ARRAY_FREE(hooks, &coverage->closed);
    ARRAY_FREE(hooks, &coverage->partial);
}
