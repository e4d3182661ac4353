/* Hi-Z light culling: reduces depth to a min/max pyramid, and shrinks each light's strips against
 * it, all on the GPU. */
#include "passes/passes.h"

/* Tiles of `level` that cover whole tiles of `coarsest`, so each level is half of the last. */
static int tiles_over(int pixels, int level, int coarsest)
{
    return (((pixels - 1) >> (TILE_SHIFT + coarsest)) + 1) << (coarsest - level);
}

static gobo_result allocate_light_culling(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Surface *screen = &pipeline->targets.albedo;
    int width = screen->bytes ? tiles_over(screen->width, 1, HI_Z_LEVELS - 1) : 0;
    int height = screen->bytes ? tiles_over(screen->height, 1, HI_Z_LEVELS - 1) : 0;
    TableLayout fitted = {"fitted strips", TWO_WORDS, 1, STRIPS_IN_ROW};
    gobo_result result =
        gobo__resize_surface(device, &pipeline->hi_z, TWO_WORDS, 3 * width, 2 * height, "Hi-Z");
    if (!result)
        result = gobo__resize_surface(device, &pipeline->hi_z_level, TWO_WORDS, width, height,
                                      "Hi-Z level");
    return result ? result
                  : gobo__reserve_table_ahead(device, &pipeline->fitted_strips, &fitted,
                                              pipeline->plan.strips.lighting_strips,
                                              pipeline->plan.strips.at_full_scale);
}

/* A level is drawn aside and copied to its level_corner(), since a texture may not be read while it
 * is drawn to. */
static void store_level(Pipeline *pipeline, const Raster *drawn, int level)
{
    const Surface *pyramid = &pipeline->hi_z;
    gobo__bind_framebuffer(pipeline->device, drawn->framebuffer->name);
    gobo__bind_texture(pipeline->device, UNIT_UPLOAD, GL_TEXTURE_2D, pyramid->name, 0);
    pipeline->device->gl.CopyTexSubImage2D(GL_TEXTURE_2D, 0, pyramid->width / 3 * 2,
                                           pyramid->height - (pyramid->height >> (level - 1)), 0, 0,
                                           rect_side(drawn->viewport, 0),
                                           rect_side(drawn->viewport, 1));
}

static void reduce_depth(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const int *size = pipeline->setup.view.size;
    int levels = pipeline->plan.strips.levels;
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->hi_z);
    for (int level = 0; level < levels; level++) {
        if (!gobo__use_shader(pipeline, SHADER_HI_Z, WITH_IF(FROM_LEVEL, level > 0)))
            return;
        int width = tiles_over(size[0], level, levels - 1);
        int height = tiles_over(size[1], level, levels - 1);
        Raster raster = gobo__raster_over(
            pipeline, (Attachments){.colors = {level ? &pipeline->hi_z_level : &pipeline->hi_z}},
            width, height);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const float[4]){(float)level}, 1);
        gobo__draw_afresh(pipeline, &raster);
        if (level > 0)
            store_level(pipeline, &raster, level);
    }
}

static bool has_strips(const Pipeline *pipeline)
{
    return pipeline->plan.strips.lighting_strips > 0 &&
           !shades_itself_wholly(&pipeline->plan.draws.materials);
}

static void cull_lights(Pipeline *pipeline)
{
    size_t count = pipeline->plan.strips.lighting_strips;
    reduce_depth(pipeline);
    if (gobo__use_shader(pipeline, SHADER_FIT_STRIPS, 0)) {
        Raster raster =
            gobo__raster_over(pipeline, (Attachments){.colors = {&pipeline->fitted_strips}},
                              STRIPS_IN_ROW, (int)((count + STRIPS_IN_ROW - 1) / STRIPS_IN_ROW));
        gobo__bind_strips(pipeline, (Range){0, count});
        gobo__draw_afresh(pipeline, &raster);
    }
}

static void compile_light_culling(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (!draws_volumes(&pipeline->setup))
        return;
    gobo__use_shader(pipeline, SHADER_HI_Z, 0);
    gobo__use_shader(pipeline, SHADER_HI_Z, WITH(FROM_LEVEL));
    gobo__use_shader(pipeline, SHADER_FIT_STRIPS, 0);
}

const Pass gobo__light_culling_pass = {
    .timer = GOBO_PASS_LIGHT_CULLING,
    .name = "light_culling",
    .allocate = allocate_light_culling,
    .has_work = has_strips,
    .draw = cull_lights,
    .compile = compile_light_culling,
};
