/* Bounce light in rooms that stand still: how much there is, and what receives it. */
#include "rooms.h"

#define expect_share(actual, expected, share) assert_near((actual) / (expected), 1, share)

/* Every ray in it meets 0.2 / (1 - 0.6). */
static void add_furnace(void)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 5), 0.6);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(0.2));
    look(vec(0.3, 1.6, 2), vec(0, 1, -2));
    use_bounce(GOBO_VIEW_LIT);
}

static void expect_even(Shot shot, double level, double share)
{
    expect_share(darkest(shot), level, share);
    expect_share(brightest(shot), level, share);
}

TEST(a_furnace_is_even_on_every_route_and_whatever_receives_it)
{
    add_furnace();
    store(scene.frame.ambient, grey(50));
    add_solid(GOBO_SHAPE_SPHERE, vec(-1, 1, -1), grey(1))->draw->cast_bounce = false;
    add_solid(GOBO_SHAPE_BOX, vec(2, 1, -2), grey(1))->draw->cast_bounce = false; /* in the wall */
    Solid *pane = add_solid(GOBO_SHAPE_BOX, vec(0.3, 1, 0), vec(1, 1, 0.1));
    pane->material.alpha_mode = GOBO_ALPHA_BLEND, pane->material.opacity = 0.7f;
    settled();
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_even(render(), 0.5, 0.02);
    }
}

TEST(the_hosts_surfaces_and_smoke_receive_it)
{
    static const char *const ENDINGS[] = {
        WRITE_LIT, "gobo_write_light(gobo_light_smoke(position, 0.1), 1.0, position);",
        "gobo_write_surface(surface);", "gobo_write_surface(surface);"};
    add_furnace();
    Solid *table = add_solid(GOBO_SHAPE_PLANE, vec(0, 0.7, -1), vec(2, 1, 2));
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        HostPlane plane;
        scene.frame.custom_draw_count = 0;
        stage_host_plane(&plane, table, i < 2 ? GOBO_STAGE_OPAQUE : GOBO_STAGE_GBUFFER, ENDINGS[i]);
        if (i != 2) /* the G-buffer needs no define */
            define_for_host_plane(&plane, "GOBO_BOUNCE_LIGHT", ENDINGS[i]);
        take_route(i == 3 ? FORWARD : TILES);
        expect_even(settled(), 0.5, 0.02);
        assert_true(plane.colour_draws > 0);
        delete_host_plane(&plane);
    }
}

static Texel left_red_right_blue(double u, double v)
{
    (void)v;
    return (Texel){vec(u < 0.5, 0, u >= 0.5), 1};
}

TEST(each_kind_of_light_gives_its_flux)
{
    const gobo_image *halves = make_image(64, 64, GOBO_PIXELS_RGBA8, left_red_right_blue);
    add_integrating_sphere(0.5);
    for (int kind = 0; kind < 8; kind++) {
        NOTE("kind %d", kind);
        scene.frame.light_count = 0;
        scene.frame.shading = kind == 6 ? GOBO_SHADING_BLINN : GOBO_SHADING_PBR;
        Lamp *lamp = add_spot(vec(0.5, 1, 0), vec(-1, -1, 1), 10, kind == 2 ? 3 : 30);
        gobo_light *light = lamp->light;
        light->range = 1000, light->shadow = kind % 2;
        double flux = spot_flux(light) * (kind == 6 ? PI : 1);
        if (kind == 0 || kind == 7)
            light->type = GOBO_LIGHT_POINT, flux = 4 * PI * 10;
        if (kind == 7) /* 3 cm from the wall */
            store(light->position, vec(0, 2.97, 0));
        if (kind == 3)
            light->aspect = 1, flux = 10 * 4 * asin(0.25);
        if (kind == 4)
            light->type = GOBO_LIGHT_AREA, light->size[0] = light->size[1] = 0.3f, flux = PI * 10;
        if (kind == 5)
            give_cookie(lamp, halves, GOBO_CHANNEL_RGB), light->bounce = 3, flux *= 1.5;
        Vec mean = mean_of(settled());
        expect_share(mean.x, sphere_bounce(0.5, flux), kind == 7 ? 0.2 : 0.08);
        assert_true(kind != 5 || mean.y < 0.002 * mean.x);
    }
}

