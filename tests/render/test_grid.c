/* The light grid finds every light, and draws blended objects in few calls. */
#include "host.h"

static void expect_as_in_passes(Tolerance tolerance)
{
    take_route(FORWARD);
    Shot expected = render();
    assert_int_equal(stats().grid_entries, 0);
    take_route(GRID);
    expect_same(render(), expected, tolerance);
    assert_true(stats().grid_entries > 0);
}

static void use_lens(int lens, Vec position)
{
    gobo_camera camera = camera_at(position, grey(0));
    camera.ortho_height = lens == 1 ? 9 : 0;
    camera.fov = radians(lens == 2 ? 140 : 60);
    camera.far_plane = lens == 3 ? INFINITY : lens == 4 ? 7 : 100;
    use_camera(camera);
    if (lens == 5) { /* off-centre and mirrored */
        scene.frame.projection[8] = 0.4f;
        scene.frame.projection[0] *= -1;
    }
}

/* Large enough for dozens of tiles, and with lights that end in a hard edge. */
TEST(scattered_lights_through_every_lens)
{
    use_canvas(203, 151, true);
    for (uint32_t lens = 0, seed = 5; lens < 12; lens++) {
        NOTE("case %u", lens);
        clear_scene();
        add_room();
        for (int i = 0; i < 12; i++)
            add_solid(GOBO_SHAPE_BOX, times(random_vec(&seed), vec(4, 1, 4)), grey(1.2));
        scatter_lights(&seed, lens < 6 ? 150 : 9, vec(6, 2, 6), lens < 6 ? 3 : 12);
        use_lens((int)lens % 6, along(vec(0, 2, 4), random_vec(&seed), 1));
        expect_as_in_passes((Tolerance){0.025, 0.0005, 0});
    }
}

TEST(a_cell_holds_any_number_of_lights)
{
    add_floor();
    for (int i = 0; i < 1000; i++)
        add_point(vec(0.001 * i, 2, 0), 0.01, 20);
    take_route(GRID);
    expect_reference(CLOSE);
}

TEST(many_huge_lights_get_coarser_cells_within_the_least_limits)
{
    enum { LIGHTS = 30000 };
    spy.max_texture_side = 1024;
    restart(rig_desc());
    use_canvas(256, 192, true);
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(0.3));
    gobo_light one = *add_point(vec(0, 2, 0), 4, 30)->light;
    take_route(GRID);
    Shot expected = render();
    gobo_light *lights = scratch(LIGHTS * sizeof *lights);
    one.intensity /= LIGHTS;
    for (int i = 0; i < LIGHTS; i++)
        lights[i] = one;
    scene.frame.lights = lights;
    scene.frame.light_count = LIGHTS;
    scene.frame.pixel_lights = GOBO_ALL_LIGHTS;
    expect_same(render(), expected, ROUNDING);
    assert_in_range(stats().grid_entries, LIGHTS, 1 << 20);
}

TEST(the_grid_is_built_only_in_frames_that_use_it)
{
    add_still_life();
    add_three_lights();
    give_cookie(&scene.lamps[2], make_image(8, 8, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    Solid *glass = add_solid(GOBO_SHAPE_BOX, vec(0, 0, 50), grey(1)); /* out of view */
    glass->material.alpha_mode = GOBO_ALPHA_BLEND;
    render();
    assert_int_equal(stats().grid_entries + stats().cookie_bytes, 0);
    glass->draw->transform[14] = 2;
    for (int lights = 2; lights <= 3; lights++) {
        scene.frame.pixel_lights = lights;
        render();
        assert_int_equal(stats().grid_entries > 0, lights == 3);
        assert_int_equal(stats().cookie_bytes > 0, lights == 3);
    }
    glass->material.unlit = true;
    render();
    assert_int_equal(stats().grid_entries, 0);
}

static void add_sprites(gobo_shape shape, int count)
{
    uint32_t seed = 3;
    size_t first = scene.solid_count;
    for (int i = 0; i < count; i++) { /* in a row, so that their centres sort them rightly */
        Solid *sprite = add_solid(shape, vec(random_between(&seed, -0.3, 0.3), 1, 2 - 0.2 * i),
                                  vec(2, 0.1, 1.5));
        turn(sprite, vec(1, 0, 0), i % 3 ? 90 : -90);
        sprite->material.alpha_mode = GOBO_ALPHA_BLEND;
        sprite->material.double_sided = true;
        sprite->draw->material = scene.draws[first].material;
        store(sprite->draw->tint, along(grey(0.5), random_vec(&seed), 0.5));
        sprite->draw->tint[3] = 0.2f;
    }
}

TEST(neighbours_in_the_sort_share_a_call_and_keep_their_order)
{
    for (gobo_shape shape = GOBO_SHAPE_PLANE; shape <= GOBO_SHAPE_BOX; shape++) {
        clear_scene();
        look(vec(0, 1, 7), vec(0, 1, 0));
        add_three_lights();
        store(scene.frame.ambient, grey(0.2));
        take_route(GRID);
        add_sprites(shape, 30);
        expect_reference(FILTERED);
        assert_int_equal(stats().draw_calls, 2); /* with the output */
        scene.draws[15].material = rig.materials[15];
        expect_reference(FILTERED);
        assert_int_equal(stats().draw_calls, 4);
    }
}

TEST(low_lights_stay_in_the_lower_tiers_of_what_they_reach)
{
    add_solid(GOBO_SHAPE_BOX, vec(-2, 0.5, 0), grey(1));
    for (int i = 0; i < 3; i++)
        add_solid(GOBO_SHAPE_BOX, vec(1 + i, 0.5, i), grey(0.7))->draw->material =
            scene.draws[0].material;
    add_three_lights();
    Lamp *low = add_spot(vec(-2, 3, 0), vec(-2, 0, 0), 20, 25);
    low->light->importance = GOBO_IMPORTANCE_LOW;
    low->light->range = 3.5f;
    low->tier = TIER_SH;
    take_route(GRID);
    scene.frame.pixel_lights = 3;
    expect_reference(CLOSE);
    assert_true(stats().grid_entries > 0 && stats().draw_calls <= 4);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(scattered_lights_through_every_lens),
        CASE(a_cell_holds_any_number_of_lights),
        CASE(many_huge_lights_get_coarser_cells_within_the_least_limits),
        CASE(the_grid_is_built_only_in_frames_that_use_it),
        CASE(neighbours_in_the_sort_share_a_call_and_keep_their_order),
        CASE(low_lights_stay_in_the_lower_tiers_of_what_they_reach),
    };
    return RUN(cases);
}
