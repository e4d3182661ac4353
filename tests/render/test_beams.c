/* Beams against numerical integration. */
#include "scattering.h"

TEST(a_cone_against_the_sky_at_each_quality)
{
    stage_spot();
    Shot expected = integrate();
    for (gobo_quality quality = 0; quality <= GOBO_QUALITY_HIGH; quality++) {
        NOTE("quality %d", quality);
        scene.frame.beam_quality = quality;
        expect_beam_on(expected, 0.02);
    }
    assert_int_equal(stats().beams, 1);
}

TEST(from_inside_along_and_against_the_beam)
{
    stage_spot();
    look(vec(-0.3, 3, 0.3), vec(0.5, 0, 0));
    expect_beam(0.03);
    look(vec(0.3, 1, 0.6), vec(-2, 5, 0));
    scene.lights[0].falloff = GOBO_FALLOFF_RANGE_SQUARED;
    expect_beam(0.03);
}

TEST(points_wide_cones_projectors_and_profiles)
{
    Lamp *lamp = stage_spot();
    lamp->light->aspect = 0.6f;
    expect_beam(0.03);
    lamp->light->aspect = 0;
    lamp->light->outer_angle = radians(130);
    expect_beam(0.03);
    lamp->light->type = GOBO_LIGHT_POINT;
    give_profile(lamp);
    expect_beam(0.03);
}

TEST(a_cookie_colours_the_beam)
{
    give_cookie(stage_spot(), make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    expect_beam(0.03);
}

TEST(depth_and_shadows_cut_the_beam)
{
    Lamp *lamp = stage_spot();
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(1, 1, 3), vec(0.4, 2, 0.4));
    add_solid(GOBO_SHAPE_BOX, vec(-0.6, 3, 0), vec(0.7, 0.2, 1.2));
    expect_beam(0.03);
    lamp->light->shadow = true;
    expect_beam(0.08);
}

TEST(a_sunbeam_comes_through_a_gap)
{
    look(vec(0, 1.5, 6), vec(0, 1.5, 0));
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, -4), vec(7, 9, 0.2));
    gobo_light *sun = hazy(add_sun(vec(0.2, -1, 0), 2))->light;
    scene.frame.shadow_distance = 15;
    expect_beam(0.02);
    sun->shadow = true;
    add_solid(GOBO_SHAPE_BOX, vec(-3.5, 7, 0), vec(3, 0.2, 7));
    add_solid(GOBO_SHAPE_BOX, vec(1.5, 7, 0), vec(3, 0.2, 7));
    expect_beam(0.08);
}

TEST(other_projections_see_the_same_haze)
{
    stage_spot();
    add_floor();
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        gobo_camera camera = camera_at(vec(0, 2, 6), vec(0, 1.5, 0));
        camera.ortho_height = i % 3 == 0 ? 6.0f : 0;
        camera.far_plane = i % 3 == 1 ? INFINITY : 100;
        use_camera(camera);
        for (int k = 0; k < 4 && i >= 3; k++) /* reversed */
            scene.frame.projection[4 * k + 2] *= -1;
        scene.frame.projection[0] *= i % 2 ? -1 : 1;
        expect_beam_on(integrate(), 0.03);
    }
}

/* Tall enough that low quality marches at half size. */
TEST(no_bands_and_no_grain)
{
    enum { TALL = 200 };
    use_canvas(TALL / 4, TALL, true);
    hazy(add_point(vec(3, 0, -3), 60, 12));
    look(grey(0), vec(0, 0, -1));
    for (gobo_quality quality = 0; quality <= GOBO_QUALITY_HIGH; quality++) {
        scene.frame.beam_quality = quality;
        Shot shot = render();
        for (int y = 5; y < TALL - 5; y++)
            assert_near(pixel(shot, 20, y).x / scattered(&scene, 20.5, y + 0.5).x, 1, 0.006);
    }
}

TEST(a_beam_does_not_bleed_onto_a_post_in_front_of_it)
{
    use_canvas(50, 300, true);
    stage_spot();
    const Solid *post = add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, 5), vec(0.06, 9, 0.01));
    for (gobo_quality quality = 0; quality <= GOBO_QUALITY_HIGH; quality++) {
        scene.frame.beam_quality = quality;
        Shot shot = render();
        double most = 0;
        for (int x = 0; x < 50; x++)
            if (first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, 150.5), 0).solid == post)
                most = fmax(most, pixel(shot, x, 150).x);
        assert_near(most / pixel(shot, 0, 150).x, 0, 0.01);
    }
}

TEST(beams_add_to_the_lit_frame_and_cost_nothing_without_haze)
{
    add_still_life();
    Lamp *lamp = stage_spot();
    lamp->light->layers = 1;
    lamp->light->beam = false;
    Shot plain = render();
    gobo_stats without = stats();
    lamp->light->beam = true;
    scene.frame.haze = 0;
    expect_same(render(), plain, IDENTICAL);
    assert_true(stats().beams == 0 && stats().gpu_bytes == without.gpu_bytes);
    assert_int_equal(stats().draw_calls, without.draw_calls);
    scene.frame.haze = 0.4f;
    assert_near((total(render()) - total(plain)) / total(integrate()), 1, 0.02);
}

