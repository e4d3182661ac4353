/* A spot's wheels, blades, blur, lens and prism, against the reference. */
#include "rooms.h"

static const Tolerance EDGES = {0.03, 0.004, 1}; /* blades are smoothed over a pixel */

static Lamp *stage_spot(double outer_degrees)
{
    add_floor();
    Lamp *lamp = add_spot(vec(0.5, 4, 1), grey(0), 60, outer_degrees);
    store(lamp->light->up, vec(0.2, 0, -1));
    return lamp;
}

/* Square on to the floor, where the gate's edge is 2 m from the middle of a picture 4 m wide. */
static Lamp *stage_plan_view(int side)
{
    gobo_camera camera = camera_at(vec(0, 9, 0), grey(0));
    store(camera.up, vec(0, 0, -1));
    camera.ortho_height = 4;
    use_canvas(side, side, true);
    use_camera(camera);
    add_floor()->material.gloss = 0;
    scene.frame.shading = GOBO_SHADING_BLINN;
    Lamp *lamp = add_spot(vec(0, 40, 0), grey(0), 1, atan(2.0 / 40) * 180 / PI);
    lamp->light->aspect = 1, lamp->light->range = 50, lamp->light->falloff = GOBO_FALLOFF_NONE;
    return lamp;
}

static const gobo_image *picture(Texel (*formula)(double u, double v))
{
    return make_image(64, 64, GOBO_PIXELS_RGBA8, formula);
}

static Texel waves(double u, double v)
{
    Vec swing = vec(sin(2 * PI * u + 1), sin(2 * PI * v + 1), sin(2 * PI * (u + v)));
    return (Texel){along(grey(0.7), swing, 0.28), 0.7 + 0.25 * sin(2 * PI * (u - v))};
}

static Texel checks(double u, double v)
{
    return (Texel){grey(((int)(4 * u) + (int)(4 * v)) % 2), 1};
}

static void give_second_cookie(Lamp *lamp, const gobo_image *image)
{
    gobo_cookie_options options = {.channel = GOBO_CHANNEL_RGB};
    assert_ok(gobo_create_cookie(rig.renderer, image, 1, &options, &lamp->light->second_cookie));
    lamp->second = image;
}

static void set_shutters(gobo_light *light, int count)
{
    light->shutter_count = count;
    for (int i = 0; i < GOBO_MAX_SHUTTERS; i++)
        light->shutters[i] = (gobo_shutter){radians(20 + 85 * i), 0.15f + 0.05f * (float)i};
}

/* Every part but the blur. */
static void give_sharp_optics(Lamp *lamp)
{
    gobo_light *light = lamp->light;
    give_cookie(lamp, picture(opaque_gradient), GOBO_CHANNEL_RGB);
    give_second_cookie(lamp, picture(waves));
    light->cookie_rotation = 0.7f, light->cookie_mirrored = true;
    light->iris = 0.15f;
    set_shutters(light, 2);
    light->lens_radius = 0.1f;
    light->prism = (gobo_prism){3, radians(14), 0.4f};
}

static void expect_near_reference(double most)
{
    Shot expected = picture_of(reference_color);
    assert_true(total(expected) > 10);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_mean_error(render(), expected, most);
    }
}

TEST(a_cookie_is_mirrored_then_turned_then_moved)
{
    Lamp *lamp = stage_spot(30);
    give_cookie(lamp, picture(opaque_gradient), GOBO_CHANNEL_RGB);
    lamp->light->cookie_offset[0] = 0.1f, lamp->light->cookie_offset[1] = -0.15f;
    for (int i = 1; i < 8; i++) {
        NOTE("case %d", i);
        lamp->light->cookie_mirrored = i & 1;
        lamp->light->cookie_rotation = i & 2 ? 2 : 0;
        lamp->light->aspect = i & 4 ? 1.5f : 0;
        expect_on_every_route(EDGES);
    }
}

