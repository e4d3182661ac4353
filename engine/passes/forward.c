/* Objects drawn forward: in one pass through the light grid, or in a base pass with their per-pixel
 * lights added on top. */
#include "passes/passes.h"

/* A blended surface applies the fog, and haze that absorbs, in its own shader. */
static Features veil_features(const Setup *setup, Features object)
{
    if (!(object & WITH(ALPHA_BLEND)))
        return 0;
    return setup->air.features & WITH(ABSORBS) ? WITH(FOG) | setup->air.features
                                               : WITH_IF(FOG, setup->air.fog.density > 0);
}

/* The samplers that a forward variant's fragments read, less the maps of its layers. */
static int count_samplers(Variant variant, Layering layering)
{
    const Features one_each[] = {
        WITH(BASE_MAP),          WITH(NORMAL_MAP), WITH(METALLIC_ROUGHNESS_MAP),
        WITH(EMISSIVE_MAP),      WITH(LIGHT_MAP),  WITH(OCCLUSION_MAP),
        WITH(SKY_MAP),           WITH(BOUNCE),     WITH(OCCLUSION),
        WITH(SCENE_REFLECTIONS), WITH(MIRROR)};
    const uint32_t one_for_any[] = {ANY_SHADOW, ANY_SIZE, TRAIT_TINT};
    /* The four are two tables, the grid and its atlas. A single light's images, or refraction's,
     * take no more than those. */
    int count = 4 + (layering & OWN_SHADING ? 1 : 0);
    for (size_t i = 0; i < COUNT_OF(one_each); i++)
        count += (variant.features & one_each[i]) != 0;
    for (size_t i = 0; i < COUNT_OF(one_for_any); i++)
        count += (variant.traits & one_for_any[i]) != 0;
    return count;
}

static int spare_samplers(const Device *device, Variant variant, Layering layering)
{
    enum { VERTEX_SAMPLERS = 4 };
    return least_of(device->can.fragment_samplers, TEXTURE_UNITS - VERTEX_SAMPLERS) -
           count_samplers(variant, layering);
}

/* As with_layering(), less the maps that the driver has no samplers left for. */
static Variant with_fitting_layers(const Setup *setup, Variant variant, Layering layering)
{
    Device *device = &setup->renderer->device;
    /* Samplers run out here only for a material with all six maps in a frame with nearly every
     * option. It then does without ambient occlusion, and a mirror without its image too. */
    const Features dispensable[] = {WITH(OCCLUSION), WITH(MIRROR)};
    for (size_t i = 0; i < COUNT_OF(dispensable) && variant.features & WITH(SCENE_REFLECTIONS); i++)
        variant.features &=
            spare_samplers(device, variant, layering) < 0 ? ~dispensable[i] : ~(Features)0;
    layering &= variant.shader == SHADER_REFRACT ? ~0u : ~(Layering)REFRACTS;
    if (!(layering & ANY_LAYER_MAP))
        return with_layering(variant, layering);
    int left = spare_samplers(device, variant, layering);
    for (LayerMap map = 0; map < LAYER_MAPS; map++) {
        if (!(layering >> map & 1) || left-- > 0)
            continue;
        layering &= ~(1u << map);
        gobo__report_state(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_LIMIT,
                           "a material has more maps than this driver has samplers for: some of "
                           "its layers' maps are left out");
    }
    return with_layering(variant, layering);
}

/* The base pass has one variant for each material, whatever its light: `traits` are all that the
 * grid's lights or a sun may have. `lighting` is as ForwardObject has it. */
static Variant base_variant(const Setup *setup, Features object, Layering layering,
                            Features lighting, uint32_t traits)
{
    Features indirect = object & WITH(UNLIT) ? 0
                                             : indirect_features(setup->frame) &
                                                   ~WITH_IF(OCCLUSION, object & WITH(ALPHA_BLEND));
    Variant variant = {SHADER_FORWARD,
                       setup->shading | object | veil_features(setup, object) | lighting |
                           indirect | WITH(BASE_PASS) |
                           WITH_IF(FLAT_COLOR, setup->frame->debug_view == GOBO_VIEW_TIERS),
                       traits};
    return with_fitting_layers(setup, variant, layering);
}

