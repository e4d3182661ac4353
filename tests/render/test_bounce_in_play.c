/* Bounce light in a game that streams, moves things, has threads and keeps what it has prepared. */
#include "rooms.h"

#include "common/thread_pool.h"

static void add_bulb(Vec place, double candela)
{
    add_point(place, candela, 10)->light->shadow = true;
}

static void add_lit_room(void)
{
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 8), 0.7);
    add_bulb(vec(0, 2.2, -1), 10);
    look(vec(0.8, 1.6, 3.2), vec(0, 1.3, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
}

static void expect_steady(int frames, double level, double share)
{
    for (int i = 0; i < frames; i++)
        assert_near(mean_of(render()).x / level, 1, share);
}

TEST(rooms_that_stream_in_far_away_change_nothing_here)
{
    add_lit_room();
    store(scene.frame.ambient, grey(5));
    double level = mean_of(settled()).x;
    add_closed_room(vec(90, 1.5, 30), vec(6, 3, 8), 0.7);
    expect_steady(60, level, 0.01);
    assert_true(stats().bounce_settled && stats().bounce_progress == 1);
    look(vec(90, 1.5, 30), vec(93, 1, 30));
    assert_near(brightest(render()), 0, 1e-4);
}

TEST(a_camera_that_sees_none_of_a_large_level_still_has_it_prepared)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(40));
    look(vec(0, 50, 0), vec(1, 51, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    after_frames(100);
    assert_true(stats().bounce_settled && stats().bounce_patches > 1500);
}

/* Every wall glows alike, so the few that are in view can stand in for the rest. */
TEST(what_is_shown_first_is_about_as_bright_as_it_will_be)
{
    Solid *slabs = add_closed_room(vec(0, 3, 0), vec(14, 6, 40), 0.5);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(1));
    look(vec(0, 1.5, -18), vec(0, 0.5, -20));
    use_bounce(GOBO_VIEW_BOUNCE);
    Shot first;
    do
        first = render();
    while (stats().bounce_progress < 1);
    assert_false(stats().bounce_settled);
    assert_near(mean_of(first).x, 2, 0.4);
}

/* The room's +Z wall is the door, and slides up. */
static Solid *add_room_with_door(void)
{
    Solid *door = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 4), 0.6) + 5;
    add_bulb(vec(0, 2.2, 0), 0.5);
    store(scene.frame.ambient, grey(3));
    look(vec(0, 1.5, 1), vec(0, 1.2, -2));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1; /* as in a level of more than this one room */
    return door;
}

TEST(a_door_that_rattles_keeps_the_daylight_out)
{
    Solid *door = add_room_with_door();
    double level = mean_of(settled()).x;
    for (int i = 0; i < 60; i++) {
        door->draw->transform[14] += (i % 2 ? -1.0f : 1.0f) * (i < 20 ? 0.001f : 0.04f);
        expect_steady(1, level, 0.1);
    }
}

TEST(a_door_lets_light_in_as_it_opens)
{
    enum { FRAMES = 90 };
    Solid *door = add_room_with_door();
    double levels[FRAMES + 1] = {mean_of(settled()).x};
    for (int i = 1; i <= FRAMES; i++) {
        door->draw->transform[13] += 2.7f / FRAMES;
        levels[i] = mean_of(render()).x;
    }
    double rise = mean_of(settled()).x - levels[0];
    assert_true(rise > 5 * levels[0] && levels[FRAMES] > 0.8 * rise);
    for (int i = 1; i <= FRAMES; i++)
        assert_near((levels[i] - levels[i - 1]) / rise, 0.1, 0.15);
}

/* The land is over budget, so each walk has fine cells made ahead and merged behind. */
TEST(a_door_is_followed_while_the_fine_cells_follow_the_camera)
{
    Solid *door = add_room_with_door();
    add_solid(GOBO_SHAPE_PLANE, vec(0, -0.3, 0), grey(600));
    look(vec(12, 1.5, 1), vec(0, 1.2, -2));
    settled();
    look(vec(0, 1.5, 1), vec(0, 1.2, -2));
    for (int i = 0; i < 20; i++) {
        door->draw->transform[13] += 2.7f / 20;
        assert_ok(submit());
    }
    double soon = mean_of(after_frames(50)).x;
    assert_false(stats().bounce_settled);
    assert_near(soon / mean_of(settled()).x, 1, 0.3);
    test_hooks_clear_log(&rig.log); /* of the coarser cells */
}

