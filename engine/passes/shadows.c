/* Shadow mapping: draws the planned maps into the atlas. */
#include "passes/passes.h"

static gobo_result allocate_shadows(Pipeline *pipeline)
{
    const ShadowPlan *shadows = &pipeline->plan.shadows;
    const Gl *gl = &pipeline->device->gl;
    if (shadows->shadows == 0 || pipeline->shadow_atlas.bytes)
        return GOBO_OK;
    gobo_result result = gobo__resize_surface(pipeline->device, &pipeline->shadow_atlas,
                                              FLOAT_DEPTH, pipeline->caches.shadows.width,
                                              pipeline->caches.shadows.height, "shadow atlas");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL);
    return result;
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

static void aim_at(Pipeline *pipeline, const ShadowMap *map)
{
    const Gl *gl = &pipeline->device->gl;
    const Rect *rect = &map->viewport;
    int width = rect->high[0] - rect->low[0];
    int height = rect->high[1] - rect->low[1];
    gl->Viewport(rect->low[0], rect->low[1], width, height);
    gl->Scissor(rect->low[0], rect->low[1], width, height);
}

static void draw_map(Pipeline *pipeline, const ShadowMap *map)
{
    const Plan *plan = &pipeline->plan;
    aim_at(pipeline, map);
    pipeline->device->gl.ClearBufferfv(GL_DEPTH, 0, &(float){1});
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
    for (size_t i = 0; i < map->custom.count; i++) {
        size_t index = plan->shadows.custom.items[map->custom.first + i];
        gobo__call_for_shadow(pipeline, &pipeline->setup.frame->custom_draws[index], map);
        aim_at_atlas(pipeline);
        aim_at(pipeline, map);
    }
}

static bool has_maps(const Pipeline *pipeline)
{
    return pipeline->plan.shadows.maps.count > 0;
}

static void draw_shadows(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const ShadowPlan *shadows = &pipeline->plan.shadows;
    aim_at_atlas(pipeline);
    for (size_t i = 0; i < shadows->maps.count; i++)
        draw_map(pipeline, &shadows->maps.items[i]);
    device->gl.Disable(GL_SCISSOR_TEST);
    device->gl.Disable(GL_POLYGON_OFFSET_FILL);
    pipeline->stats.shadow_draw_calls = pipeline->stats.draw_calls; /* it is the first pass */
}

static void compile_shadows(Pipeline *pipeline, const Foresight *foresight)
{
    for (size_t i = 0; i < foresight->casters.count; i++)
        gobo__use_shader(pipeline, SHADER_SHADOW, foresight->casters.items[i]);
}

const Pass gobo__shadow_pass = {
    .timer = GOBO_PASS_SHADOWS,
    .name = "shadows",
    .allocate = allocate_shadows,
    .has_work = has_maps,
    .draw = draw_shadows,
    .compile = compile_shadows,
};