/* An added pass has one variant for each kind of light, whatever its material: `all` are the
 * features of every object. */
static Variant added_light_variant(const Setup *setup, Features object, Layering layering,
                                   Features all, uint32_t traits)
{
    Features features = (added_light_features(object) & ~(Features)CHOICES) |
                        (added_light_features(all) & CHOICES) | veil_features(setup, all);
    return with_fitting_layers(
        setup, (Variant){SHADER_FORWARD, setup->shading | features | WITH(CHOOSES), traits},
        layering);
}

/* The variant that makes room for glass's own light, by tinting or refracting what is behind it. */
static Variant tint_variant(const Setup *setup, Features object, Layering layering)
{
    Variant variant = {layering & REFRACTS ? SHADER_REFRACT : SHADER_TINT,
                       setup->shading | transmittance_features(object), 0};
    return with_fitting_layers(setup, variant,
                               layering & (ANY_LAYER | ANY_LAYER_MAP | THICK_GLASS | REFRACTS));
}

/* Tells a variant that serves many kinds of draw which of its branches this one takes. */
static void choose(Pipeline *pipeline, uint32_t sun_traits, Features object)
{
    Features chosen =
        (added_light_features(object) | veil_features(&pipeline->setup, object)) & CHOICES;
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, (const Vec4){(float)sun_traits, (float)chosen},
                      1);
}

static void draw_base(Pipeline *pipeline, Raster raster, const ForwardObject *forward)
{
    const Plan *plan = &pipeline->plan;
    const Object *object = forward->base.object;
    const LightKind *sun =
        forward->has_main ? &plan->lights.kinds.all.items[forward->main_kind] : NULL;
    uint32_t traits = forward->lighting & WITH(LIGHT_GRID) ? plan->grid.traits
                      : sun                                ? plan->forward.sun_traits
                                                           : 0;
    if (!gobo__use_variant(pipeline, base_variant(&pipeline->setup, object->features,
                                                  object->layering, forward->lighting, traits)))
        return;
    if (!(forward->lighting & WITH(LIGHT_GRID)) &&
        (uint32_t)pipeline->programs.current.variant.traits) {
        gobo__bind_light_kind(pipeline, sun ? sun : &(LightKind){0});
        choose(pipeline, sun ? sun->traits : 0, 0);
    }
    gobo__set_ambient(pipeline, object);
    gobo__set_vectors(pipeline, UNIFORM_SH_LIGHTS, forward->sh_lights,
                      COUNT_OF(forward->sh_lights));
    gobo__set_vectors(pipeline, UNIFORM_VERTEX_LIGHTS, forward->vertex_lights,
                      VERTEX_LIGHTS * ROWS_OF(VertexLight));
    gobo__set_vectors(pipeline, UNIFORM_COLOR, forward->tier_color, 1);
    gobo__draw_in_view(pipeline, raster, forward->base);
}

static void draw_run(Pipeline *pipeline, Raster raster, const LightRun *run)
{
    const Plan *plan = &pipeline->plan;
    const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
    Features features = run->batch.object->features;
    if (!gobo__use_variant(pipeline, added_light_variant(&pipeline->setup, features,
                                                         run->batch.object->layering,
                                                         plan->forward.lit_features, kind->traits)))
        return;
    choose(pipeline, 0, features);
    gobo__bind_light_kind(pipeline, kind);
    /* Light that falls on a vertex spreads over its triangles, beyond the light's reach. */
    if (!(features & WITH(PER_VERTEX)))
        raster = with_scissor(raster, run->reach);
    gobo__draw_in_view(pipeline, raster, run->batch);
}

static bool has_opaque(const Pipeline *pipeline)
{
    return !shows_gbuffer(pipeline->setup.frame->debug_view) &&
           (pipeline->setup.path == GOBO_PATH_FORWARD || pipeline->plan.forward.opaque.count > 0);
}

