#include "inner_views.h"

#include "base/clock.h"
#include "frame/reflections/inner_frames.h"
#include "passes/passes.h"
#include "renderer.h"

enum { MOST_MIRROR_VIEWS = 8 }; /* for one of the host's, at all depths together */

static Features features_of_world(const World *world)
{
    Features all = 0;
    for (size_t i = 0; i < world->objects.count; i++)
        all |= world->objects.items[i].features;
    return all;
}

static Box bounds_of_world(const World *world, const gobo_frame *frame)
{
    Box all = EMPTY_BOX;
    for (size_t i = 0; i < world->objects.count; i++)
        all = box_union(all, world->objects.items[i].bounds);
    for (size_t i = 0; i < world->customs.count; i++) {
        const gobo_custom_draw *custom = &frame->custom_draws[world->customs.items[i]];
        if (custom->stage != GOBO_STAGE_DECALS && custom->stage != GOBO_STAGE_HDR)
            all = box_union(all, gobo__custom_bounds(custom));
    }
    return all;
}

static bool lights_custom_draws(const Pipeline *pipeline)
{
    const IndexList *customs = &pipeline->world.customs;
    bool found = false;
    for (size_t i = 0; i < customs->count; i++)
        found |= gobo__may_reflect_scene(pipeline,
                                         &pipeline->setup.frame->custom_draws[customs->items[i]]);
    return found;
}

static bool is_recent(const Pipeline *pipeline, uint64_t frame)
{
    return frame && pipeline->caches.timeline.frame < frame + RECENT_FRAMES;
}

/* A glossy weapon in an overlay needs probes of the level behind it, however rough that is. */
static bool serves_overlay(const Pipeline *pipeline)
{
    return !pipeline->setup.frame->target.overlay &&
           is_recent(pipeline, pipeline->scene.overlay_in);
}

static bool plan_probes_for(Pipeline *pipeline)
{
    Probes *probes = &pipeline->scene.probes;
    gobo_stats bounce = {.bounce_settled = true};
    if (pipeline->setup.frame->bounce_light)
        gobo__count_bounce(pipeline, &bounce);
    ProbeInputs inputs = {&pipeline->setup,
                          &pipeline->world,
                          &pipeline->caches.timeline,
                          .wants_probe_at_eye =
                              lights_custom_draws(pipeline) || serves_overlay(pipeline),
                          .is_over_level = pipeline->setup.frame->target.overlay &&
                                           is_recent(pipeline, pipeline->scene.level_in),
                          .bounce_changes = !bounce.bounce_settled};
    return pipeline->metered_light || probes->capacity == 0 || gobo__plan_probes(probes, &inputs);
}

gobo_result gobo__plan_inner_views(Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    SceneReflections *scene = &pipeline->scene;
    Features all = setup->reflects_scene ? features_of_world(&pipeline->world) : 0;
    scene->probes.due_count = 0;
    scene->mirrors.count = 0;
    scene->is_wanted = false;
    if (!setup->reflects_scene)
        return GOBO_OK;
    gobo__expect_view(&pipeline->caches.timeline, setup);
    scene->is_wanted =
        all & WITH(SCENE_REFLECTIONS) || lights_custom_draws(pipeline) || serves_overlay(pipeline);
    if (!setup->frame->target.overlay)
        scene->level_in = pipeline->caches.timeline.frame + 1;
    else if (scene->is_wanted)
        scene->overlay_in = pipeline->caches.timeline.frame + 1;
    if (!scene->is_wanted)
        return GOBO_OK;
    scene->bounds = bounds_of_world(&pipeline->world, setup->frame);
    scene->wanted_in = pipeline->caches.timeline.frame;
    scene->mirrored_in = all & WITH(MIRROR) ? scene->wanted_in : scene->mirrored_in;
    if (!gobo__find_shown_lamps(&scene->lamps, setup, &pipeline->world) ||
        !plan_probes_for(pipeline) ||
        !gobo__find_mirrors(&scene->mirrors, &scene->search, setup, &pipeline->world,
                            setup->frame->mirror_depth > 0 ? MOST_MIRRORS : 0))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for reflections");
    if (!scene->probes.holds_level) /* probes may then show more than this view was given */
        scene->bounds = EVERYWHERE;
    gobo__find_home_probe(&scene->probes, setup, &pipeline->world);
    return GOBO_OK;
}

static gobo_result enter_inner_view(Pipeline *pipeline, const gobo_frame *frame, InnerView inner)
{
    gobo_result result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred);
    pipeline->setup.inner = inner;
    return result;
}

