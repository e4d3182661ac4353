/* The atlas of reflection probes. Their faces are drawn as views of their own: see inner_views.c.
 */
#include "passes/passes.h"

/* A level is blurred into this, and copied from there, since no draw may read its own target. */
enum { RELAY_COLUMNS = PROBE_COLUMNS / 2, RELAY_ROWS = PROBE_SIDE / 2 };

int gobo__probe_capacity(const Device *device, size_t budget)
{
    size_t each = (size_t)PROBE_COLUMNS * PROBE_ROWS * HALF_COLOR.bytes;
    size_t relay = (size_t)RELAY_COLUMNS * RELAY_ROWS * HALF_COLOR.bytes;
    size_t afforded = budget > relay ? (budget - relay) / each : 0;
    int most = least_of(MOST_PROBES, device->can.max_target_side / PROBE_ROWS);
    return device->can.max_target_side < PROBE_COLUMNS ? 0
           : afforded < (size_t)most                   ? (int)afforded
                                                       : most;
}

gobo_result gobo__allocate_probes(Pipeline *pipeline)
{
    SceneReflections *scene = &pipeline->scene;
    gobo_result result = gobo__resize_surface(pipeline->device, &scene->probe_relay, HALF_COLOR,
                                              RELAY_COLUMNS, RELAY_ROWS, "probes' relay");
    return result ? result
                  : gobo__resize_filtered(pipeline, &scene->probe_atlas, HALF_COLOR, PROBE_COLUMNS,
                                          scene->probes.capacity * PROBE_ROWS, "reflection probes");
}

void gobo__keep_probe_face(Pipeline *pipeline, ProbeFace face)
{
    int left = face.face * PROBE_SIDE, bottom = face.probe * PROBE_ROWS;
    gobo__keep_inner_view(pipeline, 0, &pipeline->scene.probe_atlas,
                          (Rect){{left, bottom}, {left + PROBE_SIDE, bottom + PROBE_SIDE}});
}

void gobo__blur_probe(Pipeline *pipeline, int probe)
{
    const SceneReflections *scene = &pipeline->scene;
    gobo__start_pass(pipeline);
    for (int level = 1; level < PROBE_LEVELS && gobo__use_shader(pipeline, SHADER_PROBE_BLUR, 0);
         level++) {
        int side = PROBE_SIDE >> level, width = PROBE_FACES * side;
        int left = PROBE_COLUMNS - 2 * width, bottom = probe * PROBE_ROWS + PROBE_SIDE;
        Raster relay = gobo__raster_over(pipeline, (Attachments){.colors = {&scene->probe_relay}},
                                         width, side);
        gobo__set_vectors(pipeline, UNIFORM_SETTINGS,
                          (const Vec4){(float)probe, (float)level, (float)side}, 1);
        gobo__draw_afresh(pipeline, &relay);
        Raster atlas =
            gobo__raster_over(pipeline, (Attachments){.colors = {&scene->probe_atlas}}, 0, 0);
        atlas.viewport = (Rect){{left, bottom}, {left + width, bottom + side}};
        gobo__blit(pipeline->device, &atlas, relay.framebuffer->name, relay.viewport,
                   GL_COLOR_BUFFER_BIT);
    }
}

void gobo__describe_probes(const Pipeline *pipeline, FrameBlock *block)
{
    const Setup *setup = &pipeline->setup;
    const Probes *probes = &pipeline->scene.probes;
    block->reflects_scene = pipeline->scene.is_wanted && setup->inner.kind != INNER_PROBE;
    for (int i = 0; i < MOST_PROBES && block->reflects_scene; i++) {
        const Probe *probe = &probes->all[i];
        vec3s place = glms_vec3_sub(probe->position, setup->view.origin);
        if (!is_probe_shown(probe))
            continue;
        memcpy(block->probes[i], (const Vec4){place.x, place.y, place.z, probe->weight},
               sizeof(Vec4));
        block->probe_count = i + 1;
    }
    Box bounds = box_relative_to(pipeline->scene.bounds, setup->view.origin);
    memcpy(block->level_bounds[0], &bounds.min, sizeof bounds.min);
    memcpy(block->level_bounds[1], &bounds.max, sizeof bounds.max);
    block->home_probe = probes->home;
    block->probe_texel[0] = 1.0f / PROBE_COLUMNS;
    block->probe_texel[1] = 1.0f / (float)(greatest_of(probes->capacity, 1) * PROBE_ROWS);
}

static void compile_probes(Pipeline *pipeline, const Foresight *foresight)
{
    if (!foresight->glossy)
        return;
    gobo__compile_inner_view(pipeline, 0, foresight->traits & TRAIT_AREA);
    gobo__use_shader(pipeline, SHADER_PROBE_BLUR, 0);
}

const Pass gobo__probe_pass = {
    .timer = GOBO_PASS_PROBES,
    .name = "probes",
    .compile = compile_probes,
};
