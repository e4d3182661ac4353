/* Falloffs, cones, shading models, layers and profiles, on every route. */
#include "fixture.h"

TEST(every_falloff_on_points_and_spots)
{
    add_still_life();
    add_point(vec(-0.5, 1.8, 1.5), 5, 3.5);
    add_spot(vec(2, 3, 0), vec(1, 0, 0), 9, 50)->light->range = 4.2f;
    for (gobo_falloff falloff = 0; falloff <= GOBO_FALLOFF_NONE; falloff++) {
        NOTE("falloff %d", falloff);
        scene.lights[0].falloff = scene.lights[1].falloff = falloff;
        expect_on_every_route(CLOSE);
    }
}

TEST(every_shading_model)
{
    add_still_life();
    add_three_lights();
    store(scene.frame.ambient, vec(0.02, 0.03, 0.05));
    store(scene.frame.background, vec(0.3, 0.2, 0.1));
    store(scene.solids[1].material.emissive, vec(0.2, 0, 0.1));
    store(scene.solids[2].material.specular, vec(1, 0.64, 0.36));
    scene.solids[2].material.shininess = 12;
    for (gobo_shading shading = 0; shading <= GOBO_SHADING_BLINN; shading++) {
        NOTE("shading %d", shading);
        scene.frame.shading = shading;
        expect_on_every_route(CLOSE);
    }
}

TEST(gloss_and_metal_across_their_range)
{
    Solid *floor = add_floor();
    store(floor->material.color, srgb8(250, 180, 90));
    add_point(vec(0, 2, -2), 10, 9);
    for (int step = 0; step < 12; step++) {
        floor->material.gloss = (float)(step % 6) / 5;
        floor->material.metallic = step < 6 ? 0.0f : 1.0f;
        NOTE("step %d", step);
        if (step < 11) /* a metal mirror shows nothing but a highlight smaller than a pixel */
            expect_on_every_route(CLOSE);
    }
}

TEST(cones_from_a_needle_to_almost_a_sphere)
{
    static const double ANGLES[][2] = {{0, 9},   {20, 20},  {40, 30},   {0, 60}, {80, 89.9},
                                       {60, 90}, {90, 120}, {170, 179}, {0, 179}};
    add_room();
    gobo_light *spot = add_spot(vec(1, 3, 2), vec(-1, -1.5, -3), 40, 45)->light;
    spot->range = 14;
    for (size_t i = 0; i < COUNT(ANGLES); i++) {
        NOTE("cone %zu", i);
        spot->inner_angle = radians(ANGLES[i][0]);
        spot->outer_angle = radians(ANGLES[i][1]);
        expect_on_every_route(CLOSE);
    }
}

TEST(projectors_fill_their_rectangle_and_nothing_behind)
{
    static const double SHAPES[][2] = {{15, 2.5}, {40, 0.2}, {8, 20}, {80, 1}};
    add_room();
    gobo_light *spot = add_spot(vec(0.5, 1.5, -1), vec(-1, -1.5, -2), 15, 45)->light;
    store(spot->up, vec(0.4, 1, 0));
    for (size_t i = 0; i < COUNT(SHAPES); i++) {
        NOTE("shape %zu", i);
        spot->outer_angle = radians(SHAPES[i][0]);
        spot->aspect = (float)SHAPES[i][1];
        expect_on_every_route(CLOSE);
    }
}

TEST(each_layer_bit_is_its_own)
{
    for (int bit = 0; bit < 9; bit++) {
        Solid *strip = add_solid(GOBO_SHAPE_PLANE, vec(0.7 * (bit - 4), 0, 0), vec(0.6, 1, 4));
        strip->draw->layers = (uint8_t)(1 << bit);
    }
    add_three_lights();
    scene.lights[0].layers = 0xAA;
    scene.lights[1].layers = 0xCC;
    scene.lights[2].layers = 0xF1;
    add_point(vec(0, 1, 0), 50, 9)->light->layers = 0;
    store(scene.frame.ambient, grey(0.05));
    expect_on_every_route(CLOSE);
    scene.frame.shading = GOBO_SHADING_BLINN;
    expect_on_every_route(CLOSE);
}

