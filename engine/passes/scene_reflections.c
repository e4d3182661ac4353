#include "passes/scene_reflections.h"

#include "passes/drawing.h"

enum { FRAMES_KEPT_UNWANTED = 1024 };

void gobo__set_shown_lamps(Pipeline *pipeline)
{
    ShownLamp nearest[MOST_SHOWN_LAMPS];
    int count =
        gobo__nearest_shown_lamps(&pipeline->scene.lamps, pipeline->setup.view.origin, nearest);
    if (count > 0)
        gobo__set_vectors(pipeline, UNIFORM_PASS, nearest, count * ROWS_OF(ShownLamp));
}

static bool use_keeping_variant(Pipeline *pipeline, Features features, bool has_lamps)
{
    return gobo__use_variant(pipeline,
                             (Variant){SHADER_KEEP_VIEW, features, has_lamps ? TRACES_LAMPS : 0});
}

void gobo__compile_inner_view(Pipeline *pipeline, Features features, bool has_lamps)
{
    for (int lamps = 0; lamps <= has_lamps; lamps++)
        use_keeping_variant(pipeline, features, lamps);
}

void gobo__keep_inner_view(Pipeline *pipeline, Features features, const Surface *atlas, Rect place)
{
    gobo__start_pass(pipeline);
    if (!use_keeping_variant(pipeline, features, pipeline->scene.lamps.all.count > 0))
        return;
    Raster raster = gobo__raster_over(pipeline, (Attachments){.colors = {atlas}}, 0, 0);
    raster.viewport = place;
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS,
                      (const Vec4){(float)place.low[0], (float)place.low[1]}, 1);
    gobo__set_shown_lamps(pipeline);
    gobo__sample_surface(pipeline->device, SAMPLER_LIT, &pipeline->targets.hdr);
    gobo__sample_surface(pipeline->device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__draw_fullscreen(pipeline, &raster);
}

void gobo__sample_scene_reflections(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const SceneReflections *scene = &pipeline->scene;
    if (!scene->is_wanted) {
        gobo__set_texture(device, SAMPLER_PROBES, (TextureBinding){.target = GL_TEXTURE_2D});
        return;
    }
    GLuint linear = gobo__sampler(device, GOBO_FILTER_LINEAR, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP);
    GLuint mirrors =
        scene->mirrors.count ? scene->mirror_atlases[pipeline->setup.inner.depth].name : 0;
    gobo__set_texture(device, SAMPLER_PROBES,
                      (TextureBinding){GL_TEXTURE_2D, scene->probe_atlas.name, linear});
    gobo__set_texture(device, SAMPLER_MIRRORS, (TextureBinding){GL_TEXTURE_2D, mirrors, linear});
}

/* Frees the surfaces' storage but keeps their GL names, since framebuffers hold on to those. */
static void empty_surfaces(Device *device, Surface *surfaces, size_t count)
{
    for (size_t i = 0; i < count; i++)
        gobo__resize_surface(device, &surfaces[i], HALF_COLOR, 0, 0, "no reflections");
}

void gobo__tend_scene_reflections(Pipeline *pipeline)
{
    SceneReflections *scene = &pipeline->scene;
    uint64_t now = pipeline->caches.timeline.frame;
    if (now - scene->mirrored_in > FRAMES_KEPT_UNWANTED)
        empty_surfaces(pipeline->device, scene->mirror_atlases, COUNT_OF(scene->mirror_atlases));
    if (now - scene->wanted_in <= FRAMES_KEPT_UNWANTED || !scene->probe_atlas.bytes)
        return;
    empty_surfaces(pipeline->device, &scene->probe_atlas, 1);
    empty_surfaces(pipeline->device, &scene->probe_relay, 1);
    gobo__free_probes(pipeline->device->hooks, &scene->probes);
}

void gobo__count_scene_reflections(const Pipeline *pipeline, gobo_stats *stats)
{
    const SceneReflections *scene = &pipeline->scene;
    size_t of_screen = scene->traces[0].bytes + scene->traces[1].bytes + scene->trace_mask.bytes +
                       scene->gbuffer_depth.bytes;
    stats->mirror_bytes = stats->probes = 0;
    for (size_t i = 0; i < COUNT_OF(scene->mirror_atlases); i++)
        stats->mirror_bytes += scene->mirror_atlases[i].bytes;
    for (int i = 0; i < MOST_PROBES; i++)
        stats->probes += is_probe_shown(&scene->probes.all[i]);
    stats->probes_settled = !scene->is_wanted || gobo__are_probes_settled(&scene->probes);
    stats->probe_bytes = scene->probe_atlas.bytes + scene->probe_relay.bytes;
    stats->target_bytes += of_screen + stats->mirror_bytes;
    stats->gpu_bytes += of_screen + stats->mirror_bytes + stats->probe_bytes;
}

void gobo__drop_scene_reflections(Pipeline *pipeline, bool context_alive)
{
    Device *device = pipeline->device;
    SceneReflections *scene = &pipeline->scene;
    Surface *surfaces[] = {&scene->probe_atlas, &scene->probe_relay, &scene->traces[0],
                           &scene->traces[1],   &scene->trace_mask,  &scene->gbuffer_depth};
    for (size_t i = 0; i < COUNT_OF(surfaces) && context_alive; i++)
        gobo__delete_surface(device, surfaces[i]);
    for (size_t i = 0; i < COUNT_OF(scene->mirror_atlases) && context_alive; i++)
        gobo__delete_surface(device, &scene->mirror_atlases[i]);
    gobo__free_probes(device->hooks, &scene->probes);
    gobo__free_shown_lamps(device->hooks, &scene->lamps);
    gobo__free_mirror_search(device->hooks, &scene->search);
}