TEST(a_lamp_is_followed_while_a_crate_keeps_moving)
{
    add_lit_room();
    Solid *crate = add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, -2), grey(1));
    double level = mean_of(settled()).x;
    for (int i = -20; i < 10; i++) {
        crate->draw->transform[12] = 0.1f * (float)i;
        scene.lights[0].intensity = i < 0 ? 10 : 0;
        assert_ok(submit());
    }
    assert_near(mean_of(render()).x / level, 0, 0.1);
}

TEST(a_mesh_may_be_destroyed_while_a_step_is_under_way_and_threads_change_no_bit)
{
    Shot shots[2];
    for (int threaded = 0; threaded < 2; threaded++) {
        gobo_renderer_desc desc = rig_desc();
        assert_true(!threaded || open_thread_pool(3, &desc.threads));
        restart(desc);
        add_lit_room();
        gobo_draw *ball = add_solid(GOBO_SHAPE_SPHERE, vec(0, 1, -1), grey(1.5))->draw;
        for (int i = 0; i < 40; i++) {
            ball->mesh = make_ball(false);
            scene.lights[0].position[0] = 0.02f * (float)i;
            assert_ok(submit());
            assert_ok(gobo_destroy_mesh(rig.renderer, ball->mesh));
        }
        ball->mesh = make_ball(false);
        shots[threaded] = after_frames(10);
        assert_true(stats().bounce_progress == 1);
        restart(rig_desc());
        close_thread_pool(&desc.threads);
    }
    expect_same(shots[0], shots[1], IDENTICAL);
}

TEST(a_forest_keeps_to_the_budget_and_a_hut_in_it_stays_dark)
{
    enum { TREES = 20000, ACROSS = 141 };
    gobo_renderer_desc desc = rig_desc();
    desc.bounce_budget = 32 << 20;
    restart(desc);
    add_closed_room(vec(0, 1.5, 0), vec(4, 3, 4), 0.6);
    add_solid(GOBO_SHAPE_PLANE, vec(0, -0.3, 0), grey(1000));
    gobo_draw tree = *add_solid(GOBO_SHAPE_SPHERE, vec(9, 3, 9), vec(3, 6, 3))->draw;
    store(scene.frame.ambient, grey(1000));
    look(vec(0, 1.5, 1), vec(1, 1.2, -2));
    assert_ok(submit());
    use_bounce(GOBO_VIEW_BOUNCE);
    gobo_frame frame = scene.frame;
    gobo_draw *draws = scratch((TREES + frame.draw_count) * sizeof *draws);
    frame.draws = memcpy(draws, frame.draws, frame.draw_count * sizeof *draws);
    for (int i = 0; i < TREES; i++) {
        int row = i / ACROSS;
        tree.transform[12] = 7 * (float)(i % ACROSS) - 486,
        tree.transform[14] = 7 * (float)row - 486;
        draws[frame.draw_count] = tree;
        frame.draw_count += hypotf(tree.transform[12], tree.transform[14]) > 6;
    }
    float progress = 0;
    while (progress < 1) {
        assert_ok(gobo_prepare_bounce(rig.renderer, &frame, 100, &progress));
        assert_true(stats().bounce_bytes < desc.bounce_budget);
    }
    test_hooks_clear_log(&rig.log);    /* of the coarser cells */
    scene.frame.target.overlay = true; /* which leaves the level as it is */
    assert_near(brightest(render()), 0, 1e-3);
}

