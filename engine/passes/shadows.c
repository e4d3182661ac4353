/* Shadow mapping: does the work that frame/shadows/work.h lists. */
#include "passes/passes.h"

gobo_result gobo__create_shadow_texture(Device *device, Surface *surface, int width, int height,
                                        const char *label)
{
    const Gl *gl = &device->gl;
    gobo_result result = gobo__resize_surface(device, surface, FLOAT_DEPTH, width, height, label);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
    return result;
}

static gobo_result allocate_atlas(Pipeline *pipeline)
{
    const ShadowAtlas *atlas = &pipeline->caches.shadows.atlas;
    if (pipeline->shadow_atlas.bytes || pipeline->plan.shadows.shadows == 0)
        return GOBO_OK;
    return gobo__create_shadow_texture(pipeline->device, &pipeline->shadow_atlas, atlas->width,
                                       atlas->height, "shadow atlas");
}

static gobo_result allocate_shadows(Pipeline *pipeline)
{
    gobo_result result = allocate_atlas(pipeline);
    if (!result)
        result = gobo__allocate_shadow_tints(pipeline);
    return result ? result : gobo__place_shadow_copies(pipeline);
}

/* Both sides of a face cast, so that a single wall or leaf stops light from either. */
static Raster atlas_raster(Pipeline *pipeline)
{
    const Surface *atlas = &pipeline->shadow_atlas;
    Raster raster =
        gobo__raster_over(pipeline, (Attachments){.depth = atlas}, atlas->width, atlas->height);
    raster.depth = DEPTH_WRITE;
    raster.offset_slope = 1;
    raster.offset_steps = 4;
    return raster;
}

static void draw_casters(Pipeline *pipeline, const Raster *raster, const MapDraw *map)
{
    const Plan *plan = &pipeline->plan;
    GLuint has_matrix = 0;
    for (size_t i = 0; i < map->batches.count; i++) {
        Batch batch = plan->draws.batches.items[map->batches.first + i];
        if (!gobo__use_shader(pipeline, SHADER_SHADOW, gobo__caster_features(batch.object)))
            continue;
        if (has_matrix != pipeline->programs.current.name)
            gobo__set_vectors(pipeline, UNIFORM_SHADOW_MATRIX, map->matrix, 4);
        has_matrix = pipeline->programs.current.name;
        gobo__draw_batch(pipeline, raster, batch);
    }
    for (size_t i = 0; i < map->customs.count; i++) {
        const CustomCaster *custom = &plan->shadows.work.customs.items[map->customs.first + i];
        Raster bounded = with_scissor(*raster, custom->scissor);
        gobo__call_for_shadow(pipeline, &bounded,
                              &pipeline->setup.frame->custom_draws[custom->index], map);
    }
}

static void draw_maps(Pipeline *pipeline, const MapDraws *maps, bool clears)
{
    if (maps->count == 0)
        return;
    Raster atlas = atlas_raster(pipeline);
    for (const MapDraw *map = maps->items; map < maps->items + maps->count; map++) {
        Raster raster = with_scissor(atlas, map->scissor);
        raster.viewport = map->viewport;
        if (clears)
            gobo__clear_depth(pipeline->device, &raster, 1);
        draw_casters(pipeline, &raster, map);
    }
}

static bool has_maps(const Pipeline *pipeline)
{
    return pipeline->plan.shadows.work.maps > 0;
}

static void draw_shadows(Pipeline *pipeline)
{
    const ShadowWork *work = &pipeline->plan.shadows.work;
    gobo__copy_shadow_texels(pipeline, &work->restores, 0);
    draw_maps(pipeline, &work->still, true);
    gobo__draw_shadow_tints(pipeline);
    gobo__copy_shadow_texels(pipeline, &work->saves, work->restores.count);
    draw_maps(pipeline, &work->moving, false);
    pipeline->stats.shadow_draw_calls = pipeline->stats.draw_calls; /* it is the first pass */
}

static void compile_shadows(Pipeline *pipeline, const Foresight *foresight)
{
    for (size_t i = 0; i < foresight->casters.count; i++) {
        Features caster = foresight->casters.items[i];
        if (!(caster & WITH(ALPHA_BLEND)))
            gobo__use_shader(pipeline, SHADER_SHADOW, caster);
        else if (foresight->traits & TRAIT_TINT)
            gobo__use_variant(pipeline, gobo__shadow_tint_variant(&pipeline->setup, caster, 0));
    }
    for (size_t i = 0; foresight->traits & TRAIT_TINT && i < foresight->layered.count; i++) {
        LayeredDraw draw = foresight->layered.items[i];
        Features caster = gobo__caster_features(&(Object){.features = draw.features});
        if (draw.layering & THICK_GLASS)
            gobo__use_variant(pipeline,
                              gobo__shadow_tint_variant(&pipeline->setup, caster, draw.layering));
    }
    if (foresight->traits & ANY_SHADOW)
        gobo__use_shader(pipeline, SHADER_DEPTH_COPY, 0);
}

const Pass gobo__shadow_pass = {
    .timer = GOBO_PASS_SHADOWS,
    .name = "shadows",
    .allocate = allocate_shadows,
    .has_work = has_maps,
    .draw = draw_shadows,
    .compile = compile_shadows,
};
