/* Each light's cost, and the spans that a trace is made of. */
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): clock_gettime */
#include "host.h"
#include "quirks.h"

#include <time.h>

static bool has_timers(void)
{
    return rig.api == API_GL || has_gl_extension("GL_EXT_disjoint_timer_query");
}

static const gobo_light_cost *measure(void)
{
    gobo_light_cost *costs = scratch(scene.frame.light_count * sizeof *costs);
    memset(costs, 0xFF, scene.frame.light_count * sizeof *costs);
    assert_ok(submit()); /* which gives the library the scene's materials */
    assert_ok(gobo_measure_lights(rig.renderer, &scene.frame, costs));
    return costs;
}

static bool is_in_reach(const gobo_light *light, Vec point)
{
    Vec offset = sub(point, load(light->position));
    return light->type == GOBO_LIGHT_DIRECTIONAL ||
           (norm(offset) < light->range &&
            (light->type == GOBO_LIGHT_POINT ||
             dot(unit(offset), unit(load(light->direction))) > cosf(light->outer_angle)));
}

static gobo_light_cost count_by_rays(const gobo_light *light)
{
    const double step = 0.02, farthest = 20; /* metres */
    gobo_light_cost cost = {0};
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++) {
            Ray ray = pixel_ray(&scene.frame, x + 0.5, y + 0.5);
            Hit hit = first_visible(&scene, ray, 0);
            cost.pixels += hit.solid && is_in_reach(light, hit.surface.position);
            double length = hit.solid ? fmin(hit.distance, farthest) : farthest;
            bool crosses = false;
            for (int i = 0; light->beam && !crosses && i * step < length; i++)
                crosses = is_in_reach(light, along(ray.origin, ray.direction, i * step));
            cost.beam_pixels += crosses;
        }
    return cost;
}

TEST(a_lights_pixels_and_beam_are_those_that_rays_find)
{
    add_still_life();
    add_point(vec(0, 0, 40), 1, 5); /* out of view, so that no later light is its own record */
    add_sun(vec(1, -1, 0), 1);
    add_point(vec(1, 0.5, 1), 1, 1.5);
    add_spot(vec(-1, 2, 0), vec(0, 0, 0), 5, 25)->light->beam = true;
    add_point(vec(0, 1.5, 1), 1, 0.7)->light->beam = true;
    add_point(vec(0, -2, 0), 1, 1.5)->light->beam = true; /* under the floor */
    scene.frame.haze = 0.1f;
    for (int ortho = 0; ortho < 2; ortho++) {
        gobo_camera camera = camera_at(vec(0, 3, 5), vec(0, 0, 0));
        camera.ortho_height = ortho ? 6 : 0;
        use_camera(camera);
        gobo_light_cost expected[6];
        for (size_t i = 0; i < COUNT(expected); i++)
            expected[i] = count_by_rays(&scene.lights[i]);
        assert_true(expected[2].pixels > 100 && expected[3].beam_pixels > expected[3].pixels + 50);
        for (Route route = TILES; route < ROUTES; route++) {
            take_route(route);
            const gobo_light_cost *costs = measure();
            assert_memory_equal(&costs[0], &(gobo_light_cost){0}, sizeof *costs);
            for (size_t i = 1; i < COUNT(expected); i++) {
                NOTE("light %zu on route %d, %s", i, route, ortho ? "orthographic" : "perspective");
                double pixels = (double)expected[i].pixels, beam = (double)expected[i].beam_pixels;
                assert_near((double)costs[i].pixels, pixels, 0.02 * pixels);
                assert_near((double)costs[i].beam_pixels, beam, 0.03 * beam);
            }
        }
    }
}