TEST(so_is_a_suns_far_from_its_anchor)
{
    add_still_life();
    Lamp *lamp = add_sun(vec(0.3, -1, -0.2), 2);
    give_cookie(lamp, picture(waves), GOBO_CHANNEL_RGB);
    store(lamp->light->position, vec(300, 0, -200));
    lamp->light->cookie_size = 6, lamp->light->cookie_offset[0] = 0.2f;
    lamp->light->shadow = true;
    for (int i = 0; i < 3; i++) {
        NOTE("case %d", i);
        lamp->light->cookie_mirrored = i != 1;
        lamp->light->cookie_rotation = (float)(i * PI / 2);
        scene.frame.pixel_lights = 4;
        expect_on_every_route(PENUMBRA);
    }
}

static Texel mirrored_gradient(double u, double v)
{
    return opaque_gradient(1 - u, v);
}

TEST(a_mirrored_screen_shines_as_its_mirror_image_does)
{
    add_floor();
    Lamp *lamp = add_spot(vec(0, 1, -1), vec(0, 1, 0), 20, 45);
    lamp->light->type = GOBO_LIGHT_AREA;
    lamp->light->size[0] = 4;
    give_cookie(lamp, picture(mirrored_gradient), GOBO_CHANNEL_RGB);
    Shot expected = render();
    give_cookie(lamp, picture(opaque_gradient), GOBO_CHANNEL_RGB);
    assert_true(mean_error(render(), expected) > 0.1);
    lamp->light->cookie_mirrored = true;
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_same(render(), expected, FILTERED);
    }
}

TEST(a_second_wheel_turns_and_scrolls_with_or_without_a_first)
{
    Lamp *lamp = stage_spot(30);
    give_second_cookie(lamp, picture(waves));
    lamp->light->second_cookie_rotation = -0.9f;
    lamp->light->second_cookie_offset[0] = 70.3f, lamp->light->second_cookie_offset[1] = -0.4f;
    expect_on_every_route(EDGES);
    give_cookie(lamp, picture(opaque_gradient), GOBO_CHANNEL_RGB);
    lamp->light->cookie_mirrored = true; /* which is the first's alone */
    expect_on_every_route(EDGES);
}

TEST(an_iris_and_shutters_cut_the_gate)
{
    gobo_light *light = stage_spot(30)->light;
    for (int count = 0; count <= GOBO_MAX_SHUTTERS; count++) {
        NOTE("%d shutters", count);
        set_shutters(light, count);
        light->iris = count % 2 ? 0 : 0.4f;
        light->aspect = count > 2 ? 1.5f : 0;
        expect_on_every_route(EDGES);
    }
    light->iris = 1;
    assert_true(total(render()) == 0);
    light->iris = 0, light->shutters[0].depth = 1, light->aspect = 0;
    assert_true(total(render()) == 0);
}

TEST(frost_averages_the_product_and_leaves_the_cone)
{
    Lamp *lamp = stage_spot(30);
    give_cookie(lamp, picture(checks), GOBO_CHANNEL_RGB);
    lamp->light->cookie_rotation = 0.5f;
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        lamp->light->blur = (const float[]){0.15f, 0.1f, 0.5f, 1}[i];
        scene.frame.cookie_filter = i % 2 ? GOBO_FILTER_LINEAR : GOBO_FILTER_MIPMAP;
        if (i == 1) /* the mean of a product, where two blurred wheels would give its square */
            give_second_cookie(lamp, picture(checks)), lamp->light->second_cookie_rotation = 0.5f;
        if (i == 2)
            give_second_cookie(lamp, picture(waves)), lamp->light->iris = 0.3f,
                                                      set_shutters(lamp->light, 2);
        expect_near_reference(i == 0 ? 0.04 : 0.1);
    }
}

static Texel dot_of_light(double u, double v)
{
    return (Texel){grey(hypot(u - 0.5, v - 0.5) < 0.1), 1};
}

