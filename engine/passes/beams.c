/* Volumetric light. Sums the beams of each method at its own resolution, and adds the result. */
#include "passes/passes.h"

static int coarse_side(const Pipeline *pipeline, const BeamLayer *layer, int axis)
{
    return divide_up(pipeline->setup.view.size[axis], layer->coarseness);
}

static bool dims_beams(const Pipeline *pipeline, Features object)
{
    return (object & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD))) == WITH(ALPHA_BLEND) &&
           pipeline->targets.float_color;
}

/* The blended draw at this index, if it dims beams; otherwise NULL. */
static const Batch *occluder_at(const Pipeline *pipeline, size_t index)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    const ForwardObject *blended = &forward->objects.items[forward->blended.first + index];
    return !blended->callback && dims_beams(pipeline, blended->base.object->features)
               ? &blended->base
               : NULL;
}

static Features occluder_features(const Pipeline *pipeline)
{
    Features all = 0;
    for (size_t i = 0; i < pipeline->plan.forward.blended.count; i++) {
        const Batch *occluder = occluder_at(pipeline, i);
        all |= occluder ? occluder->object->features : 0;
    }
    return all;
}

static bool has_beams(const Pipeline *pipeline)
{
    return shows_light(pipeline->setup.frame->debug_view) && pipeline->plan.beams.runs.count > 0;
}

/* A beam may change its method from frame to frame, so there is room for the finer one. */
static gobo_result allocate_beams(Pipeline *pipeline)
{
    const BeamLayer *finer = &pipeline->plan.beams.layers[BEAMS_TABLED];
    const Surface *screen = &pipeline->targets.hdr;
    const Surface *held = &pipeline->beams[1];
    bool any = pipeline->plan.lights.beams.count > 0;
    int width = any ? divide_up(pipeline->setup.steady.size[0], finer->coarseness) : 0;
    int height = any ? divide_up(pipeline->setup.steady.size[1], finer->coarseness) : 0;
    bool oversized = held->width > screen->width || held->height > screen->height;
    if (!oversized) { /* views of several sizes share these surfaces */
        width = width > held->width ? width : held->width;
        height = height > held->height ? height : held->height;
    }
    gobo_result result = gobo__allocate_beam_tables(pipeline);
    for (size_t i = 0; i < COUNT_OF(pipeline->beams) && !result; i++)
        result = gobo__resize_surface(pipeline->device, &pipeline->beams[i],
                                      pipeline->targets.hdr_format, width, height, "beams");
    if (!result)
        result = gobo__resize_surface(pipeline->device, &pipeline->beam_depth, FLOAT_DEPTH, width,
                                      height, "beam depths");
    if (!result)
        result = gobo__resize_surface(pipeline->device, &pipeline->beam_facing, PLAIN_COLOR, width,
                                      height, "beam facing");
    if (result)
        return result;
    bool tints = pipeline->beam_tints.bytes || (any && occluder_features(pipeline));
    return gobo__resize_surface(pipeline->device, &pipeline->beam_tints, HALF_COLOR,
                                tints ? width : 0, tints ? height : 0, "beam tints");
}

static Variant occluder_variant(const Setup *setup, Shader shader, Features object)
{
    Features features = object & WITH(TRANSMISSION)
                            ? setup->shading | transmittance_features(object)
                            : object & (WITH(BASE_MAP) | WITH(VERTEX_COLORS) | POSED);
    return (Variant){shader, features, 0};
}

/* A table holds a lamp's cone and gate, so few of its traits matter to what reads it. */
static Variant beam_variant(const Setup *setup, BeamMethod method, uint32_t traits, bool glass)
{
    Features features = setup->air.features | WITH_IF(THROUGH_GLASS, glass) |
                        WITH_IF(FOG, setup->air.fog.density > 0);
    if (method == BEAMS_TABLED)
        return (Variant){SHADER_BEAM_TABLED, features,
                         (traits & (TRAIT_SHADOW_MAP | TRAIT_OPTICS | TRAIT_BLUR)) | TRAIT_SPOT};
    return (Variant){SHADER_BEAM, features, traits & ~(uint32_t)(TRAIT_ANISOTROPIC | ANY_RADIUS)};
}

