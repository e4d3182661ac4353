/* What a frame asks of a GPU's driver, counted call by call. */
#include "fixture.h"
#include "hostile.h"
#include "tally.h"

/* Those that make a threaded driver catch up. */
static size_t questions(void)
{
    return calls_to("glGet") + calls_to("glIs") + calls_to("glCheck") + calls_to("glFinish") +
           calls_to("glReadPixels") + calls_to("glMap") + calls_to("glClientWait");
}

static void start_counting(bool restore_state)
{
    spy.poses_as_gpu = true;
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = counting_get_proc_address;
    desc.restore_state = restore_state;
    restart(desc);
}

static void count_steady_frame(const gobo_frame *frame)
{
    for (int i = 0; i < 3; i++) {
        for (Tally *tally = tallies; tally->name; tally++)
            tally->calls = 0;
        assert_ok(gobo_render(rig.renderer, frame));
    }
}

/* As in the benchmark: a floor, 144 pillars and balls, and cookie spots and points by turns. */
static gobo_frame hall(size_t light_count, size_t shadows)
{
    enum { SOLIDS = 144 };
    add_floor();
    give_cookie(add_spot(vec(0, 3, 0), vec(0, 0, 1), 40, 30),
                make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = true;
    assert_ok(gobo_create_cookie(rig.renderer, make_image(24, 4, GOBO_PIXELS_RGBA8, gradient), 1,
                                 &options, &add_point(vec(0, 1, 0), 3, 3)->light->cookie));
    scene.lights[0].range = 6;
    use_canvas(WIDTH, HEIGHT, false);
    look(vec(0, 45, 26), vec(0, 0, 0));
    gobo_frame frame = scene.frame;
    gobo_draw *draws = scratch((1 + SOLIDS) * sizeof *draws);
    draws[0] = gobo_default_draw(rig.shapes[GOBO_SHAPE_PLANE], (gobo_material){0});
    draws[0].transform[0] = draws[0].transform[10] = 48;
    for (int i = 0; i < SOLIDS; i++) {
        int column = i % 12, row = i / 12;
        bool ball = (column + row) % 2;
        gobo_draw *draw = &draws[1 + i];
        *draw = gobo_default_draw(rig.shapes[ball ? GOBO_SHAPE_SPHERE : GOBO_SHAPE_BOX],
                                  (gobo_material){0});
        draw->transform[5] = ball ? 1.4f : 3;
        store(draw->transform + 12, vec(4 * column - 22, draw->transform[5] / 2, 4 * row - 22));
    }
    gobo_light *lights = scratch(light_count * sizeof *lights);
    uint32_t seed = 1;
    for (size_t i = 0; i < light_count; i++) {
        lights[i] = scene.lights[i % 2];
        lights[i].position[0] = random_between(&seed, -22, 22);
        lights[i].position[2] = random_between(&seed, -22, 22);
        lights[i].shadow = i < shadows;
    }
    frame.draws = draws, frame.draw_count = 1 + SOLIDS;
    frame.lights = lights, frame.light_count = light_count;
    return frame;
}

TEST(without_restore_state_a_steady_frame_asks_nothing)
{
    start_counting(false);
    add_everything();
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        render();
        count_steady_frame(&scene.frame);
        assert_int_equal(questions(), 0);
    }
    for (int frame = 0; frame < 10; frame++)
        assert_ok(submit());
    glFinish();
    assert_int_equal(stats().gpu_frame, 4 * ROUTES + 10); /* though nothing read the ones before */
    scene.frame.target.framebuffer = 9999;
    assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "framebuffer");
    set_default_state();
}

TEST(with_restore_state_it_asks_little)
{
    start_counting(true);
    gobo_frame frame = hall(500, 0);
    count_steady_frame(&frame);
    print_message("%zu questions in %zu calls\n", questions(), calls_to("gl"));
    assert_in_range(questions(), 1, 78); /* and one more when the host has a program in use */
}

static void bind_a_texture(const gobo_draw_context *context, void *user)
{
    (void)context;
    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, *(GLuint *)user);
}

static size_t questions_with_callback(int bindings, float height)
{
    spy.poses_as_gpu = true;
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = counting_get_proc_address;
    desc.callback_bindings = bindings;
    restart(desc);
    gobo_frame frame = hall(500, 0);
    GLuint texture;
    glGenTextures(1, &texture);
    gobo_custom_draw custom = gobo_default_custom_draw();
    custom.draw = bind_a_texture, custom.user = &texture;
    store(custom.bounds_min, vec(0, height, 0));
    store(custom.bounds_max, vec(1, height + 1, 1));
    frame.custom_draws = &custom, frame.custom_draw_count = 1;
    count_steady_frame(&frame);
    GLint left;
    glActiveTexture(GL_TEXTURE1);
    glGetIntegerv(GL_TEXTURE_BINDING_2D, &left);
    glActiveTexture(GL_TEXTURE0);
    assert_int_not_equal(left, texture);
    glDeleteTextures(1, &texture);
    print_message("%zu questions, with %d bindings\n", questions(), bindings);
    return questions();
}

