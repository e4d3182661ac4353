/* Bounce light as a game changes: how soon it follows, how still it is, and what it may cost. */
#include "rooms.h"

static gobo_light *add_lit_room(void)
{
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 8), 0.7);
    gobo_light *light = add_spot(vec(0, 2.8, 0), vec(-2, 0, -3), 60, 30)->light;
    light->shadow = true, light->range = 20;
    look(vec(0.8, 1.6, 3.2), vec(0, 1.3, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    return light;
}

static Texel green(double u, double v)
{
    (void)u, (void)v;
    return (Texel){vec(0, 1, 0), 1};
}

TEST(nine_tenths_of_a_change_shows_within_ten_frames)
{
    gobo_light *light = add_lit_room();
    Shot before = settled();
    for (int change = 0; change < 5; change++) {
        NOTE("change %d", change);
        if (change == 0)
            store(light->direction, vec(1, -0.3, 0.5)), store(light->position, vec(-2, 2, 2));
        if (change == 1)
            store(light->color, vec(3, 1, 0.2));
        if (change == 2)
            give_cookie(&scene.lamps[0], make_image(8, 8, GOBO_PIXELS_RGBA8, green),
                        GOBO_CHANNEL_RGB);
        if (change == 3)
            store(scene.solids[4].material.emissive, vec(0.3, 0, 0));
        if (change == 4)
            light->intensity = 0;
        Shot soon = after_frames(10), last = settled();
        expect_nine_tenths(before, soon, last);
        before = last;
    }
}

/* Another spacing starts it again, and this one has the same cells. */
static Shot made_afresh(void)
{
    scene.frame.bounce_spacing = nextafterf(scene.frame.bounce_spacing, 9);
    return settled();
}

static void check_followed(Shot *before, const char *change)
{
    NOTE("%s", change);
    Shot followed = settled(), fresh = made_afresh();
    assert_true(mean_error(*before, fresh) > 0.03);
    expect_mean_error(followed, fresh, 0.01);
    *before = fresh;
}

#define expect_followed(before, change) ((void)(change), check_followed(before, #change))

static Texel red_stripe(double u, double v)
{
    return (Texel){vec(1, u < 0.3, v < 0.3), 1};
}

TEST(each_field_of_a_light_is_followed)
{
    gobo_light *light = add_lit_room();
    scene.frame.bounce_spacing = 1.4f;
    give_cookie(&scene.lamps[0], make_image(8, 8, GOBO_PIXELS_RGBA8, red_stripe), GOBO_CHANNEL_RGB);
    Shot shot = settled();
    expect_followed(&shot, light->range = 6);
    expect_followed(&shot, light->falloff = GOBO_FALLOFF_RANGE_SQUARED);
    expect_followed(&shot, light->inner_angle = 0);
    expect_followed(&shot, light->outer_angle = radians(40));
    expect_followed(&shot, light->cookie_offset[0] = 0.5f);
    expect_followed(&shot, light->cookie_offset[1] = 0.5f);
    expect_followed(&shot, light->aspect = 0.3f);
    expect_followed(&shot, store(light->up, vec(1, 0, 0)));
    expect_followed(&shot, light->type = GOBO_LIGHT_POINT);
    expect_followed(&shot, give_profile(&scene.lamps[0]));
    light->ies.id = 0;
    expect_followed(&shot, light->type = GOBO_LIGHT_AREA);
    expect_followed(&shot, light->size[0] = 40);
    light->intensity = 1, light->shadow = false;
    expect_followed(&shot, light->type = GOBO_LIGHT_DIRECTIONAL);
    expect_followed(&shot, light->cookie_size = 30);
    expect_followed(&shot, add_point(vec(1, 1, 1), 20, 9));
    expect_followed(&shot, scene.frame.light_count = 1);
}

TEST(each_change_to_what_is_around_a_light_is_followed)
{
    gobo_light *light = add_lit_room();
    scene.frame.bounce_spacing = 1.4f;
    scene.frame.layers = 1;
    scene.draws[2].layers = 3;
    scene.draws[3].transform[12] = 2; /* the roof lets the sky in */
    Solid *shade = add_solid(GOBO_SHAPE_BOX, vec(-0.8, 2, -0.8), vec(0.8, 0.05, 2));
    shade->draw->cast_bounce = false, shade->draw->layers = 2;
    Shot shot = settled();
    expect_followed(&shot, shade->draw->cast_shadow = false);
    expect_followed(&shot, shade->draw->cast_shadow = true);
    expect_followed(&shot, light->shadow = false);
    expect_followed(&shot, light->shadow = true);
    expect_followed(&shot, light->shadow_layers = 1);
    expect_followed(&shot, light->shadow_layers = 2);
    expect_followed(&shot, light->layers = 2);
    expect_followed(&shot, light->layers = 3);
    expect_followed(&shot, shade->draw->transform[12] = -0.3f);
    expect_followed(&shot, (shade->material.transmission = 1, light->tinted_shadow = true));
    expect_followed(&shot, store(shade->material.color, vec(1, 0.1, 0.1)));
    expect_followed(&shot, light->tinted_shadow = false);
    expect_followed(&shot, store(scene.draws[2].tint, vec(0.3, 1, 1)));
    expect_followed(&shot, store(scene.frame.ambient, vec(0, 0, 3)));
    expect_followed(&shot, scene.draws[3].cast_bounce = false);
}

TEST(a_new_wall_is_seen_from_the_far_end_of_a_hall)
{
    add_closed_room(vec(0, 2, 0), vec(8, 4, 28), 0);
    Solid *wall = add_solid(GOBO_SHAPE_BOX, vec(0, 2, -13), vec(7, 3.5, 0.1));
    store(wall->material.emissive, grey(10));
    wall->draw->cast_bounce = false;
    look(vec(0, 2, 10), vec(0, 2, 14));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1.4f;
    Shot shot = settled();
    expect_followed(&shot, wall->draw->cast_bounce = true);
}

TEST(a_light_that_goes_while_it_is_being_followed_leaves_nothing)
{
    add_closed_room(vec(0, 1.5, 0), vec(24, 3, 24), 0.5);
    gobo_light *light = add_point(vec(0, 1.5, 0), 60, 40)->light;
    light->shadow = true;
    look(vec(-11, 1.6, -11), vec(0, 1.3, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 0.6f;
    double lit = mean_of(settled()).x;
    assert_true(lit > 0.01);
    light->position[0] = 1;
    scene.frame.bounce_work_budget = 1; /* too little to go over so large a pool */
    assert_ok(submit());
    scene.frame.light_count = 0;
    assert_near(mean_of(settled()).x / lit, 0, 0.002);
}

TEST(a_wrapped_cookie_is_followed)
{
    gobo_light *light = add_lit_room();
    GLuint texture = host_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, green));
    gobo_gl_texture source = gobo_default_gl_texture(texture, 2, 2);
    assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, &light->cookie));
    double level = mean_of(settled()).y;
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 (const uint8_t[16]){255, [4] = 255, [8] = 255, [12] = 255});
    for (int i = 0; i < 10; i++)
        render(); /* whose read-back lets the GPU catch up, as a swap would */
    assert_near(mean_of(render()).x / level, 1, 0.1);
    glDeleteTextures(1, &texture);
}

