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
    visibility->receivers.count = visibility->exposed.count = 0;
    if (!ARRAY_RESERVE(in->setup->hooks, &visibility->receivers, most) ||
        !ARRAY_RESERVE(in->setup->hooks, &visibility->exposed, most))
        return false;
    const SortList *lists[] = {&in->draws->deferred, &in->draws->opaque, &in->draws->blended};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++) {
            const Object *object = &in->world->objects.items[lists[list]->items[i].index];
            add_receiver(visibility, object->bounds, shows_hidden_light(object));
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

/* With `eye`, the air between it and each box counts too. */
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

/* `blur` is how many pixels its light may spread past its volume. */
static bool is_behind_walls(const Coverage *coverage, const LightRecord *record,
                            const VisibleLight *light, int blur)
{
    const View *view = coverage->view;
    DepthRange depths = light_depths(view, record);
    float nearest = gobo__utmost_nearness(view, depths.nearest);
    Rect rect = {{light->rect[0] - blur, light->rect[1] - blur},
                 {light->rect[2] + blur, light->rect[3] + blur}};
    Rect tiles = tiles_under(rect_overlap(rect, (Rect){{0, 0}, {view->size[0], view->size[1]}}),
                             COVERAGE_SHIFT);
    for (int row = tiles.low[1]; row < tiles.high[1]; row++)
        for (int column = tiles.low[0]; column < tiles.high[0]; column++) {
            float closed = coverage->closed.items[(size_t)row * coverage->columns + column];
            if (closed > nearest)
                continue;
            TileRay ray =
                tile_ray(view, ((float)column + 0.5f) * COVERAGE_SIDE,
                         ((float)row + 0.5f) * COVERAGE_SIDE, (float)(COVERAGE_SIDE + 2 * blur));
            DepthRange inside = narrow_to_tile(&ray, record, depths);
            if (inside.nearest <= inside.farthest &&
                inside.farthest > (view->orthographic ? -INFINITY : 0) &&
                closed <= gobo__utmost_nearness(view, inside.nearest))
                return false;
        }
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

/* Walls past this hide no lamp. -INFINITY when there is none to hide. */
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

bool gobo__hide_lights(Visibility *visibility, const VisibilityInputs *in, Lights *lights)
{
    const Setup *setup = in->setup;
    gobo_debug_view shown = setup->frame->debug_view;
    visibility->unseen.count = 0;
    if (lights->shadowed.count == 0 || shown == GOBO_VIEW_VOLUMES || shown == GOBO_VIEW_OVERDRAW)
        return true;
    if (!list_receivers(visibility, in) ||
        !ARRAY_RESERVE(setup->hooks, &visibility->unseen, setup->frame->light_count))
        return false;
    float deepest = deepest_lamp(visibility, setup, lights);
    if (!gobo__draw_occluders(&visibility->coverage, &visibility->occluders, setup, in->world,
                              in->draws, deepest))
        return false;
    int beam_blur = 4 * (setup->view.size[1] / 150 + 1); /* of the coarsest beams' pixels */
    for (size_t i = 0; i < lights->shadowed.count; i++) {
        uint32_t record = lights->shadowed.items[i];
        const gobo_light *light = light_of(setup, lights, record);
        if (light->type == GOBO_LIGHT_DIRECTIONAL)
            continue;
        if (misses_overlay(visibility, setup, light) ||
            (is_behind_walls(&visibility->coverage, &lights->records.items[record],
                             &lights->packed.items[record],
                             has_beam(setup->frame, light) ? beam_blur : 0) &&
             may_be_behind_walls(visibility, setup, light)))
            visibility->unseen.items[visibility->unseen.count++] = record;
    }
    gobo__drop_lights(lights, &visibility->unseen);
    return true;
}

void gobo__free_visibility(const gobo_hooks *hooks, Visibility *visibility)
{
    ARRAY_FREE(hooks, &visibility->receivers);
    ARRAY_FREE(hooks, &visibility->exposed);
    ARRAY_FREE(hooks, &visibility->unseen);
    ARRAY_FREE(hooks, &visibility->occluders);
    gobo__free_coverage(hooks, &visibility->coverage);
}
