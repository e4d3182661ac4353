#include "frame/visibility/hidden_lights.h"

#include "frame/lights/tile_rays.h"

enum { MOST_RECEIVERS = 256 }; /* an overlay with more is a whole scene */

/* Light on a hidden vertex spreads over its triangle, and a large depth offset pulls a surface
 * through a wall. */
static bool shows_hidden_light(const Object *object)
{
    return object->features & WITH(PER_VERTEX) || object->material->desc.depth_offset > 8;
}

static void add_receiver(Visibility *visibility, Box bounds, bool exposed)
{
    visibility->receivers.items[visibility->receivers.count++] = bounds;
    if (exposed)
        visibility->exposed.items[visibility->exposed.count++] = bounds;
}

static bool list_receivers(Visibility *visibility, const VisibilityInputs *in)
{
    size_t most = in->world->objects.count + in->world->customs.count;
    visibility->receivers.count = visibility->exposed.count = visibility->solid.count = 0;
    if (!ARRAY_RESERVE(in->setup->hooks, &visibility->receivers, most) ||
        !ARRAY_RESERVE(in->setup->hooks, &visibility->exposed, most) ||
        !ARRAY_RESERVE(in->setup->hooks, &visibility->solid, most))
        return false;
    const SortList *lists[] = {&in->draws->deferred, &in->draws->opaque, &in->draws->blended};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++) {
            uint32_t index = (uint32_t)lists[list]->items[i].index;
            const Object *object = &in->world->objects.items[index];
            add_receiver(visibility, object->bounds, shows_hidden_light(object));
            if (!(object->features & (WITH(ALPHA_MASK) | WITH(ALPHA_BLEND) | POSED)))
                visibility->solid.items[visibility->solid.count++] = index;
        }
    for (gobo_stage stage = GOBO_STAGE_GBUFFER; stage <= GOBO_STAGE_TRANSPARENT; stage++)
        for (size_t i = 0; i < in->callbacks->stages[stage].count; i++) {
            /* A host's shader may light its vertices, or test no depth. */
            const gobo_custom_draw *custom = in->callbacks->stages[stage].items[i].custom;
            if (stage != GOBO_STAGE_DECALS)
                add_receiver(visibility, gobo__custom_bounds(custom),
                             may_read_grid(custom) && in->host_reads_grid);
        }
    return true;
}

/* Whether a light reaches any of the boxes. With `eye`, the air between that and each box counts
 * too. */
static bool reaches_any(const gobo_light *light, const Box *boxes, size_t count, const vec3s *eye)
{
    if (count == 0)
        return false;
    LightReach reach = gobo__light_reach(light);
    Box bounds = gobo__reach_bounds(&reach);
    for (size_t i = 0; i < count; i++) {
        Box box = eye ? box_with(boxes[i], *eye) : boxes[i];
        if (boxes_overlap(box, bounds) && gobo__reach_touches(&reach, box))
            return true;
    }
    return false;
}

static bool misses_overlay(const Visibility *visibility, const Setup *setup,
                           const gobo_light *light)
{
    bool beam = has_beam(setup->frame, light);
    return setup->frame->target.overlay && visibility->receivers.count <= MOST_RECEIVERS &&
           !(beam && setup->view.orthographic) &&
           !reaches_any(light, visibility->receivers.items, visibility->receivers.count,
                        beam ? &setup->view.origin : NULL);
}

/* One lamp, on its way down the levels of the coverage. */
typedef struct LampSearch {
    const Coverage *coverage;
    const LightRecord *record;
    Rect tiles; /* the first level's tiles that the lamp may light */
    int blur;   /* pixels that its light may spread past its volume */
} LampSearch;

/* `depths` hold all of the lamp's volume in this tile, and `nearness` is that of depths.nearest. */
static bool shows_in_tile(const LampSearch *search, int level, int column, int row,
                          DepthRange depths, float nearness)
{
    const View *view = search->coverage->view;
    const CoverageLevel *tiles = &search->coverage->levels[level];
    float closed = tiles->closed[(size_t)row * tiles->columns + column];
    if (closed > nearness)
        return false;
    float side = (float)(COVERAGE_SIDE << level);
    TileRay ray = tile_ray(view, ((float)column + 0.5f) * side, ((float)row + 0.5f) * side,
                           side + 2 * (float)search->blur);
    depths = narrow_to_tile(&ray, search->record, depths);
    nearness = gobo__utmost_nearness(view, depths.nearest);
    if (depths.nearest > depths.farthest ||
        depths.farthest <= (view->orthographic ? -INFINITY : 0) || closed > nearness)
        return false;
    if (level == 0)
        return true;
    Rect parts = rect_overlap(tiles_under(search->tiles, level - 1),
                              (Rect){{2 * column, 2 * row}, {2 * column + 2, 2 * row + 2}});
    for (int y = parts.low[1]; y < parts.high[1]; y++)
        for (int x = parts.low[0]; x < parts.high[0]; x++)
            if (shows_in_tile(search, level - 1, x, y, depths, nearness))
                return true;
    return false;
}

static bool is_behind_walls(const Coverage *coverage, const LightRecord *record,
                            const VisibleLight *light, int blur)
{
    const View *view = coverage->view;
    Rect rect = {{light->rect[0], light->rect[1]}, {light->rect[2], light->rect[3]}};
    rect = rect_overlap(rect_widened(rect, blur), rect_of_size(view->size[0], view->size[1]));
    LampSearch search = {coverage, record, tiles_under(rect, COVERAGE_SHIFT), blur};
    /* The search starts from a level where the lamp is a few tiles across. */
    int level = 0, across = greatest_of(rect_side(search.tiles, 0), rect_side(search.tiles, 1));
    while (across >> level > 3 && level + 1 < coverage->level_count)
        level++;
    DepthRange depths = light_depths(view, record);
    float nearness = gobo__utmost_nearness(view, depths.nearest);
    Rect tiles = tiles_under(search.tiles, level);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        for (int column = tiles.low[0]; column < tiles.high[0]; column++)
            if (shows_in_tile(&search, level, column, row, depths, nearness))
                return false;
    return true;
}

