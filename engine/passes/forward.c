/* Objects drawn forward: in one pass through the light grid, or in a base pass with their per-pixel
 * lights added on top. */
#include "passes/passes.h"

static void start_forward(Pipeline *pipeline)
{
    gobo__draw_to(pipeline, FRAMEBUFFER_FORWARD, scene_attachments(pipeline));
    if (pipeline->plan.uses_grid)
        gobo__bind_grid(pipeline);
}

static void draw_base(Pipeline *pipeline, const ForwardObject *forward)
{
    const Plan *plan = &pipeline->plan;
    const Object *object = forward->base.object;
    const LightKind *sun =
        forward->has_main ? &plan->lights.kinds.all.items[forward->main_kind] : NULL;
    Features traits = forward->lighting & WITH(LIGHT_GRID) ? plan->grid.traits
                      : sun                                ? sun->traits
                                                           : 0;
    Features features =
        forward_features(&pipeline->setup, object->features, forward->lighting | traits, true);
    if (!gobo__use_shader(pipeline, SHADER_FORWARD, features))
        return;
    if (sun)
        gobo__bind_light_kind(pipeline, sun);
    gobo__set_ambient(pipeline, object);
    gobo__set_vectors(pipeline, UNIFORM_SH_LIGHTS, forward->sh_lights,
                      COUNT_OF(forward->sh_lights));
    gobo__set_vectors(pipeline, UNIFORM_VERTEX_LIGHTS, forward->vertex_lights,
                      VERTEX_LIGHTS * ROWS_OF(VertexLight));
    gobo__set_vectors(pipeline, UNIFORM_COLOR, forward->tier_color, 1);
    gobo__draw_in_view(pipeline, forward->base);
}

static void draw_run(Pipeline *pipeline, const LightRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    Features features =
        forward_features(&pipeline->setup, run->batch.object->features, kind->traits, false);
    if (!gobo__use_shader(pipeline, SHADER_FORWARD, features))
        return;
    gobo__bind_light_kind(pipeline, kind);
    /* Light that falls on a vertex spreads over its triangles, beyond the light's reach. */
    if (!(features & WITH(PER_VERTEX)))
        gobo__scissor(pipeline, run->reach, 0);
    gobo__draw_in_view(pipeline, run->batch);
    pipeline->device->gl.Disable(GL_SCISSOR_TEST);
}

void gobo__draw_forward(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    const ForwardPlan *forward = &plan->forward;
    bool whole_frame = pipeline->setup.path == GOBO_PATH_FORWARD;
    if (!whole_frame && forward->opaque.count == 0)
        return;
    gobo__begin_pass(device, GOBO_PASS_FORWARD_BASE);
    if (whole_frame) {
        gobo__set_up_stage(pipeline, GOBO_STAGE_GBUFFER);
        gobo__clear_scene(pipeline);
        gobo__call_stage(pipeline, GOBO_STAGE_GBUFFER);
    }
    start_forward(pipeline);
    gobo__set_raster(pipeline, DEPTH_WRITE, BLEND_OFF);
    for (size_t i = 0; i < forward->opaque.count; i++) {
        const ForwardObject *object = &forward->objects.items[forward->opaque.items[i].index];
        gobo__set_object_culling(pipeline, object->base.object);
        draw_base(pipeline, object);
    }
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_FORWARD_BASE);

    if (forward->opaque_runs.count == 0)
        return;
    gobo__begin_pass(device, GOBO_PASS_FORWARD_LIGHTS);
    gobo__set_raster(pipeline, DEPTH_EQUAL, BLEND_ADD);
    for (size_t i = 0; i < forward->opaque_runs.count; i++) {
        const LightRun *run = &forward->runs.items[forward->opaque_runs.items[i].index];
        gobo__set_object_culling(pipeline, run->batch.object);
        draw_run(pipeline, run);
    }
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_FORWARD_LIGHTS);
}

static void draw_tint(Pipeline *pipeline, Batch glass)
{
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_TINT);
    if (gobo__use_shader(pipeline, SHADER_TINT,
                         tint_features(&pipeline->setup, glass.object->features)))
        gobo__draw_in_view(pipeline, glass);
}

static void draw_blended_faces(Pipeline *pipeline, const ForwardObject *forward, GLenum culled)
{
    gobo__set_culling(pipeline, culled, forward->base.object->mirrored);
    if (tints(forward->base.object))
        draw_tint(pipeline, forward->base);
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_OVER);
    draw_base(pipeline, forward);
    if (forward->runs.count == 0)
        return;
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_ADD);
    for (size_t i = 0; i < forward->runs.count; i++)
        draw_run(pipeline, &pipeline->plan.forward.runs.items[forward->runs.first + i]);
}

/* The inside of a convex object lies behind its outside. */
static void draw_blended(Pipeline *pipeline, const ForwardObject *forward)
{
    if (forward->callback) {
        gobo__call_in_view(pipeline, forward->callback);
        start_forward(pipeline);
        return;
    }
    bool double_sided = forward->base.object->material->desc.double_sided;
    bool together = forward->one_pass && !tints(forward->base.object);
    if (double_sided && !together)
        draw_blended_faces(pipeline, forward, GL_FRONT);
    draw_blended_faces(pipeline, forward, double_sided && together ? GL_NONE : GL_BACK);
}

void gobo__draw_transparent(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    if (forward->blended.count == 0)
        return;
    gobo__begin_pass(pipeline->device, GOBO_PASS_TRANSPARENT);
    if (has_stage(&pipeline->plan.callbacks, GOBO_STAGE_TRANSPARENT))
        gobo__copy_depth(pipeline);
    start_forward(pipeline);
    for (size_t i = 0; i < forward->blended.count; i++)
        draw_blended(pipeline, &forward->objects.items[forward->blended.first + i]);
    gobo__end_pass(pipeline->device, &pipeline->timers, GOBO_PASS_TRANSPARENT);
}
