/* D-buffer decals. The host blends its decals into targets of their own, since the G-buffer's
 * packed words cannot be blended. They are then merged into it, and only then does it get its
 * ambient and baked light. */
#include "passes/passes.h"

static void blend_decals(Pipeline *pipeline)
{
    gobo__copy_depth(pipeline);
    Raster raster = gobo__stage_raster(pipeline, GOBO_STAGE_DECALS);
    for (int i = 0; i < 3; i++)
        gobo__clear_color(pipeline->device, &raster, i, (const float[4]){0});
    gobo__clear_color(pipeline->device, &raster, 3, (const float[4]){1}); /* nothing is occluded */
    gobo__call_stage(pipeline, GOBO_STAGE_DECALS);
}

static void merge(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    if (!gobo__use_shader(pipeline, SHADER_MERGE_DECALS, pipeline->setup.shading))
        return;
    Raster raster =
        gobo__view_raster(pipeline, (Attachments){.colors = {&targets->albedo, &targets->normals}},
                          DEPTH_OFF, BLEND_OFF);
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->bare_albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->bare_normals);
    gobo__sample_surface(device, SAMPLER_DECAL_ALBEDO, &targets->decal_albedo);
    gobo__sample_surface(device, SAMPLER_DECAL_NORMALS, &targets->decal_normals);
    gobo__sample_surface(device, SAMPLER_DECAL_GLOSS, &targets->decal_gloss);
    gobo__draw_afresh(pipeline, &raster);
}

static unsigned decal_targets(const Pipeline *pipeline)
{
    return has_decals(pipeline) ? NEEDS_DECALS | NEEDS_DEPTH_COPY : 0;
}

static void draw_decals(Pipeline *pipeline)
{
    blend_decals(pipeline);
    merge(pipeline);
}

static void compile_decals(Pipeline *pipeline, const Foresight *foresight)
{
    if (foresight->decals)
        gobo__use_shader(pipeline, SHADER_MERGE_DECALS, pipeline->setup.shading);
}

const Pass gobo__decal_pass = {
    .timer = GOBO_PASS_DECALS,
    .name = "decals",
    .targets = decal_targets,
    .has_work = has_decals,
    .draw = draw_decals,
    .compile = compile_decals,
};
