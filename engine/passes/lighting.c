/* Deferred shading: adds every light into the HDR target, as volumes or through the light grid. */
#include "layouts/frame.h"
#include "passes/passes.h"
#include "passes/strip_shapes.h"

/* The lights' meshes are clipped to their fitted strips, and pushed back by as much as a surface's
 * depth phase can move it. */
static Raster for_meshes(Raster raster)
{
    raster.depth = DEPTH_HIDDEN;
    raster.offset_steps = raster.reversed_depth ? -DEPTH_CYCLE : DEPTH_CYCLE;
    raster.clip_distances = true;
    return raster;
}

/* The viewport grows, since a line whose middle is outside it would be dropped whole. */
static Raster for_lines(Raster raster, int width)
{
    raster.line_width = width;
    raster.viewport.high[0] += width;
    raster.viewport.high[1] += width;
    return raster;
}

static bool shows_overdraw(const Setup *setup)
{
    return setup->frame->debug_view == GOBO_VIEW_OVERDRAW;
}

static Variant volume_variant(const Setup *setup, uint32_t traits, VolumeShape shape,
                              Layering table)
{
    Features features = setup->shading | WITH(FITTED) | WITH_IF(VOLUME_MESH, shape != VOLUME_QUAD);
    return shows_overdraw(setup) ? (Variant){SHADER_FLAT_VOLUME, features, 0}
                                 : with_layering((Variant){SHADER_LIGHT, features, traits}, table);
}

static Variant grid_variant(const Setup *setup, uint32_t traits, Layering table)
{
    bool counts = shows_overdraw(setup);
    return with_layering((Variant){SHADER_ALL_LIGHTS,
                                   setup->shading | WITH(LIGHT_GRID) | WITH_IF(FLAT_COLOR, counts),
                                   counts ? 0 : traits},
                         table);
}

static bool tests_depth(const Setup *setup)
{
    return draws_volumes(setup) && setup->frame->light_geometry == GOBO_GEOMETRY_MESHES;
}

static bool tests_depth_copy(const Pipeline *pipeline)
{
    return tests_depth(&pipeline->setup) && !pipeline->device->can.read_while_attached;
}

/* The raster that lights are added with. This also puts the G-buffer in its samplers. */
static Raster light_raster(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    const Surface *depth = tests_depth_copy(pipeline) ? &targets->depth_copy : &targets->depth;
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->normals);
    gobo__sample_surface(device, SAMPLER_DEPTH, &targets->depth);
    return gobo__view_raster(
        pipeline,
        (Attachments){{&targets->hdr}, .depth = tests_depth(&pipeline->setup) ? depth : NULL},
        DEPTH_OFF, BLEND_ADD);
}

static void draw_run(Pipeline *pipeline, Raster raster, const StripRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    if (!gobo__use_variant(pipeline, volume_variant(&pipeline->setup, kind->traits, run->shape,
                                                    plan->draws.materials.layering)))
        return;
    gobo__set_vectors(pipeline, UNIFORM_COLOR, (const float[]){1, 1, 1, 0}, 1);
    gobo__bind_light_kind(pipeline, kind);
    int lamp_width = gobo__strip_line_width(&pipeline->setup, plan->strips.tile_level);
    int width = kind->traits & TRAIT_DIRECTIONAL ? 0 : lamp_width;
    raster = run->shape == VOLUME_QUAD ? for_lines(raster, width) : for_meshes(raster);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const float[4]){(float)width}, 1);
    gobo__draw_volumes(pipeline, raster, run, width ? GL_LINES : GL_TRIANGLES);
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
    Raster raster = light_raster(pipeline);
    gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, &pipeline->fitted_strips);
    for (size_t i = 0; i < runs.count; i++)
        draw_run(pipeline, raster, &strips->runs.items[runs.first + i]);
}

static void draw_through_grid(Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    if (!plan->uses_grid ||
        !gobo__use_variant(pipeline, grid_variant(&pipeline->setup, plan->grid.traits,
                                                  plan->draws.materials.layering)))
        return;
    Raster raster = light_raster(pipeline);
    gobo__draw_fullscreen(pipeline, &raster);
}

static bool has_plain_lights(const Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    if (shades_itself_wholly(&plan->draws.materials))
        return false;
    return shows_overdraw(&pipeline->setup) ||
           (defers_to_grid(&pipeline->setup) ? plan->uses_grid : runs_of(plan, false).count > 0);
}

static bool has_ies_lights(const Pipeline *pipeline)
{
    return !shades_itself_wholly(&pipeline->plan.draws.materials) &&
           runs_of(&pipeline->plan, true).count > 0;
}

/* One count of fragments spans both passes. */
static void start_lighting(Pipeline *pipeline)
{
    if (tests_depth_copy(pipeline))
        gobo__copy_depth(pipeline);
    Raster raster = light_raster(pipeline);
    if (tests_depth(&pipeline->setup) && !tests_depth_copy(pipeline))
        pipeline->device->gl.TextureBarrier();
    if (shows_overdraw(&pipeline->setup))
        gobo__clear_color(pipeline->device, &raster, 0, (const float[4]){0});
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
    return tests_depth_copy(pipeline) ? NEEDS_DEPTH_COPY : 0;
}

static void compile_lights_for(Pipeline *pipeline, const Foresight *foresight, Layering table)
{
    const Setup *setup = &pipeline->setup;
    if (defers_to_grid(setup) && foresight->traits)
        gobo__use_variant(pipeline, grid_variant(setup, foresight->traits, table));
    for (size_t i = 0; draws_volumes(setup) && i < foresight->lights.count; i++) {
        uint32_t traits = (uint32_t)foresight->lights.items[i];
        gobo__use_variant(pipeline, volume_variant(setup, traits, VOLUME_QUAD, table));
        if (setup->frame->light_geometry == GOBO_GEOMETRY_MESHES && !(traits & TRAIT_DIRECTIONAL))
            gobo__use_variant(pipeline, volume_variant(setup, traits, VOLUME_SPHERE, table));
    }
}

static void compile_lights(Pipeline *pipeline, const Foresight *foresight)
{
    compile_lights_for(pipeline, foresight, 0);
    if (foresight->table)
        compile_lights_for(pipeline, foresight, foresight->table);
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
