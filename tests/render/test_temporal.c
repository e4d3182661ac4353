/* Temporal anti-aliasing: what it settles on, what it leaves behind, and whose history it keeps. */
#include "host.h"

enum { PLAYED = 1, TRUTH = 2, MOST_FRAMES = 300 }; /* the first two name views */

static void play(int frames)
{
    while (frames-- > 0)
        assert_ok(submit());
}

static Shot settled(void)
{
    int frames = 0;
    do {
        play(1);
        assert_true(++frames < MOST_FRAMES);
    } while (!stats().temporal_settled);
    return read_back(&rig.canvas);
}

/* The present frame in another view, with no history. */
static Shot truth(void)
{
    gobo_frame played = scene.frame;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_SUPERSAMPLE;
    scene.frame.render_scale = 1;
    scene.frame.view_id = TRUTH;
    Shot shot = render();
    scene.frame = played;
    return shot;
}

static Vec over_pixel(const Scene *world, double x, double y)
{
    enum { SAMPLES = 89, STRIDE = 55 }; /* a Fibonacci lattice */
    Vec sum = grey(0);
    for (int i = 0; i < SAMPLES; i++)
        sum = add(sum, reference_color(world, x + (i + 0.5) / SAMPLES - 0.5,
                                       y + (i * STRIDE % SAMPLES + 0.5) / SAMPLES - 0.5));
    return scale(sum, 1.0 / SAMPLES);
}

static void use_temporal(void)
{
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    scene.frame.view_id = PLAYED;
    look(vec(0, 0, 6), grey(0));
}

static Solid *add_matte(gobo_shape shape, Vec position, Vec size, double shade)
{
    Solid *solid = add_solid(shape, position, size);
    solid->material.gloss = 0;
    store(solid->material.color, grey(shade));
    return solid;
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
        Shot shot = settled();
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

/* ---- Trails ---- */

static Texel checks(double u, double v)
{
    return (Texel){grey(((int)(6 * u) + (int)(6 * v)) % 2), 1};
}

static Texel mottle(double u, double v)
{
    return (Texel){grey(0.6 + 0.35 * sin(230 * u) * sin(170 * v)), 1};
}

/* A wall with contrast everywhere, so that clamping a history to its neighbours hides nothing. */
static void stage_wall(void)
{
    use_temporal();
    store(scene.frame.ambient, grey(0.2));
    scene.frame.shading = GOBO_SHADING_BLINN;
    Solid *wall = add_matte(GOBO_SHAPE_BOX, vec(0, 0, -1), vec(16, 16, 0.1), 1);
    wall->material.texture.texture =
        make_texture(make_image(256, 256, GOBO_PIXELS_RGBA8, mottle), false);
    Lamp *torch = add_spot(vec(1, 1, 5), grey(0), 1, 25);
    torch->light->falloff = GOBO_FALLOFF_NONE;
    torch->light->inner_angle = radians(24);
    torch->light->shadow = true;
}

static GLuint film;

static gobo_gl_texture start_film(void)
{
    film = host_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, checks));
    return gobo_default_gl_texture(film, 32, 32);
}

static void show_film(int frame)
{
    uint8_t texels[32][32][4];
    for (int i = 0; i < 32 * 32 * 4; i++)
        texels[i / 128][i / 4 % 32][i % 4] = i % 4 == 3 || (i / 4 % 32 + frame) / 4 % 2 ? 255 : 0;
    glBindTexture(GL_TEXTURE_2D, film);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

/* Each is called for frame 0 before the history fills, and then for the frames from 1 on. */

static void sweep_a_cookie(int frame)
{
    if (frame == 0)
        give_cookie(&scene.lamps[0], make_image(96, 96, GOBO_PIXELS_RGBA8, checks),
                    GOBO_CHANNEL_RGB);
    scene.lights[0].cookie_rotation = 0.08f * (float)frame;
}

static void project_a_film(int frame)
{
    if (frame == 0) {
        gobo_gl_texture source = start_film();
        assert_ok(
            gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, &scene.lights[0].cookie));
    }
    show_film(frame);
}

static void show_a_live_screen(int frame)
{
    if (frame == 0) {
        gobo_gl_texture source = start_film();
        Solid *screen = add_matte(GOBO_SHAPE_BOX, grey(0), vec(8, 6, 0.1), 1);
        assert_ok(gobo_wrap_texture(rig.renderer, &source, &screen->material.texture.texture));
    }
    show_film(frame);
}

