#include "base/hash.h"
#include "frame/plan.h"

Box gobo__custom_bounds(const gobo_custom_draw *custom)
{
    Box world = box_around(glms_vec3_zero(), glms_vec3_broadcast(MAX_LENGTH));
    return (Box){box_nearest_point(world, vec3_of(custom->bounds_min)),
                 box_nearest_point(world, vec3_of(custom->bounds_max))};
}

static const Sky *sky_of(const Plan *plan, const gobo_custom_draw *custom)
{
    return find_resource(plan->renderer, RESOURCE_SKY, custom->sky.id);
}

static const char *custom_fault(const gobo_custom_draw *custom)
{
    if (!custom->draw)
        return "its callback is NULL";
    if ((unsigned)custom->stage >= STAGES)
        return "its stage is not a gobo_stage";
    for (int k = 0; k < 3; k++)
        if (!(custom->bounds_min[k] <= custom->bounds_max[k]))
            return "its bounds are NaN or inside out";
    return custom->sh && !is_usable_sh(custom->sh) ? "its sh is not finite, or is beyond 1e15"
                                                   : NULL;
}

static bool same_variant(BlockVariant a, BlockVariant b)
{
    return a.sh == b.sh && a.sky == b.sky && a.no_grid == b.no_grid && a.opaque == b.opaque;
}

/* Neighbours that are alike share one. There is room. */
static uint32_t block_for(Callbacks *callbacks, BlockVariant variant)
{
    size_t count = callbacks->variants.count;
    if (same_variant(variant, (BlockVariant){0}))
        return 0;
    if (count == 0 || !same_variant(variant, callbacks->variants.items[count - 1]))
        callbacks->variants.items[callbacks->variants.count++] = variant;
    return (uint32_t)callbacks->variants.count;
}

static bool runs_stage(Plan *plan, gobo_stage stage)
{
    gobo_debug_view view = plan->frame->debug_view;
    if (stage != GOBO_STAGE_DECALS)
        return stage == GOBO_STAGE_GBUFFER ||
               (stage == GOBO_STAGE_HDR ? shows_light(view) : !shows_gbuffer(view));
    if (plan->path == GOBO_PATH_FORWARD && shows_light(view))
        gobo__report_state(&plan->renderer->device.reporter, GOBO_LOG_WARNING,
                           GOBO_ERROR_UNSUPPORTED,
                           "GOBO_STAGE_DECALS is skipped: the forward path has no G-buffer");
    return plan->path == GOBO_PATH_DEFERRED;
}

static void add_callback(Plan *plan, const gobo_custom_draw *custom)
{
    Callbacks *callbacks = &plan->callbacks;
    gobo_stage stage = custom->stage;
    bool lit = may_read_grid(custom);
    if (!gobo__is_in_view(&plan->view, gobo__custom_bounds(custom)) || !runs_stage(plan, stage))
        return;
    BlockVariant variant = {custom->sh, stage != GOBO_STAGE_GBUFFER && !lit,
                            stage == GOBO_STAGE_OPAQUE, sky_of(plan, custom)};
    callbacks->stages[stage].items[callbacks->stages[stage].count++] =
        (Callback){custom, block_for(callbacks, variant)};
    callbacks->lit |= lit;
    uint64_t hash = hash_bytes(stage, &custom->draw, sizeof custom->draw);
    callbacks->key |= (uint64_t)1 << (hash & 63) | (uint64_t)1 << (hash >> 6 & 63);
}

static bool sort_transparent(Plan *plan)
{
    Callbacks *callbacks = &plan->callbacks;
    SortList *order = &callbacks->by_distance;
    order->count = callbacks->stages[GOBO_STAGE_TRANSPARENT].count;
    for (size_t i = 0; i < order->count; i++) {
        Box bounds = gobo__custom_bounds(callbacks->stages[GOBO_STAGE_TRANSPARENT].items[i].custom);
        bool everywhere = glms_vec3_max(box_half_size(bounds)) >= MAX_LENGTH / 2;
        order->items[i] =
            (SortItem){everywhere ? UINT32_MAX : ~gobo__distance_key(bounds, &plan->view), i};
    }
    return gobo__sort(plan->hooks, order);
}

static bool start_over(Callbacks *callbacks, const gobo_hooks *hooks, size_t count)
{
    callbacks->usable.count = callbacks->variants.count = callbacks->skipped = 0;
    callbacks->shadow_block = 0;
    callbacks->lit = false;
    callbacks->key = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        callbacks->stages[stage].count = 0;
        if (!ARRAY_RESERVE(hooks, &callbacks->stages[stage], count))
            return false;
    }
    return ARRAY_RESERVE(hooks, &callbacks->usable, count) &&
           ARRAY_RESERVE(hooks, &callbacks->variants, 2 * count) &&
           ARRAY_RESERVE(hooks, &callbacks->by_distance, 2 * count);
}

bool gobo__gather_callbacks(Plan *plan)
{
    Callbacks *callbacks = &plan->callbacks;
    const gobo_frame *frame = plan->frame;
    if (!start_over(callbacks, plan->hooks, frame->custom_draw_count))
        return false;
    for (size_t i = 0; i < frame->custom_draw_count; i++) {
        const gobo_custom_draw *custom = &frame->custom_draws[i];
        bool stale = custom->sky.id && !sky_of(plan, custom);
        const char *fault =
            stale ? "its sky is destroyed, or another renderer's" : custom_fault(custom);
        if (fault) {
            gobo__report_skipped(&plan->renderer->device.reporter,
                                 stale ? GOBO_ERROR_HANDLE : GOBO_ERROR_ARGUMENT, "custom draw", i,
                                 fault);
            callbacks->skipped++;
            continue;
        }
        callbacks->usable.items[callbacks->usable.count++] = (uint32_t)i;
        if (custom->stage == GOBO_STAGE_OPAQUE && custom->cast_shadow && !callbacks->shadow_block)
            callbacks->shadow_block = block_for(callbacks, (BlockVariant){.no_grid = true});
        if (takes_layers(frame->layers, custom->layers))
            add_callback(plan, custom);
    }
    return sort_transparent(plan);
}

void gobo__free_callbacks(const gobo_hooks *hooks, Callbacks *callbacks)
{
    ARRAY_FREE(hooks, &callbacks->usable);
    for (int stage = 0; stage < STAGES; stage++)
        ARRAY_FREE(hooks, &callbacks->stages[stage]);
    ARRAY_FREE(hooks, &callbacks->variants);
    ARRAY_FREE(hooks, &callbacks->by_distance);
}
