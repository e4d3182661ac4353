/* Far away, very narrow, very many and very bright. */
#include "fixture.h"

TEST(a_distant_lamp_leaves_its_wall_whole_and_does_not_leak_under_a_ledge)
{
    for (int i = 0; i < 12; i++) {
        double distance = i % 2 ? 500 : 100;
        NOTE("case %d", i);
        clear_scene();
        add_solid(GOBO_SHAPE_BOX, vec(0, 3, -0.125), vec(30, 12, 0.25));
        add_solid(GOBO_SHAPE_BOX, vec(0.6, 3.4, 0.2), vec(1, 0.05, 0.4));
        Lamp *lamp =
            i & 2 ? add_point(vec(0, 4, 1), 5, 10) : add_spot(vec(0, 4, 1), vec(0, 3.5, 0), 5, 60);
        lamp->light->shadow = true;
        gobo_camera camera = camera_at(vec(0.2 * distance, 3, distance), vec(0, 3.6, 0));
        camera.fov = (float)(2.5 / distance);
        use_camera(camera);
        scene.frame.shading = i / 4;
        expect_on_every_route(PENUMBRA);
    }
}

TEST(a_narrow_spot_gives_its_whole_candela)
{
    static const double DEGREES[] = {3, 1, 0.2, 0.03};
    for (size_t i = 0; i < COUNT(DEGREES); i++) {
        NOTE("%g degrees", DEGREES[i]);
        clear_scene();
        add_floor()->material.gloss = 0;
        add_spot(vec(0, 20, 0), grey(0), 400, DEGREES[i])->light->range = 1000;
        gobo_camera camera = camera_at(vec(0, 1, 0.01), grey(0));
        camera.ortho_height = 50 * radians(DEGREES[i]);
        use_camera(camera);
        expect_on_every_route(FILTERED);
        assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 1 / PI, 0.02);
    }
}

TEST(only_frames_whose_lights_pile_up_pay_for_floats)
{
    add_floor();
    for (int i = 0; i < 400; i++)
        add_point(vec(i % 20 * 0.4 - 4, 0.2, (i - i % 20) * 0.02 - 4), 0.1, 0.4);
    render();
    size_t spread = stats().target_bytes;
    for (int i = 0; i < 400; i++) {
        store(scene.lights[i].position, vec(0, 1, 0));
        scene.lights[i].range = 3;
    }
    expect_reference(FILTERED);
    assert_int_equal(stats().target_bytes, spread + (size_t)8 * WIDTH * HEIGHT);
}

TEST(a_highlight_in_full_sunshine_keeps_its_colour)
{
    add_floor()->material.gloss = 0.8f;
    store(add_sun(vec(0.3, -3.5, 4.5), 100000)->light->color, vec(1, 0.5, 0.25));
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.tone_map = GOBO_TONE_MAP_NONE;
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        Vec expected = reference_color(&scene, WIDTH / 2.0 + 0.5, HEIGHT / 2.0 + 0.5);
        assert_true(expected.z > 65504);
        scene.frame.exposure = (float)(0.9 / expected.x);
        Vec seen = pixel(render(), WIDTH / 2, HEIGHT / 2);
        for (int k = 0; k < 3; k++)
            assert_near(from_srgb(part(seen, k)), 0.9 / (1 << k), 0.03);
    }
}

TEST(a_small_light_in_the_last_tier_adds_as_much_as_it_would_per_pixel)
{
    for (int i = 0; i < 9; i++) {
        double side = 8 << i % 3;
        clear_scene();
        use_canvas(2 * WIDTH, 2 * WIDTH, true);
        add_solid(GOBO_SHAPE_PLANE, grey(0), grey(side))->material.gloss = 0;
        gobo_light *spot = add_spot(vec(0, 2, 0), grey(0), 10, i < 3 ? 20 : 45)->light;
        spot->range = 5;
        spot->aspect = i < 6 ? 0 : 0.7f;
        gobo_camera camera = camera_at(vec(0, 9, 0.01), grey(0));
        camera.ortho_height = (float)side;
        use_camera(camera);
        take_route(FORWARD);
        double per_pixel = total(render());
        spot->importance = GOBO_IMPORTANCE_LOW;
        assert_near(total(render()) / per_pixel, 1, 0.3);
    }
}

