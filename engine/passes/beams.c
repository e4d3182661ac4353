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

gobo_result gobo__allocate_beams(Pipeline *pipeline)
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

static bool use_beam_shader(Pipeline *pipeline, Shader shader, Features features)
{
    const gobo_frame *frame = pipeline->setup.frame;
    const float settings[4] = {(float)coarseness(&pipeline->setup),
                               (float)QUALITIES[frame->beam_quality].steps,
                               frame->haze / (4 * GLM_PIf), frame->shadow_distance};
    if (!gobo__use_shader(pipeline, shader, features))
        return false;
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    return true;
}

static void draw_to_coarse(Pipeline *pipeline, FramebufferUse use, const Surface *surface,
                           bool afresh)
{
    const Setup *setup = &pipeline->setup;
    (afresh ? gobo__draw_afresh : gobo__draw_to)(pipeline, use, (Attachments){.colors = {surface}});
    pipeline->device->gl.Viewport(0, 0, divide_up(setup->view.size[0], coarseness(setup)),
                                  divide_up(setup->view.size[1], coarseness(setup)));
}

static void filter(Pipeline *pipeline, Shader shader, Blending blending)
{
    gobo__set_raster(pipeline, DEPTH_OFF, blending);
    if (use_beam_shader(pipeline, shader, 0))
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
            draw_to_coarse(pipeline, FRAMEBUFFER_BLURRED_BEAMS, &pipeline->beams[1], true);
            pipeline->device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
            gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OVER);
            gobo__bind_surface(pipeline->device, UNIT_COARSE_DEPTH, &pipeline->beams[0]);
        }
        any = true;
        gobo__set_object_culling(pipeline, glass->base.object);
        if (use_beam_shader(pipeline, SHADER_BEAM_OCCLUDER,
                            glass_features(glass->base.object->features)))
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
        if (!use_beam_shader(pipeline, SHADER_BEAM,
                             beam_features(&pipeline->setup, kind->traits, run->shape, glass)))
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

void gobo__draw_beams(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    if (pipeline->plan.strips.beams.count == 0)
        return;
    gobo__begin_pass(device, GOBO_PASS_BEAMS);
    gobo__bind_surface(device, UNIT_DEPTH, &pipeline->targets.depth);
    draw_to_coarse(pipeline, FRAMEBUFFER_BEAMS, &pipeline->beams[0], true);
    filter(pipeline, SHADER_BEAM_CLEAR, BLEND_OFF);
    bool glass = draw_glass(pipeline);
    if (glass) {
        draw_to_coarse(pipeline, FRAMEBUFFER_BEAMS, &pipeline->beams[0], false);
        gobo__bind_surface(device, UNIT_DEPTH, &pipeline->targets.depth);
        gobo__bind_surface(device, UNIT_SOURCE, &pipeline->beams[1]);
        /* WebGL refuses to draw to a texture that any sampler has, even an idle one. */
        gobo__bind_texture(device, UNIT_COARSE_DEPTH, GL_TEXTURE_2D, 0, 0);
    }
    march(pipeline, glass);

    draw_to_coarse(pipeline, FRAMEBUFFER_BLURRED_BEAMS, &pipeline->beams[1], true);
    gobo__bind_surface(device, UNIT_SOURCE, &pipeline->beams[0]);
    filter(pipeline, SHADER_BEAM_BLUR, BLEND_OFF);

    gobo__draw_to(pipeline, FRAMEBUFFER_HDR, (Attachments){.colors = {&pipeline->targets.hdr}});
    gobo__bind_surface(device, UNIT_SOURCE, &pipeline->beams[1]);
    scissor_to_beams(pipeline);
    /* The beams behind an overlay are in the target already. */
    filter(pipeline, SHADER_BEAM_ADD,
           pipeline->setup.frame->target.overlay ? BLEND_ADD_TO_COVER : BLEND_ADD);
    device->gl.Disable(GL_SCISSOR_TEST);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_BEAMS);
}
