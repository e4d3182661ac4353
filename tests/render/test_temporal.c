/* Temporal anti-aliasing: what it settles on, and whose history it keeps. */
#include "host.h"
#include "settling.h"

static Vec over_pixel(const Scene *world, double x, double y)
{
    enum { SAMPLES = 89, STRIDE = 55 }; /* a Fibonacci lattice */
    Vec sum = grey(0);
    for (int i = 0; i < SAMPLES; i++)
        sum = add(sum, reference_color(world, x + (i + 0.5) / SAMPLES - 0.5,
                                       y + (i * STRIDE % SAMPLES + 0.5) / SAMPLES - 0.5));
    return scale(sum, 1.0 / SAMPLES);
}

/* Each is a third of a pixel wide. */
static void stage_wires(void)
{
    use_temporal();
    scene.frame.ambient[1] = 1;
    scene.frame.shading = GOBO_SHADING_BLINN;
    for (int i = 0; i < 7; i++)
        turn(add_matte(GOBO_SHAPE_BOX, vec(i - 3, 0, 0), vec(0.05, 5, 0.001), 1), vec(0, 0, 1),
             3 * i);
}

TEST(wires_thinner_than_a_pixel_settle_on_their_true_share_and_then_hold_still)
{
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        clear_scene();
        stage_wires();
        take_route(i == 1 ? GRID : TILES);
        scene.frame.render_scale = i == 2 ? 0.5f : 1;
        gobo_camera camera = camera_at(vec(0, 0, 6), grey(0));
        camera.ortho_height = i == 3 ? 7.0f : 0;
        use_camera(camera);
        Shot shot = render_until_settled();
        expect_mean_error(shot, picture_of(over_pixel), 0.12);
        play(5);
        expect_same(render(), shot, IDENTICAL);
    }
}

TEST(a_flickering_lamp_leaves_the_rest_of_the_picture_still)
{
    stage_wires();
    add_matte(GOBO_SHAPE_BOX, vec(3.5, 2.5, 0), grey(0.5), 1);
    Lamp *candle = add_point(vec(3.5, 2.5, 0.6), 0.1, 0.7);
    Shot shots[2];
    for (int frame = 0; frame < 72; frame++) {
        candle->light->intensity = frame % 2 ? 0.1f : 0.02f;
        shots[frame % 2] = render();
        assert_false(stats().temporal_settled);
    }
    assert_true(largest_change(shots[0], shots[1]) > 0.1);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH / 2; x++)
            assert_near(pixel(shots[0], x, y).y, pixel(shots[1], x, y).y, 0);
}

TEST(a_slowly_moving_camera_keeps_wires_whole)
{
    stage_wires();
    add_matte(GOBO_SHAPE_BOX, vec(0, 0, -3), vec(30, 30, 0.1), 0);
    int gaps = 0;
    for (int frame = 0; frame < 32; frame++) {
        look(vec(0.002 * frame, 0, 6), vec(0.002 * frame, 0, 0));
        Shot shot = render();
        for (int y = HEIGHT / 2 - 8; frame >= 24 && y < HEIGHT / 2 + 8; y++) {
            double upright_wire = 0;
            for (int x = 8; x < 14; x++)
                upright_wire += pixel(shot, x, y).y;
            gaps += upright_wire < 0.1;
        }
    }
    assert_in_range(gaps, 0, 16); /* of 128; one sample a pixel misses it two times in three */
}

TEST(a_cut_and_a_resize_start_afresh_and_a_new_exposure_keeps_the_picture)
{
    stage_wires();
    use_canvas(WIDTH, HEIGHT, false);
    Shot first = render();
    play(8);
    assert_true(largest_change(render(), first) > 0.1);
    scene.frame.cut = true;
    expect_same(render(), first, IDENTICAL);
    scene.frame.cut = false;
    play(8);
    scene.frame.target.width = WIDTH - 3;
    play(3);
    scene.frame.target.width = WIDTH;
    Shot resized = render();
    scene.frame.cut = true;
    assert_near(total(resized) / total(render()), 1, 0.5);
    scene.frame.cut = false;
    assert_false(stats().temporal_settled);

    scene.frame.tone_map = GOBO_TONE_MAP_NONE;
    scene.frame.exposure = 0.01f;
    Shot dim = render_until_settled();
    scene.frame.exposure = 0.08f;
    Shot bright = render();
    for (int x = 0; x < WIDTH; x++) /* a raw sample is 0 or 0.08 */
        assert_near(from_srgb(pixel(bright, x, 20).y), 8 * from_srgb(pixel(dim, x, 20).y), 0.012);
    scene.frame.exposure = 0.081f;
    render_until_settled();
    scene.frame.exposure = 0.082f;
    play(1);
    assert_true(stats().temporal_settled);
}