TEST(a_still_level_is_still_and_costs_nothing)
{
    restart_as_gpu();
    add_lit_room();
    add_point(vec(2, 1, -2), 5, 8);
    Solid *walker = add_solid(GOBO_SHAPE_BOX, vec(0, 0.9, 2), vec(0.5, 1.8, 0.5));
    walker->draw->layers = 2, scene.frame.layers = 1;
    settled();
    for (int i = 0; i < 200; i++) {
        assert_ok(submit());
        walker->draw->transform[12] += 0.001f;
    }
    assert_true(stats().bounce_settled);
    Shot first = render();
    size_t allocations = rig.log.allocations, stalls = spy.stalls, storage = spy.storage;
    for (int i = 0; i < 20; i++) {
        walker->draw->transform[12] += 0.01f;
        gobo_light other = scene.lights[0]; /* a game may sort its lights */
        scene.lights[0] = scene.lights[1], scene.lights[1] = other;
        look(vec(0.8 - 0.05 * i, 1.6, 3.2), vec(0, 1.3, 0));
        assert_ok(submit());
        assert_true(stats().bounce_settled && stats().bounce_rays == 0);
    }
    assert_true(rig.log.allocations == allocations && spy.stalls == stalls &&
                spy.storage == storage);
    look(vec(0.8, 1.6, 3.2), vec(0, 1.3, 0));
    walker->draw->transform[12] += 0.01f;
    expect_same(render(), first, IDENTICAL);
}

