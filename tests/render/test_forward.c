/* The forward fallback: tiers, transparency, per-vertex materials, sky light and probes. */
#include "fixture.h"

/* Small and finely divided, so that lights at its vertices pass for lights at its pixels. */
static Solid *stage_tile(void)
{
    Solid *tile = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(2));
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 24, &tile->draw->mesh));
    store(tile->material.color, srgb8(240, 220, 200));
    tile->material.metallic = 0.2f;
    look(vec(0, 1.6, 1.5), grey(0));
    take_route(FORWARD);
    return tile;
}

/* Each is a good deal dimmer than the last, so none shares two tiers. */
static void add_ranked_points(int count)
{
    for (int i = 0; i < count; i++) {
        Lamp *lamp =
            add_point(vec(2.5 * cos(2.4 * i), 2, 2.5 * sin(2.4 * i)), 400 * pow(0.45, i), 30);
        store(lamp->light->color, vec(0.8 + 0.2 * cos(i), 0.8, 0.8 - 0.2 * cos(i)));
    }
}

static void expect_tiers(const char *tiers)
{
    NOTE("%s", tiers);
    for (size_t i = 0; tiers[i]; i++)
        scene.lamps[i].tier = tiers[i] == 'P'   ? TIER_PIXEL
                              : tiers[i] == 'V' ? TIER_VERTEX
                                                : TIER_SH;
    expect_reference(((Tolerance){0.004, 0.001, 0.04}));
}

TEST(lights_fall_into_tiers_by_brightness)
{
    stage_tile();
    add_ranked_points(7);
    for (int i = 0; i < 2; i++) {
        scene.frame.shading = i ? GOBO_SHADING_BLINN : GOBO_SHADING_PBR;
        scene.frame.pixel_lights = 0;
        expect_tiers("VVVVSSS");
        scene.frame.pixel_lights = 1;
        expect_tiers("PVVVVSS");
        scene.frame.pixel_lights = 4;
        expect_tiers("PPPPVVV");
    }
}

TEST(importance_suns_and_spots_have_their_own_rules)
{
    stage_tile();
    add_ranked_points(3);
    scene.frame.pixel_lights = 1;
    scene.lights[0].importance = GOBO_IMPORTANCE_LOW;
    expect_tiers("VPV");
    scene.lights[2].importance = GOBO_IMPORTANCE_HIGH;
    expect_tiers("VVP");
    add_sun(vec(1, -1, 0), 2);
    add_sun(vec(-1, -1, 0), 0.7);
    add_spot(vec(0, 2, -2), grey(0), 30, 30);
    expect_tiers("VVPPSS");
}

TEST(lower_tiers_have_no_cookie_and_no_shadow)
{
    stage_tile();
    add_ranked_points(1);
    add_spot(vec(0, 2, -2), grey(0), 30, 30);
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.8, -1.8), grey(0.1));
    for (int i = 0; i < 2; i++) {
        give_cookie(&scene.lamps[i], make_image(4, 4, GOBO_PIXELS_RGBA8, gradient),
                    GOBO_CHANNEL_RGB);
        scene.lights[i].shadow = true;
    }
    scene.frame.pixel_lights = 0;
    expect_tiers("VS");
}

TEST(the_tier_view_names_the_tier)
{
    stage_tile();
    add_ranked_points(1);
    scene.frame.debug_view = GOBO_VIEW_TIERS;
    for (int tier = 0; tier < 3; tier++) {
        scene.frame.pixel_lights = tier == 0;
        scene.lights[0].type = tier == 2 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT;
        store(scene.lights[0].direction, scale(load(scene.lights[0].position), -1));
        assert_near(part(unit(pixel(render(), WIDTH / 2, HEIGHT / 2)), tier), 1, 0.001);
    }
    take_route(TILES);
    Vec color = pixel(render(), WIDTH / 2, HEIGHT / 2);
    assert_near(dot(unit(color), unit(grey(1))), 1, 0.001);
}