TEST(shadow_work_is_put_down_to_the_light_that_asked_for_it)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(1));
    add_point(vec(1, 1, 1), 1, 3);
    add_spot(vec(0, 4, 0.1), vec(0, 0, 0), 5, 30)->light->shadow = true;
    add_point(vec(-1, 2, 1), 1, 6)->light->shadow = true;
    const gobo_light_cost *kept = measure();
    assert_int_equal(kept[0].shadow_maps + kept[0].whole_shadow_triangles, 0);
    assert_int_equal(kept[1].shadow_maps, 1);
    assert_int_equal(kept[1].whole_shadow_triangles, 14);
    assert_in_range(kept[2].shadow_maps, 2, 6);
    assert_int_equal(kept[1].shadow_maps_drawn + kept[2].shadow_triangles, 0);

    gobo_light_cost moved[3];
    scene.lights[1].position[0] += 0.1f;
    assert_ok(gobo_measure_lights(rig.renderer, &scene.frame, moved));
    assert_true(moved[1].shadow_maps_drawn == 1 && moved[1].shadow_triangles == 14);
    assert_int_equal(moved[2].shadow_maps_drawn, 0);

    scene.frame.cache_shadows = false;
    const gobo_light_cost *all = measure();
    assert_int_equal(all[1].shadow_maps_drawn + all[2].shadow_maps_drawn,
                     stats().shadow_maps_drawn);
    assert_int_equal(all[1].shadow_triangles + all[2].shadow_triangles, stats().shadow_triangles);
}

TEST(measuring_draws_the_same_frame_and_shares_out_its_passes)
{
    add_everything();
    scene.frame.cache_shadows = false;
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        render(); /* which copies cookies for the grid */
        Shot expected = render();
        size_t draw_calls = stats().draw_calls, bytes = stats().gpu_bytes;
        const gobo_light_cost *costs = measure();
        expect_same(read_back(&rig.canvas), expected, IDENTICAL);
        gobo_stats counts = stats();
        assert_true(counts.draw_calls == draw_calls && counts.gpu_bytes == bytes);
        const double *ms = counts.gpu_ms;
        double passes = ms[GOBO_PASS_LIGHTS] + ms[GOBO_PASS_IES_LIGHTS] + ms[GOBO_PASS_SHADOWS] +
                        ms[GOBO_PASS_FORWARD_BASE] + ms[GOBO_PASS_FORWARD_LIGHTS] +
                        ms[GOBO_PASS_BEAMS];
        assert_near(costs[0].gpu_ms + costs[1].gpu_ms + costs[2].gpu_ms, passes, 1e-9);
        assert_int_equal(passes > 0, has_timers());
    }
}

static gobo_span spans[GOBO_MAX_SPANS];
static size_t span_count;

static void take_spans(void)
{
    assert_ok(gobo_take_spans(rig.renderer, spans, COUNT(spans), &span_count));
}

static gobo_span find_span(const char *name, int thread)
{
    for (size_t i = 0; i < span_count; i++)
        if (spans[i].thread == thread && strcmp(spans[i].name, name) == 0)
            return spans[i];
    fail_msg("thread %d has no span \"%s\"", thread, name);
    return spans[0];
}

static double monotonic_ms(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec * 1e-6;
}

TEST(the_cpus_spans_follow_one_another_inside_the_call)
{
    static const char *const NAMES[] = {"planning", "bounce light", "uploads", "gbuffer", "output"};
    add_still_life();
    scene.frame.bounce_light = true;
    double before = monotonic_ms();
    assert_ok(submit());
    double after = monotonic_ms();
    take_spans();
    gobo_span call = find_span("gobo_render", 0);
    assert_true(before <= call.start_ms && call.end_ms <= after && call.frame == stats().frame);
    assert_near(call.end_ms - call.start_ms, stats().cpu_ms, 1e-6);
    double last_end = call.start_ms;
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        gobo_span span = find_span(NAMES[i], 0);
        assert_true(last_end <= span.start_ms && span.start_ms < span.end_ms);
        last_end = span.end_ms;
    }
    assert_true(last_end <= call.end_ms);
    glFinish();
    take_spans();
    take_spans();
    assert_int_equal(span_count, 0);
}

static void keep_the_gpu_waiting(void)
{
    glFinish();
    SDL_Delay(20);
}

/* The first timer of a frame is then long in coming, as behind a busy GPU. */
static void GLAD_API_PTR late_glQueryCounter(GLuint query, GLenum target)
{
    keep_the_gpu_waiting();
    ((PFNGLQUERYCOUNTERPROC)find_gl_function(
        rig.api == API_GL ? "glQueryCounter" : "glQueryCounterEXT"))(query, target);
}

