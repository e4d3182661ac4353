/* Adds every deferred light into the HDR target. */
#include "layouts/frame.h"
#include "passes/passes.h"

/* Meshes are clipped to their fitted cells, and pushed back by as much as a surface's phase can
 * move it. */
static void set_up_for_meshes(Pipeline *pipeline, bool enabled)
{
    Device *device = pipeline->device;
    gobo__set_enabled(&device->gl, GL_POLYGON_OFFSET_FILL, enabled);
    if (enabled)
        device->gl.PolygonOffset(0, pipeline->plan.view.reversed ? -DEPTH_CYCLE : DEPTH_CYCLE);
    for (GLenum i = 0; i < 4 && !device->can.es; i++)
        gobo__set_enabled(&device->gl, GL_CLIP_DISTANCE0 + i, enabled);
}

static void bind_targets(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    bool tests_depth = pipeline->plan.frame->light_geometry == GOBO_GEOMETRY_MESHES;
    bool copies = tests_depth && !device->can.read_while_attached;
    const Surface *depth = copies ? &targets->depth_copy : &targets->depth;
    if (copies)
        gobo__copy_depth(pipeline);
    gobo__draw_to(pipeline, FRAMEBUFFER_LIGHTS,
                  (Attachments){{&targets->hdr}, .depth = tests_depth ? depth : NULL});
    if (tests_depth && !copies)
        device->gl.TextureBarrier();
    gobo__bind_surface(device, UNIT_ALBEDO, &targets->albedo);
    gobo__bind_surface(device, UNIT_NORMALS, &targets->normals);
    gobo__bind_surface(device, UNIT_DEPTH, &targets->depth);
    gobo__bind_surface(device, UNIT_SOURCE, &pipeline->fitted_cells);
}

static void draw_run(Pipeline *pipeline, const CellRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    bool overdraw = plan->frame->debug_view == GOBO_VIEW_OVERDRAW;
    Features features = deferred_light_features(plan, overdraw ? 0 : kind->traits, run->shape);
    if (!gobo__use_shader(pipeline, overdraw ? SHADER_FLAT_VOLUME : SHADER_LIGHT, features))
        return;
    gobo__set_vectors(pipeline, UNIFORM_COLOR, (const float[]){1, 1, 1, 0}, 1);
    gobo__bind_light_kind(pipeline, kind);
    gobo__set_raster(pipeline, run->shape == VOLUME_QUAD ? DEPTH_OFF : DEPTH_HIDDEN, BLEND_ADD);
    set_up_for_meshes(pipeline, run->shape != VOLUME_QUAD);
    gobo__draw_volumes(pipeline, run, GL_TRIANGLES);
}

static void draw_runs(Pipeline *pipeline, gobo_pass pass, const CellRun *runs, size_t count)
{
    if (count == 0)
        return;
    gobo__begin_pass(pipeline->device, pass);
    for (size_t i = 0; i < count; i++)
        draw_run(pipeline, &runs[i]);
    gobo__end_pass(pipeline->device, &pipeline->timers, pass);
}

void gobo__draw_lights(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    size_t count = plan->cells.lighting.count;
    bool overdraw = plan->frame->debug_view == GOBO_VIEW_OVERDRAW;
    if (count || overdraw)
        bind_targets(pipeline);
    if (overdraw)
        device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    if (count == 0)
        return;

    const CellRun *runs = plan->cells.runs.items + plan->cells.lighting.first;
    size_t plain = 0;
    while (plain < count && !plan->lights.kinds.all.items[runs[plain].kind].profile)
        plain++;
    gobo__begin_counting(device, &pipeline->timers);
    draw_runs(pipeline, GOBO_PASS_LIGHTS, runs, plain);
    draw_runs(pipeline, GOBO_PASS_IES_LIGHTS, runs + plain, count - plain);
    gobo__end_counting(device, &pipeline->timers);
    set_up_for_meshes(pipeline, false);
}
