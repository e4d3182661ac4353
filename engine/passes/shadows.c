/* Shadow mapping: does the work that frame/shadows/work.h lists. */
#include "passes/passes.h"

static gobo_result allocate_atlas(Pipeline *pipeline)
{
    const ShadowPlan *shadows = &pipeline->plan.shadows;
    const Gl *gl = &pipeline->device->gl;
    if (pipeline->shadow_atlas.bytes || shadows->shadows == 0)
        return GOBO_OK;
    gobo_result result =
        gobo__resize_surface(pipeline->device, &pipeline->shadow_atlas, FLOAT_DEPTH,
                             pipeline->caches.shadows.atlas.width,
                             pipeline->caches.shadows.atlas.height, "shadow atlas");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
    return result;
}

static gobo_result allocate_shadows(Pipeline *pipeline)
{
    gobo_result result = allocate_atlas(pipeline);
    if (!result)
        result = gobo__allocate_shadow_tints(pipeline);
    return result ? result : gobo__upload_shadow_copies(pipeline);
}

/* Both sides of a face cast, so that a single wall or leaf stops light from either. */
static void aim_at_atlas(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    const Surface *atlas = &pipeline->shadow_atlas;
    gobo__aim_at(pipeline, (Attachments){.depth = atlas}, atlas->width, atlas->height);
    gobo__scissor(pipeline, (Rect){0}, 0);
    gl->Enable(GL_DEPTH_TEST);
    gl->DepthFunc(GL_LESS);
    gobo__offset_depth(pipeline, 1, 4);
}

static void set_viewport(const Gl *gl, Rect rect)
{
    gl->Viewport(rect.low[0], rect.low[1], rect_side(rect, 0), rect_side(rect, 1));
}

static void set_scissor(const Gl *gl, Rect rect)
{
    gl->Scissor(rect.low[0], rect.low[1], rect_side(rect, 0), rect_side(rect, 1));
}

static void draw_casters(Pipeline *pipeline, const MapDraw *map)
{
    const Gl *gl = &pipeline->device->gl;
    const Plan *plan = &pipeline->plan;
    GLuint has_matrix = 0;
    for (size_t i = 0; i < map->batches.count; i++) {
        Batch batch = plan->draws.batches.items[map->batches.first + i];
        if (!gobo__use_shader(pipeline, SHADER_SHADOW, gobo__caster_features(batch.object)))
            continue;
        if (has_matrix != pipeline->programs.current.name)
            gobo__set_vectors(pipeline, UNIFORM_SHADOW_MATRIX, map->matrix, 4);
        has_matrix = pipeline->programs.current.name;
        gobo__draw_batch(pipeline, batch);
    }
    for (size_t i = 0; i < map->customs.count; i++) {
        const CustomCaster *custom = &plan->shadows.work.customs.items[map->customs.first + i];
        set_viewport(gl, map->viewport);
        set_scissor(gl, custom->scissor);
        gobo__call_for_shadow(pipeline, &pipeline->setup.frame->custom_draws[custom->index], map);
        aim_at_atlas(pipeline);
    }
}

static void draw_maps(Pipeline *pipeline, const MapDraws *maps, bool clears)
{
    const Gl *gl = &pipeline->device->gl;
    if (maps->count == 0)
        return;
    aim_at_atlas(pipeline);
    for (const MapDraw *map = maps->items; map < maps->items + maps->count; map++) {
        set_viewport(gl, map->viewport);
        set_scissor(gl, map->scissor);
        if (clears)
            gl->ClearBufferfv(GL_DEPTH, 0, &(float){1});
        draw_casters(pipeline, map);
    }
    gl->Disable(GL_SCISSOR_TEST);
    gl->Disable(GL_POLYGON_OFFSET_FILL);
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
            gobo__use_variant(pipeline, gobo__shadow_tint_variant(&pipeline->setup, caster));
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
