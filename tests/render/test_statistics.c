/* Timers and counts, and the costs that they promise. */
#include "host.h"

static gobo_stats finished_stats(void)
{
    assert_ok(submit());
    glFinish();
    return stats();
}

static bool has_timers(void)
{
    return rig.api == API_GL || has_gl_extension("GL_EXT_disjoint_timer_query");
}

/* The box takes a pass for each light, and the host's own cookie is copied in every frame. */
static GLuint run_every_pass(HostPlane planes[HOST_STAGES])
{
    add_everything();
    add_solid(GOBO_SHAPE_BOX, vec(-2, 0.2, 1), grey(0.4))->material.shader =
        make_shader("vec3 gobo_each_light(GoboSurface s, vec3 v, vec3 l, vec3 e) { return e; }");
    add_every_stage(planes);
    scene.frame.cache_shadows = false;
    scene.frame.pixel_lights = 2;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
    scene.frame.motion_vectors = true;
    gobo_gl_texture film =
        gobo_default_gl_texture(host_texture(make_image(4, 4, GOBO_PIXELS_RGBA8, gradient)), 4, 4);
    assert_ok(gobo_wrap_cookie(rig.renderer, &film, GOBO_CHANNEL_RGB, &scene.lights[0].cookie));
    scene.frame.ambient_occlusion = 1;
    scene.frame.bloom = 0.1f;
    scene.frame.reflections = scene.frame.scene_reflections = true;
    Solid *mirror = add_solid(GOBO_SHAPE_PLANE, vec(0, 0.01, 1), grey(2));
    mirror->material.gloss = 1;
    mirror->material.mirror = true;
    return film.name;
}

TEST(each_pass_that_runs_is_timed_and_named)
{
    HostPlane planes[HOST_STAGES];
    GLuint film = run_every_pass(planes);
    assert_int_equal(stats().gpu_frame + stats().frame, 0);
    double sums[GOBO_MAX_PASSES] = {0};
    for (uint64_t frame = 1; frame <= 20; frame++) {
        scene.frame.anti_aliasing =
            frame % 2 ? GOBO_ANTI_ALIASING_EDGES : GOBO_ANTI_ALIASING_TEMPORAL;
        gobo_stats counts = finished_stats();
        assert_int_equal(counts.frame, frame);
        assert_int_equal(counts.gpu_frame, has_timers() ? frame : 0);
        assert_true(counts.prepare_ms > 0 && counts.prepare_ms < counts.cpu_ms);
        for (int pass = 0; pass < GOBO_MAX_PASSES; pass++) {
            assert_true(counts.gpu_ms[pass] >= 0 && counts.gpu_ms[pass] < 60000);
            sums[pass] += counts.gpu_ms[pass];
        }
    }
    for (int pass = 0; pass < GOBO_MAX_PASSES; pass++) {
        bool exists = pass < GOBO_PASS_COUNT;
        assert_int_equal(gobo_pass_name(pass) != NULL, exists);
        if ((sums[pass] > 0) != (exists && has_timers()))
            fail_msg("pass %d took %g ms", pass, sums[pass]);
    }
    delete_every_stage(planes);
    glDeleteTextures(1, &film);
}

TEST(a_pass_that_does_not_run_takes_no_time)
{
    add_everything();
    finished_stats();
    clear_scene();
    add_floor();
    add_three_lights();
    gobo_stats counts = finished_stats();
    for (int pass = 0; pass < GOBO_PASS_COUNT; pass++)
        if (pass == GOBO_PASS_SHADOWS || (pass > GOBO_PASS_LIGHTS && pass != GOBO_PASS_OUTPUT))
            assert_near(counts.gpu_ms[pass], 0, 0);
}

TEST(a_gpu_that_falls_behind_is_never_waited_for)
{
    restart_as_gpu();
    add_everything();
    uint64_t known = finished_stats().gpu_frame;
    spy.busy = true;
    for (int frame = 0; frame < 30; frame++) {
        take_route(frame % ROUTES);
        assert_int_equal(finished_stats().gpu_frame, known);
    }
    assert_int_equal(spy.stalls, 0);
    spy.busy = false;
    finished_stats(); /* which frees the timers for the next */
    assert_int_equal(finished_stats().gpu_frame, has_timers() ? 33 : 0);
}

TEST(timers_can_be_switched_off)
{
    gobo_renderer_desc desc = rig_desc();
    desc.timers = false;
    restart(desc);
    add_floor();
    add_three_lights();
    gobo_stats counts = finished_stats();
    assert_true(counts.gpu_frame == 0 && counts.light_fragments == 0 && counts.lights_visible == 3);
}

TEST(passes_are_debug_groups_and_objects_have_labels)
{
    HostPlane planes[HOST_STAGES];
    GLuint film = run_every_pass(planes);
    render();
    delete_every_stage(planes);
    glDeleteTextures(1, &film);
    size_t groups = 0; /* of every pass but temporal, which takes the place of edges */
    for (int place = 0; GLAD_GL_KHR_debug && place < GOBO_PASS_COUNT; place++)
        if (gobo_pass_in_order(place) != GOBO_PASS_TEMPORAL)
            assert_int_equal(spy.group_ids[groups++], gobo_pass_in_order(place));
    assert_int_equal(spy.groups, groups);
    assert_int_equal(gobo_pass_in_order(-1), GOBO_PASS_COUNT);
    assert_int_equal(gobo_pass_in_order(GOBO_PASS_COUNT), GOBO_PASS_COUNT);
    assert_int_equal(spy.labels > 10, GLAD_GL_KHR_debug);

    spy.hidden_extension = "GL_KHR_debug";
    spy.groups = spy.labels = 0;
    restart(rig_desc());
    add_everything();
    render();
    assert_int_equal(spy.groups + spy.labels, 0);
}