/* The spot shines down, and the cookie's left is toward -X. */
TEST(a_cookie_colours_the_side_that_it_lights)
{
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 3), 0.3);
    Lamp *lamp = add_spot(vec(0, 2.9, 0), vec(0, 0, 0), 30, 40);
    give_cookie(lamp, make_image(64, 64, GOBO_PIXELS_RGBA8, left_red_right_blue), GOBO_CHANNEL_RGB);
    use_bounce(GOBO_VIEW_BOUNCE);
    for (int side = -1; side < 2; side += 2) {
        look(vec(1.5 * side, 0.5, 0), vec(1.5 * side, 0.5, -2));
        Vec mean = mean_of(settled());
        assert_true(side < 0 ? mean.x > 2 * mean.z : mean.z > 2 * mean.x);
    }
}

static Texel orange(double u, double v)
{
    (void)u, (void)v;
    return (Texel){vec(0.6, 0.3, 0), 1};
}

TEST(textures_tints_and_metal_give_their_colour)
{
    Solid *sphere = add_integrating_sphere(1);
    add_point(grey(0), 10, 1000);
    sphere->material.texture.texture =
        make_texture(make_image(8, 8, GOBO_PIXELS_RGBA32F, orange), false);
    Vec mean = mean_of(settled());
    expect_share(mean.x, sphere_bounce(0.6, 40 * PI), 0.05);
    expect_share(mean.y, sphere_bounce(0.3, 40 * PI), 0.05);
    sphere->draw->tint[0] = 0.5f, sphere->material.metallic = 0.5f;
    expect_share(mean_of(settled()).x, sphere_bounce(0.15, 40 * PI), 0.05);
    NOTE("layers that are not matte change nothing");
    give_layer(sphere, ALL_LAYERS), sphere->material.translucency = 0;
    expect_share(mean_of(settled()).x, sphere_bounce(0.15, 40 * PI), 0.05);
}

TEST(shadows_layers_and_glass_hold_for_it)
{
    add_integrating_sphere(0.5);
    gobo_light *light = add_point(vec(0, 1, 1), 10, 1000)->light;
    Solid *shade = add_solid(GOBO_SHAPE_BOX, vec(0, 1, 1), grey(0.4));
    shade->draw->cast_bounce = false, shade->draw->layers = 2, scene.frame.layers = 1;
    double open = brightest(settled());
    light->shadow = true;
    assert_true(brightest(settled()) < 1e-6 * open);
    light->shadow_layers = 1;
    expect_share(brightest(settled()), open, 0.01);
    light->shadow_layers = 255, light->tinted_shadow = true;
    shade->material.transmission = 1, shade->material.color[0] = 0.25f;
    expect_share(brightest(settled()), 0.25 * open, 0.02);
    light->layers = 4;
    assert_true(brightest(settled()) < 1e-6 * open);
}

static Texel blue_above(double u, double v)
{
    (void)u;
    return (Texel){vec(0.2, 0.3, 1.2 - v), 1};
}

TEST(a_mirror_shows_the_sky_outdoors_and_not_in_a_cellar)
{
    Solid *floor = add_floor();
    floor->material.metallic = floor->material.gloss = 1;
    scene.frame.reflections = true;
    assert_ok(gobo_create_sky(rig.renderer, make_image(32, 16, GOBO_PIXELS_RGBA32F, blue_above),
                              NULL, &scene.frame.sky));
    look(vec(0.3, 1.6, 2), vec(0, 0, 0));
    Shot plain = render();
    use_bounce(GOBO_VIEW_LIT);
    expect_mean_error(settled(), plain, 0.03);
    add_furnace();
    expect_share(pixel(settled(), WIDTH / 2, HEIGHT / 2).z,
                 pixel(render(), WIDTH / 2, HEIGHT / 2).x, 0.01);
    assert_true(brightest(render()) < 0.52);
}

