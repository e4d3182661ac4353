/* A frame, from its description to its pixels. */
#include "renderer.h"

#include "base/clock.h"
#include "gl/read_back.h"
#include "inner_views.h"
#include "passes/passes.h"
#include "passes/strip_shapes.h"
#include "resources/cutouts.h"

/* In place of the output pass. */
static void read_hdr(Pipeline *pipeline, void *light)
{
    GLenum type = pipeline->targets.float_color ? GL_FLOAT : GL_UNSIGNED_BYTE;
    Raster hdr = hdr_raster(pipeline, BLEND_OFF);
    gobo__read_pixels(pipeline->device, &hdr, (TexelFormat){.format = GL_RGBA, .type = type},
                      light);
}

static gobo_result upload_cutouts(const Pipeline *pipeline)
{
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < pipeline->world.objects.count && !result; i++) {
        const Object *object = &pipeline->world.objects.items[i];
        if (object->features & WITH(ALPHA_MASK))
            result = gobo__upload_cutout(pipeline->setup.renderer, &object->material->desc);
    }
    return result;
}

static gobo_result prepare_drawing(Pipeline *pipeline)
{
    Spans *spans = &pipeline->setup.renderer->workers.spans;
    double start = gobo__milliseconds();
    gobo__tend_scene_reflections(pipeline);
    gobo_result result = gobo__allocate_passes(pipeline);
    start = end_span(spans, "targets", start);
    if (!result)
        result = gobo__keep_bounce(pipeline);
    if (pipeline->setup.frame->bounce_light)
        end_span(spans, "bounce light", start);
    return result;
}

static gobo_result upload_view(Pipeline *pipeline)
{
    gobo_result result = gobo__upload_plan(pipeline);
    return result ? result : gobo__prepare_reflections(pipeline);
}

static gobo_result run_view(Pipeline *pipeline)
{
    const ShadowWork *shadows = &pipeline->plan.shadows.work;
    gobo_stats *stats = &pipeline->stats;
    pipeline->programs.failure = GOBO_OK;
    gobo__begin_audit(&pipeline->audit, pipeline->plan.callbacks.key);
    gobo__run_passes(pipeline);
    gobo__end_audit(&pipeline->audit);
    stats->shadow_maps_drawn += shadows->maps;
    stats->moving_shadow_maps += shadows->moving_maps;
    stats->shadow_triangles += shadows->triangles;
    stats->moving_shadow_triangles += shadows->moving_triangles;
    stats->casters_moved += pipeline->plan.shadows.casters_moved;
    stats->casters_arrived += pipeline->plan.shadows.casters_arrived;
    return pipeline->programs.failure;
}

static void start_timers(Pipeline *pipeline)
{
    gobo__start_timing(pipeline->device, &pipeline->timers, pipeline->setup.render_number);
}

static gobo_result upload_and_draw(Pipeline *pipeline, double start)
{
    gobo_result result = upload_view(pipeline);
    gobo__end_uploads(pipeline->device, &pipeline->timers);
    end_span(&pipeline->setup.renderer->workers.spans, "uploads", start);
    return result ? result : run_view(pipeline);
}

static gobo_result gather_view(Pipeline *pipeline)
{
    gobo__choose_jitter(&pipeline->caches.histories, &pipeline->setup, &pipeline->caches.timeline);
    if (!gobo__gather_world(&pipeline->world, &pipeline->setup))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    gobo_result result =
        gobo__place_poses(&pipeline->caches.poses, pipeline->device, &pipeline->world.objects);
    return result ? result : gobo__plan_inner_views(pipeline);
}

static gobo_result plan_view(Pipeline *pipeline)
{
    StripShape shapes[HI_Z_LEVELS];
    gobo__choose_strip_shapes(&pipeline->setup, shapes);
    PlanInputs inputs = {
        &pipeline->setup,
        &pipeline->world,
        shapes,
        has_sampler(pipeline->host_samplers, SAMPLER_GRID),
        pipeline->targets.float_color,
        pipeline->stats.probe_faces_drawn ||
            (pipeline->scene.is_wanted && !gobo__are_probes_settled(&pipeline->scene.probes))};
    if (!gobo__plan_view(&pipeline->plan, &pipeline->caches, &inputs))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    return GOBO_OK;
}

static gobo_result plan_late(Pipeline *pipeline)
{
    double start = gobo__milliseconds();
    gobo_result result = plan_view(pipeline);
    pipeline->stats.prepare_ms +=
        end_span(&pipeline->setup.renderer->workers.spans, "planning", start) - start;
    return result;
}

gobo_result gobo__draw_inner_view(Pipeline *pipeline)
{
    gobo_result result = plan_late(pipeline);
    if (!result)
        result = gobo__allocate_passes(pipeline);
    if (!result)
        result = upload_view(pipeline);
    return result ? result : run_view(pipeline);
}

/* A view with no inner ones is planned before any GL call, so no timer counts that. */
static gobo_result draw_planned_view(Pipeline *pipeline)
{
    gobo_result result = prepare_drawing(pipeline);
    if (result)
        return result;
    double start = gobo__milliseconds(); /* the first timer may wait for the driver */
    start_timers(pipeline);
    result = upload_and_draw(pipeline, start);
    gobo__stop_timing(pipeline->device, &pipeline->timers);
    return result;
}