/* The bricks of a thicket are many times as full as the first that are made, around the hut. */
TEST(a_thicket_keeps_to_the_budget_and_leaves_the_hut_in_it_as_it_was)
{
    gobo_renderer_desc desc = rig_desc();
    desc.bounce_budget = 16 << 20;
    restart(desc);
    add_lit_room();
    double alone = mean_of(settled()).x;
    add_solid(GOBO_SHAPE_PLANE, vec(0, -0.3, 0), grey(600));
    gobo_draw twig = *add_solid(GOBO_SHAPE_BOX, vec(0, 1, 20), vec(0.7, 0.4, 0.7))->draw;
    assert_ok(submit());
    enum { TWIGS = 8000 };
    gobo_frame frame = scene.frame;
    gobo_draw *draws = scratch((TWIGS + frame.draw_count) * sizeof *draws);
    frame.draws = memcpy(draws, frame.draws, frame.draw_count * sizeof *draws);
    for (uint32_t seed = 5; frame.draw_count < TWIGS;) {
        store(twig.transform + 12, add(vec(0, 4, 0), times(random_vec(&seed), vec(24, 4, 24))));
        draws[frame.draw_count] = twig;
        frame.draw_count += hypotf(twig.transform[12], twig.transform[14]) > 7;
    }
    for (float progress = 0; progress < 1;) {
        assert_ok(gobo_prepare_bounce(rig.renderer, &frame, 0, &progress));
        assert_true(stats().bounce_bytes < desc.bounce_budget);
    }
    test_hooks_clear_log(&rig.log);    /* of the coarser cells */
    scene.frame.target.overlay = true; /* which leaves the level as it is */
    assert_near(mean_of(render()).x / alone, 1, 0.05);
}

/* A sun's shadows on one brick take more than such a frame may do, and it turns meanwhile. */
TEST(sunlight_that_takes_several_frames_for_a_brick_ends_up_the_same)
{
    Shot shots[2];
    for (int slowly = 0; slowly < 2; slowly++) {
        restart(rig_desc());
        add_floor();
        for (int i = 0; i < 60; i++)
            add_solid(GOBO_SHAPE_SPHERE,
                      vec(1.4 + 1.5 * sin(2.4 * i), 0.05 * i, 1.4 + 1.5 * cos(1.7 * i)), grey(0.6));
        gobo_light *sun = add_sun(vec(slowly, -1, 0.3), 10)->light;
        sun->shadow = true;
        use_bounce(GOBO_VIEW_BOUNCE);
        scene.frame.bounce_work_budget = 600;
        shots[slowly] = settled();
        for (int i = 9; slowly && i >= 0; i--) {
            store(sun->direction, vec(0.1 * i, -1, 0.3));
            assert_ok(submit());
        }
        while (slowly && (shots[1] = render(), !stats().bounce_settled))
            continue;
    }
    expect_mean_error(shots[1], shots[0], 0.005);
}

/* ---- The cache */

typedef struct Saved {
    char *bytes;
    size_t size;
} Saved;

static Saved save_and_restart(void)
{
    Saved saved;
    assert_ok(gobo_save_bounce(rig.renderer, NULL, 0, &saved.size));
    saved.bytes = scratch(saved.size);
    assert_ok(gobo_save_bounce(rig.renderer, saved.bytes, saved.size, &saved.size));
    restart(rig_desc());
    return saved;
}

static bool load_saved(Saved saved)
{
    bool used;
    scene.frame.bounce_light = false;
    assert_ok(submit()); /* which updates the materials */
    scene.frame.bounce_light = true;
    assert_ok(gobo_load_bounce(rig.renderer, &scene.frame, saved.bytes, saved.size, &used));
    return used;
}

TEST(what_was_saved_shows_at_once_and_casts_no_ray)
{
    add_lit_room();
    Shot prepared = settled();
    Saved saved = save_and_restart();
    add_lit_room();
    assert_true(load_saved(saved));
    for (int i = 0; i < 8; i++) {
        expect_mean_error(render(), prepared, 0.003);
        assert_true(stats().bounce_progress == 1 && stats().bounce_rays == 0);
    }
    assert_true(stats().bounce_settled);
}

static void add_changed_room(int change)
{
    add_lit_room();
    add_solid(GOBO_SHAPE_BOX, vec(change == 1 ? -1.5 : 1.5, 1, -1), grey(2));
    store(scene.solids[2].material.color, grey(change == 2 ? 0.2 : 0.7));
    scene.lights[0].position[2] = change == 3 ? 2.0f : -1.0f;
    scene.draws[3].transform[12] = 1; /* the roof lets the sky in */
    store(scene.frame.ambient, grey(change == 4 ? 3 : 0));
}

TEST(what_has_changed_since_it_was_saved_is_made_again)
{
    add_changed_room(0);
    Shot stale = settled();
    Saved saved = save_and_restart();
    for (int change = 1; change < 5; change++) {
        NOTE("change %d", change);
        add_changed_room(change);
        Shot fresh = settled();
        assert_true(mean_error(stale, fresh) > 0.03 && load_saved(saved));
        after_frames(3);
        expect_mean_error(settled(), fresh, 0.01);
        restart(rig_desc());
    }
}

