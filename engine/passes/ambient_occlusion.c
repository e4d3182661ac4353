/* Screen-space ambient occlusion with visibility bitmasks, from depth alone and so for both paths.
 * What is drawn forward has its depth laid down first. */
#include "passes/passes.h"

int gobo__occlusion_scale(const Pipeline *pipeline)
{
    const int most_rows = 540;
    return divide_up(picture_rows(&pipeline->setup), most_rows);
}

static int texels_over(const Pipeline *pipeline, int pixels)
{
    return divide_up(pixels, gobo__occlusion_scale(pipeline));
}

int gobo__occlusion_side(const Pipeline *pipeline, int axis)
{
    return texels_over(pipeline, pipeline->setup.view.size[axis]);
}

static bool has_occlusion(const Pipeline *pipeline)
{
    return occludes(pipeline->setup.frame);
}

static unsigned occlusion_targets(const Pipeline *pipeline)
{
    return has_occlusion(pipeline) ? NEEDS_OCCLUSION : 0;
}

/* The surfaces stay as large as any view has needed, for as long as their targets are held. */
static gobo_result allocate_occlusion(Pipeline *pipeline)
{
    bool held = pipeline->targets.held.groups & NEEDS_OCCLUSION;
    const Surface *last = &pipeline->occlusion[0];
    int size[2] = {held ? last->width : 0, held ? last->height : 0};
    for (int axis = 0; axis < 2 && has_occlusion(pipeline); axis++)
        size[axis] =
            greatest_of(size[axis], texels_over(pipeline, pipeline->setup.steady.size[axis]));
    gobo_result result = gobo__resize_surface(pipeline->device, &pipeline->thicknesses, TWO_WORDS,
                                              size[0], size[1], "occluders' thicknesses");
    for (size_t i = 0; i < COUNT_OF(pipeline->occlusion) && !result; i++)
        result = gobo__resize_surface(pipeline->device, &pipeline->occlusion[i], ONE_WORD, size[0],
                                      size[1], "ambient occlusion");
    return result;
}

static void draw_forward_depth(Pipeline *pipeline)
{
    const ForwardPlan *forward = &pipeline->plan.forward;
    gobo__begin_forward_scene(pipeline);
    if (forward->opaque.count == 0 || shows_gbuffer(pipeline->setup.frame->debug_view))
        return;
    Raster raster = gobo__view_raster(pipeline, (Attachments){.depth = &pipeline->targets.depth},
                                      DEPTH_WRITE, BLEND_OFF);
    for (size_t i = 0; i < forward->opaque.count; i++) {
        Batch batch = forward->objects.items[forward->opaque.items[i].index].base;
        if (gobo__use_shader(pipeline, SHADER_DEPTH_ONLY, gobo__caster_features(batch.object)))
            gobo__draw_in_view(pipeline, with_object_culling(raster, batch.object), batch);
    }
}

static bool use_step(Pipeline *pipeline, Shader shader)
{
    return gobo__use_shader(pipeline, shader, WITH(OCCLUSION) | WITH(FULLSCREEN));
}

/* The next step reads the target through `sampler`. */
static void draw_step(Pipeline *pipeline, Shader shader, const Vec4 settings, const Surface *target,
                      Sampler sampler)
{
    Raster raster =
        gobo__raster_over(pipeline, (Attachments){.colors = {target}},
                          gobo__occlusion_side(pipeline, 0), gobo__occlusion_side(pipeline, 1));
    if (use_step(pipeline, shader)) {
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
        gobo__draw_afresh(pipeline, &raster);
    }
    gobo__sample_surface(pipeline->device, sampler, target);
}

/* Bounce light has darkened what is larger than half a cell. Of what is smaller, not all is lost:
 * whatever hides the light reflects some. */
static void draw_occlusion(Pipeline *pipeline)
{
    const float beside_bounce = 0.6f;
    float spacing = gobo__bounce_spacing(pipeline),
          reach = pipeline->setup.frame->ambient_occlusion;
    const Vec4 settings = {spacing > 0 ? min_of(reach, 0.5f * spacing) : reach,
                           spacing > 0 ? beside_bounce : 1};
    draw_forward_depth(pipeline);
    gobo__sample_surface(pipeline->device, SAMPLER_DEPTH, &pipeline->targets.depth);
    const Surface *shares = pipeline->occlusion;
    draw_step(pipeline, SHADER_THICKNESS, settings, &pipeline->thicknesses, SAMPLER_SOURCE);
    draw_step(pipeline, SHADER_HORIZONS, settings, &shares[1], SAMPLER_OCCLUSION);
    draw_step(pipeline, SHADER_OCCLUSION_BLUR, (const Vec4){1, 0}, &shares[0], SAMPLER_OCCLUSION);
    draw_step(pipeline, SHADER_OCCLUSION_BLUR, (const Vec4){0, 1}, &shares[1], SAMPLER_OCCLUSION);
    draw_step(pipeline, SHADER_OCCLUSION_DENOISE, settings, &shares[0], SAMPLER_OCCLUSION);
}

static void compile_occlusion(Pipeline *pipeline, const Foresight *foresight)
{
    if (!has_occlusion(pipeline))
        return;
    for (Shader step = SHADER_THICKNESS; step <= SHADER_OCCLUSION_DENOISE; step++)
        use_step(pipeline, step);
    for (size_t i = 0; i < foresight->forward_objects.count; i++) {
        Object object = {.features = foresight->forward_objects.items[i]};
        if (!(object.features & WITH(ALPHA_BLEND)))
            gobo__use_shader(pipeline, SHADER_DEPTH_ONLY, gobo__caster_features(&object));
    }
}

const Pass gobo__occlusion_pass = {
    .timer = GOBO_PASS_OCCLUSION,
    .name = "occlusion",
    .targets = occlusion_targets,
    .allocate = allocate_occlusion,
    .has_work = has_occlusion,
    .draw = draw_occlusion,
    .compile = compile_occlusion,
};
