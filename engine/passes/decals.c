/* D-buffer decals. The host blends its decals into targets of their own, since the G-buffer's
 * packed words cannot be blended. They are then merged into it, and only then does it get its
 * ambient and baked light. */
#include "passes/passes.h"

static void draw_decals(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    gobo__copy_depth(pipeline);
    gobo__set_up_stage(pipeline, GOBO_STAGE_DECALS);
    for (GLint i = 0; i < 3; i++)
        gl->ClearBufferfv(GL_COLOR, i, (const GLfloat[4]){0});
    gl->ClearBufferfv(GL_COLOR, 3, (const GLfloat[4]){1}); /* nothing is occluded */
    gobo__call_stage(pipeline, GOBO_STAGE_DECALS);
}

static void merge(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    if (!gobo__use_shader(pipeline, SHADER_MERGE_DECALS, pipeline->setup.shading))
        return;
    gobo__draw_afresh(pipeline, FRAMEBUFFER_MERGED,
                      (Attachments){.colors = {&targets->albedo, &targets->normals}});
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    gobo__bind_surface(device, UNIT_ALBEDO, &targets->bare_albedo);
    gobo__bind_surface(device, UNIT_NORMALS, &targets->bare_normals);
    gobo__bind_surface(device, UNIT_DECAL_ALBEDO, &targets->decal_albedo);
    gobo__bind_surface(device, UNIT_DECAL_NORMALS, &targets->decal_normals);
    gobo__bind_surface(device, UNIT_DECAL_GLOSS, &targets->decal_gloss);
    gobo__draw_fullscreen(pipeline);
}

static void add_indirect_light(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    if (!gobo__use_shader(pipeline, SHADER_INDIRECT, indirect_features(&pipeline->setup)))
        return;
    gobo__draw_to(pipeline, FRAMEBUFFER_HDR, (Attachments){.colors = {&targets->hdr}});
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_ADD);
    gobo__bind_surface(device, UNIT_ALBEDO, &targets->albedo);
    gobo__bind_surface(device, UNIT_NORMALS, &targets->normals);
    gobo__bind_surface(device, UNIT_SOURCE, &targets->indirect);
    gobo__bind_reflected(pipeline, pipeline->setup.around.sky);
    gobo__bind_surface(device, UNIT_DECAL_OCCLUSION, &targets->decal_occlusion);
    gobo__draw_fullscreen(pipeline);
}

void gobo__draw_decals(Pipeline *pipeline)
{
    if (!has_stage(&pipeline->plan.callbacks, GOBO_STAGE_DECALS))
        return;
    gobo__begin_pass(pipeline->device, GOBO_PASS_DECALS);
    draw_decals(pipeline);
    merge(pipeline);
    add_indirect_light(pipeline);
    gobo__end_pass(pipeline->device, &pipeline->timers, GOBO_PASS_DECALS);
}
