#include "passes/passes.h"

void gobo__draw_gbuffer(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    const Targets *targets = &pipeline->targets;
    if (plan->path != GOBO_PATH_DEFERRED)
        return;
    gobo__begin_pass(device, GOBO_PASS_GBUFFER);
    Attachments attachments = {{&targets->hdr, &targets->albedo, &targets->normals},
                               .depth = &targets->depth};
    gobo__draw_to(pipeline, FRAMEBUFFER_GBUFFER, attachments);
    gobo__clear_scene(pipeline);
    device->gl.ClearBufferfv(GL_COLOR, 1, (const GLfloat[4]){0});
    device->gl.ClearBufferuiv(GL_COLOR, 2, (const GLuint[4]){0}); /* no layers: nothing to light */

    const Objects *objects = &plan->objects;
    for (size_t i = 0; i < objects->batch_order.count; i++) {
        Batch batch = objects->batches.items[objects->batch_order.items[i].index];
        if (!gobo__use_shader(pipeline, SHADER_GBUFFER, plan->shading | batch.object->features))
            continue;
        gobo__set_object_culling(pipeline, batch.object);
        gobo__set_ambient(pipeline, batch.object);
        gobo__draw_in_view(pipeline, batch);
    }
    gobo__draw_custom(pipeline, FRAMEBUFFER_GBUFFER, attachments);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_GBUFFER);
}