static bool use_beam_variant(Pipeline *pipeline, const BeamLayer *layer, Variant variant)
{
    const Vec4 settings = {(float)layer->coarseness, (float)layer->steps,
                           pipeline->setup.frame->shadow_distance};
    if (!gobo__use_variant(pipeline, variant))
        return false;
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    return true;
}

static Raster coarse_raster(Pipeline *pipeline, const BeamLayer *layer, const Surface *surface,
                            Blending blending)
{
    Raster raster =
        gobo__view_raster(pipeline, (Attachments){.colors = {surface}}, DEPTH_OFF, blending);
    raster.viewport =
        rect_of_size(coarse_side(pipeline, layer, 0), coarse_side(pipeline, layer, 1));
    return raster;
}

/* A raster into the beams' sums. It tests the depths of coarse_window_depth(), which are not of the
 * view's kind. */
static Raster sum_raster(Pipeline *pipeline, const BeamLayer *layer, DepthUse depth,
                         Blending blending)
{
    Raster raster =
        gobo__raster_over(pipeline, (Attachments){{&pipeline->beams[0]}, &pipeline->beam_depth},
                          coarse_side(pipeline, layer, 0), coarse_side(pipeline, layer, 1));
    raster.depth = depth;
    raster.blending = blending;
    return raster;
}

static void fill_coarse(Pipeline *pipeline, const BeamLayer *layer, Raster raster, Shader shader)
{
    if (use_beam_variant(pipeline, layer, (Variant){shader, 0, 0}))
        gobo__draw_afresh(pipeline, &raster);
}

static void draw_occluders(Pipeline *pipeline, const BeamLayer *layer, const Raster *raster,
                           Shader shader)
{
    for (size_t i = 0; i < pipeline->plan.forward.blended.count; i++) {
        const Batch *occluder = occluder_at(pipeline, i);
        if (!occluder)
            continue;
        Raster culled = with_object_culling(*raster, occluder->object);
        Variant variant = occluder_variant(&pipeline->setup, shader, occluder->object->features);
        if (use_beam_variant(pipeline, layer, variant))
            gobo__draw_batch(pipeline, &culled, *occluder);
    }
}

/* Draws the blended surfaces that dim beams. Their depths go into the surface that the blur fills
 * later. Only glass can give a hue. */
static void find_occluders(Pipeline *pipeline, const BeamLayer *layer, Features all)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_COARSE_DEPTH, &pipeline->beams[0]);
    Raster depths = coarse_raster(pipeline, layer, &pipeline->beams[1], BLEND_OVER);
    gobo__clear_color(device, &depths, 0, (const float[4]){0});
    draw_occluders(pipeline, layer, &depths, SHADER_BEAM_OCCLUDER);

    Raster tints = coarse_raster(pipeline, layer, &pipeline->beam_tints, BLEND_FILTER_MAX);
    gobo__clear_color(device, &tints, 0, (const float[4]){1, 1, 1, 0});
    if (all & WITH(TRANSMISSION))
        draw_occluders(pipeline, layer, &tints, SHADER_BEAM_TINT);
    gobo__sample_surface(device, SAMPLER_OCCLUDERS, &pipeline->beams[1]);
    gobo__sample_surface(device, SAMPLER_OCCLUDER_TINTS, &pipeline->beam_tints);
}

/* Marched beams keep their shadows' samples clear of the surface that a ray ends on. */
static void find_facing(Pipeline *pipeline, const BeamLayer *layer)
{
    fill_coarse(pipeline, layer, coarse_raster(pipeline, layer, &pipeline->beam_facing, BLEND_OFF),
                SHADER_BEAM_FACING);
    gobo__sample_surface(pipeline->device, SAMPLER_BEAM_FACING, &pipeline->beam_facing);
}

static void sum_beams(Pipeline *pipeline, BeamMethod method, bool glass)
{
    const Plan *plan = &pipeline->plan;
    const BeamLayer *layer = &plan->beams.layers[method];
    Raster raster = sum_raster(pipeline, layer, DEPTH_VISIBLE, BLEND_ADD);
    for (size_t i = 0; i < layer->runs.count; i++) {
        const BeamRun *run = &plan->beams.runs.items[layer->runs.first + i];
        const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
        if (!use_beam_variant(pipeline, layer,
                              beam_variant(&pipeline->setup, method, kind->traits, glass)))
            continue;
        gobo__bind_light_kind(pipeline, kind);
        gobo__bind_strips(pipeline, (Range){run->first_detail, 0});
        gobo__draw(pipeline, &raster,
                   (DrawCall){GL_TRIANGLE_STRIP, OUTLINE_CORNERS, .instances = run->count});
    }
}

