/* The G-buffer's pixels whose materials have a shader of their own. Blending cannot give a shader
 * the sum of its lights, so each group of them is one draw call through the light grid, which sums
 * in registers. The stock passes leave these pixels alone. */
#include "passes/passes.h"

/* `traits` are those of the grid's lights, or 0 with no grid. `inputs` are as
 * gobo__sample_deferred_indirect() gives them. */
static Variant own_variant(const Setup *setup, Layering layering, uint32_t traits, Features inputs)
{
    Features indirect = layering & HAS_AFTER_LIGHTS ? inputs | indirect_features(setup->frame) : 0;
    Features features = setup->shading | WITH(FULLSCREEN) | WITH_IF(LIGHT_GRID, traits) | indirect;
    return with_layering((Variant){SHADER_OWN_SHADING, features, traits}, layering);
}

static bool has_own_shading(const Pipeline *pipeline)
{
    return pipeline->plan.draws.materials.groups.count > 0;
}

static void draw_own_shading(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    gobo__sample_surface(device, SAMPLER_ALBEDO, &pipeline->targets.albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &pipeline->targets.normals);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    Features inputs = gobo__sample_deferred_indirect(pipeline);
    Raster raster = hdr_raster(pipeline, BLEND_ADD);
    for (size_t i = 0; i < plan->draws.materials.groups.count; i++) {
        const OwnGroup *group = &plan->draws.materials.groups.items[i];
        if (is_empty_rect(group->reach) ||
            !gobo__use_variant(pipeline,
                               own_variant(&pipeline->setup, group->layering,
                                           plan->uses_grid ? plan->grid.traits : 0, inputs)))
            continue;
        gobo__bind_ramp(pipeline, &group->material->desc);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const Vec4){(float)(i + 1)}, 1);
        Raster within = with_scissor(raster, group->reach);
        gobo__draw_fullscreen(pipeline, &within);
    }
}

static void compile_own_shading(Pipeline *pipeline, const Foresight *foresight)
{
    const Features inputs[] = {0, WITH(STORED_INDIRECT),
                               WITH_IF(DECALS, foresight->decals) | WITH(STORED_INDIRECT)};
    for (size_t i = 0; i < foresight->layered.count; i++) {
        LayeredDraw draw = foresight->layered.items[i];
        for (size_t k = 0; draw.deferred && draw.layering & OWN_SHADING && k < COUNT_OF(inputs);
             k++) {
            gobo__use_variant(pipeline, own_variant(&pipeline->setup, draw.layering, 0, inputs[k]));
            gobo__use_variant(pipeline, own_variant(&pipeline->setup, draw.layering,
                                                    foresight->traits, inputs[k]));
        }
    }
}

const Pass gobo__own_shading_pass = {
    .timer = GOBO_PASS_OWN_SHADING,
    .name = "own_shading",
    .has_work = has_own_shading,
    .draw = draw_own_shading,
    .compile = compile_own_shading,
};