/* Gives how much the light differs round each ring about the middle, as a share of the peak. */
static double unevenness_of_rings(Shot shot)
{
    enum { RINGS = 64 };
    double low[RINGS], high[RINGS] = {0}, worst = 0;
    for (int ring = 0; ring < RINGS; ring++) {
        low[ring] = INFINITY;
        for (int spoke = 0; spoke < 48; spoke++) {
            double away = 0.45 * ring / RINGS, angle = 2 * PI * spoke / 48;
            double value = sample(shot, 0.5 + away * cos(angle), 0.5 + away * sin(angle),
                                  GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP, false)
                               .color.x;
            low[ring] = fmin(low[ring], value), high[ring] = fmax(high[ring], value);
        }
        worst = fmax(worst, high[ring] - low[ring]);
    }
    return worst / brightest(shot);
}

TEST(a_blurred_dot_is_round_and_keeps_its_light_at_every_radius)
{
    Lamp *lamp = stage_plan_view(128);
    for (int iris = 0; iris < 2; iris++) {
        give_cookie(lamp, make_image(256, 256, GOBO_PIXELS_RGBA8, dot_of_light), GOBO_CHANNEL_RGB);
        lamp->light->cookie.id *= !iris;
        lamp->light->iris = iris ? 0.8f : 0;
        lamp->light->blur = 0;
        double sharp = total(render());
        for (int step = 0; step < 10; step++) {
            lamp->light->blur = 0.6f * powf(0.7f, (float)step);
            take_route(step % 2 ? ONE_PASS : TILES);
            Shot shot = render();
            NOTE("iris %d, blur %g", iris, lamp->light->blur);
            assert_near(unevenness_of_rings(shot), 0, 0.08);
            assert_near(total(shot) / sharp, 1, 0.02);
        }
    }
}

TEST(a_hosts_texture_with_no_mip_levels_blurs_on_either_wheel)
{
    Lamp *lamp = stage_spot(30);
    gobo_gl_texture source = gobo_default_gl_texture(host_texture(picture(checks)), 64, 64);
    lamp->light->blur = 0.4f;
    for (int wheel = 0; wheel < 2; wheel++) {
        gobo_cookie *cookie = wheel ? &lamp->light->second_cookie : &lamp->light->cookie;
        *(wheel ? &lamp->second : &lamp->flat) = picture(checks);
        assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, cookie));
        expect_near_reference(0.04);
        *cookie = (gobo_cookie){0}, lamp->flat = NULL;
    }
    glDeleteTextures(1, &source.name);
}

TEST(a_lens_is_sharp_at_its_focus_alone)
{
    Lamp *lamp = stage_plan_view(64);
    give_cookie(lamp, picture(checks), GOBO_CHANNEL_RGB);
    lamp->light->lens_radius = 0.5f;
    Shot sharp = render();
    lamp->light->focus = 40;
    expect_mean_error(render(), sharp, 0.01);
    for (int i = 0; i < 2; i++) {
        lamp->light->focus = i ? 20 : 1000;
        assert_true(mean_error(render(), sharp) > 0.3);
        expect_near_reference(0.04);
    }
}

TEST(nothing_behind_a_lens_is_lit_or_casts_a_shadow)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.75, 0), vec(2, 0.4, 2)); /* its housing */
    add_solid(GOBO_SHAPE_BOX, vec(0.4, 0.7, 0.2), vec(0.3, 0.1, 0.3));
    gobo_light *light = add_spot(vec(0, 1.5, 0), grey(0), 60, 20)->light;
    light->lens_radius = 0.6f, light->range = 3;
    look(vec(0.3, 2.6, 3.5), vec(0, 0.6, 0));
    expect_on_every_route(EDGES);
    light->shadow = true;
    expect_on_every_route(PENUMBRA);
    light->prism = (gobo_prism){2, radians(1), 0};
    expect_on_every_route(PENUMBRA);
    light->prism.facets = 0, light->outer_angle = radians(65); /* so wide that it has a cube */
    expect_on_every_route(PENUMBRA);
}

