/* Spots' beams, which are read from tables: from every side, sharp, and with all of the optics. */
#include "scattering.h"

static Texel spokes(double u, double v)
{
    return (Texel){grey(sin(5 * atan2(v - 0.5, u - 0.5)) > 0), 1};
}

static Lamp *hard_spot(double degrees)
{
    Lamp *lamp = stage_spot();
    lamp->light->outer_angle = radians(degrees);
    lamp->light->inner_angle = radians(0.9 * degrees);
    give_cookie(lamp, make_image(64, 64, GOBO_PIXELS_RGBA8, spokes), GOBO_CHANNEL_RGB);
    return lamp;
}

/* The eye is in the cone and by its edge, before the lamp and behind it. */
TEST(a_shadowed_beam_is_right_from_every_side)
{
    static const double EYES[][2][3] = {
        {{5, 2, 3}, {0, 2, 0}},        {{0.5, 0.3, 0.8}, {-1, 5.5, -1.5}},
        {{2.6, 0.5, 0}, {-1, 4, 0}},   {{-1.6, 7.5, 0.3}, {0.5, 0, 0}},
        {{-1.2, 5.4, 0.2}, {0, 0, 0}}, {{-0.4, 4, 0.3}, {0.5, 0, 0}},
        {{0, 1, 0.5}, {0, 1.5, -5}},
    };
    hard_spot(20)->light->shadow = true;
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(-0.6, 2.5, 0.3), vec(0.7, 0.2, 0.6));
    for (size_t i = 0; i < 2 * COUNT(EYES); i++) {
        NOTE("view %zu", i);
        const double *eye = EYES[i / 2][0], *target = EYES[i / 2][1];
        gobo_camera camera =
            camera_at(vec(eye[0], eye[1], eye[2]), vec(target[0], target[1], target[2]));
        camera.ortho_height = i % 2 ? 3.0f : 0.0f;
        camera.near_plane = 0.001f;
        use_camera(camera);
        expect_integral(0.09);
    }
}

static Texel slats(double u, double v)
{
    (void)v;
    return (Texel){grey((int)(u * 23) % 2), 1};
}

/* Eleven slats, seen along their length, are eight pixels wide each. */
TEST(the_slats_of_a_gobo_can_be_counted_at_medium_quality)
{
    enum { WIDE = 240, TALL = 720 };
    use_canvas(WIDE, TALL, true);
    gobo_camera camera = camera_at(vec(0, 0, 20), grey(0));
    camera.ortho_height = 23;
    use_camera(camera);
    Lamp *lamp = hazy(add_spot(vec(0, 8, 0), grey(0), 500, 20));
    lamp->light->range = 30;
    lamp->light->inner_angle = lamp->light->outer_angle;
    give_cookie(lamp, make_image(184, 4, GOBO_PIXELS_RGBA8, slats), GOBO_CHANNEL_RGB);
    Shot shot = render();
    double middle = scattered(&scene, 0.5 * WIDE, 0.5 * TALL).x;
    int counted = 0;
    bool bright = false;
    for (int x = 0; x < WIDE; x++) {
        double share = pixel(shot, x, TALL / 2).x / middle;
        counted += !bright && share > 0.3;
        bright = share > (bright ? 0.1 : 0.3);
    }
    assert_int_equal(counted, 11);
    assert_near(pixel(shot, WIDE / 2, TALL / 2).x / middle, 1, 0.1);
}

/* Near the lamp they are far thinner than a pixel, and must give their mean. */
TEST(slats_that_are_too_thin_to_see_do_not_flicker)
{
    Lamp *lamp = hazy(add_spot(vec(0, 8, 0), grey(0), 500, 10));
    lamp->light->range = 30;
    give_cookie(lamp, make_image(184, 4, GOBO_PIXELS_RGBA8, slats), GOBO_CHANNEL_RGB);
    use_canvas(4 * WIDTH, 4 * HEIGHT, true);
    look(vec(0, 0, 20), grey(0));
    Shot slatted = render();
    lamp->light->cookie = (gobo_cookie){0};
    Shot open = render();
    for (int y = 135; y < 155; y++)
        for (int x = 2 * WIDTH - 1; x <= 2 * WIDTH; x++)
            assert_near(pixel(slatted, x, y).x / pixel(open, x, y).x, 0.5, 0.06);
}

