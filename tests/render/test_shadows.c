/* Shadows against ray casts; their cache and their budget. */
#include "host.h"

static gobo_light *add_shadowed(gobo_light_type type)
{
    Lamp *lamp = type == GOBO_LIGHT_DIRECTIONAL ? add_sun(vec(0.7, -1, 0.5), 3)
                 : type == GOBO_LIGHT_POINT     ? add_point(vec(-0.2, 2.4, -0.9), 25, 12)
                                                : add_spot(vec(-1, 4, -2), grey(0), 60, 50);
    lamp->light->shadow = true;
    return lamp->light;
}

static void stage(gobo_light_type type)
{
    NOTE("type %d", type);
    clear_scene();
    add_floor();
    turn(add_solid(GOBO_SHAPE_BOX, vec(-1.3, 0.6, 0.2), vec(1.2, 1.2, 1)), vec(0, 1, 0), 25);
    turn(add_solid(GOBO_SHAPE_BOX, vec(1.2, 1, 0), vec(1.5, 0.2, 1)), vec(1, 1, 0), 20);
    add_shadowed(type);
}

/* Makes sure that the scene has a shadow worth checking. */
static void expect_shadows(void)
{
    expect_on_every_route(PENUMBRA);
    Shot shadowed = render();
    scene.lights[0].shadow = false;
    assert_true(total(render()) > total(shadowed) + 10);
    scene.lights[0].shadow = true;
}

TEST(each_type_casts_what_rays_do)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        stage(type);
        add_solid(GOBO_SHAPE_SPHERE, vec(0.2, 0.5, 1.4), grey(1));
        expect_shadows();
    }
}

TEST(a_point_casts_through_all_six_faces)
{
    add_room();
    gobo_light *light = add_shadowed(GOBO_LIGHT_POINT);
    store(light->position, vec(0, 2, -1));
    store(light->direction, vec(0.2, 0.3, -1));
    for (int face = 0; face < 6; face++)
        add_solid(GOBO_SHAPE_BOX, along(vec(0, 2, -1), cube_direction(face, 0.7, 0.4), 1.3),
                  grey(0.5));
    for (int i = 0; i < 2; i++) {
        gobo_camera camera = camera_at(vec(1, 2.5, i ? -6 : 6), vec(0, 2, 0));
        camera.fov = radians(80);
        use_camera(camera);
        expect_shadows();
    }
}

TEST(wide_spots_projectors_and_cookies)
{
    static const double SHAPES[][2] = {{59, 0}, {61, 0},   {89, 0}, {150, 0},
                                       {20, 3}, {50, 0.4}, {40, 6}};
    stage(GOBO_LIGHT_SPOT);
    gobo_light *spot = &scene.lights[0];
    for (size_t i = 0; i < COUNT(SHAPES); i++) {
        NOTE("shape %zu", i);
        spot->outer_angle = radians(SHAPES[i][0]);
        spot->aspect = (float)SHAPES[i][1];
        expect_on_every_route(PENUMBRA);
    }
    give_cookie(&scene.lamps[0], make_image(3, 3, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    expect_shadows();
}

TEST(no_acne_from_overhead_to_grazing)
{
    static const double ELEVATIONS[] = {90, 50, 20, 8, 3};
    for (size_t i = 0; i < 3 * COUNT(ELEVATIONS); i++) {
        NOTE("case %zu", i);
        clear_scene();
        turn(add_floor(), vec(0, 1, 0), 17);
        gobo_light *light = add_shadowed(i % 3);
        double angle = radians(ELEVATIONS[i / 3]);
        store(light->position, scale(vec(0.8 * cos(angle), sin(angle), 0.6 * cos(angle)), 4));
        store(light->direction, scale(load(light->position), -1));
        expect_on_every_route(CLOSE);
    }
}

/* A pixel is a centimetre here, so a gap at the foot of the wall would be lit pixels. */
TEST(shadows_stay_attached)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        NOTE("type %d", type);
        clear_scene();
        use_canvas(4 * WIDTH, 4 * HEIGHT, true);
        add_floor();
        add_solid(GOBO_SHAPE_BOX, vec(0, 0.15, 0), vec(0.8, 0.3, 0.05));
        add_shadowed(type);
        look(vec(0.2, 1, 1.4), grey(0));
        expect_pixels(render(), reference_color, ((Tolerance){0.01, 0.004, 3}));
        Shot shot = render();
        int checked = 0;
        for (int i = 0; i < shot->width * shot->height; i++) {
            int x = i % shot->width, y = i / shot->width;
            Vec at = first_visible(&scene, pixel_ray(&scene.frame, x + 0.5, y + 0.5), 0)
                         .surface.position;
            if (at.y < 1e-6 && fabs(at.x - 0.1) < 0.2 && at.z > 0.025 && at.z < 0.05) {
                assert_near(pixel(shot, x, y).x, 0, 0.02);
                checked++;
            }
        }
        assert_true(checked > 20);
    }
}

