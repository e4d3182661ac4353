#include "passes/pipeline.h"

#include "passes/drawing.h"

gobo_result gobo__create_pipeline(Pipeline *pipeline, gobo_renderer *renderer,
                                  const gobo_renderer_desc *desc)
{
    Device *device = &renderer->device;
    pipeline->device = device;
    pipeline->listed_indices.bursts = true;
    pipeline->bounce.budget = desc->bounce_budget;
    pipeline->programs.cache = gobo__open_program_cache(device, desc->program_cache);
    gobo__create_timers(device, &pipeline->timers, desc->timers);
    gobo_result result = gobo__create_targets(device, &pipeline->targets, RECENT_FRAMES);
    pipeline->setup = (Setup){.renderer = renderer,
                              .hooks = device->hooks,
                              .has_float_color = pipeline->targets.float_color};
    pipeline->scene.probes.capacity = gobo__probe_capacity(device, desc->probe_budget);
    pipeline->world.default_material.desc = gobo_default_material_desc();
    gobo__init_caches(&pipeline->caches, desc, device->can.max_target_side,
                      pipeline->targets.color_format.bytes);
    if (!result)
        result = gobo__create_shadow_texture(device, &pipeline->no_shadows, 1, 1, "no shadows");
    return result ? result : gobo__create_volume_meshes(device, &pipeline->volumes);
}

static void delete_gl_objects(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Surface *surfaces[] = {
        &pipeline->light_table,   &pipeline->detail_table, &pipeline->strip_table,
        &pipeline->fitted_strips, &pipeline->hi_z,         &pipeline->hi_z_level,
        &pipeline->shadow_atlas,  &pipeline->beams[0],     &pipeline->beams[1],
        &pipeline->grid_table,    &pipeline->cookie_atlas, &pipeline->copy_table,
        &pipeline->small_relay,   &pipeline->shadow_tints, &pipeline->pose_table,
        &pipeline->occlusion[0],  &pipeline->occlusion[1], &pipeline->beam_tints,
        &pipeline->beam_depth,    &pipeline->beam_facing,  &pipeline->beam_keys,
        &pipeline->beam_sums};
    for (size_t i = 0; i < COUNT_OF(surfaces); i++)
        gobo__delete_surface(device, surfaces[i]);
    gobo__delete_surface(device, &pipeline->no_shadows);
    gobo__delete_surface(device, &pipeline->thicknesses);
    gobo__delete_surface(device, &pipeline->mover_table);
    for (size_t i = 0; i < 2 * COUNT_OF(pipeline->kept); i++) {
        gobo__delete_surface(device, &pipeline->kept[i / 2].colors[i % 2]);
        gobo__delete_surface(device, &pipeline->kept[i / 2].notes[i % 2]);
    }
    gobo__delete_surface(device, &pipeline->bloom.rows);
    for (size_t i = 0; i < BLOOM_LEVELS; i++)
        gobo__delete_surface(device, &pipeline->bloom.levels[i]);
    gobo__delete_surface(device, &pipeline->material_table);
    gobo__delete_surface(device, &pipeline->glass_depth);
    for (size_t i = 0; i < COUNT_OF(pipeline->frost); i++)
        gobo__delete_surface(device, &pipeline->frost[i]);
    for (size_t i = 0; i < FRAMEBUFFERS; i++)
        gobo__delete_framebuffer(device, &pipeline->framebuffers[i]);
    gobo__delete_stream(device, &pipeline->stream);
    gobo__delete_stream(device, &pipeline->listed_indices);
    gobo__delete_volume_meshes(device, &pipeline->volumes);
    gobo__delete_targets(device, &pipeline->targets);
    gobo__delete_timers(device, &pipeline->timers);
    gobo__delete_programs(device, &pipeline->programs);
}

