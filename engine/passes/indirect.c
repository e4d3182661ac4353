/* Ambient, reflected and baked light on the G-buffer. indirect_light() in indirect.glsl is the one
 * formula for it. The geometry pass calls that itself, which saves a target and a pass over the
 * screen, unless something is still to change the surfaces. */
#include "passes/passes.h"

bool gobo__defers_indirect_light(const Pipeline *pipeline)
{
    return has_stage(&pipeline->plan.callbacks, GOBO_STAGE_DECALS);
}

static Variant indirect_variant(const Setup *setup)
{
    bool reflects = has_reflections(setup->frame);
    return (Variant){SHADER_INDIRECT,
                     setup->shading | WITH_IF(REFLECTIONS, reflects) |
                         WITH_IF(SKY_MAP, reflects && setup->around.sky),
                     0};
}

void gobo__add_indirect_light(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    if (!gobo__use_variant(pipeline, indirect_variant(&pipeline->setup)))
        return;
    gobo__draw_to(pipeline, (Attachments){.colors = {&targets->hdr}});
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_ADD);
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->normals);
    gobo__sample_surface(device, SAMPLER_SOURCE, &targets->indirect);
    gobo__set_texture(device, SAMPLER_REFLECTED,
                      gobo__reflected_texture(device, pipeline->setup.around.sky));
    gobo__sample_surface(device, SAMPLER_DECAL_OCCLUSION, &targets->decal_occlusion);
    gobo__draw_fullscreen(pipeline);
}

void gobo__compile_indirect_light(Pipeline *pipeline)
{
    gobo__use_variant(pipeline, indirect_variant(&pipeline->setup));
}