static void flash(int frame)
{
    scene.lights[0].intensity = frame % 2 ? 1.6f : 1;
}

static void put_the_lamp_out(int frame)
{
    scene.lights[0].intensity = 0.2f;
    scene.frame.light_count = frame == 0;
}

static void raise_the_ambient_light(int frame)
{
    store(scene.frame.ambient, grey(frame ? 0.4 : 0.2));
}

static void move_a_shadow_from_out_of_view(int frame)
{
    if (frame == 0) {
        add_matte(GOBO_SHAPE_BOX, vec(0, 0, 9), vec(3, 4, 0.1), 1);
        scene.frame.light_count = 0;
        add_sun(vec(0, 0, -1), 0.3)->light->shadow = true;
    }
    scene.draws[1].transform[12] = 0.4f * (float)frame;
}

static void move_a_lamps_shadow(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, vec(0, 1, 3), vec(0.8, 1.2, 0.1), 1)->draw->layers = 2;
    scene.frame.layers = 1;
    scene.lights[0].intensity = 0.3f;
    scene.draws[1].transform[12] = 0.12f * (float)frame;
}

static void sweep_a_beam(int frame)
{
    scene.frame.haze = 0.6f;
    scene.lights[0].beam = true;
    store(scene.lights[0].position, vec(-4, 0, 1));
    store(scene.lights[0].direction, vec(1, 0.05 * frame, 0));
}

static void drift_a_particle(int frame)
{
    if (frame == 0) {
        Solid *puff = add_matte(GOBO_SHAPE_BOX, grey(0), vec(3, 4, 0.1), 0.3);
        puff->material.alpha_mode = GOBO_ALPHA_ADD;
    }
    scene.draws[1].transform[12] = 0.3f * (float)frame;
}

static void take_a_box_away(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, grey(0), vec(4, 4, 0.1), 0.5)->draw->cast_shadow = false;
    scene.draws[1].hidden = frame > 0;
}

static void slide_past_a_box(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, vec(0, 0, 4), vec(0.8, 3, 0.1), 0.5)->draw->cast_shadow = false;
    look(vec(0.289 * frame, 0, 6), vec(0.289 * frame, 0, 0));
}

/* The share of the way back to `before` that a picture lies. Noise has next to no part in that. */
static double lag_of(Shot shot, Shot right, Shot before)
{
    double along_it = 0, length = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH, y = i / WIDTH;
        double back = pixel(before, x, y).y - pixel(right, x, y).y;
        along_it += (pixel(shot, x, y).y - pixel(right, x, y).y) * back;
        length += back * back;
    }
    return along_it / length;
}

#define CHANGE(function)                                                                           \
    {                                                                                              \
#function, function                                                                        \
    }

TEST(what_changes_leaves_no_trail)
{
    static const struct {
        const char *name;
        void (*pose)(int frame);
    } CHANGES[] = {CHANGE(sweep_a_cookie),
                   CHANGE(project_a_film),
                   CHANGE(show_a_live_screen),
                   CHANGE(flash),
                   CHANGE(put_the_lamp_out),
                   CHANGE(raise_the_ambient_light),
                   CHANGE(move_a_shadow_from_out_of_view),
                   CHANGE(move_a_lamps_shadow),
                   CHANGE(sweep_a_beam),
                   CHANGE(drift_a_particle),
                   CHANGE(take_a_box_away),
                   CHANGE(slide_past_a_box)};
    for (size_t i = 0; i < 2 * COUNT(CHANGES); i++) {
        clear_scene();
        stage_wall();
        take_route(i % 2 ? GRID : TILES);
        CHANGES[i / 2].pose(0);
        scene.frame.cut = true;
        play(1);
        scene.frame.cut = false;
        play(15);
        Shot before = NULL, right = truth();
        for (int frame = 1; frame <= 3; frame++) {
            NOTE("%s, route %zu, frame %d", CHANGES[i / 2].name, i % 2, frame);
            CHANGES[i / 2].pose(frame);
            Shot shot = render(), last = right;
            right = truth();
            before = largest_change(last, right) > 0.01 ? last : before;
            if (!(lag_of(shot, right, before) < 0.33))
                fail_msg("%s lags by %.2f", rig.note, lag_of(shot, right, before));
        }
        glDeleteTextures(1, &film);
        film = 0;
    }
}