void gobo__delete_pipeline(Pipeline *pipeline, bool context_alive)
{
    gobo__drop_bounce(pipeline, context_alive);
    gobo__drop_scene_reflections(pipeline, context_alive);
    if (context_alive)
        delete_gl_objects(pipeline);
    ARRAY_FREE(pipeline->device->hooks, &pipeline->programs.compiled);
    ARRAY_FREE(pipeline->device->hooks, &pipeline->programs.own);
    ARRAY_FREE(pipeline->device->hooks, &pipeline->block_bytes);
    gobo__free_plan(pipeline->device->hooks, &pipeline->plan);
    gobo__free_world(pipeline->device->hooks, &pipeline->world);
    gobo__free_caches(pipeline->device->hooks, &pipeline->caches);
}

gobo_textures gobo__textures_of(const Pipeline *pipeline)
{
    const Targets *targets = &pipeline->targets;
    bool deferred = pipeline->setup.path == GOBO_PATH_DEFERRED;
    return (gobo_textures){
        .hdr = targets->hdr.name,
        .depth = targets->depth.name,
        .albedo = deferred ? targets->albedo.name : 0,
        .normals = deferred ? targets->normals.name : 0,
        .width = pipeline->setup.view.size[0],
        .height = pipeline->setup.view.size[1],
        .texture_width = targets->hdr.width,
        .texture_height = targets->hdr.height,
        .motion = pipeline->setup.writes_motion ? targets->motion.name : 0,
        .jitter = {pipeline->setup.view.jitter[0], pipeline->setup.view.jitter[1]},
    };
}

void gobo__count_bytes(const Pipeline *pipeline, gobo_stats *stats)
{
    stats->target_bytes =
        pipeline->targets.bytes + pipeline->hi_z.bytes + pipeline->hi_z_level.bytes +
        pipeline->beams[0].bytes + pipeline->beams[1].bytes + pipeline->beam_tints.bytes +
        pipeline->beam_depth.bytes + pipeline->beam_facing.bytes + pipeline->beam_keys.bytes +
        pipeline->beam_sums.bytes + pipeline->small_relay.bytes + pipeline->occlusion[0].bytes +
        pipeline->occlusion[1].bytes;
    stats->target_bytes += pipeline->thicknesses.bytes + pipeline->bloom.rows.bytes;
    for (size_t i = 0; i < BLOOM_LEVELS; i++)
        stats->target_bytes += pipeline->bloom.levels[i].bytes;
    stats->target_bytes += pipeline->glass_depth.bytes;
    for (size_t i = 0; i < COUNT_OF(pipeline->frost); i++)
        stats->target_bytes += pipeline->frost[i].bytes;
    for (size_t i = 0; i < 2 * COUNT_OF(pipeline->kept); i++)
        stats->history_bytes +=
            pipeline->kept[i / 2].colors[i % 2].bytes + pipeline->kept[i / 2].notes[i % 2].bytes;
    stats->target_bytes += stats->history_bytes;
    size_t staged =
        pipeline->stream.bytes > pipeline->staged_light_bytes ? pipeline->staged_light_bytes : 0;
    stats->light_bytes = pipeline->light_table.bytes + pipeline->detail_table.bytes +
                         pipeline->strip_table.bytes + pipeline->fitted_strips.bytes +
                         pipeline->grid_table.bytes + pipeline->copy_table.bytes + staged;
    stats->cookie_bytes = pipeline->cookie_atlas.bytes;
    stats->shadow_bytes = pipeline->shadow_atlas.bytes + pipeline->shadow_tints.bytes;
    stats->gpu_bytes = stats->target_bytes + stats->light_bytes + stats->shadow_bytes +
                       stats->cookie_bytes + (pipeline->stream.bytes - staged) +
                       pipeline->listed_indices.bytes + pipeline->volumes.bytes +
                       pipeline->pose_table.bytes + pipeline->material_table.bytes +
                       pipeline->mover_table.bytes;
    gobo__count_bounce(pipeline, stats);
    gobo__count_scene_reflections(pipeline, stats);
}
