/* Lights with a radius, and area lights, against the many small lights that they are made of. */
#include "fixture.h"
#include "host.h"

enum { ACROSS = 12 };

static Scene parts;

static Vec of_parts(const Scene *world, double x, double y)
{
    (void)world;
    return reference_color(&parts, x, y);
}

static double facing_ahead(Vec direction)
{
    return fmax(direction.z, 0);
}

/* The first light, which points down with -Z up, as a lattice of points over its disc or rectangle.
 */
static Shot picture_of_parts(void)
{
    const gobo_light *whole = &scene.lights[0];
    bool area = whole->type == GOBO_LIGHT_AREA, sun = whole->type == GOBO_LIGHT_DIRECTIONAL;
    parts = scene;
    parts.frame.light_count = (size_t)ACROSS * ACROSS;
    for (int i = 0; i < ACROSS * ACROSS; i++) {
        gobo_light *part = &parts.lights[i];
        int row = i / ACROSS;
        double u = (i % ACROSS + 0.5) / ACROSS, v = (row + 0.5) / ACROSS;
        Vec on_disc = scale(vec(cos(2.4 * i), 0, sin(2.4 * i)), sqrt((i + 0.5) / ACROSS / ACROSS));
        Vec offset = area
                         ? vec((u - 0.5) * whole->size[0], 0, (v - 0.5) * whole->size[1])
                         : scale(on_disc, sun ? tan((double)whole->angular_radius) : whole->radius);
        *part = *whole;
        part->type = sun ? GOBO_LIGHT_DIRECTIONAL : GOBO_LIGHT_POINT;
        part->intensity /= ACROSS * ACROSS;
        store(sun ? part->direction : part->position,
              add(load(sun ? part->direction : part->position), offset));
        parts.lamps[i] = (Lamp){part, .profile = area ? facing_ahead : NULL};
        const gobo_image *picture = scene.lamps[0].flat;
        if (picture)
            store(part->color, sample(picture, u, v, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP, true).color);
    }
    return picture_of(of_parts);
}

static void expect_parts(double error)
{
    Shot expected = picture_of_parts();
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_mean_error(render(), expected, error);
    }
}

static gobo_light *hang(gobo_light_type type, double height)
{
    gobo_light *light =
        add_spot(vec(0.2, height, -1), vec(0.2, 0, -1), 3 * height * height, 85)->light;
    light->type = type;
    light->intensity = type == GOBO_LIGHT_DIRECTIONAL ? 2 : light->intensity;
    light->inner_angle = radians(80);
    light->range = 60;
    store(light->up, vec(0, 0, -1));
    return light;
}

/* Hidden, so that all of its shadow shows. */
static void add_shade(double height)
{
    add_solid(GOBO_SHAPE_BOX, vec(0, height, 0), vec(1.6, 0.02, 1.2))->draw->layers = 2;
    scene.frame.layers = 1;
}

TEST(a_penumbra_is_the_mean_over_the_light)
{
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_AREA; type++) {
        NOTE("type %d", type);
        clear_scene();
        add_floor()->material.gloss = 0;
        add_solid(GOBO_SHAPE_BOX, vec(0, 2, -0.8), vec(1.6, 0.02, 1.2));
        gobo_light *light = hang(type, 6);
        light->radius = light->size[0] = light->size[1] = 1;
        light->angular_radius = radians(12);
        light->shadow = true;
        expect_parts(0.022);
        assert_int_equal(stats().soft_lights + 2 * stats().area_lights,
                         1 + (type == GOBO_LIGHT_AREA));
    }
}

TEST(more_taps_make_a_finer_penumbra_and_compile_nothing)
{
    add_floor()->material.gloss = 0;
    add_solid(GOBO_SHAPE_BOX, vec(0, 2, -0.8), vec(1.6, 0.02, 1.2));
    gobo_light *light = hang(GOBO_LIGHT_POINT, 6);
    light->radius = 1;
    light->shadow = true;
    Shot expected = picture_of_parts();
    assert_int_equal(scene.frame.penumbra_taps, 96);
    double error = mean_error(render(), expected);
    size_t links = spy.links;
    scene.frame.penumbra_taps = 24;
    assert_near(mean_error(render(), expected), 2 * error, 0.4 * error);
    assert_int_equal(spy.links, links);
    assert_ok(gobo_set_quality(&scene.frame, GOBO_QUALITY_HIGH));
    assert_int_equal(scene.frame.penumbra_taps, 144);
    assert_ok(gobo_set_quality(&scene.frame, GOBO_QUALITY_LOW));
    assert_int_equal(scene.frame.penumbra_taps, 96);
}