TEST(a_prisms_facets_share_its_light_and_one_map)
{
    static const gobo_prism PRISMS[] = {
        {2, 0.3f, 1}, {5, 0.45f, -2}, {16, 0.5f, 0}, {3, 0.9f, 1.5f}};
    Lamp *lamp = stage_spot(10);
    add_solid(GOBO_SHAPE_BOX, vec(0.3, 1.5, 0.4), vec(3, 0.1, 0.3));
    give_cookie(lamp, picture(opaque_gradient), GOBO_CHANNEL_RGB);
    lamp->light->shadow = true, lamp->light->intensity = 200;
    for (size_t i = 0; i < COUNT(PRISMS); i++) {
        NOTE("%d facets", PRISMS[i].facets);
        lamp->light->prism = PRISMS[i];
        lamp->light->aspect = i == 1 ? 1.5f : 0;
        lamp->light->outer_angle = radians(i == 3 ? 25 : 10); /* the last needs a cube */
        expect_on_every_route(PENUMBRA);
        assert_int_equal(stats().lights_visible, 1);
        assert_int_equal(stats().shadows, 1);
    }
}

/* There are then far more records than lights, and plain lights lie among them. */
TEST(many_prisms_stand_among_other_lights)
{
    uint32_t seed = 3;
    add_floor();
    for (int i = 0; i < 45; i++) {
        Vec place = add(vec(0, 2, 0), times(random_vec(&seed), vec(4, 0.5, 4)));
        Lamp *lamp =
            i % 3 ? add_spot(place, vec(place.x, 0, place.z), 9, 15) : add_point(place, 1, 3);
        lamp->light->prism = (gobo_prism){i % 3 ? 16 - i % 5 : 0, 0.4f, (float)i};
    }
    expect_on_every_route(FILTERED);
}

TEST(a_prism_takes_one_of_the_forward_paths_pixel_lights)
{
    give_sharp_optics(stage_spot(15));
    add_point(vec(-2, 1, 0), 0.001, 3)->tier = TIER_VERTEX;
    take_route(FORWARD);
    scene.frame.pixel_lights = 1;
    expect_reference(EDGES);
}

TEST(a_facet_out_of_view_lights_vertices)
{
    add_floor()->material.lighting = GOBO_LIGHTING_VERTEX;
    look(vec(0, 2, 0.1), grey(0));
    Vec corner = vec(4.5, 0, 4), above = vec(4.5, 3, 4);
    gobo_light *light = add_spot(above, corner, 100, 5)->light;
    Shot direct = render();
    store(light->direction, vec(sin(0.2), -cos(0.2), 0));
    store(light->up, vec(0, 0, -1));
    light->prism = (gobo_prism){2, 0.2f, 0};
    light->intensity *= 2;
    expect_same(render(), direct, CLOSE);
}

TEST(only_the_lens_and_the_spread_redraw_a_shadow)
{
    Lamp *lamp = stage_spot(15);
    gobo_light *light = lamp->light;
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(1));
    give_sharp_optics(lamp);
    light->shadow = true, light->lens_radius = 0.4f, light->shutters[0].depth = 0.4f;
    render();
    assert_int_equal(stats().shadow_maps_drawn, 1);
    float *const fields[] = {&light->cookie_rotation,
                             &light->second_cookie_rotation,
                             light->second_cookie_offset,
                             &light->iris,
                             &light->shutters[0].angle,
                             &light->shutters[1].depth,
                             &light->blur,
                             &light->focus,
                             &light->prism.rotation,
                             &light->lens_radius,
                             &light->prism.spread};
    for (size_t i = 0; i < COUNT(fields); i++) {
        Shot before = render();
        *fields[i] += 0.2f;
        light->prism.facets = 3 + (i == 8);
        NOTE("field %zu", i);
        assert_true(mean_error(render(), before) > 0.01);
        assert_int_equal(stats().shadow_maps_drawn, i >= COUNT(fields) - 2);
    }
}