TEST(bytes_that_are_cut_damaged_or_foreign_change_nothing)
{
    add_lit_room();
    settled();
    Saved saved = save_and_restart();
    add_lit_room();
    Shot own = settled();
    for (size_t at = 0; at < saved.size; at += 1 + at / 2) {
        assert_false(load_saved((Saved){saved.bytes, at}));
        saved.bytes[at] ^= 4;
        assert_false(load_saved(saved));
        saved.bytes[at] ^= 4;
    }
    expect_same(render(), own, IDENTICAL);
    scene.frame.bounce_spacing = 0.8f;
    assert_false(load_saved(saved));
    scene.frame.bounce_spacing = 0;
    move_scene(vec(1, 0, 0));
    assert_false(load_saved(saved));
}

TEST(saving_and_loading_refuse_misuse_and_survive_failed_allocations)
{
    size_t size = 1;
    bool used = true;
    assert_int_equal(gobo_save_bounce(NULL, NULL, 0, &size), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_load_bounce(NULL, &scene.frame, NULL, 0, &used), GOBO_ERROR_ARGUMENT);
    assert_true(size == 0 && !used);
    assert_refused(&rig.log, gobo_save_bounce(rig.renderer, NULL, 0, NULL), GOBO_ERROR_ARGUMENT,
                   "output");
    assert_refused(&rig.log, gobo_save_bounce(rig.renderer, NULL, 9, &size), GOBO_ERROR_ARGUMENT,
                   "bytes");
    assert_refused(&rig.log, gobo_load_bounce(rig.renderer, NULL, "", 1, &used),
                   GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(&rig.log, gobo_load_bounce(rig.renderer, &scene.frame, NULL, 1, &used),
                   GOBO_ERROR_ARGUMENT, "bytes");
    assert_refused(&rig.log, gobo_load_bounce(rig.renderer, &scene.frame, "", 1, NULL),
                   GOBO_ERROR_ARGUMENT, "output");
    assert_ok(gobo_save_bounce(rig.renderer, NULL, 0, &size));
    assert_int_equal(size, 0);

    add_lit_room();
    Shot prepared = settled();
    Saved saved = save_and_restart();
    add_lit_room();
    assert_false(load_saved((Saved){saved.bytes, 1}));
    size_t live = rig.log.live, failures = 0;
    for (used = false; !used; failures++) {
        rig.log.fail_at = rig.log.allocations + failures + 1;
        gobo_result result =
            gobo_load_bounce(rig.renderer, &scene.frame, saved.bytes, saved.size, &used);
        if (!used)
            assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
        assert_true(used || rig.log.live <= live + 1);
    }
    rig.log.fail_at = 0;
    assert_true(failures > 40);
    expect_mean_error(settled(), prepared, 0.003);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(rooms_that_stream_in_far_away_change_nothing_here),
        CASE(a_camera_that_sees_none_of_a_large_level_still_has_it_prepared),
        CASE(what_is_shown_first_is_about_as_bright_as_it_will_be),
        CASE(a_door_that_rattles_keeps_the_daylight_out),
        CASE(a_door_lets_light_in_as_it_opens),
        CASE(a_door_is_followed_while_the_fine_cells_follow_the_camera),
        CASE(a_lamp_is_followed_while_a_crate_keeps_moving),
        CASE(a_mesh_may_be_destroyed_while_a_step_is_under_way_and_threads_change_no_bit),
        CASE(a_forest_keeps_to_the_budget_and_a_hut_in_it_stays_dark),
        CASE(a_thicket_keeps_to_the_budget_and_leaves_the_hut_in_it_as_it_was),
        CASE(sunlight_that_takes_several_frames_for_a_brick_ends_up_the_same),
        CASE(what_was_saved_shows_at_once_and_casts_no_ray),
        CASE(what_has_changed_since_it_was_saved_is_made_again),
        CASE(bytes_that_are_cut_damaged_or_foreign_change_nothing),
        CASE(saving_and_loading_refuse_misuse_and_survive_failed_allocations),
    };
    return RUN(cases);
}