TEST(a_sweeping_spot_does_not_flicker)
{
    add_integrating_sphere(0.5);
    gobo_light *light = add_spot(grey(0), vec(1, 0, 0), 1000, 2)->light;
    light->range = 1000;
    double last = mean_of(settled()).x;
    for (int frame = 0; frame < 100; frame++) {
        store(light->direction, vec(cos(0.01 * frame), 0.004 * frame, sin(0.01 * frame)));
        double now = mean_of(render()).x;
        assert_near(now / last, 1, 0.05);
        last = now;
    }
}

static int frames_to_settle(size_t *rays)
{
    int frames = 0;
    for (*rays = 0; frames < 6 || !stats().bounce_settled; frames++) {
        assert_true(frames < 3000);
        assert_ok(submit());
        *rays += stats().bounce_rays;
    }
    return frames;
}

/* A dark room beside a lit one, and four more that cannot see either. */
TEST(a_door_is_followed_without_redoing_the_level)
{
    Solid *dark = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 4), 0.6);
    Solid *lit = add_closed_room(vec(4.2, 1.5, 0), vec(4, 3, 4), 0.6);
    store(lit[1].material.emissive, grey(2));
    dark[1].draw->cast_bounce = false, dark[1].draw->layers = 0;
    for (int i = 0; i < 4; i++)
        add_closed_room(vec(70 + 4.2 * i, 1.5, 0), vec(4, 3, 4), 0.6);
    look(vec(1, 1.5, 0), vec(-2, 1, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    size_t all, again;
    frames_to_settle(&all);
    assert_near(brightest(render()), 0, 1e-6);

    lit->draw->transform[13] += 3.1f;
    frames_to_settle(&again);
    assert_true(again > 0 && again < all / 2 && stats().bounce_progress == 1);
    Shot open = render();
    lit->draw->transform[13] -= 3.1f;
    frames_to_settle(&again);
    assert_near(brightest(render()), 0, 1e-4);

    lit->draw->transform[13] += 3.1f;
    scene.frame.bounce_spacing = stats().bounce_spacing; /* which starts it again */
    expect_mean_error(open, settled(), 0.04);
    assert_true(darkest(open) > 0.05);
}

TEST(it_is_prepared_bit_by_bit_under_plain_ambient_light)
{
    add_lit_room();
    store(scene.frame.ambient, grey(7));
    float progress = 0;
    int frames = 0;
    for (; progress < 1; frames++) {
        assert_true(frames < 3000);
        Shot shot = render();
        assert_true(stats().bounce_progress >= progress &&
                    stats().bounce_rays < 10 * GPU_WORK_BUDGET);
        progress = stats().bounce_progress;
        assert_true(progress < 1 ? darkest(shot) > 6.9 : brightest(shot) < 3);
    }
    assert_true(frames > 10);
    scene.frame.bounce_light = false;
    assert_true(darkest(render()) > 6.9);
}

TEST(it_is_freed_after_1024_frames_without_it)
{
    add_lit_room();
    settled();
    scene.frame.bounce_light = false;
    scene.frame.light_count = scene.frame.draw_count = 0;
    for (int frame = 0; frame < 1030; frame++) {
        assert_true(frame > 1020 || stats().bounce_bytes > 0);
        assert_ok(submit());
    }
    assert_int_equal(stats().bounce_bytes, 0);
}

TEST(overlays_and_light_meters_leave_the_level_alone)
{
    add_lit_room();
    Shot before = settled();
    gobo_frame weapon = scene.frame;
    weapon.target.overlay = true, weapon.draw_count = weapon.light_count = 0;
    for (int i = 0; i < 3; i++) {
        assert_ok(gobo_end_frame(rig.renderer));
        assert_ok(gobo_render(rig.renderer, &weapon));
        assert_ok(gobo_end_frame(rig.renderer));
        assert_ok(gobo_measure_exposure(rig.renderer, &scene.frame, &(float){0}));
        expect_same(render(), before, IDENTICAL);
    }
}

/* A furnace of 400 m, so that every pixel is known. */
TEST(a_level_too_large_for_the_budget_is_coarser_far_away_and_never_dark)
{
    gobo_renderer_desc desc = rig_desc();
    desc.bounce_budget = 24 << 20;
    restart(desc);
    Solid *slabs = add_closed_room(vec(0, 4, 0), vec(400, 8, 20), 0.5);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(0.25));
    look(vec(-150, 1.5, 0), vec(0, 1, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    settled();
    assert_true(rig.log.warnings == 1 && strstr(rig.log.message, "bounce_budget"));
    test_hooks_clear_log(&rig.log);
    assert_true(stats().bounce_far_spacing > stats().bounce_spacing);
    for (int step = 0; step < 60; step++) {
        NOTE("step %d", step);
        look(vec(-150 + 0.7 * step, 1.5, 0), vec(0, 1, 0));
        Shot shot = step % 20 == 19 ? settled() : render();
        assert_true(darkest(shot) > 0.4 && brightest(shot) < 0.52);
        assert_true(stats().bounce_bytes < desc.bounce_budget);
    }
    scene.frame.debug_view = GOBO_VIEW_CELLS;
    assert_true(brightest(render()) > 0.9 && darkest(render()) < 0.3);

    /* Under the camera, the cells are the fine ones. */
    const double height = 7;
    gobo_camera above = camera_at(vec(-108, height, 0.3), vec(-108, 0, 0.29));
    use_camera(above);
    Shot cells = settled();
    double across = 2 * height * tan(above.fov / 2.0) * WIDTH / HEIGHT;
    int borders = 0;
    for (int x = 1; x < WIDTH; x++)
        borders += norm(sub(pixel(cells, x, HEIGHT / 2), pixel(cells, x - 1, HEIGHT / 2))) > 0;
    assert_near(borders, across / stats().bounce_spacing, 1);
}

TEST(preparing_refuses_misuse)
{
    float progress = 5;
    assert_int_equal(gobo_prepare_bounce(NULL, &scene.frame, 1, &progress), GOBO_ERROR_ARGUMENT);
    assert_true(progress == 0);
    assert_refused(&rig.log, gobo_prepare_bounce(rig.renderer, NULL, 1, &progress),
                   GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(&rig.log, gobo_prepare_bounce(rig.renderer, &scene.frame, 1, NULL),
                   GOBO_ERROR_ARGUMENT, "output");
    assert_refused(&rig.log, gobo_prepare_bounce(rig.renderer, &scene.frame, NAN, &progress),
                   GOBO_ERROR_ARGUMENT, "time");
    assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, 1, &progress));
    assert_true(progress == 1 && stats().bounce_bytes == 0); /* none was asked for */
    add_lit_room();
    assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, 0, &progress));
    assert_true(progress < 1);
}

