/* Morphological anti-aliasing (MLAA). Marks the pixels beside an edge of geometry in a depth
 * buffer, so that only they pay for being smoothed. The output pass takes the result in place of
 * the HDR image. */
#include "passes/passes.h"

/* On a plane, window depth is linear across the screen. It may bend by settings[0] + settings[1] x
 * its distance from settings[2] before that is a crease: as much as a turn of about 20 degrees.
 * Rounding is settings[0], and settings[3] x the depth. */
void gobo__find_bend_tolerance(const View *view, float settings[4])
{
    const float turn = 0.4f, rounding = 3.0f / (1 << 24);
    const float *unproject = view->unproject;
    settings[0] = view->reversed && view->zero_to_one && !view->orthographic ? 0 : rounding;
    settings[3] = settings[0] > 0 ? 0 : 4 * rounding;
    if (view->orthographic) {
        float metres = glms_vec3_norm(vec3_of(unproject + 8)) / fabsf(unproject[15]);
        /* An orthographic view's tolerance is even, so the point that it grows from is put far from
         * every depth. */
        settings[2] = -1000;
        settings[1] = turn * glms_vec3_norm(view->ray_origin.per_y) / metres / -settings[2];
        return;
    }
    float middle =
        0.5f * (unproject[3] * (float)view->size[0] + unproject[7] * (float)view->size[1]);
    settings[1] = turn * glms_vec3_norm(view->ray_direction.per_y);
    settings[2] = -(unproject[15] + middle) / unproject[11]; /* the depth of infinity */
}

static bool smooths_edges(const Pipeline *pipeline)
{
    return pipeline->setup.smoothing == GOBO_ANTI_ALIASING_EDGES;
}

static unsigned edge_targets(const Pipeline *pipeline)
{
    return smooths_edges(pipeline) ? NEEDS_EDGES : 0;
}

static Variant mlaa_variant(const Pipeline *pipeline)
{
    Variant output = gobo__output_variant(pipeline);
    return (Variant){SHADER_MLAA, output.features, output.traits & SHOWN_TRAITS};
}

static void smooth_edges(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    if (!gobo__use_shader(pipeline, SHADER_FIND_EDGES, 0))
        return;
    Raster marking = gobo__view_raster(pipeline, (Attachments){.depth = &targets->edge_mask},
                                       DEPTH_OVERWRITE, BLEND_OFF);
    gobo__clear_depth(device, &marking, 0.5f);
    gobo__sample_surface(device, SAMPLER_DEPTH, &targets->depth);
    float settings[4] = {0};
    gobo__find_bend_tolerance(&pipeline->setup.view, settings);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    gobo__draw_fullscreen(pipeline, &marking);

    Raster smoothing = gobo__view_raster(
        pipeline, (Attachments){{&targets->edges}, &targets->edge_mask}, DEPTH_EQUAL, BLEND_OFF);
    gobo__clear_color(device, &smoothing, 0, (const float[4]){0});
    if (gobo__use_variant(pipeline, mlaa_variant(pipeline))) {
        gobo__bind_picture(pipeline);
        gobo__draw_fullscreen(pipeline, &smoothing);
    }
    gobo__invalidate(device, smoothing.framebuffer, false, true);
}

static void compile_edges(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    if (!smooths_edges(pipeline))
        return;
    gobo__use_shader(pipeline, SHADER_FIND_EDGES, 0);
    gobo__use_variant(pipeline, mlaa_variant(pipeline));
}

const Pass gobo__edge_pass = {
    .timer = GOBO_PASS_EDGES,
    .name = "edges",
    .targets = edge_targets,
    .has_work = smooths_edges,
    .draw = smooth_edges,
    .compile = compile_edges,
};
