/* Fogs the opaque surfaces, once all their light is in. What is drawn later fogs itself. */
#include "passes/passes.h"

static bool has_fog(const Pipeline *pipeline)
{
    return pipeline->setup.air.fog.density > 0;
}

static void draw_fog(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    if (!gobo__use_shader(pipeline, SHADER_FOG, 0))
        return;
    Raster raster = hdr_raster(pipeline, BLEND_DIM);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__draw_fullscreen(pipeline, &raster);
}

static void compile_fog(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (has_fog(pipeline))
        gobo__use_shader(pipeline, SHADER_FOG, 0);
}

const Pass gobo__fog_pass = {
    .timer = GOBO_PASS_FOG,
    .name = "fog",
    .has_work = has_fog,
    .draw = draw_fog,
    .compile = compile_fog,
};