TEST(casters_out_of_view_cast_and_some_in_view_do_not)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        stage(type);
        gobo_light *light = &scene.lights[0];
        store(light->position, vec(0, 7, 5));
        store(light->direction, vec(0, -7, -5));
        light->range = 20;
        light->intensity = type ? 200 : 3;
        bool sun = type == GOBO_LIGHT_DIRECTIONAL;
        add_solid(GOBO_SHAPE_BOX, scale(vec(0, 7, 5), sun ? 60 : 0.85), grey(sun ? 1.2 : 0.25));
        scene.draws[1].cast_shadow = false;
        scene.solids[2].material.alpha_mode = GOBO_ALPHA_BLEND;
        scene.solids[2].material.opacity = 0.5f;
        expect_shadows();
        assert_int_equal(stats().draws_visible, 3);
    }
}

static Texel checks(double u, double v)
{
    return (Texel){grey(1), (u < 0.5) != (v < 0.5)};
}

static void paint_checks(Surface *surface)
{
    surface->alpha = checks(surface->u, surface->v).alpha;
}

TEST(masks_cut_shadows_from_either_side)
{
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_floor();
        add_shadowed(i % 3);
        Solid *leaf = add_solid(GOBO_SHAPE_PLANE, vec(0, 1.2, -0.4), grey(1.8));
        turn(leaf, vec(0, 0, 1), i < 3 ? 0 : 180);
        leaf->material.texture.texture =
            make_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, checks), true);
        leaf->material.texture.filter = GOBO_FILTER_NEAREST;
        leaf->material.texture.wrap_u = leaf->material.texture.wrap_v = GOBO_WRAP_CLAMP;
        leaf->material.alpha_mode = GOBO_ALPHA_MASK;
        leaf->paint = paint_checks;
        expect_shadows();
        leaf->material.alpha_cutoff = 0; /* the cached map is out of date */
        expect_reference(PENUMBRA);
    }
}

TEST(the_hosts_geometry_casts_and_is_cached_by_revision)
{
    for (int i = 0; i < 6; i++) {
        HostPlane plane;
        stage(i % 3);
        NOTE("case %d", i);
        add_host_plane(&plane, vec(0, 1.5, -0.3), grey(0.9));
        if (i >= 3) {
            store(plane.custom.bounds_min, vec(-1, 1, -1));
            store(plane.custom.bounds_max, vec(1, 2, 1));
        }
        expect_reference(PENUMBRA);
        plane.solid->draw->transform[12] = 0.4f;
        expect_reference(PENUMBRA);
        plane.custom.revision = 1 + i;
        render();
        plane.shadow_draws = 0;
        expect_reference(PENUMBRA);
        assert_int_equal(plane.shadow_draws, 0);
        plane.solid->draw->transform[12] = -0.3f;
        plane.custom.revision = 100 + i;
        expect_reference(PENUMBRA);
        plane.custom.cast_shadow = plane.solid->draw->cast_shadow = false;
        expect_reference(PENUMBRA);
        delete_host_plane(&plane);
    }
}

static void stage_avenue(void)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(900));
    for (int i = 0; i < 7; i++) {
        double distance = 2.5 * pow(2, i);
        add_solid(GOBO_SHAPE_BOX, vec((i % 2 ? 0.3 : -0.3) * distance, 0.15 * distance, -distance),
                  vec(0.1 * distance, 0.3 * distance, 0.1 * distance));
    }
    add_shadowed(GOBO_LIGHT_DIRECTIONAL);
}

TEST(cascades_are_right_near_and_far)
{
    stage_avenue();
    look(vec(0, 1.5, 0), vec(0, 0.5, -6));
    expect_shadows();
    look(vec(0, 40, 20), vec(0, 0, -50));
    expect_shadows();
}