/* A view's plan counts on the shadows of the views before it, so it waits for its inner ones. */
static gobo_result draw_after_inner_views(Pipeline *pipeline)
{
    start_timers(pipeline);
    gobo_result result = gobo__draw_inner_views(pipeline);
    if (!result)
        result = plan_late(pipeline);
    if (!result)
        result = prepare_drawing(pipeline);
    if (!result)
        result = upload_and_draw(pipeline, gobo__milliseconds());
    gobo__stop_timing(pipeline->device, &pipeline->timers);
    return result;
}

static bool calls_host(const Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    if (has_inner_views(pipeline))
        return pipeline->world.customs.count > 0;
    bool calls = plan->shadows.work.customs.count > 0;
    for (gobo_stage stage = GOBO_STAGE_GBUFFER; stage <= GOBO_STAGE_HDR; stage++)
        calls |= has_stage(&plan->callbacks, stage);
    return calls;
}

static gobo_result draw_frame(Pipeline *pipeline)
{
    HostState saved;
    StateScope scope = calls_host(pipeline) ? STATE_CALLBACKS : STATE_DRAW;
    gobo_result result = gobo__enter(pipeline->device, scope, &saved);
    if (result)
        return result;
    result = pipeline->metered_light ? GOBO_OK : gobo__inspect_output(pipeline);
    if (!result)
        result = upload_cutouts(pipeline);
    if (!result)
        result = has_inner_views(pipeline) ? draw_after_inner_views(pipeline)
                                           : draw_planned_view(pipeline);
    if (!result && pipeline->metered_light)
        read_hdr(pipeline, pipeline->metered_light);
    gobo__leave(pipeline->device, &saved);
    return result;
}

static void count_plan(const Pipeline *pipeline, gobo_stats *stats)
{
    const Plan *plan = &pipeline->plan;
    const Draws *draws = &plan->draws;
    stats->path = pipeline->setup.path;
    stats->lights_hidden = plan->visibility.unseen.count;
    stats->lights_visible = plan->lights.visible - plan->lights.facets + stats->lights_hidden;
    stats->lights_skipped = plan->lights.skipped;
    stats->draws_visible = draws->deferred.count + draws->opaque.count + draws->blended.count;
    stats->draws_skipped = pipeline->world.skipped;
    stats->beams = plan->lights.beams.count - plan->lights.facet_beams;
    stats->shadows = plan->shadows.shadows;
    stats->shadows_shrunk = plan->shadows.shrunk;
    stats->shadows_faded = plan->shadows.faded;
    stats->shadows_waiting = plan->shadows.waiting;
    stats->soft_lights = plan->lights.with_radius.count;
    stats->area_lights = plan->lights.area_count;
    stats->samples = samples_across(pipeline->setup.frame) * samples_across(pipeline->setup.frame);
    stats->moving_draws = plan->movers.count;
    stats->grid_entries = plan->grid.entries;
    stats->poses_uploaded = pipeline->caches.poses.added;
    stats->cookies_shrunk = pipeline->caches.cookies.shrunk;
}

gobo_result gobo__render(gobo_renderer *renderer, const gobo_frame *frame, void *light)
{
    double start = gobo__milliseconds();
    Pipeline *pipeline = renderer->pipeline;
    gobo_stats *stats = &pipeline->stats;
    renderer->device.reporter.frame = ++pipeline->setup.render_number;
    *stats = (gobo_stats){.frame = pipeline->setup.render_number, .temporal_settled = true};
    pipeline->drawn = (gobo_textures){0};
    renderer->workers.spans.count = 0;

    gobo_result result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred);
    if (result)
        return result;
    pipeline->metered_light = light;
    result = gather_view(pipeline);
    if (!result && !has_inner_views(pipeline))
        result = plan_view(pipeline);
    stats->prepare_ms = end_span(&renderer->workers.spans, "planning", start) - start;
    renderer->device.trusting = !renderer->device.restore_state && gobo__knows_target(pipeline);
    if (!result)
        result = draw_frame(pipeline);
    renderer->device.trusting = false;
    if (result) {
        gobo__distrust_caches(&pipeline->caches);
        gobo__free_probes(pipeline->device->hooks, &pipeline->scene.probes);
        return result;
    }
    pipeline->drawn = gobo__textures_of(pipeline);
    count_plan(pipeline, stats);
    stats->draws_skipped += pipeline->audit.failures;
    stats->cpu_ms = end_span(&renderer->workers.spans, "gobo_render", start) - start;
    return stats->lights_skipped || stats->draws_skipped || pipeline->setup.air.skipped
               ? GOBO_ERROR_SKIPPED
               : GOBO_OK;
}

gobo_result gobo_render(gobo_renderer *renderer, const gobo_frame *frame)
{
    return renderer ? gobo__render(renderer, frame, NULL) : GOBO_ERROR_ARGUMENT;
}

gobo_result gobo_end_frame(gobo_renderer *renderer)
{
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    if (renderer->pipeline->call)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: a custom draw is running",
                      __func__);
    gobo__end_frame(&renderer->pipeline->caches.timeline);
    return GOBO_OK;
}
