/* One cache of shadows for all views: it settles, and spreads what can wait over frames. */
#include "host.h"

enum { WEAPON = 128, WARM_FRAMES = 6 };

static void restart_with_budget(size_t bytes)
{
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = bytes;
    restart(desc);
}

/* Along -Z, 3 m apart, each over a box. */
static void add_corridor(int lamps)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), vec(6, 1, 200));
    for (int i = 0; i < lamps; i++) {
        add_point(vec(0.3, 2.5, -3.0 * i), 5, 4)->light->shadow = true;
        add_solid(GOBO_SHAPE_BOX, vec(0, 1, -3.0 * i), vec(1, 0.1, 1));
    }
    look(vec(0, 1.7, 3), vec(0, 0.5, -3));
}

/* These give how many maps they drew. */
static size_t draw_view(void)
{
    assert_ok(submit());
    return stats().shadow_maps_drawn;
}

static size_t draw_split_screen(void)
{
    size_t maps = 0;
    for (int player = 0; player < 2; player++) {
        int half = rig.canvas.width / 2;
        use_viewport((int[]){player * half, 0, half, rig.canvas.height});
        look(vec(0, 1.7, player ? -24 : 3), vec(0, 0.5, -10));
        maps += draw_view();
    }
    return maps;
}

static size_t draw_view_and_weapon(void)
{
    size_t maps = 0;
    for (int weapon = 0; weapon < 2; weapon++) {
        gobo_camera camera = camera_at(vec(0, 1.7, 3), vec(0, 0.5, -3));
        camera.fov = weapon ? 0.8f : 1.1f;
        scene.frame.layers = (uint8_t)(weapon ? WEAPON : ~WEAPON);
        scene.frame.target.overlay = weapon;
        use_camera(camera);
        maps += draw_view();
    }
    return maps;
}

static size_t draw_view_and_probe(void)
{
    use_viewport((int[]){0, 0, rig.canvas.width, rig.canvas.height});
    look(vec(0, 1.7, 3), vec(0, 0.5, -3));
    size_t maps = draw_view();
    for (int face = 0; face < 6; face++) {
        gobo_camera camera = camera_at(vec(1, 1.5, -9), vec(1, 1.5, -9));
        camera.target[face / 2] += face % 2 ? -1.0f : 1.0f;
        store(camera.up, face / 2 == 1 ? vec(0, 0, 1) : vec(0, 1, 0));
        camera.fov = radians(90);
        use_viewport((int[]){0, 0, 32, 32});
        use_camera(camera);
        maps += draw_view();
    }
    return maps;
}

static void add_weapon(void)
{
    gobo_draw *weapon = add_solid(GOBO_SHAPE_BOX, vec(0.1, 1.5, 2.4), grey(0.15))->draw;
    weapon->layers = WEAPON;
    weapon->cast_shadow = false;
}

TEST(when_nothing_moves_no_view_draws_a_map_at_any_load)
{
    static size_t (*const GAMES[])(void) = {draw_view, draw_split_screen, draw_view_and_weapon,
                                            draw_view_and_probe};
    static const size_t BUDGETS[] = {16 << 20, 2 << 20, 300000, 70000};
    use_canvas(160, 90, true);
    spy.skips_draws = true;
    for (size_t i = 0; i < COUNT(GAMES) * COUNT(BUDGETS); i++) {
        NOTE("game %zu, budget %zu", i % COUNT(GAMES), BUDGETS[i / COUNT(GAMES)]);
        restart_with_budget(BUDGETS[i / COUNT(GAMES)]);
        add_corridor(8);
        add_sun(vec(0.3, -1, 0.2), 1)->light->shadow = true;
        add_weapon();
        size_t (*game)(void) = GAMES[i % COUNT(GAMES)];
        assert_true(game() > 0);
        for (int frame = 0; frame < 3 * WARM_FRAMES; frame++)
            if (game() > 0 && frame >= 2 * WARM_FRAMES)
                fail_msg("frame %d drew maps (%s)", frame, rig.note);
    }
}