/* Every one of the first, and a spread of the thousands that follow. */
TEST(any_failed_allocation_is_one_error_and_then_it_works)
{
    add_closed_room(grey(0), grey(1), 0.5);
    give_cookie(add_spot(grey(0), vec(1, 0, 0), 1, 40), make_image(2, 2, GOBO_PIXELS_RGBA8, green),
                GOBO_CHANNEL_RGB);
    look(grey(0), vec(0, 0, -1));
    assert_ok(submit());
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    size_t *counts[] = {&spy.storage, &rig.log.allocations},
           *fail_at[] = {&spy.fail_storage_at, &rig.log.fail_at};
    size_t live = rig.log.live, failures = 0;
    for (int kind = 0; kind < 2; kind++) {
        float progress;
        for (size_t i = 1; kind || i < 3; i += 1 + i / 40, failures++) {
            *fail_at[kind] = *counts[kind] + i;
            gobo_result result =
                gobo_prepare_bounce(rig.renderer, &scene.frame, INFINITY, &progress);
            if (result == GOBO_OK)
                break;
            assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
            assert_true(progress == 0 && rig.log.live <= live + 1);
        }
        *fail_at[kind] = 0;
    }
    assert_true(failures > 60 && mean_of(settled()).y > 0.01);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(nine_tenths_of_a_change_shows_within_ten_frames),
        CASE(each_field_of_a_light_is_followed),
        CASE(each_change_to_what_is_around_a_light_is_followed),
        CASE(a_new_wall_is_seen_from_the_far_end_of_a_hall),
        CASE(a_light_that_goes_while_it_is_being_followed_leaves_nothing),
        CASE(a_wrapped_cookie_is_followed),
        CASE(a_still_level_is_still_and_costs_nothing),
        CASE(a_sweeping_spot_does_not_flicker),
        CASE(a_door_is_followed_without_redoing_the_level),
        CASE(it_is_prepared_bit_by_bit_under_plain_ambient_light),
        CASE(it_is_freed_after_1024_frames_without_it),
        CASE(overlays_and_light_meters_leave_the_level_alone),
        CASE(a_level_too_large_for_the_budget_is_coarser_far_away_and_never_dark),
        CASE(preparing_refuses_misuse),
        CASE(any_failed_allocation_is_one_error_and_then_it_works),
    };
    return RUN(cases);
}
