/* The host's threads change how soon a picture is ready, and nothing else. */
#include "common/thread_pool.h"
#include "fixture.h"

enum { LIGHTS = 8300, SHADOWS = 64, COOKIES = 200, DRAWS = 900, MOVERS = 20, FRAMES = 3 };
enum { BAD_LIGHT = 5000, BAD_DRAW = 400 };

/* The least helpful threads there could be: all is left until it is waited for, and then done
 * backward. */
typedef struct Postponed {
    gobo_task *task;
    size_t count;
    void *context;
} Postponed;

static Postponed postponed[GOBO_MAX_STARTED_TASKS];
static size_t tasks_done;

static void *postpone(gobo_task *task, size_t count, void *context, void *user)
{
    (void)user;
    Postponed *place = postponed;
    while (place->task)
        assert_true(++place < postponed + GOBO_MAX_STARTED_TASKS);
    *place = (Postponed){task, count, context};
    return place;
}

static void do_backward(void *started, void *user)
{
    (void)user;
    Postponed *place = started;
    size_t allocations = rig.log.allocations, messages = rig.log.errors + rig.log.warnings;
    for (size_t i = place->count; i-- > 0; tasks_done++)
        place->task(i, i + 1, 1, place->context);
    assert_int_equal(rig.log.allocations, allocations);
    assert_int_equal(rig.log.errors + rig.log.warnings, messages);
    place->task = NULL;
}

/* Boxes on a floor, with a wall across half of it. */
static gobo_draw *make_draws(void)
{
    gobo_draw *draws = scratch(DRAWS * sizeof *draws);
    uint32_t seed = 5;
    for (int i = 0; i < DRAWS; i++) {
        draws[i] = gobo_default_draw(rig.shapes[GOBO_SHAPE_BOX], (gobo_material){0});
        draws[i].transform[0] = draws[i].transform[10] = 0.3f;
        store(draws[i].transform + 12,
              vec(random_between(&seed, -20, 20), 0.5, random_between(&seed, -20, 20)));
        draws[i].hidden = i == 700;
    }
    draws[0] = gobo_default_draw(rig.shapes[GOBO_SHAPE_PLANE], (gobo_material){0});
    draws[0].transform[0] = draws[0].transform[10] = 44;
    draws[1].transform[0] = 22, draws[1].transform[5] = 40;
    store(draws[1].transform + 12, vec(-11, 0, 10));
    draws[BAD_DRAW].transform[0] = NAN;
    return draws;
}

/* One task's share has more kinds than it has room for at first, and another has a fault. */
static gobo_light *make_lights(void)
{
    gobo_light *lights = scratch(LIGHTS * sizeof *lights);
    uint32_t seed = 9;
    for (int i = 0; i < LIGHTS; i++) {
        gobo_light *light = &lights[i];
        *light = gobo_default_light(i % 3 && i >= COOKIES ? GOBO_LIGHT_POINT : GOBO_LIGHT_SPOT);
        store(light->position,
              vec(random_between(&seed, -20, 20), 0.6, random_between(&seed, -20, 20)));
        store(light->direction, vec(0.3, -1, 0));
        light->color[i % 3] = 0.2f;
        light->falloff = i > LIGHTS - 1000 && i % 2 ? GOBO_FALLOFF_NONE : light->falloff;
        light->shadow = i % (LIGHTS / SHADOWS) == 1;
        light->range = light->shadow ? 3 : 0.9f;
        light->intensity = i % 97 ? 0.2f : 0;
        light->radius = i % 1000 == 7 ? 0.05f : 0;
        light->beam = i % 1500 == 3;
        if (i < COOKIES)
            assert_ok(gobo_create_cookie(rig.renderer,
                                         make_image(2, 2, GOBO_PIXELS_RGBA8, gradient), 1, NULL,
                                         &light->cookie));
    }
    lights[BAD_LIGHT].range = NAN;
    return lights;
}

typedef struct Played {
    Shot shots[FRAMES];
    gobo_stats stats[FRAMES];
    size_t errors;
} Played;