/* The camera slides by whole pixels, so a steady shadow gives the same picture, shifted. */
TEST(cascades_do_not_shimmer)
{
    stage_avenue();
    gobo_camera camera = camera_at(vec(0, 3, -2), vec(0, 0, -2));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = HEIGHT / 128.0f;
    store(camera.position, vec(-0.25, 3, -1.9));
    Shot first = NULL;
    for (int step = 0; step < 24; step++) {
        camera.position[0] = camera.target[0] = -0.25f + (float)step / 128;
        camera.target[2] = camera.position[2];
        use_camera(camera);
        scene.frame.cache_shadows = step % 2;
        Shot shot = render();
        first = first ? first : shot;
        int soft = 0;
        for (int i = 0; i < (WIDTH - step) * HEIGHT; i++) {
            double seen = pixel(shot, i / HEIGHT, i % HEIGHT).x;
            assert_near(seen, pixel(first, i / HEIGHT + step, i % HEIGHT).x, 0.01);
            soft += seen > 0.1 && seen < 0.6;
        }
        assert_true(soft > 20); /* the filtered edge is in view */
    }
}

TEST(a_still_frame_draws_no_shadow)
{
    stage(GOBO_LIGHT_DIRECTIONAL);
    add_shadowed(GOBO_LIGHT_POINT);
    add_shadowed(GOBO_LIGHT_SPOT);
    Shot first = render();
    gobo_stats cold = stats();
    assert_true(cold.shadows == 3 && cold.shadow_maps_drawn >= 8 && cold.shadow_draw_calls > 0);
    expect_same(render(), first, IDENTICAL);
    assert_int_equal(stats().shadow_maps_drawn + stats().shadow_draw_calls, 0);
    assert_int_equal(stats().draw_calls, cold.draw_calls - cold.shadow_draw_calls);

    scene.lights[1].intensity = 5;
    store(scene.solids[1].material.color, srgb8(255, 0, 0));
    look(vec(0.4, 3.5, 4.5), vec(0.1, 0, 0));
    expect_on_every_route(PENUMBRA);
    assert_int_equal(stats().shadow_maps_drawn, 0);
    scene.frame.cache_shadows = false;
    render();
    assert_int_equal(stats().shadow_maps_drawn, cold.shadow_maps_drawn);
}

static void expect_redrawn(size_t maps)
{
    expect_reference(PENUMBRA);
    assert_int_equal(stats().shadow_maps_drawn, maps);
}

TEST(a_change_redraws_only_the_maps_that_it_touches)
{
    add_floor();
    for (int i = -1; i <= 1; i++) {
        gobo_light *spot = add_spot(vec(2.4 * i, 2, -0.5), vec(2.4 * i, 0, 0), 10, 22)->light;
        spot->shadow = true;
        spot->range = 3;
        add_solid(GOBO_SHAPE_BOX, vec(2.4 * i, 1, -0.25), grey(0.35));
    }
    expect_redrawn(3);
    scene.draws[1].transform[12] += 0.15f;
    expect_redrawn(1);
    scene.draws[1].transform[12] = 2.6f; /* from one light to another */
    expect_redrawn(2);
    scene.lights[1].position[0] += 0.2f;
    expect_redrawn(1);
    scene.draws[2].cast_shadow = false;
    expect_redrawn(1);
    scene.frame.draw_count = --scene.solid_count;
    expect_redrawn(1);
    expect_redrawn(0);
}

TEST(an_updated_mesh_redraws_its_shadow)
{
    stage(GOBO_LIGHT_SPOT);
    render();
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = 3;
    desc.positions.data = (float[9]){0};
    assert_ok(gobo_update_mesh(rig.renderer, rig.shapes[GOBO_SHAPE_BOX], &desc));
    scene.solid_count = 1;
    expect_reference(CLOSE);
}

TEST(nothing_is_spent_until_a_shadow_is_seen)
{
    stage(GOBO_LIGHT_POINT);
    scene.lights[0].shadow = false;
    add_shadowed(GOBO_LIGHT_POINT)->position[2] = 100;
    render();
    assert_int_equal(stats().shadow_bytes + stats().shadows + stats().shadow_draw_calls, 0);
    scene.lights[0].shadow = true;
    render();
    assert_in_range(stats().shadow_bytes, 1, 64 << 20);
}

static void restart_with_budget(size_t bytes)
{
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = bytes;
    restart(desc);
}