TEST(a_hosts_shader_shows_them)
{
    HostPlane floor;
    add_solid(GOBO_SHAPE_BOX, vec(0.3, 1.5, 0.4), vec(3, 0.1, 0.3));
    add_host_floor(&floor, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    define_for_host_plane(&floor, "GOBO_OPTICS", WRITE_LIT);
    Lamp *lamp = add_spot(vec(0.5, 4, 1), grey(0), 200, 15);
    give_sharp_optics(lamp);
    lamp->light->shadow = true;
    expect_reference(PENUMBRA);
    lamp->light->shadow = false, lamp->light->blur = 0.3f;
    expect_mean_error(render(), picture_of(reference_color), 0.05);
    delete_host_plane(&floor);
}

/* read_back() fails for a NaN or an infinity. */
TEST(their_extremes_stay_finite_and_alike_on_every_route)
{
    add_still_life();
    store(scene.frame.ambient, grey(0.1));
    Lamp *lamp = add_spot(vec(0.5, 4, 1), grey(0), 60, 20);
    gobo_light *light = lamp->light;
    give_sharp_optics(lamp);
    light->shadow = light->beam = true, light->blur = 0.1f, light->focus = 3;
    scene.frame.haze = 0.05f;
    const gobo_light usual = *light;
    const struct {
        float *field, value;
    } cases[] = {{&light->outer_angle, 1e-7f},     {&light->outer_angle, 1.57f},
                 {&light->prism.spread, 0},        {&light->prism.spread, 1.57f},
                 {&light->lens_radius, 1e-30f},    {&light->lens_radius, 1e12f},
                 {&light->focus, 1e-30f},          {&light->focus, 1e15f},
                 {&light->blur, 1e-30f},           {&light->iris, 1},
                 {&light->aspect, 1e-6f},          {&light->aspect, 1e9f},
                 {&light->cookie_rotation, 1e15f}, {light->second_cookie_offset, 3e38f}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        NOTE("case %zu", i);
        *light = usual;
        *cases[i].field = cases[i].value;
        take_route(TILES);
        Shot first = render();
        for (Route route = MESHES; route < ROUTES; route++) {
            take_route(route);
            expect_mean_error(render(), first, 0.02);
        }
    }
}

static Texel mid_grey(double u, double v)
{
    (void)u, (void)v;
    return (Texel){grey(to_srgb(0.5)), 1};
}

/* Each change is made to a light that bounce light has already settled on. */
TEST(bounce_light_takes_the_flux_that_they_pass)
{
    add_integrating_sphere(0.5);
    Lamp *lamp = add_spot(grey(0), vec(0, -1, 0), 30, 30);
    gobo_light *light = lamp->light;
    light->range = 1000;
    double open = mean_of(settled()).x;
    light->prism = (gobo_prism){3, radians(50), 0};
    assert_near(mean_of(settled()).x / open, 1, 0.08);
    light->shutters[light->shutter_count++] = (gobo_shutter){1, 0.5f};
    assert_near(mean_of(settled()).x / open, 0.5, 0.04);
    light->blur = 0.3f;
    give_second_cookie(lamp, picture(mid_grey));
    assert_near(mean_of(settled()).x / open, 0.25, 0.02);
    light->lens_radius = 0.2f;
    assert_near(mean_of(settled()).x / open, 0.25, 0.02);
    light->iris = 1;
    assert_near(mean_of(settled()).x / open, 0, 0.001);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_cookie_is_mirrored_then_turned_then_moved),
        CASE(so_is_a_suns_far_from_its_anchor),
        CASE(a_mirrored_screen_shines_as_its_mirror_image_does),
        CASE(a_second_wheel_turns_and_scrolls_with_or_without_a_first),
        CASE(an_iris_and_shutters_cut_the_gate),
        CASE(frost_averages_the_product_and_leaves_the_cone),
        CASE(a_blurred_dot_is_round_and_keeps_its_light_at_every_radius),
        CASE(a_hosts_texture_with_no_mip_levels_blurs_on_either_wheel),
        CASE(a_lens_is_sharp_at_its_focus_alone),
        CASE(nothing_behind_a_lens_is_lit_or_casts_a_shadow),
        CASE(a_prisms_facets_share_its_light_and_one_map),
        CASE(many_prisms_stand_among_other_lights),
        CASE(a_prism_takes_one_of_the_forward_paths_pixel_lights),
        CASE(a_facet_out_of_view_lights_vertices),
        CASE(only_the_lens_and_the_spread_redraw_a_shadow),
        CASE(a_hosts_shader_shows_them),
        CASE(their_extremes_stay_finite_and_alike_on_every_route),
        CASE(bounce_light_takes_the_flux_that_they_pass),
    };
    return RUN(cases);
}