/* Green dots on black that cover 36% of the image. */
static Texel leaves(double u, double v)
{
    bool leaf =
        hypot(fmod(8 * u, 1) - 0.5, fmod(8 * v, 1) - 0.5) < 0.3385 + 0.1 * sin(40 * u + 23 * v);
    return (Texel){vec(0, leaf, 0), leaf};
}

static Solid *add_leaves(Vec position, double repeats, float cutoff)
{
    Solid *card = add_solid(GOBO_SHAPE_PLANE, position, grey(8));
    const gobo_image *image = make_image(128, 128, GOBO_PIXELS_RGBA8, leaves);
    card->material.texture.texture = make_texture(image, true);
    card->material.texture.transform[0] = card->material.texture.transform[3] = (float)repeats;
    card->material.alpha_mode = GOBO_ALPHA_MASK;
    card->material.alpha_cutoff = cutoff;
    card->material.gloss = 0;
    return card;
}

static void look_down(double height, float side)
{
    gobo_camera camera = camera_at(vec(0, height, 0.01), grey(0));
    camera.ortho_height = side;
    use_camera(camera);
}

TEST(leaves_keep_their_cover_and_colour_at_every_distance)
{
    use_canvas(2 * WIDTH, 2 * WIDTH, true);
    for (int i = 0; i < 10; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_leaves(grey(0), 0.77 * pow(2.3, i % 5), i < 5 ? 0.5f : 0.8f);
        store(scene.frame.ambient, grey(1));
        look_down(5, 7);
        take_route(i % ROUTES);
        Shot shot = render();
        int covered = 0;
        for (int k = 0; k < 4 * WIDTH * WIDTH; k++)
            covered += pixel(shot, k % (2 * WIDTH), k / (2 * WIDTH)).y > 0;
        assert_near(covered / (4.0 * WIDTH * WIDTH), 0.36, 0.08);
        assert_near(total(shot) / covered, 1, 0.05);
    }
}

TEST(fine_leaves_still_cast_their_shadow)
{
    add_floor()->material.gloss = 0;
    gobo_light *sun = add_sun(vec(0, -1, 0), 3)->light;
    look_down(1, 4);
    double open = total(render());
    add_leaves(vec(0, 3, 0), 83.3, 0.5f);
    sun->shadow = true;
    assert_near(total(render()) / open, 0.64, 0.08);
}

static Texel dome(double u, double v)
{
    return (Texel){along(grey(0.5), unit(vec(u - 0.5, 0.5 - v, 0.6)), 0.5), 1};
}

/* A dome is the same however it is mirrored or turned. */
TEST(a_mirrored_or_turned_normal_map_keeps_its_domes)
{
    static const float TRANSFORMS[][6] = {
        {-1, 0, 0, 1, 1, 0}, {1, 0, 0, -1, 0, 1}, {-1, 0, 0, -1, 1, 1}, {0, 1, -1, 0, 1, 0},
        {0, 1, 1, 0, 0, 0},  {1, 0, 0, 1, 1, 0},  {1, 0, 0, 1, -1, 1},  {0, -1, 1, 0, 1, 2},
    };
    gobo_map *map = &add_solid(GOBO_SHAPE_PLANE, grey(0), grey(4))->material.normal_map;
    map->texture = make_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, dome), false);
    map->wrap_u = map->wrap_v = GOBO_WRAP_MIRROR;
    add_sun(vec(1, -0.8, 0.4), 3);
    Shot expected = render();
    for (size_t i = 0; i < COUNT(TRANSFORMS); i++) {
        NOTE("transform %zu", i);
        memcpy(map->transform, TRANSFORMS[i], sizeof map->transform);
        take_route(i % ROUTES);
        expect_same(render(), expected, ((Tolerance){0.025, 0.02, 0.04}));
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_distant_lamp_leaves_its_wall_whole_and_does_not_leak_under_a_ledge),
        CASE(a_narrow_spot_gives_its_whole_candela),
        CASE(only_frames_whose_lights_pile_up_pay_for_floats),
        CASE(a_highlight_in_full_sunshine_keeps_its_colour),
        CASE(a_small_light_in_the_last_tier_adds_as_much_as_it_would_per_pixel),
        CASE(leaves_keep_their_cover_and_colour_at_every_distance),
        CASE(fine_leaves_still_cast_their_shadow),
        CASE(a_mirrored_or_turned_normal_map_keeps_its_domes),
    };
    return RUN(cases);
}