/* Only pixels near a beam pay for this step. */
static void add_beams(Pipeline *pipeline, const BeamLayer *layer)
{
    /* The beams behind an overlay are in the target already. */
    Blending blending = pipeline->setup.frame->target.overlay ? BLEND_ADD_TO_COVER : BLEND_ADD;
    Raster raster = with_scissor(hdr_raster(pipeline, blending),
                                 rect_widened(layer->covered, 2 * layer->coarseness));
    if (use_beam_variant(pipeline, layer, (Variant){SHADER_BEAM_ADD, 0, 0}))
        gobo__draw_fullscreen(pipeline, &raster);
}

static void draw_layer(Pipeline *pipeline, BeamMethod method)
{
    Device *device = pipeline->device;
    const BeamLayer *layer = &pipeline->plan.beams.layers[method];
    if (method == BEAMS_TABLED)
        gobo__fill_beam_tables(pipeline);
    else if (pipeline->plan.shadows.shadows)
        find_facing(pipeline, layer);
    fill_coarse(pipeline, layer, sum_raster(pipeline, layer, DEPTH_OVERWRITE, BLEND_OFF),
                SHADER_BEAM_CLEAR);
    Features occluders = occluder_features(pipeline);
    if (occluders)
        find_occluders(pipeline, layer, occluders);
    sum_beams(pipeline, method, occluders != 0);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[0]);
    if (method == BEAMS_MARCHED) {
        fill_coarse(pipeline, layer, coarse_raster(pipeline, layer, &pipeline->beams[1], BLEND_OFF),
                    SHADER_BEAM_BLUR);
        gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[1]);
    }
    add_beams(pipeline, layer);
}

static void draw_beams(Pipeline *pipeline)
{
    gobo__sample_surface(pipeline->device, SAMPLER_DEPTH, &pipeline->targets.depth);
    for (BeamMethod method = 0; method < BEAM_METHODS; method++)
        if (pipeline->plan.beams.layers[method].runs.count)
            draw_layer(pipeline, method);
}

static void compile_beams(Pipeline *pipeline, const Foresight *foresight)
{
    const Setup *setup = &pipeline->setup;
    if (foresight->beams.count == 0)
        return;
    Features occluders = 0;
    const struct ValueSet *objects = &foresight->forward_objects;
    for (size_t i = 0; i < objects->count; i++)
        occluders |= dims_beams(pipeline, objects->items[i]) ? objects->items[i] : 0;
    Shader last = occluders & WITH(TRANSMISSION) ? SHADER_BEAM_TINT : SHADER_BEAM_OCCLUDER;
    for (size_t i = 0; i < objects->count; i++)
        for (Shader each = SHADER_BEAM_OCCLUDER; each <= last; each++)
            if (dims_beams(pipeline, objects->items[i]))
                gobo__use_variant(pipeline, occluder_variant(setup, each, objects->items[i]));
    for (size_t i = 0; i < foresight->beams.count; i++)
        for (int glass = 0; glass <= (occluders != 0); glass++) {
            uint32_t traits = (uint32_t)foresight->beams.items[i];
            gobo__use_variant(pipeline, beam_variant(setup, BEAMS_MARCHED, traits, glass));
            if (!suits_table(traits) || !pipeline->targets.float_color)
                continue;
            gobo__use_variant(pipeline, beam_variant(setup, BEAMS_TABLED, traits, glass));
            gobo__compile_beam_tables(pipeline, traits);
        }
    for (Shader each = SHADER_BEAM_CLEAR; each <= SHADER_BEAM_ADD; each++)
        gobo__use_shader(pipeline, each, 0);
}

const Pass gobo__beam_pass = {
    .timer = GOBO_PASS_BEAMS,
    .name = "beams",
    .allocate = allocate_beams,
    .has_work = has_beams,
    .draw = draw_beams,
    .compile = compile_beams,
};
