/* The light grid's copy of a cookie shows what the cookie itself does. */
#include "host.h"

static const Tolerance TWO_FILTERS = {0.03, 0.004, 0};

static Texel speckles(double u, double v)
{
    uint32_t seed = (uint32_t)(u * 7919) * 31 + (uint32_t)(v * 104729) * 17;
    random_vec(&seed);
    return (Texel){along(vec(0.2 + 0.6 * u, 0.2 + 0.6 * v, 0.5), random_vec(&seed), 0.2), 1};
}

static Texel blinding(double u, double v)
{
    (void)u, (void)v;
    return (Texel){grey(1000), 1};
}

static gobo_cookie make_cookie(int width, int height, bool cube, Texel (*formula)(double, double))
{
    gobo_cookie cookie;
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = cube;
    assert_ok(gobo_create_cookie(rig.renderer,
                                 make_image(width, height, GOBO_PIXELS_RGBA32F, formula), 1,
                                 &options, &cookie));
    return cookie;
}

static void expect_as_in_passes(Tolerance tolerance)
{
    take_route(FORWARD);
    Shot expected = render();
    take_route(GRID);
    expect_same(render(), expected, tolerance);
}

/* Neighbours a thousand times as bright would show the least bleeding. */
TEST(every_level_of_every_shape_has_its_own_border)
{
    static const int SIZES[][2] = {{1, 1},    {2, 2},   {7, 7},    {64, 64},
                                   {100, 37}, {3, 250}, {300, 300}};
    add_room();
    for (int i = 0; i < 12; i++)
        add_spot(vec(0, 90, 0), vec(0, 99, 0), 1, 10)->light->cookie =
            make_cookie(1 + 9 * i, 1 + 7 * i, false, blinding);
    gobo_light *light = add_point(grey(0), 1, 1)->light;
    for (size_t i = 0; i < COUNT(SIZES) * 4; i++) {
        const int *size = SIZES[i / 4];
        NOTE("%d x %d, light %zu", size[0], size[1], i % 4);
        *light = gobo_default_light(i % 4 == 0   ? GOBO_LIGHT_DIRECTIONAL
                                    : i % 4 == 1 ? GOBO_LIGHT_SPOT
                                                 : GOBO_LIGHT_POINT);
        store(light->position, vec(0.5, 1, -1));
        store(light->direction, vec(0.3, -1, -0.6));
        light->falloff = GOBO_FALLOFF_NONE;
        light->range = 50;
        light->aspect = light->cookie_size = 1.5f;
        bool cube = i % 4 == 3;
        light->cookie = make_cookie(cube         ? 6 * size[1]
                                    : i % 4 == 2 ? size[1]
                                                 : size[0],
                                    size[1], cube, speckles);
        expect_as_in_passes(TWO_FILTERS);
        assert_int_equal(stats().cookies_shrunk, 0);
    }
}

static Texel stripes(double u, double v)
{
    (void)v;
    return (Texel){grey((int)(u * 16) % 2), 1};
}

static double contrast_in_row(Shot shot, int y)
{
    double low = INFINITY, high = 0;
    for (int x = 0; x < WIDTH; x++) {
        low = fmin(low, pixel(shot, x, y).x);
        high = fmax(high, pixel(shot, x, y).x);
    }
    return (high - low) / high;
}

/* Stripes run away from a low camera: each is pixels wide, and a pixel is many stripes long. */
TEST(anisotropy_keeps_a_cookie_sharp_at_a_slant)
{
    double contrast[2], light[2];
    for (int i = 0; i < 2; i++) {
        gobo_renderer_desc desc = rig_desc();
        desc.anisotropy = i ? 8 : 1;
        spy.poses_as_gpu = true;
        restart(desc);
        add_solid(GOBO_SHAPE_PLANE, grey(0), grey(100))->material.gloss = 0;
        add_sun(vec(0, -1, 0), 3)->light->cookie = make_cookie(128, 128, false, stripes);
        look(vec(0, 1.5, 0), vec(0, 0, -10));
        take_route(GRID);
        Shot shot = render();
        contrast[i] = contrast_in_row(shot, HEIGHT / 2);
        light[i] = total(shot);
    }
    assert_true(contrast[0] < 0.3 && contrast[1] > 0.9);
    assert_near(light[1] / light[0], 1, 0.02);
}