void gobo__begin_forward_scene(Pipeline *pipeline)
{
    if (pipeline->setup.path != GOBO_PATH_FORWARD)
        return;
    Raster raster = gobo__stage_raster(pipeline, GOBO_STAGE_GBUFFER);
    gobo__clear_scene(pipeline, &raster);
    gobo__call_stage(pipeline, GOBO_STAGE_GBUFFER);
}

static void draw_opaque(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    bool has_depth = occludes(pipeline->setup.frame);
    if (!has_depth)
        gobo__begin_forward_scene(pipeline);
    Raster raster = scene_raster(pipeline, has_depth ? DEPTH_VISIBLE : DEPTH_WRITE, BLEND_OFF);
    for (size_t i = 0; i < forward->opaque.count; i++) {
        const ForwardObject *object = &forward->objects.items[forward->opaque.items[i].index];
        draw_base(pipeline, with_object_culling(raster, object->base.object), object);
    }
}

static bool has_opaque_runs(const Pipeline *pipeline)
{
    return has_opaque(pipeline) && pipeline->plan.forward.opaque_runs.count > 0;
}

static void draw_opaque_runs(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    Raster raster = scene_raster(pipeline, DEPTH_EQUAL, BLEND_ADD);
    for (size_t i = 0; i < forward->opaque_runs.count; i++) {
        const LightRun *run = &forward->runs.items[forward->opaque_runs.items[i].index];
        draw_run(pipeline, with_object_culling(raster, run->batch.object), run);
    }
}

static void draw_tint(Pipeline *pipeline, Raster raster, Batch glass)
{
    Variant variant =
        tint_variant(&pipeline->setup, glass.object->features, glass.object->layering);
    raster.blending = BLEND_TINT;
    if (glass.object->layering & REFRACTS)
        gobo__refract(pipeline, glass, raster.culling, variant);
    else if (gobo__use_variant(pipeline, variant))
        gobo__draw_in_view(pipeline, raster, glass);
}

static void draw_blended_faces(Pipeline *pipeline, const Raster *over, const ForwardObject *forward,
                               Culling culling)
{
    Raster raster = with_culling(*over, culling, forward->base.object->mirrored);
    if (tints(forward->base.object))
        draw_tint(pipeline, raster, forward->base);
    draw_base(pipeline, raster, forward);
    raster.blending = BLEND_ADD;
    for (size_t i = 0; i < forward->runs.count; i++)
        draw_run(pipeline, raster, &pipeline->plan.forward.runs.items[forward->runs.first + i]);
}

/* Back faces are drawn first, since the inside of a convex object lies behind its outside. */
static void draw_blended(Pipeline *pipeline, const Raster *over, const ForwardObject *forward)
{
    if (forward->callback) {
        gobo__call_in_view(pipeline, forward->callback);
        return;
    }
    bool double_sided = forward->base.object->material->desc.double_sided;
    bool together = forward->one_pass && !tints(forward->base.object);
    if (double_sided && !together)
        draw_blended_faces(pipeline, over, forward, CULL_FRONT);
    draw_blended_faces(pipeline, over, forward, double_sided && together ? CULL_NONE : CULL_BACK);
}

static bool has_blended(const Pipeline *pipeline)
{
    return !shows_gbuffer(pipeline->setup.frame->debug_view) &&
           pipeline->plan.forward.blended.count > 0;
}

static unsigned transparent_targets(const Pipeline *pipeline)
{
    return (has_stage(&pipeline->plan.callbacks, GOBO_STAGE_TRANSPARENT) ? NEEDS_DEPTH_COPY : 0) |
           gobo__refraction_targets(pipeline);
}

static void draw_transparent(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    if (has_stage(&pipeline->plan.callbacks, GOBO_STAGE_TRANSPARENT))
        gobo__copy_depth(pipeline);
    Raster over = scene_raster(pipeline, DEPTH_VISIBLE, BLEND_OVER);
    for (size_t i = 0; i < forward->blended.count; i++)
        draw_blended(pipeline, &over, &forward->objects.items[forward->blended.first + i]);
}