static int half_lit(Shot shot, Shot open)
{
    int count = 0;
    for (int i = 0; i < shot->width * shot->height; i++) {
        int x = i % shot->width, y = i / shot->width;
        double part = pixel(shot, x, y).x / fmax(pixel(open, x, y).x, 1e-9);
        count += part > 0.1 && part < 0.9;
    }
    return count;
}

TEST(a_shadow_is_sharp_at_its_contact_and_stays_cached_as_the_radius_changes)
{
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    add_floor();
    gobo_light *light = hang(GOBO_LIGHT_POINT, 5);
    light->radius = 0.5f;
    Shot open = render();
    light->shadow = true;
    add_shade(0.15);
    int near_contact = half_lit(render(), open);
    scene.draws[1].transform[13] = 2.5f;
    assert_true(half_lit(render(), open) > 6 * near_contact);
    light->radius = 0.2f;
    render();
    assert_int_equal(stats().shadow_maps_drawn, 0);
}

/* A point light's turn moves the seams of its cube, and a sun's reach those of its cascades. */
TEST(no_seam_crosses_a_penumbra)
{
    add_floor()->material.gloss = 0;
    add_shade(2);
    gobo_light *light = hang(GOBO_LIGHT_POINT, 5);
    light->radius = 0.5f;
    light->angular_radius = radians(4);
    light->shadow = true;
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    Shot whole = render();
    store(light->direction, vec(1, -1, 0.9));
    assert_near(largest_change(render(), whole), 0, 0.12);
    light->type = GOBO_LIGHT_DIRECTIONAL;
    light->intensity = 3;
    store(light->direction, vec(0, -1, 0));
    scene.draws[0].transform[0] = scene.draws[0].transform[10] = 500;
    whole = render();
    for (int reach = 60; reach < 200; reach += 25) {
        scene.frame.shadow_distance = (float)reach;
        assert_near(largest_change(render(), whole), 0, 0.15);
    }
}

TEST(a_highlight_widens_and_keeps_its_energy)
{
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        clear_scene();
        gobo_material_desc *material = &add_floor()->material;
        material->metallic = 1;
        material->gloss = i % 2 ? 0.8f : 0.6f;
        material->shininess = i % 2 ? 400 : 60;
        scene.frame.shading = i / 2;
        look(vec(0, 4, 0.5), vec(0, 0, -0.5));
        hang(GOBO_LIGHT_POINT, 4)->radius = 0.8f;
        expect_parts(i < 2 ? 0.07 : 0.04);
    }
}

TEST(an_area_light_on_matte_and_polished_surfaces_and_past_their_horizons)
{
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_floor()->material.gloss = i == 1 ? 0.65f : 0;
        scene.solids[0].material.metallic = i == 1;
        add_solid(GOBO_SHAPE_BOX, vec(0.6, 0.5, -0.6), grey(1))->material.gloss = 0;
        gobo_light *light = hang(GOBO_LIGHT_AREA, i == 3 ? 900 : 2.2);
        light->range = 9000;
        light->size[0] = 3, light->size[1] = 2;
        scene.frame.shading = i == 2 ? GOBO_SHADING_BLINN : GOBO_SHADING_PBR;
        expect_parts(i == 1 ? 0.1 : 0.02);
    }
    store(scene.lights[0].direction, vec(0, 1, 0));
    assert_near(total(render()), 0, 0);
}

TEST(a_wall_under_an_area_lights_middle_takes_the_half_in_front_of_it)
{
    Solid *wall = add_solid(GOBO_SHAPE_BOX, vec(0.2, 0.5, -1), vec(3, 2, 0.1));
    wall->material.gloss = 0;
    turn(wall, vec(0, 1, 0), 25);
    gobo_light *light = hang(GOBO_LIGHT_AREA, 2.2);
    light->size[0] = 3, light->size[1] = 2;
    expect_parts(0.02);
}

TEST(an_area_light_that_is_a_speck_from_afar_shines_as_a_point)
{
    add_floor()->material.gloss = 0;
    gobo_light *light = hang(GOBO_LIGHT_AREA, 900);
    light->position[0] = 500, light->position[2] = 300;
    light->range = 9000;
    light->size[0] = light->size[1] = 0.001f;
    expect_parts(0.02);
}

