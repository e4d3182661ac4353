/* Volumetric light by ray marching. Marches each beam's volume at a lower resolution, blurs the
 * steps away, and adds the result. */
#include "passes/passes.h"

static const struct BeamQuality {
    int rows; /* the most, whatever the screen has */
    int steps;
} QUALITIES[] = {
    [GOBO_QUALITY_LOW] = {150, 6},
    [GOBO_QUALITY_MEDIUM] = {270, 10},
    [GOBO_QUALITY_HIGH] = {720, 24},
};

static int divide_up(int value, int divisor)
{
    return (value + divisor - 1) / divisor;
}

/* Pixels along the side of a coarse one. */
static int coarseness(const Setup *setup)
{
    return divide_up(setup->view.size[1], QUALITIES[setup->frame->beam_quality].rows);
}

static bool dims_beams(const Pipeline *pipeline, Features object)
{
    return (object & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD))) == WITH(ALPHA_BLEND) &&
           pipeline->targets.float_color;
}

/* Of the blended draws in view, those that dim beams. */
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

static gobo_result allocate_beams(Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    const Plan *plan = &pipeline->plan;
    const Surface *screen = &pipeline->targets.hdr;
    const Surface *held = &pipeline->beams[1];
    int width = divide_up(setup->view.size[0], coarseness(setup));
    int height = divide_up(setup->view.size[1], coarseness(setup));
    bool oversized = held->width > screen->width || held->height > screen->height;
    if (plan->strips.beams.count == 0)
        width = height = 0;
    if (!oversized) { /* views of several sizes share them */
        width = width > held->width ? width : held->width;
        height = height > held->height ? height : held->height;
    }
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < COUNT_OF(pipeline->beams) && !result; i++)
        result = gobo__resize_surface(pipeline->device, &pipeline->beams[i],
                                      pipeline->targets.hdr_format, width, height, "beams");
    if (result)
        return result;
    bool tints =
        pipeline->beam_tints.bytes || (plan->strips.beams.count > 0 && occluder_features(pipeline));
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

static Variant march_variant(const Setup *setup, uint32_t traits, VolumeShape shape, bool glass)
{
    return (Variant){SHADER_BEAM,
                     WITH(COARSE) | WITH_IF(THROUGH_GLASS, glass) |
                         WITH_IF(FOG, setup->fog.density > 0) |
                         WITH_IF(VOLUME_MESH, shape != VOLUME_QUAD),
                     traits & ~(uint32_t)(TRAIT_ANISOTROPIC | ANY_RADIUS)};
}

static bool use_beam_variant(Pipeline *pipeline, Variant variant)
{
    const gobo_frame *frame = pipeline->setup.frame;
    const float settings[4] = {(float)coarseness(&pipeline->setup),
                               (float)QUALITIES[frame->beam_quality].steps,
                               frame->haze / (4 * GLM_PIf), frame->shadow_distance};
    if (!gobo__use_variant(pipeline, variant))
        return false;
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    return true;
}

static Raster coarse_raster(Pipeline *pipeline, const Surface *surface, Blending blending)
{
    const Setup *setup = &pipeline->setup;
    Raster raster =
        gobo__view_raster(pipeline, (Attachments){.colors = {surface}}, DEPTH_OFF, blending);
    raster.viewport = rect_of_size(divide_up(setup->view.size[0], coarseness(setup)),
                                   divide_up(setup->view.size[1], coarseness(setup)));
    return raster;
}

static void fill_coarse(Pipeline *pipeline, const Surface *surface, Shader shader)
{
    Raster raster = coarse_raster(pipeline, surface, BLEND_OFF);
    if (use_beam_variant(pipeline, (Variant){shader, 0, 0}))
        gobo__draw_afresh(pipeline, &raster);
}

static void draw_occluders(Pipeline *pipeline, const Raster *raster, Shader shader)
{
    for (size_t i = 0; i < pipeline->plan.forward.blended.count; i++) {
        const Batch *occluder = occluder_at(pipeline, i);
        if (!occluder)
            continue;
        Raster culled = with_object_culling(*raster, occluder->object);
        if (use_beam_variant(
                pipeline, occluder_variant(&pipeline->setup, shader, occluder->object->features)))
            gobo__draw_batch(pipeline, &culled, *occluder);
    }
}

/* Their depths go into the surface that the blur fills later. Only glass can have a hue. */
static void find_occluders(Pipeline *pipeline, Features all)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_COARSE_DEPTH, &pipeline->beams[0]);
    Raster depths = coarse_raster(pipeline, &pipeline->beams[1], BLEND_OVER);
    gobo__clear_color(device, &depths, 0, (const float[4]){0});
    draw_occluders(pipeline, &depths, SHADER_BEAM_OCCLUDER);

    Raster tints = coarse_raster(pipeline, &pipeline->beam_tints, BLEND_FILTER_MAX);
    gobo__clear_color(device, &tints, 0, (const float[4]){1, 1, 1, 0});
    if (all & WITH(TRANSMISSION))
        draw_occluders(pipeline, &tints, SHADER_BEAM_TINT);
    gobo__sample_surface(device, SAMPLER_OCCLUDERS, &pipeline->beams[1]);
    gobo__sample_surface(device, SAMPLER_OCCLUDER_TINTS, &pipeline->beam_tints);
}

static void march(Pipeline *pipeline, bool glass)
{
    const Plan *plan = &pipeline->plan;
    Raster raster = coarse_raster(pipeline, &pipeline->beams[0], BLEND_ADD);
    for (size_t i = 0; i < plan->strips.beams.count; i++) {
        const StripRun *run = &plan->strips.runs.items[plan->strips.beams.first + i];
        const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
        if (!use_beam_variant(pipeline,
                              march_variant(&pipeline->setup, kind->traits, run->shape, glass)))
            continue;
        gobo__bind_light_kind(pipeline, kind);
        gobo__draw_volumes(pipeline, raster, run, GL_TRIANGLES);
    }
}

/* Only pixels near a beam pay for this step. */
static void add_beams(Pipeline *pipeline)
{
    const Lights *lights = &pipeline->plan.lights;
    Rect all = NO_PIXELS;
    for (size_t i = 0; i < lights->beams.count; i++)
        cover_light(&all, &lights->packed.items[lights->beams.items[i]]);
    /* The beams behind an overlay are in the target already. */
    Blending blending = pipeline->setup.frame->target.overlay ? BLEND_ADD_TO_COVER : BLEND_ADD;
    Raster raster = with_scissor(hdr_raster(pipeline, blending),
                                 rect_widened(all, 4 * coarseness(&pipeline->setup)));
    if (use_beam_variant(pipeline, (Variant){SHADER_BEAM_ADD, 0, 0}))
        gobo__draw_fullscreen(pipeline, &raster);
}

static bool has_beams(const Pipeline *pipeline)
{
    return shows_light(pipeline->setup.frame->debug_view) && pipeline->plan.strips.beams.count > 0;
}

static void draw_beams(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    fill_coarse(pipeline, &pipeline->beams[0], SHADER_BEAM_CLEAR);
    Features occluders = occluder_features(pipeline);
    if (occluders)
        find_occluders(pipeline, occluders);
    march(pipeline, occluders != 0);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[0]);
    fill_coarse(pipeline, &pipeline->beams[1], SHADER_BEAM_BLUR);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[1]);
    add_beams(pipeline);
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
            gobo__use_variant(pipeline, march_variant(setup, traits, VOLUME_QUAD, glass));
            if (!(traits & TRAIT_DIRECTIONAL))
                gobo__use_variant(pipeline, march_variant(setup, traits, VOLUME_SPHERE, glass));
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