TEST(a_callback_costs_questions_only_for_what_it_may_change)
{
    size_t all = questions_with_callback(32, 0);
    assert_in_range(questions_with_callback(2, 0), 1, all / 2);
    assert_in_range(questions_with_callback(32, 900), 1, 78); /* it is out of view */
    gobo_renderer_desc desc = rig_desc();
    gobo_renderer *renderer;
    for (desc.callback_bindings = -1; desc.callback_bindings <= 33; desc.callback_bindings += 34)
        assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_ARGUMENT,
                       "callback_bindings");
}

TEST(a_frame_streams_through_one_buffer_and_uploads_no_indices)
{
    start_counting(true);
    gobo_frame frame = hall(500, 64);
    frame.cache_shadows = false;
    count_steady_frame(&frame);
    bool has_multi_draw = rig.api != API_GLES;
    assert_int_equal(calls_to("glBufferData"), has_multi_draw ? 1 : 2);
    assert_int_equal(calls_to("glMultiDrawElements") > 0, has_multi_draw);
}

/* Eight meshes stand in a ring round the camera's axis, and take two programs by turns. */
TEST(batches_at_one_distance_are_drawn_by_program)
{
    start_counting(true);
    look(vec(0, 0, 12), vec(0, 0, 0));
    size_t switches[2];
    for (int mixed = 0; mixed < 2; mixed++) {
        for (int i = 0; i < 8 && !mixed; i++)
            add_solid(GOBO_SHAPE_BOX, vec(2 * cos(i), 2 * sin(i), 0.1 * i), grey(0.5));
        for (int i = 0; i < 8; i++)
            scene.solids[i].material.unlit = mixed ? i % 2 : i < 4;
        assert_ok(submit());
        count_steady_frame(&scene.frame);
        switches[mixed] = calls_to("glUseProgram");
    }
    assert_int_equal(switches[1], switches[0]);
}

TEST(redrawn_shadows_share_one_binding_of_their_atlas)
{
    start_counting(true);
    gobo_frame frame = hall(500, 64);
    count_steady_frame(&frame);
    size_t bindings = calls_to("glBindFramebuffer");
    frame.cache_shadows = false;
    count_steady_frame(&frame);
    size_t calls = calls_to("gl");
    bool has_base_instance = calls_to("glDrawElementsInstancedBaseInstance") > 0;
    assert_int_equal(calls_to("glBindFramebuffer"), bindings + 1);
    assert_int_equal(stats().shadow_maps_drawn, 32 + 32 * 6);
    print_message("%zu calls\n", calls);
    assert_in_range(calls, 1, has_base_instance ? 3000 : 5000);
}

TEST(the_tiers_use_each_program_once)
{
    start_counting(true);
    gobo_frame frame = hall(500, 0);
    frame.path = GOBO_PATH_FORWARD;
    frame.pixel_lights = 4;
    count_steady_frame(&frame);
    size_t switches = calls_to("glUseProgram") - 1; /* the last restores the host's */
    assert_true(stats().draw_calls > 2 * 145);
    assert_int_equal(stats().programs, 4);
    assert_int_equal(switches, 4);
}

TEST(boxes_that_differ_by_tint_are_one_draw_call)
{
    enum { BOXES = 5000 };
    start_counting(true);
    add_floor();
    gobo_draw *draws = scratch(BOXES * sizeof *draws);
    uint32_t seed = 3;
    for (int i = 0; i < BOXES; i++) {
        draws[i] = gobo_default_draw(rig.shapes[GOBO_SHAPE_BOX], (gobo_material){0});
        draws[i].transform[0] = draws[i].transform[5] = draws[i].transform[10] = 0.05f;
        store(draws[i].transform + 12, random_vec(&seed));
        draws[i].tint[i % 3] = (float)i / BOXES;
    }
    gobo_frame frame = scene.frame;
    frame.draws = draws, frame.draw_count = BOXES;
    for (frame.path = GOBO_PATH_DEFERRED; frame.path <= GOBO_PATH_FORWARD; frame.path++) {
        count_steady_frame(&frame);
        assert_int_equal(calls_to("glDrawElements"), 1);
        assert_int_equal(stats().draws_visible, BOXES);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(without_restore_state_a_steady_frame_asks_nothing),
        CASE(with_restore_state_it_asks_little),
        CASE(a_callback_costs_questions_only_for_what_it_may_change),
        CASE(a_frame_streams_through_one_buffer_and_uploads_no_indices),
        CASE(batches_at_one_distance_are_drawn_by_program),
        CASE(redrawn_shadows_share_one_binding_of_their_atlas),
        CASE(the_tiers_use_each_program_once),
        CASE(boxes_that_differ_by_tint_are_one_draw_call),
    };
    return RUN(cases);
}