static Texel halves(double u, double v)
{
    return (Texel){vec(u<0.5, u> 0.5, v < 0.5), 1};
}

static Texel green(double u, double v)
{
    (void)u, (void)v;
    return (Texel){vec(0, 1, 0), 1};
}

/* The floor's middle mirrors the light's. */
static gobo_light *stage_screen(float gloss)
{
    clear_scene();
    add_floor()->material.gloss = gloss;
    scene.solids[0].material.metallic = gloss > 0;
    look(vec(0.2, 3, 2), vec(0.2, 0, 0.5));
    gobo_light *light = hang(GOBO_LIGHT_AREA, 3);
    light->size[0] = light->size[1] = 3;
    return light;
}

TEST(its_picture_is_sharp_in_a_mirror_and_blurred_on_matte)
{
    const gobo_image *picture = make_image(64, 64, GOBO_PIXELS_RGBA8, halves);
    stage_screen(1);
    give_cookie(&scene.lamps[0], picture, GOBO_CHANNEL_RGB);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        Shot shot = render();
        assert_near(norm(sub(pixel(shot, WIDTH / 2 - 3, HEIGHT / 2 + 3), vec(3, 0, 3))), 0, 0.15);
        assert_near(norm(sub(pixel(shot, WIDTH / 2 + 2, HEIGHT / 2 - 4), vec(0, 3, 0))), 0, 0.15);
    }
    stage_screen(0);
    give_cookie(&scene.lamps[0], picture, GOBO_CHANNEL_RGB);
    expect_parts(0.14);
}

TEST(a_wrapped_picture_with_no_mips_lights_the_same_frame)
{
    const gobo_image *picture = make_image(64, 64, GOBO_PIXELS_RGBA8, halves);
    GLuint texture = host_texture(make_image(64, 64, GOBO_PIXELS_RGBA8, green));
    gobo_gl_texture source = gobo_default_gl_texture(texture, 64, 64);
    for (Route route = TILES; route < ROUTES; route++) {
        gobo_light *light = stage_screen(0);
        take_route(route);
        give_cookie(&scene.lamps[0], picture, GOBO_CHANNEL_RGB);
        Shot expected = render();
        assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, &light->cookie));
        for (int frame = 0; frame < 2; frame++) {
            const gobo_image *shown =
                frame ? picture : make_image(64, 64, GOBO_PIXELS_RGBA8, green);
            glBindTexture(GL_TEXTURE_2D, texture);
            glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 64, 64, GL_RGBA, GL_UNSIGNED_BYTE,
                            shown->pixels);
            if (frame)
                expect_same(render(), expected, FILTERED);
            else
                assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 0, 0);
        }
    }
    glDeleteTextures(1, &texture);
}

TEST(area_lights_are_instanced_and_shine_in_haze_and_in_the_last_tier)
{
    add_floor()->material.gloss = 0;
    for (int i = 0; i < 30; i++)
        hang(GOBO_LIGHT_AREA, 20)->position[0] = 0.01f * (float)i;
    double per_pixel = total(render());
    assert_true(stats().area_lights == 30 && stats().draw_calls <= 6);
    take_route(FORWARD);
    scene.frame.pixel_lights = 0;
    assert_near(total(render()) / per_pixel, 1.1, 0.12);
    clear_scene();
    look(vec(0, 1, 6), vec(0, 1, 0));
    hang(GOBO_LIGHT_AREA, 1)->beam = true;
    scene.frame.haze = 1;
    Shot shot = render();
    assert_true(pixel(shot, WIDTH / 2, HEIGHT / 2 - 4).x > 0.05);
    assert_near(pixel(shot, WIDTH / 2, HEIGHT / 2 + 4).x, 0, 0);
}

TEST(a_hosts_shader_has_them_when_it_asks)
{
    for (int i = 0; i < 2; i++) {
        clear_scene();
        add_floor()->material.gloss = 0.6f;
        add_shade(1.5);
        gobo_light *light = hang(i ? GOBO_LIGHT_AREA : GOBO_LIGHT_POINT, 4);
        light->radius = 0.5f;
        light->shadow = true;
        Shot expected = render();
        scene.draws[0].layers = 0;
        HostPlane plane;
        Solid *floor = add_floor();
        floor->material.gloss = 0.6f;
        stage_host_plane(&plane, floor, GOBO_STAGE_OPAQUE, WRITE_LIT);
        assert_true(largest_change(render(), expected) > 0.1);
        expect_mean_error(render(), expected, 0.15);
        define_for_host_plane(&plane, "GOBO_SOFT_LIGHTS", WRITE_LIT);
        Tolerance one_tap = FILTERED; /* the G-buffer rounds positions, which can turn one */
        one_tap.absolute = 0.02;
        expect_same(render(), expected, one_tap);
        expect_mean_error(render(), expected, 0.01);
        delete_host_plane(&plane);
    }
}