TEST(profiles_shape_points_and_spots_with_and_without_cookies)
{
    add_room();
    Lamp *point = add_point(vec(-1.5, 1, -2), 15, 9);
    Lamp *spot = add_spot(vec(2, 2, -1), vec(1, -1, -3), 20, 65);
    store(point->light->direction, vec(0.3, -1, 0.4));
    give_profile(point);
    give_profile(spot);
    expect_on_every_route(FILTERED);

    const gobo_image *image = make_image(8, 8, GOBO_PIXELS_RGBA8, opaque_gradient);
    give_cookie(point, image, GOBO_CHANNEL_RGB);
    give_cookie(spot, image, GOBO_CHANNEL_RGB);
    scene.frame.cookie_filter = GOBO_FILTER_LINEAR;
    expect_on_every_route(FILTERED);

    gobo_ies_info info;
    assert_ok(gobo_get_ies_info(rig.renderer, point->light->ies, &info));
    assert_near(info.peak_candela, 200, 0);
    assert_int_equal(info.photometric_type, 'C');
}

TEST(a_thousand_lights_are_all_drawn)
{
    uint32_t seed = 5;
    add_floor();
    for (int i = 0; i < 1000; i++) {
        double x = random_between(&seed, -4, 4), z = random_between(&seed, -4, 3);
        add_point(vec(x, 0.15, z), 0.05, 0.35);
    }
    /* Forward, each light is a pass over the whole floor, and that is slow. */
    for (Route route = TILES; route <= MESHES; route++) {
        take_route(route);
        expect_reference(CLOSE);
    }
}

TEST(no_nan_or_infinity_from_a_blinding_light_on_a_mirror)
{
    static const float INTENSITIES[] = {1e6f, 1e20f, 3e38f};
    Solid *mirror = add_floor();
    mirror->material.gloss = 1;
    mirror->material.shininess = 8192;
    Hit centre = first_visible(&scene, pixel_ray(&scene.frame, 32.5, 24.5), 0);
    for (int i = 0; i < 4; i++)
        add_point(along(centre.surface.position, vec(0, 1, 0), i * 1e-4), 1, 50);
    add_sun(times(pixel_ray(&scene.frame, 32.5, 24.5).direction, vec(1, 1, -1)), 1);
    store(scene.lights[0].color, vec(1e10, 0, 1));
    for (int i = 0; i < 2 * 3 * ROUTES; i++) {
        NOTE("case %d", i);
        take_route(i % ROUTES);
        scene.frame.shading = i / ROUTES % 2 ? GOBO_SHADING_PHONG : GOBO_SHADING_PBR;
        for (size_t k = 0; k < scene.frame.light_count; k++)
            scene.lights[k].intensity = INTENSITIES[i / ROUTES / 2];
        Shot shot = render();
        for (int x = 30; x < 35; x++) /* a NaN that was flushed to black shows here */
            assert_true(pixel(shot, x, 24).y > 1000);
    }
}

/* More than 16 bits can count, in the light table and in one draw call. */
TEST(seventy_thousand_lights_are_the_sum_of_their_parts)
{
    enum { LIGHTS = 70000, PARTS = 10 };
    gobo_light *lights = scratch(LIGHTS * sizeof *lights);
    uint32_t seed = 9;
    for (int i = 0; i < LIGHTS; i++) {
        lights[i] = gobo_default_light(GOBO_LIGHT_POINT);
        store(lights[i].position, vec(random_between(&seed, -2, 2), 0.01, 4.0 * i / LIGHTS - 2));
        lights[i].range = 0.03f;
        lights[i].falloff = GOBO_FALLOFF_NONE;
    }
    add_floor();
    double sum = 0;
    scene.frame.light_count = LIGHTS / PARTS;
    for (size_t i = 0; i < PARTS; i++) {
        scene.frame.lights = lights + i * scene.frame.light_count;
        sum += total(render());
    }
    scene.frame.lights = lights;
    scene.frame.light_count = LIGHTS;
    for (Route route = TILES; route <= MESHES; route++) {
        take_route(route);
        assert_near(total(render()) / sum, 1, 0.004);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(every_falloff_on_points_and_spots),
        CASE(every_shading_model),
        CASE(gloss_and_metal_across_their_range),
        CASE(cones_from_a_needle_to_almost_a_sphere),
        CASE(projectors_fill_their_rectangle_and_nothing_behind),
        CASE(each_layer_bit_is_its_own),
        CASE(profiles_shape_points_and_spots_with_and_without_cookies),
        CASE(a_thousand_lights_are_all_drawn),
        CASE(no_nan_or_infinity_from_a_blinding_light_on_a_mirror),
        CASE(seventy_thousand_lights_are_the_sum_of_their_parts),
    };
    return RUN(cases);
}
