/* Translucent shadow maps: glass is multiplied into a second atlas, of half the size.
 *
 * A floor must not take the colour of glass that is under it, so glass that an opaque caster hides
 * is left out. But the penumbra of a window's bars must not turn white, so it is left out only
 * where there is other glass in front. That takes three steps. */
#include "passes/passes.h"

typedef enum Step { ALL_GLASS, WIPE_UNDER_FRONT, FRONT_GLASS, STEPS } Step;

gobo_result gobo__allocate_shadow_tints(Pipeline *pipeline)
{
    const ShadowAtlas *atlas = &pipeline->caches.shadows.atlas;
    const Gl *gl = &pipeline->device->gl;
    if (pipeline->shadow_tints.bytes || pipeline->plan.shadows.work.tints.count == 0)
        return GOBO_OK;
    gobo_result result = gobo__resize_surface(pipeline->device, &pipeline->shadow_tints,
                                              pipeline->targets.color_format, atlas->width / 2,
                                              atlas->height / 2, "shadow tints");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    return result;
}

Variant gobo__shadow_tint_variant(const Setup *setup, Features caster)
{
    return (Variant){SHADER_SHADOW_TINT,
                     caster | (caster & WITH(TRANSMISSION) ? setup->shading : 0), 0};
}

/* As tint_texel() in tints.glsl has it. */
static Rect halved(Rect rect)
{
    int x = rect.low[0] / 2, y = rect.low[1] / 2;
    return (Rect){{x, y}, {x + rect_side(rect, 0) / 2, y + rect_side(rect, 1) / 2}};
}

static void aim_at_map(Pipeline *pipeline, const MapDraw *map)
{
    const Surface *atlas = &pipeline->shadow_tints;
    Rect rect = halved(map->viewport);
    gobo__aim_at(pipeline, (Attachments){.colors = {atlas}}, atlas->width, atlas->height);
    pipeline->device->gl.Viewport(rect.low[0], rect.low[1], rect_side(rect, 0), rect_side(rect, 1));
    gobo__scissor(pipeline, rect, 0);
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_FILTER);
    gobo__set_alpha_equation(pipeline->device, GL_MAX);
}

static void draw_glass(Pipeline *pipeline, const MapDraw *map, Step step)
{
    Rect half = halved(map->viewport);
    Vec4 to_depths;
    for (int axis = 0; axis < 2; axis++) {
        to_depths[axis] = (float)rect_side(map->viewport, axis) / (float)rect_side(half, axis);
        to_depths[2 + axis] =
            (float)map->viewport.low[axis] - (float)half.low[axis] * to_depths[axis];
    }
    const Vec4 settings = {step != ALL_GLASS, step == WIPE_UNDER_FRONT};
    gobo__set_raster(pipeline, DEPTH_OFF, step == WIPE_UNDER_FRONT ? BLEND_OFF : BLEND_FILTER);
    for (size_t i = 0; i < map->batches.count; i++) {
        Batch batch = pipeline->plan.draws.batches.items[map->batches.first + i];
        if (!gobo__use_variant(
                pipeline,
                gobo__shadow_tint_variant(&pipeline->setup, gobo__caster_features(batch.object))))
            continue;
        gobo__set_vectors(pipeline, UNIFORM_SHADOW_MATRIX, map->matrix, 4);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, to_depths, 1);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
        gobo__draw_batch(pipeline, batch);
    }
}

void gobo__draw_shadow_tints(Pipeline *pipeline)
{
    const Gl *gl = &pipeline->device->gl;
    const ShadowWork *work = &pipeline->plan.shadows.work;
    if (work->tints.count == 0)
        return;
    for (const MapDraw *map = work->tints.items; map < work->tints.items + work->tints.count;
         map++) {
        aim_at_map(pipeline, map);
        gl->ClearBufferfv(GL_COLOR, 0, (const float[4]){1, 1, 1, 0});
        for (Step step = 0; step < STEPS; step++)
            draw_glass(pipeline, map, step);
        for (size_t i = 0; i < map->customs.count; i++) {
            uint32_t index = work->customs.items[map->customs.first + i].index;
            gobo__call_for_shadow(pipeline, &pipeline->setup.frame->custom_draws[index], map);
            aim_at_map(pipeline, map);
        }
    }
    gobo__set_alpha_equation(pipeline->device, GL_FUNC_ADD);
    gl->Disable(GL_SCISSOR_TEST);
    gobo__set_raster(pipeline, DEPTH_WRITE, BLEND_OFF);
}
