/* Bloom: the picture is filtered down a pyramid and blended back up, and the output pass mixes that
 * in. The pyramid's size follows only the picture's proportions, so the glow is the same at any
 * resolution. Every filter keeps the sum of light, and nothing is thresholded. */
#include "passes/passes.h"

enum { SHORTER_SIDE = 256, LONGEST_SIDE = 2048 }; /* of level 0, which only holds the result */

/* Each level is exactly half of the one before. */
static int level_side(const Pipeline *pipeline, int level, int axis)
{
    const gobo_target *target = &pipeline->setup.frame->target;
    const int step = 1 << (BLOOM_LEVELS - 1);
    float longer = (float)(axis ? target->height : target->width) /
                   (float)least_of(target->width, target->height);
    int steps = (int)roundf(min_of(longer * SHORTER_SIDE, LONGEST_SIDE) / (float)step);
    return steps * step >> level;
}

static bool has_bloom(const Pipeline *pipeline)
{
    return blooms(pipeline->setup.frame);
}

static unsigned bloom_targets(const Pipeline *pipeline)
{
    return has_bloom(pipeline) ? NEEDS_BLOOM : 0;
}

/* As large as any view has needed, for as long as the lease lasts. */
static gobo_result fit(Pipeline *pipeline, Surface *surface, int width, int height)
{
    bool held = pipeline->targets.held.groups & NEEDS_BLOOM;
    if (!has_bloom(pipeline))
        width = height = 0;
    return gobo__resize_filtered(pipeline, surface, pipeline->targets.color_format,
                                 held ? greatest_of(width, surface->width) : 0,
                                 held ? greatest_of(height, surface->height) : 0, "bloom");
}

static gobo_result allocate_bloom(Pipeline *pipeline)
{
    Bloom *bloom = &pipeline->bloom;
    gobo_result result =
        fit(pipeline, &bloom->rows, level_side(pipeline, 1, 0), pipeline->setup.steady.size[1]);
    for (int level = 0; level < BLOOM_LEVELS && !result; level++)
        result = fit(pipeline, &bloom->levels[level], level_side(pipeline, level, 0),
                     level_side(pipeline, level, 1));
    return result;
}

static Raster level_raster(Pipeline *pipeline, int level)
{
    return gobo__raster_over(pipeline, (Attachments){.colors = {&pipeline->bloom.levels[level]}},
                             level_side(pipeline, level, 0), level_side(pipeline, level, 1));
}

/* Into level 1: across, and then down. */
static void gather(Pipeline *pipeline)
{
    const Picture *picture = &pipeline->picture;
    const Surface *sources[] = {picture->surface, &pipeline->bloom.rows};
    Raster rasters[] = {gobo__raster_over(pipeline, (Attachments){.colors = {sources[1]}},
                                          level_side(pipeline, 1, 0), picture->size[1]),
                        level_raster(pipeline, 1)};
    for (int axis = 0; axis < 2; axis++) {
        float size = (float)picture->size[axis];
        const Vec4 settings = {(float)axis, size, size / (float)level_side(pipeline, 1, axis),
                               axis ? 1 : gobo__half_float_scale(pipeline) / picture->light_scale};
        gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, sources[axis]);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, (const Vec4){axis == 0 && picture->has_energy},
                          1);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
        gobo__draw_afresh(pipeline, &rasters[axis]);
    }
}

/* Level `to` keeps 1 - `share` of what it held. */
static void blur(Pipeline *pipeline, int from, int to, float share)
{
    Raster raster = level_raster(pipeline, to);
    const Vec4 settings = {(float)level_side(pipeline, from, 0),
                           (float)level_side(pipeline, from, 1), from < to ? 2 : 0.5f, share};
    gobo__sample_smoothly(pipeline->device, SAMPLER_SOURCE, &pipeline->bloom.levels[from]);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    raster.blending = share < 1 ? BLEND_OVER : BLEND_OFF;
    if (share == 1)
        gobo__invalidate(pipeline->device, raster.framebuffer, true, false);
    gobo__draw_fullscreen(pipeline, &raster);
}

static void draw_bloom(Pipeline *pipeline)
{
    const float scatter = 0.7f; /* the share of a level's light that comes from all wider ones */
    if (!gobo__use_shader(pipeline, SHADER_BLOOM_GATHER, 0))
        return;
    gather(pipeline);
    if (!gobo__use_shader(pipeline, SHADER_BLOOM_BLUR, 0))
        return;
    for (int level = 2; level < BLOOM_LEVELS; level++)
        blur(pipeline, level - 1, level, 1);
    for (int level = BLOOM_LEVELS - 1; level-- > 0;)
        blur(pipeline, level + 1, level, level ? scatter : 1);
}

void gobo__describe_bloom(Pipeline *pipeline, OutputBlock *block)
{
    const Picture *picture = &pipeline->picture;
    const Surface *glow = &pipeline->bloom.levels[0];
    float share = pipeline->setup.frame->bloom;
    for (int axis = 0; axis < 2; axis++) {
        float used = (float)level_side(pipeline, 0, axis);
        float whole = (float)(axis ? glow->height : glow->width);
        block->bloom_per_texel[axis] = used / (whole * (float)picture->size[axis]);
        block->bloom_last[axis] = (used - 0.5f) / whole;
    }
    block->bloom_kept = 1 - share;
    block->bloom_factor = share * picture->light_scale / gobo__half_float_scale(pipeline);
    gobo__sample_smoothly(pipeline->device, SAMPLER_BLOOM, glow);
}

static void compile_bloom(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (!has_bloom(pipeline))
        return;
    gobo__use_shader(pipeline, SHADER_BLOOM_GATHER, 0);
    gobo__use_shader(pipeline, SHADER_BLOOM_BLUR, 0);
}

const Pass gobo__bloom_pass = {
    .timer = GOBO_PASS_BLOOM,
    .name = "bloom",
    .targets = bloom_targets,
    .allocate = allocate_bloom,
    .has_work = has_bloom,
    .draw = draw_bloom,
    .compile = compile_bloom,
};