static gobo_result draw_probe_faces(Pipeline *pipeline, const Setup *outer)
{
    Probes *probes = &pipeline->scene.probes;
    gobo_result result = gobo__allocate_probes(pipeline);
    pipeline->scene.mirrors.count = 0;
    for (size_t i = 0; i < probes->due_count && !result; i++) {
        ProbeFace face = probes->due[i];
        const Probe *probe = &probes->all[face.probe];
        gobo_frame frame = gobo__probe_frame(outer->frame, probe, face);
        result =
            enter_inner_view(pipeline, &frame, (InnerView){INNER_PROBE, .focus = probe->position});
        if (!result)
            result = gobo__draw_inner_view(pipeline);
        if (!result) {
            gobo__keep_probe_face(pipeline, face);
            if (gobo__finish_probe_face(probes, outer->frame, i))
                gobo__blur_probe(pipeline, face.probe);
            pipeline->stats.probe_faces_drawn++;
            result = pipeline->programs.failure;
        }
        pipeline->setup = *outer;
    }
    gobo__find_home_probe(probes, outer, &pipeline->world);
    return result;
}

/* Draws the images of the mirrors of the view that the setup describes, and first of the mirrors
 * in those. It takes from `views_left` for all but this view's own. */
/* NOLINTNEXTLINE(misc-no-recursion): it is at most GOBO_MAX_MIRROR_DEPTH deep */
static gobo_result draw_mirror_images(Pipeline *pipeline, const Mirrors *mirrors, int *views_left)
{
    SceneReflections *scene = &pipeline->scene;
    const Setup outer = pipeline->setup;
    InnerView inner = {INNER_MIRROR, outer.inner.depth + 1, picture_rows(&outer),
                       outer.inner.kind ? outer.inner.focus : outer.steady.origin};
    gobo_result result = mirrors->count ? gobo__allocate_mirrors(pipeline, mirrors) : GOBO_OK;
    for (int i = 0; i < mirrors->count && !result; i++) {
        gobo_frame frame = gobo__mirror_frame(&outer, &mirrors->all[i], i);
        Mirrors within = {0};
        result = enter_inner_view(pipeline, &frame, inner);
        if (!result && !gobo__find_mirrors(&within, &scene->search, &pipeline->setup,
                                           &pipeline->world, frame.mirror_depth ? *views_left : 0))
            result = REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for reflections");
        *views_left -= within.count;
        if (!result)
            result = draw_mirror_images(pipeline, &within, views_left);
        if (!result)
            result = gobo__draw_inner_view(pipeline);
        if (!result) {
            gobo__keep_mirror_image(pipeline, &mirrors->all[i]);
            pipeline->stats.mirrors_drawn++;
            pipeline->stats.mirror_pixels += (size_t)frame.target.width * frame.target.height;
            result = pipeline->programs.failure;
        }
        pipeline->setup = outer;
    }
    scene->mirrors = *mirrors;
    return result;
}

/* All passes of inner views are timed together, as one. */
static double begin_inner_pass(Pipeline *pipeline, gobo_pass pass, TimedFrame **timed)
{
    gobo__begin_pass(pipeline->device, pass, gobo_pass_name(pass));
    *timed = pipeline->timers.current;
    pipeline->timers.current = NULL;
    return gobo__milliseconds();
}

static void end_inner_pass(Pipeline *pipeline, gobo_pass pass, TimedFrame *timed, double start)
{
    pipeline->timers.current = timed;
    gobo__end_pass(pipeline->device, &pipeline->timers, pass);
    end_span(&pipeline->setup.renderer->workers.spans, gobo_pass_name(pass), start);
}

gobo_result gobo__draw_inner_views(Pipeline *pipeline)
{
    const Setup outer = pipeline->setup;
    const Mirrors mirrors = pipeline->scene.mirrors;
    gobo_result result = GOBO_OK;
    TimedFrame *timed;
    if (pipeline->scene.probes.due_count) {
        double start = begin_inner_pass(pipeline, GOBO_PASS_PROBES, &timed);
        result = draw_probe_faces(pipeline, &outer);
        end_inner_pass(pipeline, GOBO_PASS_PROBES, timed, start);
    }
    if (!result && mirrors.count) {
        int views_left = MOST_MIRROR_VIEWS - mirrors.count;
        double start = begin_inner_pass(pipeline, GOBO_PASS_MIRRORS, &timed);
        result = draw_mirror_images(pipeline, &mirrors, &views_left);
        end_inner_pass(pipeline, GOBO_PASS_MIRRORS, timed, start);
    }
    return result;
}