static void *late_get_proc_address(const char *name)
{
    union {
        PFNGLQUERYCOUNTERPROC function;
        void *object;
    } late = {late_glQueryCounter};
    return strstr(name, "glQueryCounter") ? late.object : spy_get_proc_address(name);
}

TEST(the_gpus_spans_start_when_it_did_on_the_cpus_clock)
{
    if (!has_timers())
        skip();
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = late_get_proc_address;
    restart(desc);
    render_still_life();
    take_spans();
    assert_ok(submit());
    glFinish();
    double finished = monotonic_ms();
    keep_the_gpu_waiting();
    take_spans();
    gobo_span uploads = find_span("uploads", GOBO_GPU_THREAD);
    gobo_span output = find_span("output", GOBO_GPU_THREAD);
    assert_true(uploads.start_ms >= find_span("uploads", 0).start_ms + 19);
    assert_true(output.end_ms <= finished + 5);
    assert_near(uploads.end_ms - uploads.start_ms, stats().gpu_upload_ms, 1e-4);
    assert_near(output.end_ms - output.start_ms, stats().gpu_ms[GOBO_PASS_OUTPUT], 1e-4);
}

TEST(no_frame_in_flight_loses_its_spans)
{
    for (int timestamps = 0; timestamps < 2 && has_timers(); timestamps++) {
        quirks = (Quirks){.no_timestamps = !timestamps};
        gobo_renderer_desc desc = rig_desc();
        desc.get_proc_address = quirky_get_proc_address;
        restart(desc);
        add_still_life();
        double last_end = monotonic_ms();
        for (int frame = 0; frame < 5; frame++)
            assert_ok(submit());
        glFinish();
        stats(); /* which reads the same timers */
        take_spans();
        uint64_t frames = 0;
        for (size_t i = 0; i < span_count; i++) {
            if (spans[i].thread != GOBO_GPU_THREAD)
                continue;
            frames += strcmp(spans[i].name, "uploads") == 0;
            assert_true(spans[i].frame == frames && spans[i].start_ms >= last_end);
            last_end = spans[i].end_ms;
        }
        assert_int_equal(frames, 5);
    }
}

TEST(misuse_is_refused_and_spans_stay_within_their_room)
{
    gobo_light_cost costs[3] = {{.pixels = 1}};
    render_still_life();
    gobo_span two[3] = {0};
    size_t count = 1;
    assert_refused(&rig.log, gobo_take_spans(rig.renderer, NULL, 0, &count), GOBO_ERROR_ARGUMENT,
                   "output");
    assert_int_equal(count + gobo_take_spans(NULL, two, 2, &count), GOBO_ERROR_ARGUMENT);
    assert_ok(gobo_take_spans(rig.renderer, two, 2, &count));
    assert_true(count == 2 && two[1].name && !two[2].name);

    assert_refused(&rig.log, gobo_measure_lights(rig.renderer, &scene.frame, NULL),
                   GOBO_ERROR_ARGUMENT, "gobo_measure_lights");
    assert_refused(&rig.log, gobo_measure_lights(rig.renderer, NULL, costs), GOBO_ERROR_ARGUMENT,
                   "frame");
    assert_int_equal(gobo_measure_lights(NULL, &scene.frame, costs), GOBO_ERROR_ARGUMENT);
    assert_int_equal(costs[0].pixels, 0);
    scene.lights[0].intensity = NAN;
    assert_int_equal(gobo_measure_lights(rig.renderer, &scene.frame, costs), GOBO_ERROR_SKIPPED);
    assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "intensity");
    assert_true(costs[0].pixels == 0 && costs[1].pixels > 0);
    scene.frame.light_count = 0;
    assert_ok(gobo_measure_lights(rig.renderer, &scene.frame, NULL));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_lights_pixels_and_beam_are_those_that_rays_find),
        CASE(shadow_work_is_put_down_to_the_light_that_asked_for_it),
        CASE(measuring_draws_the_same_frame_and_shares_out_its_passes),
        CASE(the_cpus_spans_follow_one_another_inside_the_call),
        CASE(the_gpus_spans_start_when_it_did_on_the_cpus_clock),
        CASE(no_frame_in_flight_loses_its_spans),
        CASE(misuse_is_refused_and_spans_stay_within_their_room),
    };
    return RUN(cases);
}