static bool is_lamp_around_eye(const gobo_light *light, const View *view)
{
    return light->type == GOBO_LIGHT_POINT && !view->orthographic &&
           glms_vec3_distance(vec3_of(light->position), view->origin) < light->range;
}

static const gobo_light *light_of(const Setup *setup, const Lights *lights, uint32_t record)
{
    return &setup->frame->lights[lights->packed.items[record].index];
}

static bool may_be_behind_walls(const Visibility *visibility, const Setup *setup,
                                const gobo_light *light)
{
    return !is_lamp_around_eye(light, &setup->view) && !misses_overlay(visibility, setup, light) &&
           !reaches_any(light, visibility->exposed.items, visibility->exposed.count, NULL);
}

/* The farthest depth of any lamp that walls could hide, or -INFINITY when there is none. Walls past
 * it need not be drawn. */
static float deepest_lamp(const Visibility *visibility, const Setup *setup, const Lights *lights)
{
    float deepest = -INFINITY;
    for (size_t i = 0; i < lights->shadowed.count; i++) {
        uint32_t record = lights->shadowed.items[i];
        const gobo_light *light = light_of(setup, lights, record);
        float depth = light_depths(&setup->view, &lights->records.items[record]).farthest;
        if (light->type != GOBO_LIGHT_DIRECTIONAL && depth > deepest &&
            may_be_behind_walls(visibility, setup, light))
            deepest = depth;
    }
    return deepest;
}

static bool is_walled_off(const Visibility *visibility, uint32_t record)
{
    const Setup *setup = visibility->in.setup;
    const Lights *lights = visibility->lights;
    const gobo_light *light = light_of(setup, lights, record);
    int beam_blur = 4 * (setup->view.size[1] / 150 + 1); /* 4 texels of the coarsest beams */
    return visibility->draws_walls &&
           is_behind_walls(&visibility->coverage, &lights->records.items[record],
                           &lights->packed.items[record],
                           has_beam(setup->frame, light) ? beam_blur : 0) &&
           may_be_behind_walls(visibility, setup, light);
}

static void find_unseen(void *context, size_t task)
{
    (void)task;
    Visibility *visibility = context;
    const Setup *setup = visibility->in.setup;
    const Lights *lights = visibility->lights;
    float deepest = visibility->draws_walls ? deepest_lamp(visibility, setup, lights) : -INFINITY;
    visibility->draws_walls = deepest > -INFINITY;
    if (visibility->draws_walls)
        gobo__draw_occluders(&visibility->coverage, &visibility->occluders, visibility->in.world,
                             &visibility->solid, deepest);
    for (size_t i = 0; i < lights->shadowed.count; i++) {
        uint32_t record = lights->shadowed.items[i];
        const gobo_light *light = light_of(setup, lights, record);
        if (light->type != GOBO_LIGHT_DIRECTIONAL &&
            (misses_overlay(visibility, setup, light) || is_walled_off(visibility, record)))
            visibility->unseen.items[visibility->unseen.count++] = record;
    }
}

bool gobo__start_hiding_lights(Visibility *visibility, const VisibilityInputs *in, Lights *lights)
{
    const Setup *setup = in->setup;
    gobo_debug_view shown = setup->frame->debug_view;
    visibility->in = *in;
    visibility->lights = lights;
    visibility->unseen.count = 0;
    visibility->draws_walls = false;
    if (lights->shadowed.count == 0 || shown == GOBO_VIEW_VOLUMES || shown == GOBO_VIEW_OVERDRAW)
        return true;
    bool is_due = gobo__is_search_due(&visibility->patience[in->timeline->current],
                                      current_view(in->timeline), lights->shadowed.count);
    if (!is_due && !setup->frame->target.overlay)
        return true;
    if (!list_receivers(visibility, in) ||
        !ARRAY_RESERVE(setup->hooks, &visibility->unseen, setup->frame->light_count) ||
        !ARRAY_RESERVE(setup->hooks, &visibility->occluders,
                       in->world->objects.count + MOST_WAITING_PIECES) ||
        !gobo__clear_coverage(&visibility->coverage, setup->hooks, &setup->view, &setup->steady))
        return false;
    visibility->draws_walls = is_due;
    visibility->search =
        (Tasks){.name = "hidden lamps", .run = find_unseen, .context = visibility, .count = 1};
    gobo__start_tasks(&setup->renderer->workers, &visibility->search);
    return true;
}

void gobo__finish_hiding_lights(Visibility *visibility)
{
    const VisibilityInputs *in = &visibility->in;
    gobo__finish_tasks(&in->setup->renderer->workers, &visibility->search);
    if (visibility->draws_walls)
        gobo__note_search(&visibility->patience[in->timeline->current], current_view(in->timeline),
                          visibility->lights->shadowed.count, visibility->unseen.count,
                          visibility->coverage.work);
    gobo__drop_lights(visibility->lights, &visibility->unseen);
}

void gobo__free_visibility(const gobo_hooks *hooks, Visibility *visibility)
{
    ARRAY_FREE(hooks, &visibility->receivers);
    ARRAY_FREE(hooks, &visibility->exposed);
    ARRAY_FREE(hooks, &visibility->solid);
    ARRAY_FREE(hooks, &visibility->unseen);
    ARRAY_FREE(hooks, &visibility->occluders);
    gobo__free_coverage(hooks, &visibility->coverage);
}
