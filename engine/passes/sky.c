/* The sky, behind all that was drawn. */
#include "passes/passes.h"

void gobo__draw_sky(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Sky *sky = pipeline->setup.around.sky;
    if (!shows_sky(&pipeline->setup) || !gobo__use_shader(pipeline, SHADER_SKY, sky_traits(sky)))
        return;
    gobo__begin_pass(device, GOBO_PASS_SKY);
    gobo__draw_to(pipeline, FRAMEBUFFER_FORWARD, scene_attachments(pipeline));
    gobo__set_raster(pipeline, DEPTH_VISIBLE, BLEND_OFF);
    gobo__bind_sky_source(device, sky);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, pipeline->setup.around.reflected[0], 1);
    gobo__draw_fullscreen(pipeline);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_SKY);
}
