/* The sky, behind all that was drawn. */
#include "passes/passes.h"

static bool shows_sky(const Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    return pipeline->setup.around.sky && !frame->hide_sky && !frame->target.overlay &&
           !shows_gbuffer(frame->debug_view);
}

static Variant sky_variant(const Sky *sky)
{
    return (Variant){SHADER_SKY, 0, sky_traits(sky)};
}

static void draw_sky(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Sky *sky = pipeline->setup.around.sky;
    if (!gobo__use_variant(pipeline, sky_variant(sky)))
        return;
    Raster raster = scene_raster(pipeline, DEPTH_VISIBLE, BLEND_OFF);
    gobo__sample_sky_source(device, sky);
    const float *turn = pipeline->setup.around.reflected[0];
    float cover = pipeline->setup.inner.kind ? 0.0f : 1.0f; /* probes tell it from surfaces */
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const Vec4){turn[0], turn[1], turn[2], cover},
                      1);
    gobo__draw_fullscreen(pipeline, &raster);
}

static void compile_sky(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (shows_sky(pipeline))
        gobo__use_variant(pipeline, sky_variant(pipeline->setup.around.sky));
}

const Pass gobo__sky_pass = {
    .timer = GOBO_PASS_SKY,
    .name = "sky",
    .has_work = shows_sky,
    .draw = draw_sky,
    .compile = compile_sky,
};
