/* Bloom keeps the picture's energy, and is the same wherever a light is and at any resolution. */
#include "fixture.h"

/* A square that glows, in a view 1 m high. */
static Solid *stage_glow(int width, int height, double side, double radiance)
{
    clear_scene();
    use_canvas(width, height, true);
    gobo_camera camera = camera_at(vec(0, 0, 5), grey(0));
    camera.ortho_height = 1;
    use_camera(camera);
    Solid *glow = add_solid(GOBO_SHAPE_BOX, grey(0), grey(side));
    store(glow->material.emissive, scale(vec(1, 0.5, 0.25), radiance));
    return glow;
}

TEST(it_moves_its_share_of_the_light_and_loses_none)
{
    static const int SIZES[][2] = {{64, 48}, {301, 290}, {40, 330}, {700, 33}};
    for (size_t i = 0; i < 2 * COUNT(SIZES); i++) {
        NOTE("case %zu", i);
        const int *size = SIZES[i / 2];
        Solid *glow = stage_glow(size[0], size[1], 2.0 / size[1], 300);
        if (i % 2) /* in a corner */
            store(glow->draw->transform + 12, vec(0.5 * size[0] / size[1], -0.5, 0));
        Shot sharp = render();
        scene.frame.bloom = 0.25f;
        Shot glowing = render();
        assert_near(total(glowing) / total(sharp), 1, 0.004);
        scene.frame.bloom = 1;
        Shot spread = render();
        assert_near(total(spread) / total(sharp), 1, 0.015);
        assert_true(mean_error(spread, sharp) > 0.3);
        assert_near(mean_error(glowing, sharp), 0.25 * mean_error(spread, sharp), 0.005);
    }
}

TEST(an_even_picture_stays_even)
{
    stage_glow(173, 131, 9, 0.7);
    Shot sharp = render();
    scene.frame.bloom = 1;
    expect_same(render(), sharp, (Tolerance){0.006, 0, 0});
}

static double glow_at(Shot shot, double x, double y)
{
    return sample(shot, 0.5 + x * shot->height / shot->width, 0.5 - y, GOBO_WRAP_CLAMP,
                  GOBO_WRAP_CLAMP, false)
        .color.x;
}

TEST(it_is_round_and_the_same_at_any_resolution_and_with_any_anti_aliasing)
{
    Shot first = NULL;
    for (int i = 0; i < 5; i++) {
        int height = i == 1 ? 600 : i == 2 ? 200 : 120;
        stage_glow(height * 3 / 2, height, 0.05, 100);
        scene.frame.bloom = 0.1f;
        scene.frame.anti_aliasing = i < 2 ? 0 : i - 1;
        scene.frame.render_scale = i == 4 ? 2.0f / 3 : 1;
        Shot shot = render();
        first = first ? first : shot;
        for (int step = 0; step < 3; step++) {
            double away = 0.06 * pow(1.7, step), expected = glow_at(first, away, 0);
            NOTE("case %d, %g m away", i, away);
            assert_true(expected > 0.001);
            assert_near(glow_at(shot, away, 0) / expected, 1, 0.04);
            assert_near(glow_at(shot, away * sqrt(0.5), -away * sqrt(0.5)) / expected, 1, 0.25);
        }
    }
}

TEST(the_glow_of_a_moving_point_does_not_flicker)
{
    enum { SIDE = 400 };
    Solid *spark = stage_glow(SIDE, SIDE, 1.0 / SIDE, 5000);
    scene.frame.bloom = 0.1f;
    double last[2] = {0, 0};
    for (int x = 0; x < 8; x++) {
        store(spark->draw->transform + 12, vec((x + 0.5) / SIDE, 0.5 / SIDE, 0));
        Shot shot = render();
        for (int i = 0; i < 2; i++) {
            double now = pixel(shot, SIDE / 2 + x, SIDE / 2 + (i ? 30 : 6)).x;
            assert_near(x ? now / last[i] : 1, 1, 0.1);
            last[i] = now;
        }
    }
}

/* In linear output nothing is lost; a tone map's mean has next to none of such a wire's light. */
TEST(a_neon_thinner_than_a_pixel_glows_in_full_under_temporal)
{
    double glows[2];
    for (int i = 0; i < 2; i++) {
        Solid *neon = stage_glow(WIDTH, HEIGHT, 2, i ? 400 : 400 / 3.0);
        neon->draw->transform[5] = (i ? 1.0f / 3 : 1) / HEIGHT;
        neon->draw->transform[13] = 0.5f / HEIGHT;
        use_canvas(WIDTH, HEIGHT, false);
        scene.frame.anti_aliasing = i ? GOBO_ANTI_ALIASING_TEMPORAL : GOBO_ANTI_ALIASING_NONE;
        scene.frame.bloom = 0.05f;
        do
            glows[i] = pixel(render(), WIDTH / 2, HEIGHT / 2 + 4).x;
        while (!stats().temporal_settled);
    }
    assert_true(glows[0] > 0.2 && glows[0] < 0.9);
    assert_near(glows[1], glows[0], 0.03);
}

/* The lamp is little more than one shaded pixel wide, so most frames have one sample of it. */
TEST(a_small_lamp_keeps_its_glow_as_it_moves_at_half_scale)
{
    Solid *lamp = stage_glow(WIDTH, HEIGHT, 2.5 / HEIGHT, 200);
    scene.frame.bloom = 0.2f;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    scene.frame.render_scale = 0.5f;
    for (int frame = 0; frame < 48; frame++) {
        lamp->draw->transform[12] = 0.17f * (float)frame / HEIGHT;
        double light = total(render()) / (200 * 1.75 * 2.5 * 2.5);
        if (frame >= 24)
            assert_near(light, 1, 0.45);
    }
}

static void write_nan(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
    glEnable(GL_SCISSOR_TEST);
    glScissor(5, 5, 1, 1);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){NAN, NAN, -1e4f, 1});
}

TEST(a_nan_does_not_glow)
{
    stage_glow(WIDTH, HEIGHT, 0.2, 10);
    scene.frame.bloom = 0.2f;
    Shot sound = render();
    gobo_custom_draw spoiler = gobo_default_custom_draw();
    spoiler.draw = write_nan, spoiler.stage = GOBO_STAGE_HDR;
    scene.frame.custom_draws = &spoiler, scene.frame.custom_draw_count = 1;
    expect_same(render(), sound, IDENTICAL);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(it_moves_its_share_of_the_light_and_loses_none),
        CASE(an_even_picture_stays_even),
        CASE(it_is_round_and_the_same_at_any_resolution_and_with_any_anti_aliasing),
        CASE(the_glow_of_a_moving_point_does_not_flicker),
        CASE(a_neon_thinner_than_a_pixel_glows_in_full_under_temporal),
        CASE(a_small_lamp_keeps_its_glow_as_it_moves_at_half_scale),
        CASE(a_nan_does_not_glow),
    };
    return RUN(cases);
}
