/* Shadows against ray casts. */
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
            store(plane.custom->bounds_min, vec(-1, 1, -1));
            store(plane.custom->bounds_max, vec(1, 2, 1));
        }
        expect_reference(PENUMBRA);
        plane.solid->draw->transform[12] = 0.4f;
        expect_reference(PENUMBRA);
        plane.custom->revision = 1 + i;
        render();
        plane.shadow_draws = 0;
        expect_reference(PENUMBRA);
        assert_int_equal(plane.shadow_draws, 0);
        plane.solid->draw->transform[12] = -0.3f;
        plane.custom->revision = 100 + i;
        expect_reference(PENUMBRA);
        plane.custom->cast_shadow = plane.solid->draw->cast_shadow = false;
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
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = 1 << 16; /* for texels as large as the pixels */
    restart(desc);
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

TEST(two_suns_have_a_shadow_each)
{
    stage(GOBO_LIGHT_DIRECTIONAL);
    store(add_shadowed(GOBO_LIGHT_DIRECTIONAL)->direction, vec(-0.8, -1, 0.2));
    expect_on_every_route(PENUMBRA);
    assert_int_equal(stats().shadows, 2);
}

TEST(a_sun_leaves_room_for_a_lamp_in_a_tall_view)
{
    stage(GOBO_LIGHT_DIRECTIONAL);
    add_shadowed(GOBO_LIGHT_SPOT);
    add_solid(GOBO_SHAPE_BOX, vec(0, -1, 0), vec(400, 1, 400)); /* under all four cascades */
    use_canvas(256, 1024, true);
    look(vec(0, 1.5, 9), vec(0, 1, 0));
    assert_ok(submit());
    assert_int_equal(stats().shadows, 2);
    assert_int_equal(stats().shadows_shrunk, 0);
}

TEST(shadows_far_from_the_origin)
{
    const Vec away = {-60000, 9000, 120000};
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        stage(type);
        move_scene(away);
        look(add(away, vec(0.3, 3.5, 4.5)), away);
        expect_shadows();
    }
}

TEST(glass_and_vertex_lit_surfaces_take_shadows_and_cookies)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        stage(type);
        give_cookie(&scene.lamps[0], make_image(2, 2, GOBO_PIXELS_RGBA8, gradient),
                    GOBO_CHANNEL_RGB);
        Solid *floor = &scene.solids[0];
        floor->material.alpha_mode = GOBO_ALPHA_BLEND;
        floor->material.opacity = 0.7f;
        expect_reference(PENUMBRA);
        floor->material.alpha_mode = GOBO_ALPHA_OPAQUE;
        floor->material.lighting = GOBO_LIGHTING_VERTEX;
        assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 200, &floor->draw->mesh));
        expect_reference(PENUMBRA);
    }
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
        CASE(two_suns_have_a_shadow_each),
        CASE(a_sun_leaves_room_for_a_lamp_in_a_tall_view),
        CASE(shadows_far_from_the_origin),
        CASE(glass_and_vertex_lit_surfaces_take_shadows_and_cookies),
    };
    return RUN(cases);
}