/* The largest change from one frame to the next, over the brightness of the picture. */
static double steepest_step(void (*pose)(double time), double from, double to, int steps,
                            double *when)
{
    double steepest = 0;
    pose(from);
    Shot before = render();
    for (int step = 1; step <= steps; step++) {
        double time = from + (to - from) * step / steps;
        pose(time);
        Shot now = render();
        double change = largest_change(before, now) / pixel(now, WIDTH / 2, HEIGHT / 2).y;
        *when = change > steepest ? time : *when;
        steepest = fmax(change, steepest);
        before = now;
    }
    return steepest;
}

/* A step is under 1% of a light's brightness, so a change of tier takes ten or more.
 * A fade shrinks with the step, and a pop cannot. */
static void expect_no_pop(void (*pose)(double time))
{
    enum { STEPS = 500 };
    double when = 0, coarse = steepest_step(pose, 0, 1, STEPS, &when);
    assert_true(coarse > 0.001 && coarse < 0.1);
    assert_near(steepest_step(pose, when - 1.0 / STEPS, when, 10, &when), 0, coarse / 4 + 0.002);
}

static void approach(double time)
{
    store(scene.lights[0].position, scale(unit(vec(0, 1, -1)), 12 * pow(0.15, time)));
}

/* It comes from last place to first. On a glossy, coarse tile the tiers look very unlike. */
TEST(a_moving_light_crosses_every_boundary_without_a_pop)
{
    Solid *tile = stage_tile();
    tile->draw->mesh = rig.shapes[GOBO_SHAPE_PLANE];
    tile->material.gloss = 1;
    tile->material.shininess = 4;
    scene.frame.shading = GOBO_SHADING_BLINN;
    scene.frame.pixel_lights = 2;
    add_spot(vec(0, 1, -1), grey(0), 10, 40)->light->range = 50;
    for (int i = 0; i < 8; i++)
        add_point(vec(1.5 * cos(2.4 * i), 1.5, 1.5 * sin(2.4 * i)), 3 * pow(0.8, i), 50);
    expect_no_pop(approach);
    scene.lights[0].type = GOBO_LIGHT_POINT;
    expect_no_pop(approach);
}

static void brighten(double time)
{
    scene.lights[0].intensity = (float)(0.5 * pow(4, time));
}

TEST(two_suns_trade_places_without_a_pop)
{
    stage_tile()->material.gloss = 0.6f;
    scene.frame.pixel_lights = 1;
    add_sun(vec(1, -1, 0), 1);
    add_sun(vec(0, -1, 1), 1);
    expect_no_pop(brighten);
}

TEST(glass_blends_far_to_near_over_the_deferred_depth)
{
    static const double PLACES[] = {0.5, 2, -1.5, 1.2, -0.6};
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(-1, 0.8, 0), vec(0.6, 1.6, 0.6));
    add_three_lights();
    give_cookie(&scene.lamps[2], make_image(3, 3, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    store(scene.frame.background, vec(0.1, 0.3, 0.2));
    for (size_t i = 0; i < COUNT(PLACES); i++) {
        Solid *pane = add_solid(GOBO_SHAPE_BOX, vec(0, 0.9, PLACES[i]), vec(3, 1.6, 0.1));
        pane->material.alpha_mode = GOBO_ALPHA_BLEND;
        pane->material.opacity = 0.15f * (float)(i + 1);
        pane->material.double_sided = i % 2;
        pane->material.emissive[i % 3] = 0.4f;
    }
    expect_on_every_route(CLOSE);
    look(vec(1, 2.5, -5), grey(0));
    expect_on_every_route(CLOSE);
}

TEST(a_forward_object_stands_among_deferred_ones)
{
    add_still_life();
    add_three_lights();
    for (size_t i = 0; i < scene.solid_count; i++) {
        scene.solids[i].material.lighting = GOBO_LIGHTING_FORWARD;
        expect_on_every_route(CLOSE);
    }
}

static void paint_half_alpha(Surface *surface)
{
    surface->albedo = times(surface->albedo, srgb8(255, 128, 60));
    surface->gloss *= 0.6;
}

TEST(vertex_lighting_keeps_diffuse_and_specular_apart)
{
    Solid *tile = stage_tile();
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 64, &tile->draw->mesh));
    gobo_image texel = {1, 1, GOBO_PIXELS_RGBA8, (uint8_t[]){255, 128, 60, 153}};
    tile->material.texture.texture = make_texture(&texel, true);
    tile->material.gloss_source = GOBO_GLOSS_ALPHA;
    tile->material.lighting = GOBO_LIGHTING_VERTEX;
    tile->material.shininess = 8;
    store(tile->material.specular, vec(0.3, 0.6, 1));
    tile->paint = paint_half_alpha;
    add_three_lights();
    add_point(vec(0, 1.5, -1.5), 5, 9);
    for (gobo_shading shading = GOBO_SHADING_PHONG; shading <= GOBO_SHADING_BLINN; shading++) {
        scene.frame.shading = shading;
        expect_on_every_route(CLOSE);
    }
}

