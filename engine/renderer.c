/* A frame, from its description to its pixels. */
#include "renderer.h"

#include "base/clock.h"
#include "passes/passes.h"
#include "passes/strip_shapes.h"
#include "resources/cutouts.h"

static void draw_passes(Pipeline *pipeline, Features output, void *light)
{
    gobo_debug_view view = pipeline->setup.frame->debug_view;
    gobo__start_timing(pipeline->device, &pipeline->timers, pipeline->setup.render_number);
    gobo__start_drawing(pipeline);

    gobo__draw_shadows(pipeline);
    gobo__copy_cookies(pipeline);
    gobo__draw_gbuffer(pipeline);
    gobo__draw_decals(pipeline);
    gobo__cull_lights(pipeline);
    gobo__draw_lights(pipeline);
    if (!shows_gbuffer(view)) {
        gobo__draw_forward(pipeline);
        gobo__draw_fog(pipeline);
        gobo__draw_sky(pipeline);
        gobo__draw_custom_opaque(pipeline);
        gobo__draw_transparent(pipeline);
    }
    if (shows_light(view)) {
        gobo__draw_beams(pipeline);
        gobo__draw_wireframes(pipeline);
        gobo__draw_custom_hdr(pipeline);
    }
    if (light) {
        gobo__read_hdr(pipeline, light);
    } else {
        gobo__smooth_edges(pipeline, output);
        gobo__draw_output(pipeline, output);
    }
    gobo__stop_timing(pipeline->device, &pipeline->timers);
}

static gobo_result draw_frame(Pipeline *pipeline, void *light)
{
    gobo_result (*const preparations[])(Pipeline *) = {
        gobo__upload_plan,      gobo__allocate_shadows,
        gobo__allocate_cookies, gobo__allocate_light_culling,
        gobo__allocate_beams,   gobo__prepare_reflections};
    HostState saved;
    StateScope scope = pipeline->world.customs.count ? STATE_CALLBACKS : STATE_DRAW;
    gobo_result result = gobo__enter(pipeline->device, scope, &saved);
    if (result)
        return result;
    Features output = 0;
    result = light ? GOBO_OK : gobo__inspect_output(pipeline, &output);
    if (!result)
        result = gobo__make_cutouts(pipeline->setup.renderer);
    for (size_t i = 0; i < COUNT_OF(preparations) && !result; i++)
        result = preparations[i](pipeline);
    if (!result) {
        pipeline->programs.failure = GOBO_OK;
        gobo__begin_audit(&pipeline->audit, pipeline->plan.callbacks.key);
        draw_passes(pipeline, output, light);
        gobo__end_audit(&pipeline->audit);
        result = pipeline->programs.failure;
    }
    gobo__leave(pipeline->device, &saved);
    return result;
}

static gobo_result plan_view(Pipeline *pipeline)
{
    StripShape shapes[HI_Z_LEVELS];
    gobo__choose_strip_shapes(&pipeline->setup, shapes);
    PlanInputs inputs = {&pipeline->setup, &pipeline->world, shapes, pipeline->host_reads_grid};
    if (!gobo__gather_world(&pipeline->world, &pipeline->setup) ||
        !gobo__plan_view(&pipeline->plan, &pipeline->caches, &inputs))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    return GOBO_OK;
}

static void count_plan(const Pipeline *pipeline, gobo_stats *stats)
{
    const Plan *plan = &pipeline->plan;
    const Draws *draws = &plan->draws;
    stats->path = pipeline->setup.path;
    stats->lights_visible = plan->lights.visible;
    stats->lights_skipped = plan->lights.skipped;
    stats->draws_visible = draws->deferred.count + draws->opaque.count + draws->blended.count;
    stats->draws_skipped = pipeline->world.skipped;
    stats->beams = plan->lights.beams.count;
    stats->shadows = plan->shadows.shadows;
    stats->shadows_shrunk = plan->shadows.shrunk;
    stats->shadows_faded = plan->shadows.faded;
    stats->shadow_maps_drawn = plan->shadows.maps.count;
    stats->soft_lights = plan->lights.with_radius.count;
    stats->area_lights = plan->lights.area_count;
    stats->samples = samples_across(pipeline->setup.frame) * samples_across(pipeline->setup.frame);
    stats->grid_entries = plan->grid.entries;
    stats->cookies_shrunk = pipeline->caches.cookies.shrunk;
}

gobo_result gobo__render(gobo_renderer *renderer, const gobo_frame *frame, void *light)
{
    double start = gobo__milliseconds();
    Pipeline *pipeline = renderer->pipeline;
    gobo_stats *stats = &pipeline->stats;
    renderer->device.reporter.frame = ++pipeline->setup.render_number;
    *stats = (gobo_stats){.frame = pipeline->setup.render_number};
    pipeline->drawn = (gobo_textures){0};

    gobo_result result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred);
    if (result)
        return result;
    result = plan_view(pipeline);
    stats->prepare_ms = gobo__milliseconds() - start;
    renderer->device.trusting = !renderer->device.restore_state && gobo__knows_target(pipeline);
    if (!result)
        result = draw_frame(pipeline, light);
    renderer->device.trusting = false;
    if (result) {
        gobo__distrust_caches(&pipeline->caches);
        return result;
    }
    pipeline->drawn = gobo__textures_of(pipeline);
    count_plan(pipeline, stats);
    stats->draws_skipped += pipeline->audit.failures;
    stats->cpu_ms = gobo__milliseconds() - start;
    return stats->lights_skipped || stats->draws_skipped || pipeline->setup.bad_fog
               ? GOBO_ERROR_SKIPPED
               : GOBO_OK;
}

gobo_result gobo_render(gobo_renderer *renderer, const gobo_frame *frame)
{
    return renderer ? gobo__render(renderer, frame, NULL) : GOBO_ERROR_ARGUMENT;
}
