#include "frame/lights/strips.h"

/* A light that is more than TALL_TILES high has little rim for its size, and is fitted to tiles of
 * the next level: far fewer tests, for a few more fragments. */
enum { TALL_TILES = 48 };
enum { MESH_TILES = 16 }; /* the most that a mesh's one strip is tested against, each way */

static const float MESH_GROWTH = 1.15f; /* the most that a mesh sticks out of its range */

typedef struct StripTiles StripTiles;

typedef enum Purpose { FOR_TILES, FOR_MESHES, FOR_WIREFRAMES } Purpose;

typedef struct Builder {
    Strips *strips;
    const Lights *lights;
    const View *view;
    Purpose purpose;
    int level; /* the level of tiles that lights are cut to */
    const StripShape *shapes;
} Builder;

static int tiles_across(const uint16_t rect[4], int axis, int level)
{
    int shift = TILE_SHIFT + level;
    return ((rect[2 + axis] - 1) >> shift) - (rect[axis] >> shift) + 1;
}

static VolumeShape mesh_shape(const Builder *builder, const LightRecord *record)
{
    /* The far plane would clip the back faces away, and OpenGL ES cannot clamp depth. */
    float room =
        plane_distance(frustum_plane(&builder->view->frustum, FAR_PLANE), record->position);
    if (room < record->range * MESH_GROWTH && builder->purpose != FOR_WIREFRAMES)
        return VOLUME_QUAD;
    return 1 - record->cone_versine > SLIMMEST_SPHERE ? VOLUME_CONE : VOLUME_SPHERE;
}

static Cut cut_mesh(const Builder *builder, uint32_t record)
{
    const uint16_t *rect = builder->lights->packed.items[record].rect;
    int level = builder->purpose == FOR_MESHES ? 0 : WHOLE_STRIP;
    while (level < HI_Z_LEVELS - 1 &&
           (tiles_across(rect, 0, level) > MESH_TILES || tiles_across(rect, 1, level) > MESH_TILES))
        level++;
    return (Cut){(uint8_t)mesh_shape(builder, &builder->lights->records.items[record]),
                 (uint8_t)level, 1, 1};
}

static inline StripTiles strip_tiles(const Builder *builder, int level)
{
    const StripShape *shape = &builder->shapes[builder->level];
    return level > builder->level ? shape->coarse : shape->fine;
}

static inline Cut cut_light(const Builder *builder, uint32_t record)
{
    const VisibleLight *light = &builder->lights->packed.items[record];
    if (builder->lights->kinds.all.items[light->kind].traits & TRAIT_DIRECTIONAL)
        return (Cut){VOLUME_QUAD, WHOLE_STRIP, 1, builder->purpose != FOR_WIREFRAMES};
    if (builder->purpose != FOR_TILES)
        return cut_mesh(builder, record);
    bool tall = tiles_across(light->rect, 1, builder->level) > TALL_TILES;
    int level = builder->level + (tall && builder->level < HI_Z_LEVELS - 1);
    StripTiles strip = strip_tiles(builder, level);
    unsigned wide = tiles_across(light->rect, 0, level);
    unsigned high = tiles_across(light->rect, 1, level);
    bool whole = high <= builder->shapes[builder->level].uncut_tiles;
    return (Cut){VOLUME_QUAD, (uint8_t)level, (uint16_t)((wide + strip.wide - 1) / strip.wide),
                 (uint16_t)(whole ? 1 : (high + strip.high - 1) / strip.high)};
}

/* Inner edges lie on tile boundaries, and outer ones on the rectangle. */
static inline Strip *write_strips(Strip *strip, uint32_t record, const uint16_t rect[4], Cut cut,
                                  StripTiles tiles)
{
    int shift = TILE_SHIFT + cut.level;
    uint32_t light_and_level = record << LEVEL_BITS | cut.level;
    uint32_t left = rect[0];
    for (int column = 1; column <= cut.columns; column++) {
        uint32_t right = (uint32_t)((rect[0] >> shift) + column * tiles.wide) << shift;
        right = column < cut.columns ? right : rect[2];
        uint32_t bottom = rect[1];
        for (int row = 1; row < cut.rows; row++) {
            uint32_t top = (uint32_t)((rect[1] >> shift) + row * tiles.high) << shift;
            *strip++ = (Strip){light_and_level, left | bottom << 16, right | top << 16, 0};
            bottom = top;
        }
        if (cut.rows > 0)
            *strip++ =
                (Strip){light_and_level, left | bottom << 16, right | (uint32_t)rect[3] << 16, 0};
        left = right;
    }
    return strip;
}

static size_t *next_for(const Builder *builder, uint32_t kind, VolumeShape shape)
{
    return &builder->strips->next.items[(size_t)kind * VOLUME_SHAPES + shape];
}