TEST(vertex_lighting_interpolates_even_from_vertices_out_of_view)
{
    Solid *tile = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(40));
    tile->material.lighting = GOBO_LIGHTING_VERTEX;
    tile->material.gloss = 0;
    scene.frame.shading = GOBO_SHADING_BLINN;
    look(vec(0, 3, 0.5), grey(0));
    add_point(vec(0, 1, 0), 100, 3); /* reaches no vertex */
    for (int i = 0; i < 4; i++)
        add_point(vec(i & 1 ? 20 : -20, 1, i & 2 ? 20 : -20), 0.7, 2)->light->falloff =
            GOBO_FALLOFF_NONE;
    Shot shot = render();
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        assert_near(pixel(shot, i % WIDTH, i / WIDTH).x, 0.7, 0.004);
}

/* Within three bands, so its irradiance has a closed form: bands shrink by 1, 2/3 and 1/4. */
static Vec banded(Vec direction, double second, double third)
{
    return along(along(grey(0.8), direction, 0.4 * second), vec(0.3, -0.2, 0.1),
                 direction.x * direction.y * third);
}

static Vec sky_radiance(Vec direction)
{
    return banded(direction, 1, 1);
}

static Texel sky_texel(double u, double v)
{
    return (Texel){sky_radiance(panorama_direction(u, v)), 1};
}

static Vec sky_light(const Solid *solid, Vec normal)
{
    return solid->draw->sh ? vec(0.5, 0.1, 0.3 + 0.2 * normal.y) : banded(normal, 2.0 / 3, 0.25);
}

TEST(the_sky_is_the_background_and_lights_like_its_harmonics)
{
    const gobo_image *image = make_image(128, 64, GOBO_PIXELS_RGBA32F, sky_texel);
    add_still_life();
    store(scene.frame.ambient, vec(0.1, 0, 0.05));
    store(scene.frame.background, grey(5));
    assert_ok(gobo_create_sky(rig.renderer, image, NULL, &scene.frame.sky));
    scene.sky = sky_radiance;
    scene.ambient = sky_light;
    for (int i = 0; i < 4; i++) {
        NOTE("view %d", i);
        gobo_camera camera = camera_at(vec(4 * sin(2.9 * i), 1.5, 4 * cos(2.9 * i)), vec(0, 1, 0));
        camera.ortho_height = i == 3 ? 5.0f : 0;
        use_camera(camera);
        expect_on_every_route(CLOSE);
    }

    gobo_sh sh = {0};
    assert_ok(gobo_sh_add_equirectangular(&sh, image));
    scene.frame.sky.id = 0;
    scene.frame.sh = &sh;
    scene.sky = NULL;
    expect_on_every_route(CLOSE);
}