static Texel sun_in_the_east(double u, double v)
{
    return (Texel){grey(fabs(u - 0.75) < 0.004 && fabs(v - 0.25) < 0.008 ? 2000 : 0.01), 1};
}

TEST(a_skys_sun_comes_through_openings_alone)
{
    add_floor();
    assert_ok(gobo_create_sky(rig.renderer,
                              make_image(256, 128, GOBO_PIXELS_RGBA32F, sun_in_the_east), NULL,
                              &scene.frame.sky));
    look(vec(0, 1.5, 0.1), grey(0));
    double open = mean_of(render()).x;
    use_bounce(GOBO_VIEW_LIT);
    expect_share(mean_of(settled()).x, open, 0.03);
    store(add_solid(GOBO_SHAPE_BOX, vec(2.5, 3, 0), vec(0.2, 6, 8))->material.color, grey(0));
    assert_true(mean_of(settled()).x < 0.1 * open);
}

static Texel uneven_sky(double u, double v)
{
    Vec way = panorama_direction(u, v);
    double cosine = dot(way, unit(vec(0.3, 0.5, 0.8)));
    return (Texel){grey(0.2 + 0.2 * cosine + cosine * cosine), 1};
}

TEST(open_ground_takes_an_uneven_sky_as_it_does_without)
{
    Solid *ground = add_floor();
    assert_ok(gobo_create_sky(rig.renderer, make_image(64, 32, GOBO_PIXELS_RGBA32F, uneven_sky),
                              NULL, &scene.frame.sky));
    look(vec(0, 1.5, 0.1), grey(0));
    for (int tilts = 0; tilts < 2; tilts++) {
        turn(ground, unit(vec(1, 0, -1)), 30 * tilts);
        scene.frame.bounce_light = false;
        double plain = mean_of(render()).x;
        use_bounce(GOBO_VIEW_LIT);
        expect_share(mean_of(settled()).x, plain, 0.03);
    }
}

TEST(in_a_furnace_each_layer_shows_what_it_does_in_even_ambient_light)
{
    add_furnace();
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.solids[i].material.color, grey(0)), scene.solids[i].material.reflectance = 0;
    for (Layer layer = 0; layer < ALL_LAYERS; layer++) {
        Vec place = vec(0.8 * (layer % 3) - 0.6, layer < 3 ? 0.9 : 1.7, 0);
        Solid *ball = add_solid(GOBO_SHAPE_SPHERE, place, grey(0.75));
        store(ball->material.color, vec(0.2, 0.4, 0.6));
        ball->draw->cast_bounce = false;
        give_layer(ball, layer);
    }
    for (int i = 0; i < 3; i++) {
        NOTE("case %d", i);
        scene.frame.reflections = i > 0;
        take_route(i == 2 ? GRID : TILES);
        scene.frame.bounce_light = false;
        store(scene.frame.ambient, grey(0.2));
        Shot expected = render();
        use_bounce(GOBO_VIEW_LIT);
        store(scene.frame.ambient, grey(5)); /* which the walls keep out */
        expect_same(settled(), expected, FILTERED);
    }
}

static Texel bright_horizon(double u, double v)
{
    return (Texel){grey(0.05 + 4 * pow(1 - fabs(panorama_direction(u, v).y), 4)), 1};
}

TEST(under_an_open_sky_a_sheen_keeps_its_own_share_of_it)
{
    Solid *ground = add_floor();
    store(ground->material.color, grey(0));
    give_layer(ground, SHEEN);
    ground->material.reflectance = 0, scene.frame.reflections = scene.frame.hide_sky = true;
    assert_ok(gobo_create_sky(rig.renderer, make_image(64, 32, GOBO_PIXELS_RGBA32F, bright_horizon),
                              NULL, &scene.frame.sky));
    look(vec(0.3, 1.6, 2), grey(0));
    Shot plain = render();
    use_bounce(GOBO_VIEW_LIT);
    expect_mean_error(settled(), plain, 0.03);
}

