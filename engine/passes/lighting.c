/* Deferred shading: adds every light into the HDR target, as volumes or through the light grid. */
#include "layouts/frame.h"
#include "passes/passes.h"
#include "passes/strip_shapes.h"

/* Meshes are clipped to their fitted strips, and pushed back by as much as a surface's phase can
 * move it. */
static void set_up_for_meshes(Pipeline *pipeline, bool enabled)
{
    Device *device = pipeline->device;
    if (pipeline->setup.frame->light_geometry != GOBO_GEOMETRY_MESHES)
        return;
    gobo__borrow(device, EXTRA_OFFSET);
    if (enabled)
        gobo__offset_depth(pipeline, 0, pipeline->setup.view.reversed ? -DEPTH_CYCLE : DEPTH_CYCLE);
    else
        device->gl.Disable(GL_POLYGON_OFFSET_FILL);
    for (GLenum i = 0; i < 4 && !device->can.es; i++)
        gobo__set_enabled(&device->gl, GL_CLIP_DISTANCE0 + i, enabled);
}

/* A line whose middle is outside the viewport would be dropped whole. 0 undoes this. */
static void set_up_for_lines(Pipeline *pipeline, int width)
{
    const Gl *gl = &pipeline->device->gl;
    const int *size = pipeline->setup.view.size;
    gobo__borrow(pipeline->device, EXTRA_LINES);
    gl->LineWidth(width ? (float)width : 1);
    gl->Viewport(0, 0, size[0] + width, size[1] + width);
}

static void bind_targets(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    bool tests_depth = pipeline->setup.frame->light_geometry == GOBO_GEOMETRY_MESHES;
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
}

static void draw_run(Pipeline *pipeline, const StripRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    bool overdraw = pipeline->setup.frame->debug_view == GOBO_VIEW_OVERDRAW;
    Features features =
        deferred_light_features(&pipeline->setup, overdraw ? 0 : kind->traits, run->shape);
    if (!gobo__use_shader(pipeline, overdraw ? SHADER_FLAT_VOLUME : SHADER_LIGHT, features))
        return;
    gobo__set_vectors(pipeline, UNIFORM_COLOR, (const float[]){1, 1, 1, 0}, 1);
    gobo__bind_light_kind(pipeline, kind);
    gobo__set_raster(pipeline, run->shape == VOLUME_QUAD ? DEPTH_OFF : DEPTH_HIDDEN, BLEND_ADD);
    set_up_for_meshes(pipeline, run->shape != VOLUME_QUAD);
    int lamp_width = gobo__strip_line_width(&pipeline->setup, plan->strips.tile_level);
    int width = kind->traits & TRAIT_DIRECTIONAL ? 0 : lamp_width;
    if (lamp_width)
        set_up_for_lines(pipeline, width);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const float[4]){(float)width}, 1);
    gobo__draw_volumes(pipeline, run, width ? GL_LINES : GL_TRIANGLES);
}

static void draw_runs(Pipeline *pipeline, gobo_pass pass, const StripRun *runs, size_t count)
{
    if (count == 0)
        return;
    gobo__begin_pass(pipeline->device, pass);
    for (size_t i = 0; i < count; i++)
        draw_run(pipeline, &runs[i]);
    gobo__end_pass(pipeline->device, &pipeline->timers, pass);
}

static void draw_volumes(Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    const StripRun *runs = plan->strips.runs.items + plan->strips.lighting.first;
    size_t count = plan->strips.lighting.count, plain = 0;
    while (plain < count && !plan->lights.kinds.all.items[runs[plain].kind].profile)
        plain++;
    gobo__bind_surface(pipeline->device, UNIT_SOURCE, &pipeline->fitted_strips);
    draw_runs(pipeline, GOBO_PASS_LIGHTS, runs, plain);
    draw_runs(pipeline, GOBO_PASS_IES_LIGHTS, runs + plain, count - plain);
    set_up_for_meshes(pipeline, false);
    if (gobo__strip_line_width(&pipeline->setup, plan->strips.tile_level))
        set_up_for_lines(pipeline, 0);
}

static void draw_through_grid(Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    gobo__begin_pass(pipeline->device, GOBO_PASS_LIGHTS);
    if (gobo__use_shader(pipeline, SHADER_ALL_LIGHTS,
                         all_lights_features(&pipeline->setup, plan->grid.traits))) {
        gobo__bind_grid(pipeline);
        gobo__set_raster(pipeline, DEPTH_OFF, BLEND_ADD);
        gobo__draw_fullscreen(pipeline);
    }
    gobo__end_pass(pipeline->device, &pipeline->timers, GOBO_PASS_LIGHTS);
}

void gobo__draw_lights(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    bool any = defers_to_grid(&pipeline->setup) ? plan->uses_grid : plan->strips.lighting.count > 0;
    bool overdraw = pipeline->setup.frame->debug_view == GOBO_VIEW_OVERDRAW;
    if (any || overdraw)
        bind_targets(pipeline);
    if (overdraw)
        device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    if (!any)
        return;
    gobo__begin_counting(device, &pipeline->timers);
    (defers_to_grid(&pipeline->setup) ? draw_through_grid : draw_volumes)(pipeline);
    gobo__end_counting(device, &pipeline->timers);
}
