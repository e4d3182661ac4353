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

static bool shows_overdraw(const Setup *setup)
{
    return setup->frame->debug_view == GOBO_VIEW_OVERDRAW;
}

static Variant volume_variant(const Setup *setup, uint32_t traits, VolumeShape shape)
{
    Features features = setup->shading | WITH(FITTED) | WITH_IF(VOLUME_MESH, shape != VOLUME_QUAD);
    return shows_overdraw(setup) ? (Variant){SHADER_FLAT_VOLUME, features, 0}
                                 : (Variant){SHADER_LIGHT, features, traits};
}

static Variant grid_variant(const Setup *setup, uint32_t traits)
{
    bool counts = shows_overdraw(setup);
    return (Variant){SHADER_ALL_LIGHTS,
                     setup->shading | WITH(LIGHT_GRID) | WITH_IF(FLAT_COLOR, counts),
                     counts ? 0 : traits};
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
    gobo__draw_to(pipeline, (Attachments){{&targets->hdr}, .depth = tests_depth ? depth : NULL});
    if (tests_depth && !copies)
        device->gl.TextureBarrier();
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->normals);
    gobo__sample_surface(device, SAMPLER_DEPTH, &targets->depth);
}

static void draw_run(Pipeline *pipeline, const StripRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    if (!gobo__use_variant(pipeline, volume_variant(&pipeline->setup, kind->traits, run->shape)))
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

/* The runs of lights with an IES profile, which come last, or those of the others. */
static Range runs_of(const Plan *plan, bool profiles)
{
    Range all = plan->strips.lighting;
    size_t plain = 0;
    while (plain < all.count &&
           !plan->lights.kinds.all.items[plan->strips.runs.items[all.first + plain].kind].profile)
        plain++;
    return profiles ? (Range){all.first + plain, all.count - plain} : (Range){all.first, plain};
}

static void draw_runs(Pipeline *pipeline, Range runs)
{
    const Strips *strips = &pipeline->plan.strips;
    gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, &pipeline->fitted_strips);
    for (size_t i = 0; i < runs.count; i++)
        draw_run(pipeline, &strips->runs.items[runs.first + i]);
    set_up_for_meshes(pipeline, false);
    if (gobo__strip_line_width(&pipeline->setup, strips->tile_level))
        set_up_for_lines(pipeline, 0);
}

static void draw_through_grid(Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    if (!plan->uses_grid ||
        !gobo__use_variant(pipeline, grid_variant(&pipeline->setup, plan->grid.traits)))
        return;
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_ADD);
    gobo__draw_fullscreen(pipeline);
}

static bool has_plain_lights(const Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    return shows_overdraw(&pipeline->setup) ||
           (defers_to_grid(&pipeline->setup) ? plan->uses_grid : runs_of(plan, false).count > 0);
}

static bool has_ies_lights(const Pipeline *pipeline)
{
    return runs_of(&pipeline->plan, true).count > 0;
}

/* One count of fragments spans both passes. */
static void start_lighting(Pipeline *pipeline)
{
    bind_targets(pipeline);
    if (shows_overdraw(&pipeline->setup))
        pipeline->device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    gobo__begin_counting(pipeline->device, &pipeline->timers);
}

static void draw_plain_lights(Pipeline *pipeline)
{
    start_lighting(pipeline);
    if (defers_to_grid(&pipeline->setup))
        draw_through_grid(pipeline);
    else
        draw_runs(pipeline, runs_of(&pipeline->plan, false));
    if (!has_ies_lights(pipeline))
        gobo__end_counting(pipeline->device, &pipeline->timers);
}

static void draw_ies_lights(Pipeline *pipeline)
{
    if (!has_plain_lights(pipeline))
        start_lighting(pipeline);
    draw_runs(pipeline, runs_of(&pipeline->plan, true));
    gobo__end_counting(pipeline->device, &pipeline->timers);
}

static unsigned light_targets(const Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    bool meshes = draws_volumes(setup) && setup->frame->light_geometry == GOBO_GEOMETRY_MESHES;
    return meshes && !pipeline->device->can.read_while_attached ? NEEDS_DEPTH_COPY : 0;
}

static void compile_lights(Pipeline *pipeline, const Foresight *foresight)
{
    const Setup *setup = &pipeline->setup;
    if (defers_to_grid(setup) && foresight->traits)
        gobo__use_variant(pipeline, grid_variant(setup, foresight->traits));
    for (size_t i = 0; draws_volumes(setup) && i < foresight->lights.count; i++) {
        uint32_t traits = (uint32_t)foresight->lights.items[i];
        gobo__use_variant(pipeline, volume_variant(setup, traits, VOLUME_QUAD));
        if (setup->frame->light_geometry == GOBO_GEOMETRY_MESHES && !(traits & TRAIT_DIRECTIONAL))
            gobo__use_variant(pipeline, volume_variant(setup, traits, VOLUME_SPHERE));
    }
}

const Pass gobo__light_pass = {
    .timer = GOBO_PASS_LIGHTS,
    .name = "lights",
    .targets = light_targets,
    .has_work = has_plain_lights,
    .draw = draw_plain_lights,
    .compile = compile_lights,
};

const Pass gobo__ies_light_pass = {
    .timer = GOBO_PASS_IES_LIGHTS,
    .name = "ies_lights",
    .has_work = has_ies_lights,
    .draw = draw_ies_lights,
};