TEST(lights_out_of_view_are_culled_and_draw_calls_counted)
{
    add_everything();
    add_point(vec(0, 0, 30), 1, 5);
    add_point(vec(0, 1, 0), 0, 5);
    add_spot(vec(0, 4, 6), vec(0, 4, 9), 1, 30); /* its sphere is in view, and its cone is not */
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        size_t before = spy.draws;
        gobo_stats counts = finished_stats();
        assert_int_equal(counts.lights_visible, 3);
        assert_int_equal(counts.draws_visible, 4);
        assert_int_equal(counts.draw_calls, spy.draws - before);
        assert_int_equal(counts.programs, spy.links);
    }
}

static int lights_reaching(double x, double y)
{
    Hit hit = first_visible(&scene, pixel_ray(&scene.frame, x, y), 0);
    int count = 0;
    Vec to_light;
    for (size_t i = 0; hit.solid && i < scene.frame.light_count; i++)
        count +=
            norm(light_arriving(&scene, &scene.lamps[i], hit.surface.position, &to_light)) > 1e-6;
    return count;
}

/* Large, since the waste is at the rims of lights, and tiles have a size in pixels. */
TEST(few_more_fragments_are_shaded_than_are_lit)
{
    enum { WIDE = 640, TALL = 360 };
    use_canvas(WIDE, TALL, true);
    add_room();
    look(vec(0, 2, 5), vec(0, 0, 0));
    uint32_t seed = 11;
    for (int i = 0; i < 30; i++) {
        double x = random_between(&seed, -5, 5), z = random_between(&seed, -6, 4);
        Vec place = vec(x, random_between(&seed, -1, 1), z);
        (i % 2 ? add_point(place, 1, 2.5) : add_spot(place, vec(x, -9, z), 1, 50))->light->range =
            2.5f;
    }
    scene.frame.debug_view = GOBO_VIEW_OVERDRAW;
    Shot overdraw[FORWARD];
    uint64_t fragments[2];
    for (Route route = TILES; route <= MESHES; route++) {
        take_route(route);
        overdraw[route] = render();
        glFinish();
        fragments[route] = stats().light_fragments;
        assert_near((double)fragments[route], rig.api == API_GL ? total(overdraw[route]) / 3 : 0,
                    0.5);
    }
    take_route(ONE_PASS);
    overdraw[ONE_PASS] = render(); /* the lights that each pixel loops over */
    glFinish();
    assert_int_equal(stats().light_fragments, rig.api == API_GL ? WIDE * TALL : 0);
    double pairs = 0;
    for (int i = 0; i < WIDE * TALL; i++) {
        int x = i % WIDE, y = i / WIDE, reaching = lights_reaching(x + 0.5, y + 0.5);
        pairs += reaching;
        for (Route route = TILES; route < FORWARD; route++)
            assert_true(pixel(overdraw[route], x, y).x >= reaching);
    }
    assert_near(total(overdraw[TILES]) / 3 / pairs, 1.3, 0.3);
    assert_near(total(overdraw[ONE_PASS]) / 3 / pairs, 2, 1);
}

TEST(bytes_for_each_pixel_and_each_light)
{
    enum { WIDE = 1280, TALL = 720, LIGHTS = 20000 };
    use_canvas(WIDE, TALL, false);
    gobo_light *lights = scratch(LIGHTS * sizeof *lights);
    uint32_t seed = 2;
    for (int i = 0; i < LIGHTS; i++) {
        lights[i] = gobo_default_light(GOBO_LIGHT_POINT);
        lights[i].position[0] = random_between(&seed, -2, 2);
        lights[i].position[2] = random_between(&seed, -2, 2);
        lights[i].range = 0.03f;
    }
    add_floor();
    scene.frame.lights = lights;
    scene.frame.light_count = LIGHTS;
    gobo_stats counts = finished_stats();
    assert_int_equal(counts.lights_visible, LIGHTS);
    assert_in_range(counts.target_bytes, 16 * WIDE * TALL, 28 * WIDE * TALL);
    assert_in_range(counts.light_bytes, 32 * LIGHTS, 256 * LIGHTS);
    assert_true(counts.gpu_bytes > counts.target_bytes + counts.light_bytes);

    /* A window that shrinks gives its memory back. */
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.light_count = 1;
    for (int frame = 0; frame < 100; frame++)
        assert_ok(submit());
    assert_in_range(stats().target_bytes, 1, 32 * WIDTH * HEIGHT);
}

TEST(resources_are_counted_while_they_live)
{
    size_t before = stats().gpu_bytes;
    gobo_texture texture = make_texture(make_image(64, 64, GOBO_PIXELS_RGBA8, gradient), true);
    assert_in_range(stats().gpu_bytes - before, 64 * 64 * 5, 64 * 64 * 6);
    assert_ok(gobo_destroy_texture(rig.renderer, texture));
    assert_int_equal(stats().gpu_bytes, before);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(each_pass_that_runs_is_timed_and_named),
        CASE(a_pass_that_does_not_run_takes_no_time),
        CASE(a_gpu_that_falls_behind_is_never_waited_for),
        CASE(timers_can_be_switched_off),
        CASE(passes_are_debug_groups_and_objects_have_labels),
        CASE(lights_out_of_view_are_culled_and_draw_calls_counted),
        CASE(few_more_fragments_are_shaded_than_are_lit),
        CASE(bytes_for_each_pixel_and_each_light),
        CASE(resources_are_counted_while_they_live),
    };
    return RUN(cases);
}
