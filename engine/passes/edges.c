/* Marks where geometry has an edge between two pixels, for the output pass to smooth. */
#include "passes/passes.h"

/* On a plane, window depth is linear across the screen. It may bend by settings[0] + settings[1] x
 * its distance from settings[2] before that is a crease: as much as a turn of about 10 degrees. */
static void find_tolerance(const View *view, float settings[4])
{
    const float turn = 0.15f, rounding = 3.0f / (1 << 24);
    const float *unproject = view->unproject;
    settings[0] = view->reversed && view->zero_to_one && !view->orthographic ? 0 : rounding;
    if (view->orthographic) {
        float metres = glms_vec3_norm(vec3_of(unproject + 8)) / fabsf(unproject[15]);
        settings[0] += turn * glms_vec3_norm(view->ray_origin.per_y) / metres;
        return;
    }
    float middle =
        0.5f * (unproject[3] * (float)view->size[0] + unproject[7] * (float)view->size[1]);
    settings[1] = turn * glms_vec3_norm(view->ray_direction.per_y);
    settings[2] = -(unproject[15] + middle) / unproject[11]; /* the depth of infinity */
}

void gobo__find_edges(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    if (!smooths_by(plan->frame, GOBO_ANTI_ALIASING_EDGES) ||
        !gobo__use_shader(pipeline, SHADER_EDGES, 0))
        return;
    gobo__begin_pass(device, GOBO_PASS_EDGES);
    gobo__draw_to(pipeline, FRAMEBUFFER_EDGES, (Attachments){.colors = {&pipeline->targets.edges}});
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    gobo__bind_surface(device, UNIT_DEPTH, &pipeline->targets.depth);
    gobo__bind_surface(device, UNIT_SOURCE, &pipeline->targets.hdr);
    float settings[4] = {0};
    find_tolerance(&plan->view, settings);
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    gobo__draw_fullscreen(pipeline);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_EDGES);
}