static void add_crowd(int count)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), vec(2.5, 0.1, 1));
    uint32_t seed = 3;
    for (int i = 0; i < count; i++) {
        double x = random_between(&seed, -3, 3), z = random_between(&seed, -3, 2);
        gobo_light *spot = add_spot(vec(x, 1.2, z), vec(x, 0, z + 0.2), 40.0 / count, 35)->light;
        spot->shadow = true;
        spot->range = random_between(&seed, 2, 4);
    }
}

TEST(hundreds_of_lights_share_the_default_budget)
{
    add_crowd(300);
    expect_reference(PENUMBRA);
    assert_int_equal(stats().shadows, stats().lights_visible);
    assert_int_equal(stats().shadows_faded, 0);
    assert_in_range(stats().shadows, 250, 300);
    render();
    assert_int_equal(stats().shadow_draw_calls, 0);
}

TEST(over_budget_shadows_shrink_and_then_fade)
{
    static const size_t BUDGETS[] = {64 << 20, 1 << 20, 300000, 70000, 20000, 100, 0};
    bool only_shrank = false;
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    size_t before = SIZE_MAX;
    for (size_t i = 0; i < COUNT(BUDGETS); i++) {
        NOTE("budget %zu", BUDGETS[i]);
        restart_with_budget(BUDGETS[i]);
        add_crowd(40);
        Shot first = render();
        gobo_stats counts = stats();
        assert_true(counts.shadow_bytes <= BUDGETS[i] && counts.shadows <= before);
        assert_true(counts.shadows + counts.shadows_faded >= counts.lights_visible);
        assert_true(i > 0 || counts.shadows_shrunk + counts.shadows_faded == 0);
        only_shrank |= counts.shadows_shrunk > 0 && counts.shadows_faded == 0;
        before = counts.shadows;
        expect_same(render(), first, IDENTICAL);
        assert_int_equal(stats().shadow_maps_drawn, 0);
    }
    assert_true(only_shrank);
    assert_int_equal(before, 0);
    Shot with_no_room = render();
    for (size_t i = 0; i < scene.frame.light_count; i++)
        scene.lights[i].shadow = false;
    expect_pixels(with_no_room, reference_color, FILTERED);
}

TEST(every_type_survives_a_tiny_budget)
{
    for (size_t budget = 4096; budget <= 1 << 20; budget *= 4)
        for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
            if (type == 0)
                restart_with_budget(budget);
            stage(type);
            NOTE("budget %zu, type %d", budget, type);
            scene.frame.draw_count = scene.solid_count = 1;
            expect_reference(CLOSE); /* coarse maps must not shade a bare floor */
            assert_true(stats().shadow_bytes <= budget);
        }
}

TEST(a_shadow_that_loses_its_place_fades_first)
{
    restart_with_budget(70000);
    add_crowd(40);
    for (int i = 1; i < 40; i++)
        scene.lights[i].intensity = 1e-6f;
    gobo_light *leaver = &scene.lights[0];
    store(leaver->position, vec(0, 1.2, -0.6));
    store(leaver->direction, vec(0, -1, 0.6));
    leaver->falloff = GOBO_FALLOFF_NONE;
    leaver->range = 6;
    double first = total(render()), last = first, largest_step = 0;
    while ((leaver->range *= 0.998f) > 2.2f) {
        double now = total(render());
        largest_step = fmax(largest_step, fabs(now - last));
        last = now;
    }
    assert_true(last > first + 5);
    assert_near(largest_step, 0, 0.15 * (last - first));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(each_type_casts_what_rays_do),
        CASE(a_point_casts_through_all_six_faces),
        CASE(wide_spots_projectors_and_cookies),
        CASE(no_acne_from_overhead_to_grazing),
        CASE(shadows_stay_attached),
        CASE(casters_out_of_view_cast_and_some_in_view_do_not),
        CASE(masks_cut_shadows_from_either_side),
        CASE(the_hosts_geometry_casts_and_is_cached_by_revision),
        CASE(cascades_are_right_near_and_far),
        CASE(cascades_do_not_shimmer),
        CASE(a_still_frame_draws_no_shadow),
        CASE(a_change_redraws_only_the_maps_that_it_touches),
        CASE(an_updated_mesh_redraws_its_shadow),
        CASE(nothing_is_spent_until_a_shadow_is_seen),
        CASE(hundreds_of_lights_share_the_default_budget),
        CASE(over_budget_shadows_shrink_and_then_fade),
        CASE(every_type_survives_a_tiny_budget),
        CASE(a_shadow_that_loses_its_place_fades_first),
    };
    return RUN(cases);
}