/* In place of all but the first `kept` solids. It only casts a shadow. */
static void add_pierced_shade(size_t kept, Vec middle, double width, double length)
{
    scene.frame.draw_count = scene.solid_count = kept;
    for (int i = 0; i < 4; i++) {
        Vec out = scale(vec(i < 2, 0, i >= 2), i % 2 ? 1 : -1);
        add_solid(GOBO_SHAPE_BOX, along(middle, out, 5 + (i < 2 ? width : length) / 2),
                  vec(10, 0.1, 10))
            ->draw->cast_bounce = false;
    }
}

TEST(a_sunbeam_narrower_than_a_cell_gives_its_flux_on_average)
{
    enum { PLACES = 32 };
    const double hole = 0.25, lux = 100;
    add_integrating_sphere(0.5)->draw->cast_shadow = false;
    scene.frame.bounce_spacing = 1;
    add_sun(vec(0, -1, 0), lux)->light->shadow = true;
    double mean = 0;
    for (int place = 0; place < PLACES; place++) {
        add_pierced_shade(1, vec(0.083 * place - 1.3, 4, 1.2 * sin(place * 2.4)), hole, hole);
        mean += mean_of(settled()).x / PLACES;
    }
    expect_share(mean, sphere_bounce(0.5, lux * hole * hole), 0.1);
}

TEST(wherever_it_falls_a_sunbeam_lights_a_room_alike)
{
    static const struct {
        double width, length, most_off;
    } HOLES[] = {{1, 1, 0.1}, {0.25, 0.25, 0.35}, {0.05, 1.5, 0.4}};
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 6), 0.5)[3].draw->cast_shadow = false;
    add_sun(vec(0, -1, 0), 100)->light->shadow = true;
    look(vec(0, 1.5, 2.5), vec(0, 2.5, -3));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    add_pierced_shade(6, vec(0, 4, 0), 2, 2);
    double per_area = mean_of(settled()).x / 4;
    for (size_t i = 0; i < COUNT(HOLES); i++)
        for (int place = 0; place < 32; place++) {
            NOTE("hole %zu, place %d", i, place);
            add_pierced_shade(6, vec(0.033 * place - 0.5, 4, 0.5 * sin(place * 2.4)),
                              HOLES[i].width, HOLES[i].length);
            assert_near(mean_of(settled()).x / (per_area * HOLES[i].width * HOLES[i].length), 1,
                        HOLES[i].most_off);
        }
}

TEST(so_does_one_that_falls_on_a_ramp)
{
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 6), 0.5)[3].draw->cast_shadow = false;
    turn(add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), vec(4, 0.2, 4)), vec(0, 0, 1), 30);
    add_sun(vec(0, -1, 0), 100)->light->shadow = true;
    look(vec(-1, 2, 2.5), vec(-1, 3, -3));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    add_pierced_shade(7, vec(0, 4, 0), 1, 2);
    double per_area = mean_of(settled()).x / 2;
    for (int place = 0; place < 12; place++) {
        NOTE("place %d", place);
        add_pierced_shade(7, vec(0.023 * place, 4, 0), 0.05, 2);
        assert_near(mean_of(settled()).x / (per_area * 0.1), 1, 0.4);
    }
}

/* The ground goes on under the sheet, and a surfel at its foot stands for a square that may too. */
TEST(no_sunlight_is_carried_under_the_walls_of_a_tent)
{
    Solid *ground = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(9));
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 30, &ground->draw->mesh));
    add_sun(vec(0, -1, 0), 100)->light->shadow = true;
    look(vec(0, 1, 0), vec(1, 1.5, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    for (int i = 0; i < 8; i++) {
        NOTE("tent %d", i);
        scene.frame.draw_count = scene.solid_count = 1;
        Solid *tent = add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(4 + 0.07 * i));
        tent->material.double_sided = true;
        turn(tent, vec(0, 1, 0), i ? 0 : 38);
        scene.frame.bounce_spacing = 1 - 1e-6f * (float)i; /* which starts it again */
        assert_near(pixel(settled(), WIDTH / 2, HEIGHT / 2).x, 0, 0.001);
    }
}