TEST(bright_wires_settle_as_if_the_exposure_had_always_been_the_new_one)
{
    stage_wires();
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.exposure = 0.3f;
    double fresh = total(render_until_settled());
    scene.frame.exposure = 30;
    scene.frame.cut = true;
    play(1);
    scene.frame.cut = false;
    render_until_settled();
    scene.frame.exposure = 0.3f;
    assert_near(total(render_until_settled()) / fresh, 1, 0.05);
}

TEST(a_mover_behind_the_camera_and_a_spot_lets_the_picture_settle)
{
    stage_wires();
    add_spot(vec(0, 0, 6), grey(0), 20, 30)->light->shadow = true;
    gobo_draw *mover = add_matte(GOBO_SHAPE_BOX, vec(0, 0, 8), grey(0.1), 1)->draw;
    for (int frame = 0; frame < 70; frame++) {
        mover->transform[12] += 0.01f;
        play(1);
    }
    assert_true(stats().temporal_settled);
}

/* A lamp reaches half a pixel into the picture, and a box that is lit through SH a quarter. */
TEST(lamps_and_draws_that_the_jitter_takes_in_and_out_of_view_let_the_picture_settle)
{
    const double edge = 0.5 * WIDTH / HEIGHT * 4, quarter = 1.0 / HEIGHT;
    for (Route route = TILES; route < ROUTES; route += FORWARD) {
        NOTE("route %d", route);
        clear_scene();
        stage_wires();
        take_route(route);
        gobo_camera camera = camera_at(vec(0, 0, 6), grey(0));
        camera.ortho_height = 4;
        use_camera(camera);
        add_point(vec(-edge + 2 * quarter - 1, 0, 0), 1, 1);
        add_matte(GOBO_SHAPE_BOX, vec(edge - quarter + 0.5, 0, 0), grey(1), 1);
        add_point(vec(edge + 2, 0, 0), 1, 1.5)->light->importance = GOBO_IMPORTANCE_LOW;
        size_t lights = 0, draws = 0;
        for (int frame = 0; frame < 66; frame++) {
            scene.frame.cut = frame == 0;
            play(1);
            lights |= 1u << stats().lights_visible;
            draws |= 1u << stats().draws_visible;
        }
        assert_true(lights & (lights - 1) && draws & (draws - 1)); /* both counts did vary */
        assert_true(stats().temporal_settled);
    }
}

TEST(jitter_lets_the_bounce_light_of_a_wide_level_rest)
{
    stage_wires();
    add_matte(GOBO_SHAPE_PLANE, vec(0, -2, 0), grey(600), 0.5);
    scene.frame.bounce_light = true;
    play(1);
    for (float progress = 0; progress < 1;)
        assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, 100, &progress));
    render_until_settled();
    assert_true(stats().bounce_far_spacing > 0);
    test_hooks_clear_log(&rig.log); /* of the coarser cells */
}

static float spoiling; /* the light of one pixel */

static void spoil_a_pixel(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
    glEnable(GL_SCISSOR_TEST);
    glScissor(30, 20, 1, 1);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){spoiling, spoiling, spoiling, 1});
}

TEST(one_nan_or_blinding_pixel_neither_spreads_nor_stays)
{
    const float values[] = {NAN, INFINITY, 60000, -1000};
    stage_wall();
    add_custom(GOBO_STAGE_HDR, spoil_a_pixel, NULL);
    for (size_t i = 0; i < COUNT(values); i++) {
        NOTE("%g", values[i]);
        scene.frame.custom_draw_count = 0;
        play(6);
        spoiling = values[i];
        for (int frame = 0; frame < 2; frame++) {
            scene.frame.custom_draw_count = frame == 0;
            Shot shot = render();
            for (int k = 0; k < 25; k++)
                if (frame > 0 || k != 12)
                    assert_near(pixel(shot, 28 + k % 5, 18 + k / 5).y, 1, frame ? 1 : 4);
        }
    }
}