TEST(a_probe_replaces_the_ambient_light_of_its_draw_alone)
{
    gobo_sh frame_sh = {0}, probe = {0};
    assert_ok(gobo_sh_add_equirectangular(&frame_sh,
                                          make_image(128, 64, GOBO_PIXELS_RGBA32F, sky_texel)));
    assert_ok(gobo_sh_add_ambient(&probe, (float[]){0.5f, 0.1f, 0.3f}));
    probe.coefficients[1][2] = (float)(0.2 * 1.5 / sqrt(3 / (4 * PI)));
    scene.frame.sh = &frame_sh;
    scene.ambient = sky_light;
    store(scene.frame.ambient, grey(0.2));
    add_sun(vec(1, -1, -1), 1);
    for (int i = 0; i < 4; i++) {
        Solid *box = add_solid(GOBO_SHAPE_BOX, vec(1.4 * i - 2, 0, 0), grey(1));
        box->draw->material = scene.draws[0].material;
        box->draw->sh = i % 2 ? &probe : NULL;
    }
    expect_on_every_route(CLOSE);
}

TEST(the_forward_path_allocates_no_gbuffer)
{
    add_still_life();
    add_three_lights();
    take_route(FORWARD);
    render();
    gobo_textures textures;
    assert_ok(gobo_get_textures(rig.renderer, &textures));
    assert_true(textures.hdr && textures.depth && !textures.albedo && !textures.normals);
    assert_int_equal(stats().path, GOBO_PATH_FORWARD);
    assert_in_range(stats().target_bytes, 1, 12 * WIDTH * HEIGHT);
}

static void expect_fallback(Tolerance tolerance)
{
    restart(rig_desc());
    spy.refuses_floats = false; /* the canvas has them */
    add_still_life();
    add_three_lights();
    for (int i = 0; i < 5; i++)
        expect_reference(tolerance);
    assert_int_equal(stats().path, GOBO_PATH_FORWARD);
    assert_int_equal(rig.log.warnings + rig.log.infos + rig.log.errors, 1);
    assert_non_null(strstr(rig.log.message, "forward"));
    test_hooks_clear_log(&rig.log);

    scene.frame.debug_view = GOBO_VIEW_NORMALS;
    assert_refused(&rig.log, submit(), GOBO_ERROR_UNSUPPORTED, "G-buffer");
}

TEST(a_driver_with_no_gbuffer_falls_back_and_says_so_once)
{
    spy.refuses_gbuffer = true;
    expect_fallback(CLOSE);
}

TEST(a_driver_with_no_float_targets_falls_back_to_8_bits)
{
    spy.refuses_floats = true;
    expect_fallback((Tolerance){0.04, 0.003, 0.04});
}

TEST(every_pass_works_in_8_bits)
{
    Shot shots[2];
    use_canvas(WIDTH, HEIGHT, false);
    for (int i = 0; i < 2; i++) {
        spy.refuses_floats = i;
        restart(rig_desc());
        add_everything();
        take_route(FORWARD);
        scene.frame.exposure = 0.7f;
        scene.lights[2].tinted_shadow = false; /* coarser in 8 bits: see test_tints.c */
        shots[i] = render();
    }
    expect_same(shots[1], shots[0], ((Tolerance){0, 6.0 / 255, 0}));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(lights_fall_into_tiers_by_brightness),
        CASE(importance_suns_and_spots_have_their_own_rules),
        CASE(lower_tiers_have_no_cookie_and_no_shadow),
        CASE(the_tier_view_names_the_tier),
        CASE(a_moving_light_crosses_every_boundary_without_a_pop),
        CASE(two_suns_trade_places_without_a_pop),
        CASE(glass_blends_far_to_near_over_the_deferred_depth),
        CASE(a_forward_object_stands_among_deferred_ones),
        CASE(vertex_lighting_keeps_diffuse_and_specular_apart),
        CASE(vertex_lighting_interpolates_even_from_vertices_out_of_view),
        CASE(the_sky_is_the_background_and_lights_like_its_harmonics),
        CASE(a_probe_replaces_the_ambient_light_of_its_draw_alone),
        CASE(the_forward_path_allocates_no_gbuffer),
        CASE(a_driver_with_no_gbuffer_falls_back_and_says_so_once),
        CASE(a_driver_with_no_float_targets_falls_back_to_8_bits),
        CASE(every_pass_works_in_8_bits),
    };
    return RUN(cases);
}