/* Its ceiling's edge is looked up in the same voxels as the top of its wall is from outside. */
TEST(a_tent_has_no_dark_marks_outside)
{
    add_solid(GOBO_SHAPE_BOX, vec(0, -0.1, 0), vec(9, 0.2, 9));
    Solid *tent = add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(4));
    tent->material.double_sided = true;
    turn(tent, vec(0, 1, 0), 38);
    store(scene.frame.ambient, grey(1));
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    look(vec(1.85, 1.9, 2.37), vec(0, 1.9, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    assert_near(darkest(settled()), 1, 0.3);
}

/* What a black floor gets of a sky of 1, so far from the middle of a square above it that faces up.
 */
static double sky_beside_square(double height, double side, double away)
{
    restart(rig_desc());
    store(add_solid(GOBO_SHAPE_PLANE, grey(0), grey(12))->material.color, grey(0));
    store(add_solid(GOBO_SHAPE_PLANE, vec(0, height, 0), grey(side))->material.color, grey(0));
    store(scene.frame.ambient, grey(1));
    look(vec(away, 0.3, 0.01), vec(away, 0, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    return mean_of(settled()).x;
}

/* A back that is close by is most often that of a thing which is sunk into the floor. */
TEST(the_back_of_a_face_hides_the_sky_unless_it_is_very_close)
{
    assert_near(sky_beside_square(3, 6, 0), 0.446, 0.06); /* 1 less the square's form factor */
    assert_near(sky_beside_square(0.1, 0.6, 0.45), 1, 0.002);
}

TEST(the_void_around_a_level_that_faces_inward_takes_no_regions)
{
    size_t regions[2];
    for (int apart = 0; apart < 2; apart++) {
        restart(rig_desc());
        scene.frame.bounce_spacing = 1;
        for (int i = 0; i < 2; i++) { /* two sheets that face away from the gap between them */
            Solid *sheet = add_solid(GOBO_SHAPE_PLANE, vec(0, i ? 0 : -4 - 4 * apart, 0), grey(30));
            turn(sheet, vec(1, 0, 0), i ? 0 : 180);
        }
        use_bounce(GOBO_VIEW_BOUNCE);
        settled();
        regions[apart] = stats().bounce_regions;
    }
    assert_near((double)regions[1] / (double)regions[0], 1, 0.1);
}

TEST(it_takes_no_target_of_its_own_until_a_surface_has_its_own_ambient_light)
{
    const gobo_image half = {1, 1, GOBO_PIXELS_RGBA32F, (const float[]){0.5f, 0.5f, 0.5f, 1}};
    Solid *floor = add_floor();
    store(scene.frame.ambient, grey(1));
    store(scene.frame.background, vec(0, 0.25, 0));
    Shot plain = render();
    size_t bytes = stats().target_bytes;
    use_bounce(GOBO_VIEW_LIT);
    expect_same(settled(), plain, FILTERED);
    assert_int_equal(stats().target_bytes, bytes);
    floor->material.occlusion_map.texture = make_texture(&half, false);
    expect_share(pixel(settled(), WIDTH / 2, 2).x, 0.5 * pixel(plain, WIDTH / 2, 2).x, 0.01);
    assert_int_equal(stats().target_bytes - bytes, 8 * WIDTH * HEIGHT);
}

TEST(a_draw_with_a_probe_keeps_it)
{
    gobo_sh probe = {0};
    assert_ok(gobo_sh_add_ambient(&probe, (const float[]){3, 3, 3}));
    add_furnace();
    add_solid(GOBO_SHAPE_BOX, vec(0.2, 1.4, 0.5), grey(0.5))->draw->sh = &probe;
    for (Route route = TILES; route < ROUTES; route += FORWARD) {
        take_route(route);
        expect_share(brightest(settled()), 3, 0.01);
    }
}

TEST(odd_levels_are_harmless)
{
    use_bounce(GOBO_VIEW_LIT);
    store(scene.frame.ambient, grey(1));
    settled(); /* of nothing */
    assert_true(stats().bounce_progress == 1 && stats().bounce_regions == 0);

    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 5), 1);
    store(slabs->material.emissive, grey(0.1));
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.positions.data = (const float[]){0, 0, 0, 0, 0, 0, 0, 0, 0, 0,      1,      0, 1, 1,
                                          0, 2, 1, 0, 0, 1, 0, 1, 1, 1e-30f, 1e-20f, 1, 0};
    desc.vertex_count = 9;
    assert_ok(gobo_create_mesh(rig.renderer, &desc,
                               &add_solid(GOBO_SHAPE_BOX, grey(0), grey(1))->draw->mesh));
    add_solid(GOBO_SHAPE_BOX, vec(0, 1, 0), vec(1, 0, 1));
    add_solid(GOBO_SHAPE_BOX, vec(0, 2, 0), grey(1e-12));
    add_solid(GOBO_SHAPE_BOX, vec(1e14, 0, 0), grey(1e9));
    move_scene(vec(5000, 0, 0));
    look(vec(5000.3, 1.6, 2), vec(5000, 1, -2));
    Shot white = settled(); /* which fails for a NaN */
    assert_true(darkest(white) > 0.2 && brightest(white) < 1);
}

/* A lantern of paper round a bulb: all that reaches the room has come through it. Inside, it keeps
 * `kept` of each arrival and passes `passed`, so `passed / (1 - kept)` of the flux gets out. */
TEST(light_comes_through_paper_into_a_room)
{
    const double albedo = 0.8, share = 0.5, kept = albedo * (1 - share), passed = albedo * share;
    add_integrating_sphere(0.3);
    Solid *lantern = add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(1.6));
    look(vec(0, 0, -1), vec(1, 0.5, -3));
    store(lantern->material.color, grey(albedo));
    lantern->material.double_sided = true;
    add_point(grey(0), 10, 1000)->light->shadow = true;
    assert_near(mean_of(settled()).x, 0, 0.002);
    lantern->material.translucency = (float)share;
    /* The bounce view shows what the lantern sheds as well as what the walls send back. */
    double flux = 4 * PI * 10 * passed / (1 - kept);
    double level = sphere_bounce(0.3, flux) / 0.3;
    scene.frame.bounce_spacing = 0.35f;
    expect_share(mean_of(settled()).x, level, 0.05);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_furnace_is_even_on_every_route_and_whatever_receives_it),
        CASE(the_hosts_surfaces_and_smoke_receive_it),
        CASE(each_kind_of_light_gives_its_flux),
        CASE(a_cookie_colours_the_side_that_it_lights),
        CASE(textures_tints_and_metal_give_their_colour),
        CASE(shadows_layers_and_glass_hold_for_it),
        CASE(a_mirror_shows_the_sky_outdoors_and_not_in_a_cellar),
        CASE(a_skys_sun_comes_through_openings_alone),
        CASE(open_ground_takes_an_uneven_sky_as_it_does_without),
        CASE(in_a_furnace_each_layer_shows_what_it_does_in_even_ambient_light),
        CASE(under_an_open_sky_a_sheen_keeps_its_own_share_of_it),
        CASE(a_sunbeam_narrower_than_a_cell_gives_its_flux_on_average),
        CASE(wherever_it_falls_a_sunbeam_lights_a_room_alike),
        CASE(so_does_one_that_falls_on_a_ramp),
        CASE(no_sunlight_is_carried_under_the_walls_of_a_tent),
        CASE(a_tent_has_no_dark_marks_outside),
        CASE(the_back_of_a_face_hides_the_sky_unless_it_is_very_close),
        CASE(the_void_around_a_level_that_faces_inward_takes_no_regions),
        CASE(it_takes_no_target_of_its_own_until_a_surface_has_its_own_ambient_light),
        CASE(a_draw_with_a_probe_keeps_it),
        CASE(odd_levels_are_harmless),
        CASE(light_comes_through_paper_into_a_room),
    };
    return RUN(cases);
}