TEST(a_wrapped_texture_is_fresh_in_every_frame)
{
    gobo_gl_texture film =
        gobo_default_gl_texture(host_texture(make_image(9, 9, GOBO_PIXELS_RGBA8, gradient)), 9, 9);
    add_floor();
    Lamp *spot = add_spot(vec(0, 4, 0), grey(0), 40, 40);
    assert_ok(gobo_wrap_cookie(rig.renderer, &film, GOBO_CHANNEL_RGB, &spot->light->cookie));
    take_route(GRID);
    for (int frame = 0; frame < 3; frame++) {
        spot->flat = make_image(9, 9, GOBO_PIXELS_RGBA8, frame % 2 ? speckles : gradient);
        glBindTexture(GL_TEXTURE_2D, film.name);
        glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 9, 9, GL_RGBA, GL_UNSIGNED_BYTE,
                        spot->flat->pixels);
        expect_reference(FILTERED);
    }
    glDeleteTextures(1, &film.name);
}

TEST(cookies_are_copied_once_and_new_ones_join_them)
{
    add_floor();
    take_route(GRID);
    for (int i = 0; i < 40; i++) {
        add_spot(vec(sin(i), 3, cos(3 * i)), grey(0), 1, 40)->light->cookie =
            make_cookie(20 + i, 30, false, speckles);
        if (i % 3 == 2) {
            assert_ok(gobo_destroy_cookie(rig.renderer, scene.lights[i - 2].cookie));
            scene.lights[i - 2].cookie = make_cookie(8, 8, false, gradient);
        }
        expect_as_in_passes(TWO_FILTERS);
        render();
        assert_int_equal(stats().draw_calls, 2);
    }
}

TEST(past_the_budget_cookies_blur_and_no_light_is_lost)
{
    static const size_t BUDGETS[] = {1 << 19, 0};
    for (size_t i = 0; i < COUNT(BUDGETS); i++) {
        gobo_renderer_desc desc = rig_desc();
        desc.cookie_budget = BUDGETS[i];
        restart(desc);
        add_floor();
        for (int k = 0; k < 500; k++) {
            Vec place = vec(3 * sin(k), 2, 3 * cos(5 * k));
            Lamp *lamp = k % 2 ? add_point(place, 0.05, 4)
                               : add_spot(place, times(place, vec(1, 0, 1)), 0.1, 40);
            lamp->light->cookie =
                make_cookie(k % 2 ? 96 : 32, k % 2 ? 16 : 32, k % 2, opaque_gradient);
        }
        give_profile(&scene.lamps[2]);
        take_route(FORWARD);
        Shot whole = render();
        take_route(GRID);
        assert_near(total(render()) / total(whole), 1, BUDGETS[i] ? 0.05 : 0.15);
        assert_in_range(stats().cookies_shrunk, 500, 501);
        assert_in_range(stats().cookie_bytes, 1, BUDGETS[0]);

        if (BUDGETS[i] == 0)
            continue;
        scene.frame.light_count = 2; /* and they are sharp again when there is room */
        scene.lights[0].intensity = scene.lights[1].intensity = 10;
        expect_as_in_passes(TWO_FILTERS);
        assert_int_equal(stats().cookies_shrunk, 0);
    }
}

TEST(a_cookie_as_large_as_the_driver_takes_is_halved)
{
    spy.max_texture_side = 1024;
    restart(rig_desc());
    add_floor();
    const gobo_image *image = make_image(1024, 8, GOBO_PIXELS_RGBA8, opaque_gradient);
    give_cookie(add_spot(vec(0, 4, 0), grey(0), 40, 40), image, GOBO_CHANNEL_RGB);
    gobo_gl_texture film = gobo_default_gl_texture(
        host_texture(make_image(1024, 64, GOBO_PIXELS_RGBA8, opaque_gradient)), 1024, 64);
    assert_ok(gobo_wrap_cookie(rig.renderer, &film, GOBO_CHANNEL_RGB,
                               &add_spot(vec(1, 4, 0), grey(0), 40, 40)->light->cookie));
    expect_as_in_passes(TWO_FILTERS);
    assert_int_equal(stats().cookies_shrunk, 2);
    glDeleteTextures(1, &film.name);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(every_level_of_every_shape_has_its_own_border),
        CASE(anisotropy_keeps_a_cookie_sharp_at_a_slant),
        CASE(a_wrapped_texture_is_fresh_in_every_frame),
        CASE(cookies_are_copied_once_and_new_ones_join_them),
        CASE(past_the_budget_cookies_blur_and_no_light_is_lost),
        CASE(a_cookie_as_large_as_the_driver_takes_is_halved),
    };
    return RUN(cases);
}