static Played play(gobo_threads threads)
{
    gobo_renderer_desc desc = rig_desc();
    desc.threads = threads;
    restart(desc);
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    look(vec(0, 9, 26), vec(0, 0, 0));
    gobo_frame frame = scene.frame;
    gobo_draw *draws = make_draws();
    frame.draws = draws, frame.draw_count = DRAWS;
    frame.lights = make_lights(), frame.light_count = LIGHTS;
    frame.haze = 0.05f;
    Played played;
    for (int i = 0; i < FRAMES; i++) {
        for (int mover = DRAWS - MOVERS; mover < DRAWS; mover++)
            draws[mover].transform[12] += 0.2f;
        assert_int_equal(gobo_render(rig.renderer, &frame), GOBO_ERROR_SKIPPED);
        played.shots[i] = read_back(&rig.canvas);
        played.stats[i] = stats();
    }
    played.errors = rig.log.errors + rig.log.warnings;
    test_hooks_clear_log(&rig.log);
    restart(rig_desc());
    return played;
}

static void expect_same_play(const Played *played, const Played *alone)
{
    assert_int_equal(played->errors, alone->errors);
    for (int i = 0; i < FRAMES; i++) {
        const gobo_stats *got = &played->stats[i], *expected = &alone->stats[i];
        expect_same(played->shots[i], alone->shots[i], IDENTICAL);
        assert_int_equal(got->lights_visible, expected->lights_visible);
        assert_int_equal(got->lights_hidden, expected->lights_hidden);
        assert_int_equal(got->lights_skipped, 1);
        assert_int_equal(got->draws_skipped, 1);
        assert_int_equal(got->draws_visible, expected->draws_visible);
        assert_int_equal(got->draw_calls, expected->draw_calls);
        assert_int_equal(got->shadow_maps_drawn, expected->shadow_maps_drawn);
        assert_int_equal(got->shadow_triangles, expected->shadow_triangles);
    }
}

TEST(any_threads_draw_the_very_same_pictures)
{
    Played alone = play((gobo_threads){0});
    assert_true(alone.stats[FRAMES - 1].lights_hidden > 0);
    assert_true(alone.stats[FRAMES - 1].shadow_maps_drawn > 0);
    NOTE("postponed");
    Played backward = play((gobo_threads){postpone, do_backward, NULL});
    expect_same_play(&backward, &alone);
    assert_true(tasks_done > 10 * FRAMES);
    for (int count = 2; count <= 5; count += 3) {
        NOTE("%d threads", count);
        gobo_threads threads;
        assert_true(open_thread_pool(count, &threads));
        Played together = play(threads);
        close_thread_pool(&threads);
        expect_same_play(&together, &alone);
    }
}

TEST(one_hook_alone_is_refused)
{
    const gobo_threads halves[] = {{.start = postpone}, {.wait = do_backward}};
    for (size_t i = 0; i < 2; i++) {
        gobo_renderer_desc desc = rig_desc();
        gobo_renderer *renderer;
        desc.threads = halves[i];
        assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_ARGUMENT,
                       "only one of start and wait");
    }
}

TEST(a_frame_that_runs_out_of_memory_leaves_no_task_behind)
{
    gobo_renderer_desc desc = rig_desc();
    desc.threads = (gobo_threads){postpone, do_backward, NULL};
    restart(desc);
    look(vec(0, 9, 26), vec(0, 0, 0));
    gobo_frame frame = scene.frame;
    gobo_draw *draws = make_draws();
    gobo_light *lights = make_lights();
    draws[BAD_DRAW].hidden = true, lights[BAD_LIGHT].range = 1;
    frame.draws = draws, frame.draw_count = DRAWS;
    frame.lights = lights, frame.light_count = LIGHTS;
    /* Each try keeps what the last one allocated, and so fails one step further on. */
    size_t failures = 0;
    for (gobo_result result = GOBO_ERROR_MEMORY; result; failures++) {
        rig.log.fail_at = rig.log.allocations + 2;
        result = gobo_render(rig.renderer, &frame);
        assert_true(result == GOBO_OK || result == GOBO_ERROR_MEMORY);
        for (int i = 0; i < GOBO_MAX_STARTED_TASKS; i++)
            assert_null(postponed[i].task);
        assert_in_range(failures, 0, 1000);
    }
    rig.log.fail_at = 0;
    assert_true(failures > 50);
    test_hooks_clear_log(&rig.log);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(any_threads_draw_the_very_same_pictures),
        CASE(one_hook_alone_is_refused),
        CASE(a_frame_that_runs_out_of_memory_leaves_no_task_behind),
    };
    return RUN(cases);
}