TEST(a_beam_leaves_its_lens_as_a_column)
{
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    look(vec(0, 0, 6), grey(0));
    gobo_light *light = hazy(add_spot(vec(0, 2, 0), grey(0), 9000, 1))->light;
    light->inner_angle = light->outer_angle;
    light->lens_radius = 0.5f;
    Shot shot = render();
    assert_near(pixel(shot, WIDTH, 80).x, 0, 0); /* behind the lens */
    for (int y = 30; y <= 70; y += 10)
        assert_near(pixel(shot, WIDTH + 3, y).x / scattered(&scene, WIDTH + 3.5, y + 0.5).x, 1,
                    0.1);
}

TEST(every_part_of_the_optics_shapes_a_beam)
{
    for (int i = 0; i < 7; i++) {
        NOTE("part %d", i);
        clear_scene();
        Lamp *lamp = hard_spot(18);
        gobo_light *light = lamp->light;
        light->shadow = true;
        add_solid(GOBO_SHAPE_BOX, vec(-0.6, 2.5, 0), vec(0.7, 0.2, 1.6));
        light->cookie_rotation = i == 0 ? 0.6f : 0;
        light->iris = i == 1 ? 0.3f : 0;
        light->shutter_count = i == 2;
        light->shutters[0] = (gobo_shutter){0.4f, 0.4f};
        light->blur = i == 3 ? 0.4f : 0;
        light->lens_radius = i >= 5 ? 0.4f : 0;
        light->focus = i == 5 ? 6 : 0;
        light->prism = (gobo_prism){i == 4 || i == 6 ? 3 : 0, radians(12), 0.3f};
        expect_integral(0.11);
    }
}

/* The sheet is far larger than the view, and the camera is under it. */
TEST(a_roof_with_no_thickness_stops_every_beam)
{
    static const gobo_light_type TYPES[] = {GOBO_LIGHT_SPOT, GOBO_LIGHT_POINT,
                                            GOBO_LIGHT_DIRECTIONAL};
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    look(vec(0, 1.6, 6), vec(0, 3, 0));
    Solid *roof = add_solid(GOBO_SHAPE_PLANE, vec(0, 3, 0), grey(3000));
    roof->material.double_sided = true;
    scene.frame.shadow_distance = 15;
    gobo_light *light = hazy(add_spot(vec(0, 9, 0), grey(0), 100, 20))->light;
    light->range = 20;
    for (int i = 0; i < 9; i++) {
        NOTE("case %d", i);
        Vec aim = (const Vec[]){vec(0.1, -1, 0.2), vec(1, -0.6, 0.3), vec(-0.3, -0.3, 1)}[i % 3];
        light->type = TYPES[i / 3];
        store(light->direction, aim);
        store(light->position, along(vec(0, 3, 0), aim, -5));
        light->shadow = false;
        double open = total(render());
        light->shadow = true;
        assert_near(total(render()) / open, 0, 1e-4);
    }
}

TEST(nothing_trails_behind_a_lamp_that_moves)
{
    gobo_light *light = hard_spot(10)->light, start = *light;
    light->shadow = start.shadow = true;
    add_floor();
    Shot first = render();
    for (int i = 0; i < 4; i++) {
        light->direction[0] -= 0.3f;
        light->outer_angle += 0.05f;
        render();
    }
    *light = start;
    expect_same(render(), first, ROUNDING);
}

/* Their tables would not fit even with the fewest planes, so some are marched. */
TEST(beams_that_overflow_the_tables_keep_their_light)
{
    gobo_light *first = stage_spot()->light;
    first->outer_angle = radians(45);
    scene.frame.beam_quality = GOBO_QUALITY_HIGH;
    Shot one = render();
    first->intensity /= 512;
    first->prism = (gobo_prism){3, 0.001f, 0};
    while (scene.frame.light_count < 512)
        scene.lights[scene.frame.light_count++] = *first;
    expect_mean_error(render(), one, 0.06);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_shadowed_beam_is_right_from_every_side),
        CASE(the_slats_of_a_gobo_can_be_counted_at_medium_quality),
        CASE(slats_that_are_too_thin_to_see_do_not_flicker),
        CASE(a_beam_leaves_its_lens_as_a_column),
        CASE(every_part_of_the_optics_shapes_a_beam),
        CASE(a_roof_with_no_thickness_stops_every_beam),
        CASE(nothing_trails_behind_a_lamp_that_moves),
        CASE(beams_that_overflow_the_tables_keep_their_light),
    };
    return RUN(cases);
}
