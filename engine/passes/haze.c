/* Haze that absorbs, over the opaque surfaces and the sky. Blended surfaces apply it in their own
 * shaders. */
#include "passes/passes.h"

static bool haze_absorbs(const Pipeline *pipeline)
{
    return pipeline->setup.air.features & WITH(ABSORBS);
}

static bool use_haze_shader(Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    return gobo__use_shader(pipeline, SHADER_HAZE,
                            setup->air.features | WITH_IF(BOUNCE, setup->frame->bounce_light) |
                                WITH_IF(OVERLAY, setup->frame->target.overlay));
}

static void draw_haze(Pipeline *pipeline)
{
    if (!use_haze_shader(pipeline))
        return;
    Raster raster = hdr_raster(pipeline, BLEND_DIM);
    gobo__sample_surface(pipeline->device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__draw_fullscreen(pipeline, &raster);
}

static void compile_haze(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (haze_absorbs(pipeline))
        use_haze_shader(pipeline);
}

const Pass gobo__haze_pass = {
    .timer = GOBO_PASS_HAZE,
    .name = "haze",
    .has_work = haze_absorbs,
    .draw = draw_haze,
    .compile = compile_haze,
};