TEST(a_second_view_takes_the_first_ones_maps)
{
    add_corridor(3);
    assert_int_equal(draw_view(), 3 * 6);
    use_viewport((int[]){0, 0, WIDTH / 2, HEIGHT / 2});
    look(vec(1, 4, 5), vec(0, 0, -3));
    assert_int_equal(draw_view(), 0);
    assert_int_equal(stats().shadows, 3);
}

TEST(an_overlay_asks_only_for_the_lamps_that_reach_it)
{
    add_corridor(8);
    add_weapon();
    draw_view_and_weapon();
    assert_int_equal(stats().shadows, 1);
    assert_int_equal(stats().lights_hidden, 7);
    assert_int_equal(stats().shadow_maps_drawn, 0);
}

TEST(any_number_of_views_allocates_nothing_once_warm)
{
    enum { VIEWS = 40 };
    add_corridor(3);
    size_t made = 0;
    for (int frame = 0; frame < 2 * WARM_FRAMES; frame++) {
        made = frame == WARM_FRAMES ? rig.log.allocations + spy.storage : made;
        for (int view = 0; view < VIEWS; view++) {
            use_viewport(view ? (int[]){view, 0, 8, 8} : (int[]){0, 0, WIDTH, HEIGHT});
            take_route(view ? GRID : TILES);
            look(vec(0.05 * view, 1.7, 3), vec(0, 0.5, -3));
            assert_true(draw_view() == 0 || frame < WARM_FRAMES);
        }
    }
    assert_int_equal(rig.log.allocations + spy.storage, made);
}

TEST(a_view_that_comes_seldom_ends_up_with_its_targets_kept)
{
    add_corridor(1);
    size_t textures = 0;
    for (int frame = 0; frame <= 200; frame++) {
        textures = frame == 90 ? spy.textures : textures;
        bool large = frame % 40 == 0;
        use_viewport((int[]){0, 0, large ? WIDTH : 8, large ? HEIGHT : 8});
        take_route(large ? TILES : GRID);
        draw_view();
    }
    assert_int_equal(spy.textures, textures);
}

TEST(a_lamp_out_of_view_keeps_its_maps)
{
    add_corridor(3);
    add_point(vec(0, 2, 14), 5, 4)->light->shadow = true;
    Shot first = render();
    look(vec(0, 1.7, 8), vec(0, 0.5, 20));
    for (int frame = 0; frame < 50; frame++)
        draw_view();
    assert_int_equal(stats().shadows, 1);
    look(vec(0, 1.7, 3), vec(0, 0.5, -3));
    expect_same(render(), first, IDENTICAL);
    assert_int_equal(stats().shadow_maps_drawn, 0);
}

TEST(a_full_atlas_gives_way_lamp_by_lamp)
{
    restart_with_budget(1 << 20);
    add_corridor(30);
    size_t most = 0, all = 0;
    for (int frame = 0; frame < 200; frame++) {
        gobo_camera camera = camera_at(vec(0, 1.7, 3 - 0.3 * frame), vec(0, 0.5, -3 - 0.3 * frame));
        camera.far_plane = 30;
        use_camera(camera);
        size_t maps = draw_view();
        most = frame > 0 && maps > most ? maps : most;
        all += maps;
    }
    assert_true(stats().shadows >= 10 && stats().shadows_shrunk > 0);
    assert_in_range(most, 6, 4 * 6);
    assert_in_range(all, 30 * 6, 4 * 30 * 6);
}

TEST(a_camera_that_sways_does_not_trade_maps_to_and_fro)
{
    use_canvas(160, 90, true);
    add_corridor(3);
    spy.skips_draws = true;
    for (int stop = 0; stop < 40; stop++) {
        NOTE("stop %d", stop);
        for (int frame = 0; frame < 4 * WARM_FRAMES; frame++) {
            look(vec(0, 1.7, 3 + 0.5 * stop + 0.3 * sin(0.7 * frame)), vec(0, 0.5, -3));
            assert_true(draw_view() == 0 || frame < 2 * WARM_FRAMES);
        }
    }
}