static void compile_in_passes(Pipeline *pipeline, const Foresight *foresight, Features object,
                              Layering layering)
{
    const Setup *setup = &pipeline->setup;
    uint32_t suns = 0;
    Features all = 0;
    for (size_t i = 0; i < foresight->forward_objects.count; i++)
        all |= lit_features_of(foresight->forward_objects.items[i]);
    for (size_t i = 0; i < foresight->lights.count; i++) {
        uint32_t traits = (uint32_t)foresight->lights.items[i];
        gobo__use_variant(pipeline, added_light_variant(setup, object, layering, all, traits));
        suns |= traits & TRAIT_DIRECTIONAL ? traits : 0;
    }
    gobo__use_variant(pipeline, base_variant(setup, object, layering, WITH(LOWER_TIERS), suns));
}

/* With no light in view there is no grid. */
static void compile_one_pass(Pipeline *pipeline, const Foresight *foresight, Features object,
                             Layering layering, bool low_tiers)
{
    bool lit = !(object & WITH(UNLIT)) && foresight->traits;
    Features low = WITH_IF(LOWER_TIERS, lit && low_tiers);
    for (int grid = 0; grid <= lit; grid++)
        gobo__use_variant(pipeline, base_variant(&pipeline->setup, object, layering,
                                                 WITH_IF(LIGHT_GRID, grid) | low,
                                                 grid ? foresight->traits : 0));
}

/* Compiles both the single pass and the added passes, unless pixel_lights holds any number: later
 * frames may have more lights, or fewer. */
static void compile_draw(Pipeline *pipeline, const Foresight *foresight, LayeredDraw draw)
{
    const gobo_frame *frame = pipeline->setup.frame;
    Features object = draw.features;
    bool tiers = frame->debug_view == GOBO_VIEW_TIERS;
    bool may_overflow =
        frame->pixel_lights < GOBO_ALL_LIGHTS && !(object & WITH(UNLIT)) && !draw.takes_every_light;
    bool low_tiers = foresight->low_lights && !draw.takes_every_light;
    if (draw.layering & REFRACTS)
        gobo__compile_refraction(pipeline, object,
                                 tint_variant(&pipeline->setup, object, draw.layering));
    else if (object & WITH(TRANSMISSION))
        gobo__use_variant(pipeline, tint_variant(&pipeline->setup, object, draw.layering));
    if (tiers || may_overflow || object & WITH(PER_VERTEX))
        compile_in_passes(pipeline, foresight, object & ~WITH(HIDDEN_SIDES), draw.layering);
    if (tiers || object & WITH(PER_VERTEX))
        return;
    compile_one_pass(pipeline, foresight, object, draw.layering, low_tiers);
    if (low_tiers && draw.layering) /* no program with the lower tiers stands in for this one */
        compile_one_pass(pipeline, foresight, object, draw.layering, false);
}

static void compile_forward(Pipeline *pipeline, const Foresight *foresight)
{
    for (size_t i = 0; i < foresight->forward_objects.count; i++)
        compile_draw(pipeline, foresight,
                     (LayeredDraw){.features = foresight->forward_objects.items[i]});
    for (size_t i = 0; i < foresight->layered.count; i++)
        if (!foresight->layered.items[i].deferred)
            compile_draw(pipeline, foresight, foresight->layered.items[i]);
}

const Pass gobo__forward_base_pass = {
    .timer = GOBO_PASS_FORWARD_BASE,
    .name = "forward_base",
    .has_work = has_opaque,
    .draw = draw_opaque,
    .compile = compile_forward,
};

const Pass gobo__forward_light_pass = {
    .timer = GOBO_PASS_FORWARD_LIGHTS,
    .name = "forward_lights",
    .has_work = has_opaque_runs,
    .draw = draw_opaque_runs,
};

const Pass gobo__transparent_pass = {
    .timer = GOBO_PASS_TRANSPARENT,
    .name = "transparent",
    .targets = transparent_targets,
    .allocate = gobo__allocate_refraction,
    .has_work = has_blended,
    .draw = draw_transparent,
};