TEST(a_bad_radius_or_size_skips_its_light_with_one_message)
{
    static const float BAD[] = {-1, NAN, INFINITY};
    for (size_t i = 0; i < 4 * COUNT(BAD); i++) {
        gobo_light_type type = i % 4;
        restart(rig_desc());
        Shot rest = render_still_life();
        gobo_light *light = hang(type, 3);
        *(type == GOBO_LIGHT_AREA          ? &light->size[i / 4 % 2]
          : type == GOBO_LIGHT_DIRECTIONAL ? &light->angular_radius
                                           : &light->radius) = BAD[i / 4];
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT,
                       type == GOBO_LIGHT_AREA ? "its size" : "radius");
        expect_same(read_back(&rig.canvas), rest, IDENTICAL);
    }
}

TEST(layers_take_the_mean_over_the_light)
{
    for (int i = 0; i < 8; i++) {
        static const Layer LAYERS[] = {SHEEN, CLEARCOAT, MULTISCATTER, ALL_LAYERS};
        NOTE("case %d", i);
        clear_scene();
        look(vec(0.3, 0.4, 1.6), vec(0, 0.8, -0.6));
        Solid *ball = add_solid(GOBO_SHAPE_SPHERE, vec(0, 0.8, -0.6), grey(2));
        store(ball->material.color, srgb8(120, 90, 60));
        give_layer(ball, LAYERS[i % 4]);
        gobo_light *light = hang(i < 4 ? GOBO_LIGHT_AREA : GOBO_LIGHT_POINT, 3.5);
        light->position[2] = 0.5f;
        light->size[0] = 2.5f, light->size[1] = 1.5f, light->radius = i < 4 ? 0 : 0.3f;
        take_route(i % ROUTES);
        /* With no layers, this ball is 7% off under the rectangle, by its rough highlight. */
        expect_mean_error(render(), picture_of_parts(), i >= 4 ? 0.035 : i == 2 ? 0.12 : 0.07);
    }
}

TEST(an_area_lights_picture_and_soft_shadow_show_through_paper)
{
    look(vec(0.3, -3.5, 3), vec(0, 0, -1));
    Solid *paper = add_floor();
    paper->material.translucency = 0.7f, paper->material.double_sided = true;
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, -0.8), vec(1.2, 0.02, 1));
    gobo_light *light = hang(GOBO_LIGHT_AREA, 4);
    light->shadow = true;
    expect_parts(0.03);
    give_cookie(&scene.lamps[0], make_image(32, 32, GOBO_PIXELS_RGBA8, opaque_gradient),
                GOBO_CHANNEL_RGB);
    expect_mean_error(render(), picture_of_parts(), 0.13);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_penumbra_is_the_mean_over_the_light),
        CASE(more_taps_make_a_finer_penumbra_and_compile_nothing),
        CASE(a_shadow_is_sharp_at_its_contact_and_stays_cached_as_the_radius_changes),
        CASE(no_seam_crosses_a_penumbra),
        CASE(a_highlight_widens_and_keeps_its_energy),
        CASE(an_area_light_on_matte_and_polished_surfaces_and_past_their_horizons),
        CASE(a_wall_under_an_area_lights_middle_takes_the_half_in_front_of_it),
        CASE(an_area_light_that_is_a_speck_from_afar_shines_as_a_point),
        CASE(its_picture_is_sharp_in_a_mirror_and_blurred_on_matte),
        CASE(a_wrapped_picture_with_no_mips_lights_the_same_frame),
        CASE(area_lights_are_instanced_and_shine_in_haze_and_in_the_last_tier),
        CASE(a_hosts_shader_has_them_when_it_asks),
        CASE(a_bad_radius_or_size_skips_its_light_with_one_message),
        CASE(layers_take_the_mean_over_the_light),
        CASE(an_area_lights_picture_and_soft_shadow_show_through_paper),
    };
    return RUN(cases);
}
