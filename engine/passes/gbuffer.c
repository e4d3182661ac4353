/* The geometry pass of deferred shading. */
#include "passes/passes.h"

/* The DECALS feature marks a draw whose own sky or probe is reflected only after the decals. */
static Variant gbuffer_variant(const Setup *setup, Features object, Layering layering,
                               bool defers_indirect)
{
    Features features =
        setup->shading | (object & ~WITH(MIRROR)) | WITH_IF(DEFERS_INDIRECT, defers_indirect);
    /* This pass calls no function of a material's own shader, so one variant serves them all. */
    return with_layering((Variant){SHADER_GBUFFER, features, 0},
                         layering & (ANY_LAYER | OWN_SHADING));
}

static bool is_deferred(const Pipeline *pipeline)
{
    return pipeline->setup.path == GOBO_PATH_DEFERRED;
}

static unsigned gbuffer_targets(const Pipeline *pipeline)
{
    return is_deferred(pipeline) ? NEEDS_GBUFFER : 0;
}

static void draw_gbuffer(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    Raster raster = gobo__stage_raster(pipeline, GOBO_STAGE_GBUFFER);
    gobo__clear_scene(pipeline, &raster);
    gobo__clear_color(device, &raster, 1, (const float[4]){0});
    gobo__clear_words(device, &raster, 2); /* no layers: nothing to light */
    if (pipeline->stores_indirect)
        gobo__clear_words(device, &raster, 3);

    const Draws *draws = &plan->draws;
    for (size_t i = 0; i < draws->batch_order.count; i++) {
        Batch batch = draws->batches.items[draws->batch_order.items[i].index];
        bool is_own = (batch.object->draw->sh || batch.object->sky) &&
                      batch.object->features & WITH(SH_AMBIENT);
        Features features =
            batch.object->features | WITH_IF(DECALS, pipeline->defers_own_reflection && is_own);
        if (!gobo__use_variant(pipeline,
                               gbuffer_variant(&pipeline->setup, features, batch.object->layering,
                                               pipeline->defers_indirect)))
            continue;
        gobo__set_ambient(pipeline, batch.object);
        gobo__draw_in_view(pipeline, with_object_culling(raster, batch.object), batch);
    }
    gobo__call_stage(pipeline, GOBO_STAGE_GBUFFER);
}

/* `more` is added to the features of those draws that may have surroundings of their own. */
static void compile_geometry(Pipeline *pipeline, const Foresight *foresight, bool defers,
                             Features more)
{
    for (size_t i = 0; i < foresight->deferred_objects.count; i++) {
        Features features = foresight->deferred_objects.items[i];
        features |= features & WITH(SH_AMBIENT) ? more : 0;
        gobo__use_variant(pipeline, gbuffer_variant(&pipeline->setup, features, 0, defers));
    }
    for (size_t i = 0; i < foresight->layered.count; i++) {
        LayeredDraw draw = foresight->layered.items[i];
        draw.features |= draw.features & WITH(SH_AMBIENT) ? more : 0;
        if (draw.deferred && !draw.custom)
            gobo__use_variant(
                pipeline, gbuffer_variant(&pipeline->setup, draw.features, draw.layering, defers));
    }
}

static void compile_gbuffer(Pipeline *pipeline, const Foresight *foresight)
{
    const gobo_frame *frame = pipeline->setup.frame;
    bool must_defer = frame->bounce_light || foresight->finishes;
    bool may_defer = must_defer || foresight->decals || indirect_features(frame) ||
                     (foresight->glossy && foresight->own_ambient);
    for (int defers = must_defer; defers <= may_defer; defers++)
        compile_geometry(pipeline, foresight, defers, 0);
    if (foresight->decals && foresight->own_ambient && has_reflections(frame))
        compile_geometry(pipeline, foresight, true, WITH(DECALS));
}

const Pass gobo__gbuffer_pass = {
    .timer = GOBO_PASS_GBUFFER,
    .name = "gbuffer",
    .targets = gbuffer_targets,
    .has_work = is_deferred,
    .draw = draw_gbuffer,
    .compile = compile_gbuffer,
};
