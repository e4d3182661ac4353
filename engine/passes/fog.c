/* Fogs the opaque surfaces, once all their light is in. What is drawn later fogs itself. */
#include "passes/passes.h"

void gobo__draw_fog(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    if (pipeline->setup.fog.density == 0 || !gobo__use_shader(pipeline, SHADER_FOG, 0))
        return;
    gobo__begin_pass(device, GOBO_PASS_FOG);
    gobo__draw_to(pipeline, FRAMEBUFFER_HDR, (Attachments){.colors = {&pipeline->targets.hdr}});
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_DIM);
    gobo__bind_surface(device, UNIT_DEPTH, &pipeline->targets.depth);
    gobo__draw_fullscreen(pipeline);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_FOG);
}
