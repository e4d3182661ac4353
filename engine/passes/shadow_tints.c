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

Variant gobo__shadow_tint_variant(const Setup *setup, Features caster, Layering layering)
{
    Features shading = caster & WITH(TRANSMISSION) ? setup->shading & ~WITH(MULTISCATTER) : 0;
    return with_layering((Variant){SHADER_SHADOW_TINT, caster | shading, 0},
                         layering & THICK_GLASS);
}

/* As tint_texel() in tints.glsl has it. */
static Rect halved(Rect rect)
{
    int x = rect.low[0] / 2, y = rect.low[1] / 2;
    return (Rect){{x, y}, {x + rect_side(rect, 0) / 2, y + rect_side(rect, 1) / 2}};
}

static Raster tint_raster(Pipeline *pipeline, const MapDraw *map)
{
    const Surface *atlas = &pipeline->shadow_tints;
    Raster raster =
        gobo__raster_over(pipeline, (Attachments){.colors = {atlas}}, atlas->width, atlas->height);
    raster.viewport = halved(map->viewport);
    raster.blending = BLEND_FILTER_MAX;
    return with_scissor(raster, raster.viewport);
}

static void draw_glass(Pipeline *pipeline, Raster raster, const MapDraw *map, Step step)
{
    Rect half = raster.viewport;
    Vec4 to_depths;
    for (int axis = 0; axis < 2; axis++) {
        to_depths[axis] = (float)rect_side(map->viewport, axis) / (float)rect_side(half, axis);
        to_depths[2 + axis] =
            (float)map->viewport.low[axis] - (float)half.low[axis] * to_depths[axis];
    }
    const Vec4 settings = {step != ALL_GLASS, step == WIPE_UNDER_FRONT};
    raster.blending = step == WIPE_UNDER_FRONT ? BLEND_OFF : raster.blending;
    for (size_t i = 0; i < map->batches.count; i++) {
        Batch batch = pipeline->plan.draws.batches.items[map->batches.first + i];
        if (!gobo__use_variant(pipeline, gobo__shadow_tint_variant(
                                             &pipeline->setup, gobo__caster_features(batch.object),
                                             batch.object->material->layering)))
            continue;
        gobo__set_vectors(pipeline, UNIFORM_SHADOW_MATRIX, map->matrix, 4);
        gobo__set_vectors(pipeline, UNIFORM_COLOR, to_depths, 1);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
        gobo__draw_batch(pipeline, &raster, batch);
    }
}

void gobo__draw_shadow_tints(Pipeline *pipeline)
{
    const ShadowWork *work = &pipeline->plan.shadows.work;
    for (size_t k = 0; k < work->tints.count; k++) {
        const MapDraw *map = &work->tints.items[k];
        Raster raster = tint_raster(pipeline, map);
        gobo__clear_color(pipeline->device, &raster, 0, (const float[4]){1, 1, 1, 0});
        for (Step step = 0; step < STEPS; step++)
            draw_glass(pipeline, raster, map, step);
        for (size_t i = 0; i < map->customs.count; i++) {
            uint32_t index = work->customs.items[map->customs.first + i].index;
            gobo__call_for_shadow(pipeline, &raster, &pipeline->setup.frame->custom_draws[index],
                                  map);
        }
    }
}
