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
    return result;
}

static bool dims_beams(const Pipeline *pipeline, Features object)
{
    return (object & (WITH(ALPHA_BLEND) | WITH(ALPHA_ADD))) == WITH(ALPHA_BLEND) &&
           pipeline->targets.float_color;
}

static Variant occluder_variant(const Setup *setup, Features object)
{
    Features features = object & WITH(TRANSMISSION)
                            ? setup->shading | transmittance_features(object)
                            : object & (WITH(BASE_MAP) | WITH(VERTEX_COLORS) | POSED);
    return (Variant){SHADER_BEAM_OCCLUDER, features, 0};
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

static void draw_to_coarse(Pipeline *pipeline, const Surface *surface, bool afresh)
{
    const Setup *setup = &pipeline->setup;
    (afresh ? gobo__draw_afresh : gobo__draw_to)(pipeline, (Attachments){.colors = {surface}});
    pipeline->device->gl.Viewport(0, 0, divide_up(setup->view.size[0], coarseness(setup)),
                                  divide_up(setup->view.size[1], coarseness(setup)));
}

static void filter(Pipeline *pipeline, Shader shader, Blending blending)
{
    gobo__set_raster(pipeline, DEPTH_OFF, blending);
    if (use_beam_variant(pipeline, (Variant){shader, 0, 0}))
        gobo__draw_fullscreen(pipeline);
}

/* Into the surface that the blur fills later. Gives whether there was any. */
static bool draw_glass(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    bool any = false;
    for (size_t i = 0; i < forward->blended.count; i++) {
        const ForwardObject *glass = &forward->objects.items[forward->blended.first + i];
        if (glass->callback || !dims_beams(pipeline, glass->base.object->features))
            continue;
        if (!any) {
            draw_to_coarse(pipeline, &pipeline->beams[1], true);
            pipeline->device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
            gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OVER);
            gobo__sample_surface(pipeline->device, SAMPLER_COARSE_DEPTH, &pipeline->beams[0]);
        }
        any = true;
        gobo__set_object_culling(pipeline, glass->base.object);
        if (use_beam_variant(pipeline,
                             occluder_variant(&pipeline->setup, glass->base.object->features)))
            gobo__draw_batch(pipeline, glass->base);
    }
    return any;
}

static void march(Pipeline *pipeline, bool glass)
{
    const Plan *plan = &pipeline->plan;
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_ADD);
    for (size_t i = 0; i < plan->strips.beams.count; i++) {
        const StripRun *run = &plan->strips.runs.items[plan->strips.beams.first + i];
        const LightKind *kind = &plan->lights.kinds.all.items[run->kind];
        if (!use_beam_variant(pipeline,
                              march_variant(&pipeline->setup, kind->traits, run->shape, glass)))
            continue;
        gobo__bind_light_kind(pipeline, kind);
        gobo__draw_volumes(pipeline, run, GL_TRIANGLES);
    }
}

/* Only pixels near a beam pay for the last step. */
static void scissor_to_beams(Pipeline *pipeline)
{
    const Lights *lights = &pipeline->plan.lights;
    Rect all = NO_PIXELS;
    for (size_t i = 0; i < lights->beams.count; i++)
        cover_light(&all, &lights->packed.items[lights->beams.items[i]]);
    gobo__scissor(pipeline, all, 4 * coarseness(&pipeline->setup));
}

static bool has_beams(const Pipeline *pipeline)
{
    return shows_light(pipeline->setup.frame->debug_view) && pipeline->plan.strips.beams.count > 0;
}

static void draw_beams(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    draw_to_coarse(pipeline, &pipeline->beams[0], true);
    filter(pipeline, SHADER_BEAM_CLEAR, BLEND_OFF);
    bool glass = draw_glass(pipeline);
    if (glass) {
        draw_to_coarse(pipeline, &pipeline->beams[0], false);
        gobo__sample_surface(device, SAMPLER_OCCLUDERS, &pipeline->beams[1]);
    }
    march(pipeline, glass);

    draw_to_coarse(pipeline, &pipeline->beams[1], true);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[0]);
    filter(pipeline, SHADER_BEAM_BLUR, BLEND_OFF);

    gobo__draw_to(pipeline, (Attachments){.colors = {&pipeline->targets.hdr}});
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->beams[1]);
    scissor_to_beams(pipeline);
    /* The beams behind an overlay are in the target already. */
    filter(pipeline, SHADER_BEAM_ADD,
           pipeline->setup.frame->target.overlay ? BLEND_ADD_TO_COVER : BLEND_ADD);
    device->gl.Disable(GL_SCISSOR_TEST);
}

static void compile_beams(Pipeline *pipeline, const Foresight *foresight)
{
    const Setup *setup = &pipeline->setup;
    if (foresight->beams.count == 0)
        return;
    bool any_glass = false;
    for (size_t i = 0; i < foresight->forward_objects.count; i++) {
        Features object = foresight->forward_objects.items[i];
        if (!dims_beams(pipeline, object))
            continue;
        any_glass = true;
        gobo__use_variant(pipeline, occluder_variant(setup, object));
    }
    for (size_t i = 0; i < foresight->beams.count; i++)
        for (int glass = 0; glass <= any_glass; glass++) {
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