/* A slit in a roof makes a sheet of sunlight 1 m thick, 5 m from the eye. */
TEST(a_shaft_is_even_and_takes_no_notice_of_the_wall_behind_it)
{
    use_canvas(4 * WIDTH, 4 * HEIGHT, true);
    for (int wall = 10; wall < 100; wall *= 3) {
        clear_scene();
        look(grey(0), vec(0, 0, -1));
        add_solid(GOBO_SHAPE_BOX, vec(0, 8, 0), vec(300, 0.2, 10));
        add_solid(GOBO_SHAPE_BOX, vec(0, 8, -106), vec(300, 0.2, 200));
        add_solid(GOBO_SHAPE_BOX, vec(0, -92, -wall), vec(300, 200, 0.2));
        hazy(add_sun(vec(0, -1, 0), 8))->light->shadow = true;
        Shot shot = render();
        for (int i = 0; i < 40 * 20; i++) {
            int x = 48 + i % 40 * 4, y = 56 + i / 40 * 4;
            double path = -1 / pixel_ray(&scene.frame, x + 0.5, y + 0.5).direction.z;
            assert_near(pixel(shot, x, y).x / (0.4 / (4 * PI) * 8 * path), 1, 0.06);
        }
    }
}

static void add_pane(double z, float opacity)
{
    Solid *pane = add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, z), vec(40, 40, 0.02));
    pane->material.alpha_mode = GOBO_ALPHA_BLEND;
    pane->material.opacity = opacity;
}

TEST(glass_dims_the_part_of_a_beam_that_is_behind_it)
{
    stage_spot();
    double clear = total(render());
    add_pane(-5, 0.9f);
    assert_near(total(render()) / clear, 1, 0.02);
    add_pane(4, 0.75f);
    assert_near(total(render()) / clear, 0.25, 0.02);
    scene.solids[0].material.opacity = 0;
    scene.draws[1].transform[14] = 0; /* through the middle */
    assert_near(total(render()) / clear, 0.66, 0.08);
    scene.solids[1].material.alpha_mode = GOBO_ALPHA_ADD;
    assert_near(total(render()) / clear, 1, 0.002);
    scene.draws[1].transform[14] = 4;
    scene.solids[1].material.alpha_mode = GOBO_ALPHA_OPAQUE;
    scene.solids[1].material.transmission = 0.6f;
    assert_near(total(render()) / clear, 0.6 * 0.96, 0.01); /* Fresnel takes 4% */
}

static Texel glaze;

static Texel plain_glaze(double u, double v)
{
    (void)u, (void)v;
    return glaze;
}

static gobo_texture glaze_of(Vec color, double alpha)
{
    glaze = (Texel){color, alpha};
    return make_texture(make_image(2, 2, GOBO_PIXELS_RGBA32F, plain_glaze), false);
}

TEST(a_beam_sees_the_maps_and_the_mask_of_glass)
{
    stage_spot();
    double clear = total(render());
    add_pane(4, 1);
    gobo_material_desc *glass = &scene.solids[0].material;
    glass->alpha_mode = GOBO_ALPHA_OPAQUE;
    glass->transmission = 0.8f;
    glass->transmission_map.texture = glaze_of(grey(0.5), 1);
    assert_near(total(render()) / clear, 0.4 * 0.96, 0.01);
    glass->metallic = 1;
    glass->metallic_roughness_map.texture = glaze_of(vec(0, 1, 0.25), 1);
    assert_near(total(render()) / clear, 0.3 * (1 - 0.28), 0.01);
    glass->alpha_mode = GOBO_ALPHA_MASK;
    glass->texture.texture = glaze_of(grey(1), 0.2);
    assert_near(total(render()) / clear, 1, 0.01);
}

static Vec summed(Shot shot)
{
    Vec sum = grey(0);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        sum = add(sum, pixel(shot, i % WIDTH, i / WIDTH));
    return sum;
}

static void expect_kept(Vec clear, Vec share, double within)
{
    Vec sum = summed(render());
    assert_near(sum.x / clear.x, share.x, within);
    assert_near(sum.y / clear.y, share.y, within);
    assert_near(sum.z / clear.z, share.z, within);
}

static void add_stained_pane(double z, Vec color)
{
    add_pane(z, 1);
    gobo_material_desc *glass = &scene.solids[scene.solid_count - 1].material;
    store(glass->color, color);
    glass->transmission = 1;
}

TEST(glass_colours_the_part_of_a_beam_that_is_behind_it)
{
    stage_spot();
    scene.frame.shading = GOBO_SHADING_PHONG; /* which has no Fresnel term */
    Vec clear = summed(render());
    add_stained_pane(-5, vec(0, 0, 1));
    expect_kept(clear, grey(1), 0.02);
    add_pane(4.5, 0.5f);
    expect_kept(clear, grey(0.5), 0.02);
    scene.draws[0].transform[14] = 4;
    store(scene.solids[0].material.color, vec(0.2, 1, 0.6));
    expect_kept(clear, vec(0.1, 0.5, 0.3), 0.01);
    add_stained_pane(3.5, vec(1, 0.8, 0));
    expect_kept(clear, vec(0.1, 0.4, 0), 0.01);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_cone_against_the_sky_at_each_quality),
        CASE(from_inside_along_and_against_the_beam),
        CASE(points_wide_cones_projectors_and_profiles),
        CASE(a_cookie_colours_the_beam),
        CASE(depth_and_shadows_cut_the_beam),
        CASE(a_sunbeam_comes_through_a_gap),
        CASE(other_projections_see_the_same_haze),
        CASE(no_bands_and_no_grain),
        CASE(a_beam_does_not_bleed_onto_a_post_in_front_of_it),
        CASE(beams_add_to_the_lit_frame_and_cost_nothing_without_haze),
        CASE(a_shaft_is_even_and_takes_no_notice_of_the_wall_behind_it),
        CASE(glass_dims_the_part_of_a_beam_that_is_behind_it),
        CASE(a_beam_sees_the_maps_and_the_mask_of_glass),
        CASE(glass_colours_the_part_of_a_beam_that_is_behind_it),
    };
    return RUN(cases);
}