TEST(a_bright_edge_is_smooth_once_it_is_tone_mapped)
{
    use_temporal();
    use_canvas(WIDTH, HEIGHT, false);
    Solid *neon = add_matte(GOBO_SHAPE_BOX, vec(-4, 0, 0), vec(8, 20, 0.01), 0);
    turn(neon, vec(0, 0, 1), 7);
    store(neon->material.emissive, grey(500));
    Shot shot = render_until_settled();
    int between = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        between +=
            pixel(shot, i % WIDTH, i / WIDTH).y > 0.1 && pixel(shot, i % WIDTH, i / WIDTH).y < 0.9;
    assert_in_range(between, HEIGHT / 3, HEIGHT);
}

/* ---- Views ---- */

static void draw_half(int side)
{
    use_viewport((const int[]){side * WIDTH / 2, 0, WIDTH / 2, HEIGHT});
    look(vec(side, 0, 6), vec(side, 0, 0));
    play(1);
}

TEST(each_view_has_its_own_history_and_gives_it_back)
{
    const size_t bytes = (size_t)24 * WIDTH * HEIGHT / 2;
    stage_wires();
    scene.frame.view_id = 0;
    for (int side = 0; side < 2; side++) {
        scene.frame.cut = true;
        for (int frame = 0; frame < 10; frame++, scene.frame.cut = false)
            draw_half(side);
    }
    Shot apart = read_back(&rig.canvas);
    for (int frame = 0; frame < 20; frame++) {
        scene.frame.cut = frame < 2;
        draw_half(frame % 2);
    }
    expect_same(read_back(&rig.canvas), apart, IDENTICAL);
    assert_int_equal(stats().history_bytes, 2 * bytes);

    for (uint64_t view = 0; view < 36; view++) {
        scene.frame.view_id = 10 + view % 12;
        draw_half(0);
    }
    assert_int_equal(stats().history_bytes, GOBO_MAX_HISTORIES * bytes);
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_NONE;
    play(40);
    assert_int_equal(stats().history_bytes, 0);
}

TEST(an_overlay_covers_what_is_under_it_by_its_true_share)
{
    stage_wires();
    Shot alone = render_until_settled();
    scene.frame.target.overlay = true;
    render_until_settled();
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){1, 0, 0, 1});
    Shot over = render();
    expect_mean_error(alone, picture_of(over_pixel), 0.12);
    for (int x = 0; x < WIDTH; x++) {
        assert_near(pixel(over, x, 20).y, pixel(alone, x, 20).y, 0.07);
        assert_near(pixel(over, x, 20).x + pixel(over, x, 20).y, 1, 0.02);
    }
}

TEST(a_mirror_is_smoothed_too_and_shows_what_moves_behind_the_camera)
{
    stage_wires();
    scene.frame.shading = GOBO_SHADING_PBR;
    Shot direct = render_until_settled();
    for (size_t i = 0; i < scene.solid_count; i++)
        scene.draws[i].transform[14] = 4; /* behind the camera, and 6 m from it by the mirror */
    look(vec(0, 0, 2), grey(0));
    Solid *mirror = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(30));
    turn(mirror, vec(1, 0, 0), 90);
    mirror->material.gloss = mirror->material.metallic = 1;
    mirror->material.mirror = scene.frame.reflections = scene.frame.scene_reflections = true;
    scene.frame.ambient[1] = 0;
    for (size_t i = 0; i + 1 < scene.solid_count; i++)
        scene.solids[i].material.emissive[1] = 1;
    expect_mean_error(render_until_settled(), direct, 0.15);

    for (size_t i = 0; i + 1 < scene.solid_count; i++)
        scene.solids[i].material.emissive[1] = 0;
    assert_true(total(render()) < 0.02 * total(direct));
}

TEST(without_half_floats_it_becomes_edges)
{
    spy.refuses_floats = true;
    restart(rig_desc());
    spy.refuses_floats = false;
    add_still_life();
    add_three_lights();
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
    Shot edges = render();
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    rig.log.warnings = 0;
    play(2);
    expect_same(render(), edges, IDENTICAL);
    assert_true(stats().temporal_settled);
    assert_int_equal(rig.log.warnings, 1);
    rig.log.warnings = 0;
}

/* ---- Fewer pixels ---- */