/* Cuts the lights, and leaves in `next` how many strips each draw call has. */
static size_t count_strips(const Builder *builder)
{
    Strips *strips = builder->strips;
    memset(strips->next.items, 0, strips->next.count * sizeof(size_t));
    size_t total = 0;
    for (uint32_t record = 0; record < builder->lights->visible; record++) {
        Cut cut = strips->cuts.items[record] = cut_light(builder, record);
        size_t count = (size_t)cut.columns * cut.rows;
        *next_for(builder, builder->lights->packed.items[record].kind, cut.shape) += count;
        total += count;
        if (cut.level != WHOLE_STRIP && cut.level >= strips->levels)
            strips->levels = cut.level + 1;
    }
    return total;
}

/* Many huge lights get coarser tiles, so that memory follows pixels + lights. */
static size_t strip_budget(const View *view, const Lights *lights)
{
    return (size_t)view->size[0] * view->size[1] / 24 + 2 * lights->visible;
}

static bool append_runs(Builder *builder, const gobo_hooks *hooks, Range *runs)
{
    Strips *strips = builder->strips;
    const Lights *lights = builder->lights;
    size_t budget = strip_budget(builder->view, lights);
    size_t total = count_strips(builder);
    while (total > budget && builder->level < HI_Z_LEVELS - 1) {
        builder->level++;
        total = count_strips(builder);
    }
    size_t first = strips->strips.count;
    if (!ARRAY_RESERVE(hooks, &strips->strips, first + (total > budget ? total : budget)))
        return false;
    strips->strips.count += total;

    runs->first = strips->runs.count;
    for (size_t i = 0; i < strips->next.count; i++) {
        StripRun run = {(uint32_t)strips->kind_order.items[i / VOLUME_SHAPES].index,
                        (VolumeShape)(i % VOLUME_SHAPES), first, 0};
        size_t *next = next_for(builder, run.kind, run.shape);
        run.count = *next;
        *next = first;
        first += run.count;
        if (run.count && !ARRAY_PUSH(hooks, &strips->runs, run))
            return false;
    }
    runs->count = strips->runs.count - runs->first;

    for (uint32_t record = 0; record < lights->visible; record++) {
        const VisibleLight *light = &lights->packed.items[record];
        Cut cut = strips->cuts.items[record];
        size_t *next = next_for(builder, light->kind, cut.shape);
        StripTiles tiles = strip_tiles(builder, cut.level);
        *next = write_strips(strips->strips.items + *next, record, light->rect, cut, tiles) -
                strips->strips.items;
    }
    return true;
}

/* Kinds that share a program go together. */
static bool order_kinds(Strips *strips, const gobo_hooks *hooks, const Lights *lights)
{
    if (!ARRAY_RESIZE(hooks, &strips->kind_order, lights->kinds.all.count) ||
        !ARRAY_RESIZE(hooks, &strips->next, lights->kinds.all.count * VOLUME_SHAPES))
        return false;
    for (size_t i = 0; i < lights->kinds.all.count; i++) {
        const LightKind *kind = &lights->kinds.all.items[i];
        strips->kind_order.items[i] =
            (SortItem){kind->traits | (uint64_t) !!kind->profile << 63, i};
    }
    return gobo__sort(hooks, &strips->kind_order);
}

bool gobo__build_strips(Strips *strips, const Setup *setup, const Lights *lights,
                        const StripShape shapes[HI_Z_LEVELS])
{
    const gobo_hooks *hooks = setup->hooks;
    const gobo_frame *frame = setup->frame;
    strips->strips.count = strips->runs.count = strips->lighting_strips = strips->at_full_scale = 0;
    strips->lighting = strips->wireframes = (Range){0};
    strips->levels = 0;
    if (lights->visible == 0)
        return true;
    size_t most = draws_volumes(setup) ? strip_budget(&setup->steady, lights) : 0;
    if (!order_kinds(strips, hooks, lights) || !ARRAY_RESERVE(hooks, &strips->strips, most) ||
        !ARRAY_RESERVE(hooks, &strips->cuts, most_records(lights)))
        return false;

    bool tiles = frame->light_geometry == GOBO_GEOMETRY_TILES;
    Builder builder = {strips, lights, &setup->view, tiles ? FOR_TILES : FOR_MESHES, 0, shapes};
    if (draws_volumes(setup) && !append_runs(&builder, hooks, &strips->lighting))
        return false;
    strips->lighting_strips = strips->strips.count;
    strips->at_full_scale =
        (size_t)min_of((float)strips->lighting_strips / glm_pow2(shaded_share(frame)), (float)most);
    strips->tile_level = builder.level;
    builder.purpose = FOR_WIREFRAMES;
    return frame->debug_view != GOBO_VIEW_VOLUMES ||
           append_runs(&builder, hooks, &strips->wireframes);
}

void gobo__free_strips(const gobo_hooks *hooks, Strips *strips)
{
    ARRAY_FREE(hooks, &strips->strips);
    ARRAY_FREE(hooks, &strips->runs);
    ARRAY_FREE(hooks, &strips->kind_order);
    ARRAY_FREE(hooks, &strips->cuts);
    ARRAY_FREE(hooks, &strips->next);
}
