/* Reduces depth to a min/max pyramid, and shrinks each light's cells against it, all on the GPU. */
#include "passes/passes.h"

static const TexelFormat TWO_WORDS = {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8};

static int tiles_over(int pixels, int level)
{
    return ((pixels - 1) >> (TILE_SHIFT + level)) + 1;
}

gobo_result gobo__allocate_light_culling(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Surface *depth = &pipeline->targets.depth;
    /* Whole tiles of the coarsest level, so that every level is exactly half of the last. */
    int coarsest = BOUNDS_LEVELS - 1;
    bool wanted = pipeline->targets.albedo.bytes;
    int width = wanted ? tiles_over(depth->width, coarsest) << coarsest : 0;
    int height = wanted ? tiles_over(depth->height, coarsest) << coarsest : 0;
    gobo_result result = gobo__resize_surface(device, &pipeline->depth_bounds, TWO_WORDS, width,
                                              height, BOUNDS_LEVELS, "depth bounds");
    TableLayout layout = {"fitted cells", TWO_WORDS, 1, CELLS_IN_ROW};
    return result ? result
                  : gobo__reserve_table(device, &pipeline->fitted_cells, &layout,
                                        pipeline->plan.cells.lighting_cells);
}

static void show_levels(Pipeline *pipeline, int first, int last)
{
    gobo__bind_surface(pipeline->device, UNIT_SOURCE, &pipeline->depth_bounds);
    pipeline->device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, first);
    pipeline->device->gl.TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, last);
}

static void reduce_depth(Pipeline *pipeline)
{
    const int *size = pipeline->plan.view.size;
    int levels = pipeline->plan.cells.levels;
    gobo__bind_surface(pipeline->device, UNIT_DEPTH, &pipeline->targets.depth);
    for (int level = 0; level < levels; level++) {
        if (!gobo__use_shader(pipeline, SHADER_DEPTH_BOUNDS, WITH_IF(FROM_LEVEL, level > 0)))
            return;
        /* Hiding the level that is drawn keeps this from being a feedback loop. */
        if (level > 0)
            show_levels(pipeline, level - 1, level - 1);
        int above = levels - 1 - level;
        gobo__bind_framebuffer(pipeline->device, &pipeline->framebuffers[FRAMEBUFFER_BOUNDS],
                               (Attachments){{&pipeline->depth_bounds}, .level = level},
                               tiles_over(size[0], levels - 1) << above,
                               tiles_over(size[1], levels - 1) << above);
        gobo__draw_fullscreen(pipeline);
    }
    if (levels > 1)
        show_levels(pipeline, 0, BOUNDS_LEVELS - 1);
}

void gobo__cull_lights(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    size_t count = pipeline->plan.cells.lighting_cells;
    if (count == 0)
        return;
    gobo__begin_pass(device, GOBO_PASS_LIGHT_CULLING);
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    reduce_depth(pipeline);
    if (gobo__use_shader(pipeline, SHADER_FIT_CELLS, 0)) {
        gobo__bind_framebuffer(device, &pipeline->framebuffers[FRAMEBUFFER_FITTED],
                               (Attachments){.colors = {&pipeline->fitted_cells}}, CELLS_IN_ROW,
                               (int)((count + CELLS_IN_ROW - 1) / CELLS_IN_ROW));
        gobo__bind_surface(device, UNIT_SOURCE, &pipeline->depth_bounds);
        device->gl.Uniform1i(pipeline->programs.current.uniforms[UNIFORM_FIRST_CELL], (GLint)count);
        gobo__draw_fullscreen(pipeline);
    }
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_LIGHT_CULLING);
}