TEST(a_scaled_picture_is_stretched_or_else_rebuilt_with_its_detail)
{
    stage_wall();
    give_cookie(&scene.lamps[0], make_image(96, 96, GOBO_PIXELS_RGBA8, checks), GOBO_CHANNEL_RGB);
    Shot right = truth();
    scene.frame.render_scale = 0.6f;
    double errors[GOBO_ANTI_ALIASING_TEMPORAL + 1];
    for (gobo_anti_aliasing method = 0; method < COUNT(errors); method++) {
        NOTE("method %d", method);
        scene.frame.anti_aliasing = method;
        Shot shot = render_until_settled();
        gobo_textures textures;
        assert_ok(gobo_get_textures(rig.renderer, &textures));
        assert_int_equal(textures.width, method == GOBO_ANTI_ALIASING_SUPERSAMPLE ? 77 : 38);
        assert_near(total(shot) / total(right), 1, 0.02);
        errors[method] = mean_error(shot, right);
        assert_near(errors[method], 0, 0.25);
    }
    assert_near(errors[GOBO_ANTI_ALIASING_TEMPORAL], 0, 0.4 * errors[GOBO_ANTI_ALIASING_NONE]);
}

TEST(an_edge_that_a_lens_magnifies_has_no_stripes_at_half_scale)
{
    use_temporal();
    look(vec(0, 0, 2), grey(0));
    store(scene.frame.background, grey(1));
    add_matte(GOBO_SHAPE_BOX, vec(0, -10, -3), vec(40, 20, 0.01), 0);
    Solid *lens = add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(2));
    lens->material.transmission = lens->material.gloss = 1;
    lens->material.thickness = 2;
    scene.frame.refraction = true;
    scene.frame.render_scale = 0.5f;
    Shot shot = render_until_settled();
    double falls = 0; /* on the way up from the dark half to the bright one */
    for (int y = HEIGHT / 2 - 10; y < HEIGHT / 2 + 10; y++)
        falls += fmax(pixel(shot, WIDTH / 2, y).y - pixel(shot, WIDTH / 2, y + 1).y, 0);
    assert_true(pixel(shot, WIDTH / 2, HEIGHT / 2 + 10).y > 0.8);
    assert_near(falls, 0, 0.05);
}

TEST(the_scale_may_change_in_every_frame_with_nothing_allocated_compiled_or_redrawn)
{
    for (gobo_anti_aliasing method = 0; method <= GOBO_ANTI_ALIASING_TEMPORAL; method += 3) {
        NOTE("method %d", method);
        restart(rig_desc());
        use_canvas(320, 200, false);
        add_everything();
        uint32_t seed = 1;
        scatter_lights(&seed, 60, vec(4, 1, 4), 3);
        scene.frame.light_geometry = method ? GOBO_GEOMETRY_TILES : GOBO_GEOMETRY_GRID;
        scene.frame.anti_aliasing = method;
        scene.frame.ambient_occlusion = 1;
        scene.frame.bloom = 0.1f;
        scene.frame.render_scale = 0.5f;
        play(1);
        assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
        play(3);
        size_t allocations = rig.log.allocations, storage = spy.storage, links = spy.links;
        for (int frame = 0; frame < 8; frame++) {
            scene.frame.render_scale = frame % 2 ? 1 : random_between(&seed, 0.5f, 1);
            play(1);
            assert_int_equal(stats().shadow_maps_drawn, 0);
        }
        assert_int_equal(rig.log.allocations, allocations);
        assert_int_equal(spy.storage, storage);
        assert_int_equal(spy.links, links);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(wires_thinner_than_a_pixel_settle_on_their_true_share_and_then_hold_still),
        CASE(a_flickering_lamp_leaves_the_rest_of_the_picture_still),
        CASE(a_slowly_moving_camera_keeps_wires_whole),
        CASE(a_cut_and_a_resize_start_afresh_and_a_new_exposure_keeps_the_picture),
        CASE(bright_wires_settle_as_if_the_exposure_had_always_been_the_new_one),
        CASE(a_mover_behind_the_camera_and_a_spot_lets_the_picture_settle),
        CASE(lamps_and_draws_that_the_jitter_takes_in_and_out_of_view_let_the_picture_settle),
        CASE(jitter_lets_the_bounce_light_of_a_wide_level_rest),
        CASE(one_nan_or_blinding_pixel_neither_spreads_nor_stays),
        CASE(a_bright_edge_is_smooth_once_it_is_tone_mapped),
        CASE(each_view_has_its_own_history_and_gives_it_back),
        CASE(an_overlay_covers_what_is_under_it_by_its_true_share),
        CASE(a_mirror_is_smoothed_too_and_shows_what_moves_behind_the_camera),
        CASE(without_half_floats_it_becomes_edges),
        CASE(a_scaled_picture_is_stretched_or_else_rebuilt_with_its_detail),
        CASE(an_edge_that_a_lens_magnifies_has_no_stripes_at_half_scale),
        CASE(the_scale_may_change_in_every_frame_with_nothing_allocated_compiled_or_redrawn),
    };
    return RUN(cases);
}