TEST(a_light_that_hardly_changes_leaves_a_fine_texture_calm)
{
    stage_wall();
    Shot last = NULL;
    double flicker = 0;
    for (int frame = 0; frame < 24; frame++) {
        scene.lights[0].intensity = 1 + 1e-4f * (float)frame;
        Shot shot = render();
        flicker += frame >= 16 ? mean_error(shot, last) / 8 : 0;
        last = shot;
    }
    assert_near(flicker, 0, 0.04);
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
    Shot dim = settled();
    scene.frame.exposure = 0.08f;
    Shot bright = render();
    for (int x = 0; x < WIDTH; x++) /* a raw sample is 0 or 0.08 */
        assert_near(from_srgb(pixel(bright, x, 20).y), 8 * from_srgb(pixel(dim, x, 20).y), 0.012);
    scene.frame.exposure = 0.081f;
    settled();
    scene.frame.exposure = 0.082f;
    play(1);
    assert_true(stats().temporal_settled);
}

TEST(bright_wires_settle_as_if_the_exposure_had_always_been_the_new_one)
{
    stage_wires();
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.exposure = 0.3f;
    double fresh = total(settled());
    scene.frame.exposure = 30;
    scene.frame.cut = true;
    play(1);
    scene.frame.cut = false;
    settled();
    scene.frame.exposure = 0.3f;
    assert_near(total(settled()) / fresh, 1, 0.05);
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

TEST(jitter_lets_the_bounce_light_of_a_wide_level_rest)
{
    stage_wires();
    add_matte(GOBO_SHAPE_PLANE, vec(0, -2, 0), grey(600), 0.5);
    scene.frame.bounce_light = true;
    play(1);
    for (float progress = 0; progress < 1;)
        assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, 100, &progress));
    settled();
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
    Shot shot = settled();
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
    Shot alone = settled();
    scene.frame.target.overlay = true;
    settled();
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
    Shot direct = settled();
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
    expect_mean_error(settled(), direct, 0.15);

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
    sweep_a_cookie(0);
    Shot right = truth();
    scene.frame.render_scale = 0.6f;
    double errors[GOBO_ANTI_ALIASING_TEMPORAL + 1];
    for (gobo_anti_aliasing method = 0; method < COUNT(errors); method++) {
        NOTE("method %d", method);
        scene.frame.anti_aliasing = method;
        Shot shot = settled();
        gobo_textures textures;
        assert_ok(gobo_get_textures(rig.renderer, &textures));
        assert_int_equal(textures.width, method == GOBO_ANTI_ALIASING_SUPERSAMPLE ? 77 : 38);
        assert_near(total(shot) / total(right), 1, 0.02);
        errors[method] = mean_error(shot, right);
        assert_near(errors[method], 0, 0.25);
    }
    assert_near(errors[GOBO_ANTI_ALIASING_TEMPORAL], 0, 0.4 * errors[GOBO_ANTI_ALIASING_NONE]);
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
        CASE(what_changes_leaves_no_trail),
        CASE(a_light_that_hardly_changes_leaves_a_fine_texture_calm),
        CASE(a_cut_and_a_resize_start_afresh_and_a_new_exposure_keeps_the_picture),
        CASE(bright_wires_settle_as_if_the_exposure_had_always_been_the_new_one),
        CASE(a_mover_behind_the_camera_and_a_spot_lets_the_picture_settle),
        CASE(jitter_lets_the_bounce_light_of_a_wide_level_rest),
        CASE(one_nan_or_blinding_pixel_neither_spreads_nor_stays),
        CASE(a_bright_edge_is_smooth_once_it_is_tone_mapped),
        CASE(each_view_has_its_own_history_and_gives_it_back),
        CASE(an_overlay_covers_what_is_under_it_by_its_true_share),
        CASE(a_mirror_is_smoothed_too_and_shows_what_moves_behind_the_camera),
        CASE(without_half_floats_it_becomes_edges),
        CASE(a_scaled_picture_is_stretched_or_else_rebuilt_with_its_detail),
        CASE(the_scale_may_change_in_every_frame_with_nothing_allocated_compiled_or_redrawn),
    };
    return RUN(cases);
}
