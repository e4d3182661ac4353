/* The geometry pass of deferred shading. */
#include "passes/passes.h"

void gobo__draw_gbuffer(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    if (pipeline->setup.path != GOBO_PATH_DEFERRED)
        return;
    gobo__begin_pass(device, GOBO_PASS_GBUFFER);
    gobo__set_up_stage(pipeline, GOBO_STAGE_GBUFFER);
    gobo__clear_scene(pipeline);
    device->gl.ClearBufferfv(GL_COLOR, 1, (const GLfloat[4]){0});
    device->gl.ClearBufferuiv(GL_COLOR, 2, (const GLuint[4]){0}); /* no layers: nothing to light */
    bool decals = has_stage(&pipeline->plan.callbacks, GOBO_STAGE_DECALS);
    if (decals)
        device->gl.ClearBufferuiv(GL_COLOR, 3, (const GLuint[4]){0});

    const Draws *draws = &plan->draws;
    for (size_t i = 0; i < draws->batch_order.count; i++) {
        Batch batch = draws->batches.items[draws->batch_order.items[i].index];
        if (!gobo__use_shader(pipeline, SHADER_GBUFFER,
                              gbuffer_features(&pipeline->setup, batch.object->features, decals)))
            continue;
        gobo__set_object_culling(pipeline, batch.object);
        gobo__set_ambient(pipeline, batch.object);
        gobo__draw_in_view(pipeline, batch);
    }
    gobo__call_stage(pipeline, GOBO_STAGE_GBUFFER);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_GBUFFER);
}