/* From afar, and then from so near that each of three lamps deserves a sharper map. */
static void step_closer(size_t work_budget)
{
    restart(rig_desc());
    add_corridor(3);
    scene.frame.shadow_work_budget = work_budget;
    look(vec(0, 12, 40), vec(0, 0.5, -3));
    for (int frame = 0; frame < WARM_FRAMES; frame++)
        draw_view();
    look(vec(0, 2.5, 2), vec(0, 0.5, -3));
}

TEST(sharper_maps_are_spread_over_frames_within_the_budget)
{
    step_closer(SIZE_MAX);
    Shot sharp = render();
    assert_true(stats().shadow_maps_drawn == 3 * (size_t)6 && stats().shadows_waiting == 0);

    step_closer(1);
    for (size_t waiting = 3; waiting-- > 0;) {
        assert_int_equal(draw_view(), 6);
        assert_int_equal(stats().shadows_waiting, waiting);
        assert_int_equal(stats().shadows, 3);
    }
    expect_same(render(), sharp, (Tolerance){0.03, 0.004, 1});
    assert_int_equal(stats().shadow_maps_drawn, 0);

    step_closer(0);
    assert_int_equal(draw_view() + draw_view(), 0);
    assert_int_equal(stats().shadows_waiting, 3);
}

TEST(a_renderers_first_frame_puts_nothing_off)
{
    add_corridor(3);
    scene.frame.shadow_work_budget = 0;
    expect_reference(PENUMBRA);
    assert_int_equal(stats().shadows_waiting + stats().shadows_shrunk, 0);
}

static void end_frame_too_soon(void)
{
    assert_refused(&rig.log, gobo_end_frame(rig.renderer), GOBO_ERROR_ARGUMENT, "custom draw");
}

TEST(ending_frames_draws_a_custom_caster_once_for_all_views)
{
    HostPlane plane;
    add_floor();
    add_spot(vec(0, 4, 0.5), grey(0), 20, 40)->light->shadow = true;
    add_host_plane(&plane, vec(0, 2, 0), grey(1));
    for (int frame = 0; frame < 8; frame++) {
        bool ends = frame >= 4;
        size_t calls = spy.calls;
        assert_ok(ends ? gobo_end_frame(rig.renderer) : GOBO_OK);
        assert_int_equal(spy.calls, calls);
        plane.shadow_draws = 0;
        plane.solid->draw->transform[12] += 0.2f;
        for (int view = 0; view < 2; view++) {
            look(vec(0.3, 3.5, view ? -4.5 : 4.5), grey(0));
            expect_reference(PENUMBRA);
        }
        assert_int_equal(plane.shadow_draws, ends ? 1 : 2);
    }
    assert_int_equal(gobo_end_frame(NULL), GOBO_ERROR_ARGUMENT);
    plane.beforehand = end_frame_too_soon;
    draw_view();
    delete_host_plane(&plane);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(when_nothing_moves_no_view_draws_a_map_at_any_load),
        CASE(a_second_view_takes_the_first_ones_maps),
        CASE(an_overlay_asks_only_for_the_lamps_that_reach_it),
        CASE(any_number_of_views_allocates_nothing_once_warm),
        CASE(a_view_that_comes_seldom_ends_up_with_its_targets_kept),
        CASE(a_lamp_out_of_view_keeps_its_maps),
        CASE(a_full_atlas_gives_way_lamp_by_lamp),
        CASE(a_camera_that_sways_does_not_trade_maps_to_and_fro),
        CASE(sharper_maps_are_spread_over_frames_within_the_budget),
        CASE(a_renderers_first_frame_puts_nothing_off),
        CASE(ending_frames_draws_a_custom_caster_once_for_all_views),
    };
    return RUN(cases);
}
