#include "frame/draws/callbacks.h"

#include "base/hash.h"

static bool same_variant(BlockVariant a, BlockVariant b)
{
    return a.sh == b.sh && a.sky == b.sky && a.no_grid == b.no_grid && a.opaque == b.opaque &&
           a.material == b.material;
}

/* Gives the number of a uniform block for `variant`, which it shares with the last callback if they
 * are alike. The caller has reserved room in `variants`. */
static uint32_t block_for(Callbacks *callbacks, BlockVariant variant)
{
    size_t count = callbacks->variants.count;
    if (same_variant(variant, (BlockVariant){0}))
        return 0;
    if (count == 0 || !same_variant(variant, callbacks->variants.items[count - 1]))
        callbacks->variants.items[callbacks->variants.count++] = variant;
    return (uint32_t)callbacks->variants.count;
}

static bool runs_stage(const Setup *setup, gobo_stage stage)
{
    gobo_debug_view view = setup->frame->debug_view;
    if (stage != GOBO_STAGE_DECALS)
        return stage == GOBO_STAGE_GBUFFER ||
               (stage == GOBO_STAGE_HDR ? shows_light(view) : !shows_gbuffer(view));
    if (setup->path == GOBO_PATH_FORWARD && shows_light(view))
        gobo__report_state(&setup->renderer->device.reporter, GOBO_LOG_WARNING,
                           GOBO_ERROR_UNSUPPORTED,
                           "GOBO_STAGE_DECALS is skipped: the forward path has no G-buffer");
    return setup->path == GOBO_PATH_DEFERRED;
}

static void add_callback(Callbacks *callbacks, const Setup *setup, const gobo_custom_draw *custom)
{
    gobo_stage stage = custom->stage;
    bool lit = may_read_grid(custom);
    if (!gobo__is_in_view(&setup->view, gobo__custom_bounds(custom)) || !runs_stage(setup, stage))
        return;
    Layering layering;
    BlockVariant variant = {custom->sh, stage != GOBO_STAGE_GBUFFER && !lit,
                            stage == GOBO_STAGE_OPAQUE,
                            find_resource(setup->renderer, RESOURCE_SKY, custom->sky.id),
                            gobo__custom_material(setup, custom, &layering)};
    callbacks->stages[stage].items[callbacks->stages[stage].count++] =
        (Callback){custom, block_for(callbacks, variant)};
    callbacks->lit |= lit;
    uint64_t hash = hash_bytes(stage, &custom->draw, sizeof custom->draw);
    callbacks->key |= (uint64_t)1 << (hash & 63) | (uint64_t)1 << (hash >> 6 & 63);
}

static bool sort_transparent(Callbacks *callbacks, const Setup *setup)
{
    SortList *order = &callbacks->by_distance;
    order->count = callbacks->stages[GOBO_STAGE_TRANSPARENT].count;
    for (size_t i = 0; i < order->count; i++) {
        Box bounds = gobo__custom_bounds(callbacks->stages[GOBO_STAGE_TRANSPARENT].items[i].custom);
        bool everywhere = glms_vec3_max(box_half_size(bounds)) >= MAX_LENGTH / 2;
        order->items[i] =
            (SortItem){everywhere ? UINT32_MAX : ~gobo__distance_key(bounds, &setup->view), i};
    }
    return gobo__sort(setup->hooks, order);
}

static bool start_over(Callbacks *callbacks, const gobo_hooks *hooks, size_t count)
{
    callbacks->variants.count = 0;
    callbacks->shadow_block = 0;
    callbacks->lit = false;
    callbacks->key = 0;
    for (int stage = 0; stage < STAGES; stage++) {
        callbacks->stages[stage].count = 0;
        if (!ARRAY_RESERVE(hooks, &callbacks->stages[stage], count))
            return false;
    }
    return ARRAY_RESERVE(hooks, &callbacks->variants, 2 * count) &&
           ARRAY_RESERVE(hooks, &callbacks->by_distance, 2 * count);
}

bool gobo__plan_callbacks(Callbacks *callbacks, const Setup *setup, const World *world)
{
    const gobo_frame *frame = setup->frame;
    if (!start_over(callbacks, setup->hooks, frame->custom_draw_count))
        return false;
    for (size_t i = 0; i < world->customs.count; i++) {
        const gobo_custom_draw *custom = &frame->custom_draws[world->customs.items[i]];
        if ((casts_tint(custom) || (custom->stage == GOBO_STAGE_OPAQUE && custom->cast_shadow)) &&
            !callbacks->shadow_block)
            callbacks->shadow_block = block_for(callbacks, (BlockVariant){.no_grid = true});
        bool is_after_light = custom->stage == GOBO_STAGE_HDR && setup->inner.kind;
        if (takes_layers(frame->layers, custom->layers) && !is_after_light)
            add_callback(callbacks, setup, custom);
    }
    return sort_transparent(callbacks, setup);
}

void gobo__free_callbacks(const gobo_hooks *hooks, Callbacks *callbacks)
{
    for (int stage = 0; stage < STAGES; stage++)
        ARRAY_FREE(hooks, &callbacks->stages[stage]);
    ARRAY_FREE(hooks, &callbacks->variants);
    ARRAY_FREE(hooks, &callbacks->by_distance);
}
