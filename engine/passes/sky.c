#include "passes/passes.h"

void gobo__draw_sky(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Sky *sky = pipeline->plan.sky;
    if (!sky || pipeline->plan.frame->target.overlay || !gobo__use_shader(pipeline, SHADER_SKY, 0))
        return;
    gobo__begin_pass(device, GOBO_PASS_SKY);
    gobo__draw_to(pipeline, FRAMEBUFFER_FORWARD, scene_attachments(pipeline));
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_OFF);
    gobo__bind_texture(
        device, UNIT_SOURCE, GL_TEXTURE_2D, sky->owned.texture,
        gobo__sampler(device, GOBO_FILTER_LINEAR, GOBO_WRAP_REPEAT, GOBO_WRAP_CLAMP));
    gobo__draw_fullscreen(pipeline);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_SKY);
}
