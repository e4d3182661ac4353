/* Cookies of every layout and channel on every type of light. */
#include "common/picture.h"
#include "fixture.h"

static Lamp *add_lamp_of_type(gobo_light_type type)
{
    Lamp *lamp = type == GOBO_LIGHT_DIRECTIONAL ? add_sun(vec(0.3, -1, -0.5), 3)
                 : type == GOBO_LIGHT_POINT     ? add_point(vec(0.4, 1, -2), 40, 15)
                                                : add_spot(vec(1, 3, 1), vec(0, -1, -2), 60, 40);
    store(lamp->light->up, vec(0.3, 1, 0.1));
    lamp->light->cookie_size = 7;
    return lamp;
}

static void stage_one_lamp(gobo_light_type type)
{
    clear_scene();
    add_room();
    add_lamp_of_type(type);
    scene.frame.cookie_filter = GOBO_FILTER_LINEAR;
}

/* It repeats without a jump, so colour and alpha can be filtered apart or together. */
static Texel waves(double u, double v)
{
    return gradient(0.5 + 0.3 * sin(2 * PI * u + 1), 0.5 + 0.3 * sin(2 * PI * v + 2));
}

TEST(every_channel_on_every_type)
{
    const gobo_image *image = make_image(24, 24, GOBO_PIXELS_RGBA8, waves);
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++)
        for (gobo_cookie_channel channel = GOBO_CHANNEL_RGB; channel <= GOBO_CHANNEL_RGBA;
             channel++) {
            NOTE("type %d, channel %d", type, channel);
            stage_one_lamp(type);
            give_cookie(&scene.lamps[0], image, channel);
            expect_on_every_route(CLOSE);
        }
}

static Texel white_with_alpha(double u, double v)
{
    return (Texel){grey(1), waves(u, v).alpha};
}

TEST(the_automatic_channel_follows_the_image)
{
    Texel (*const formulas[])(double, double) = {opaque_gradient, white_with_alpha, waves};
    for (size_t i = 0; i < COUNT(formulas); i++) {
        stage_one_lamp(GOBO_LIGHT_SPOT);
        give_cookie(&scene.lamps[0], make_image(25, 19, GOBO_PIXELS_RGBA8, formulas[i]),
                    GOBO_CHANNEL_AUTO);
        gobo_cookie_info info;
        assert_ok(gobo_get_cookie_info(rig.renderer, scene.lights[0].cookie, &info));
        assert_int_equal(info.channel, GOBO_CHANNEL_RGB + i);
        assert_true(info.layout == GOBO_LAYOUT_FLAT && info.width == 25 && info.height == 19);
        scene.lamps[0].channel = info.channel;
        expect_reference(CLOSE);
    }
}

static Texel brighter_than_white(double u, double v)
{
    return (Texel){scale(gradient(u, v).color, 4), 1};
}

TEST(deep_float_and_tiny_images)
{
    const gobo_image *images[] = {make_image(5, 3, GOBO_PIXELS_RGBA16, opaque_gradient),
                                  make_image(3, 9, GOBO_PIXELS_RGBA32F, brighter_than_white),
                                  make_image(1, 1, GOBO_PIXELS_RGBA8, opaque_gradient),
                                  make_image(1, 7, GOBO_PIXELS_RGBA8, opaque_gradient), NULL};
    for (size_t i = 0; images[i]; i++) {
        NOTE("image %zu", i);
        stage_one_lamp(GOBO_LIGHT_SPOT);
        scene.frame.cookie_filter = GOBO_FILTER_MIPMAP;
        give_cookie(&scene.lamps[0], images[i], GOBO_CHANNEL_AUTO);
        expect_reference(CLOSE);
    }
}

TEST(offsets_anchors_aspects_and_a_parallel_up)
{
    const gobo_image *image = make_image(6, 6, GOBO_PIXELS_RGBA8, opaque_gradient);
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        NOTE("type %d", type);
        stage_one_lamp(type);
        gobo_light *light = &scene.lights[0];
        give_cookie(&scene.lamps[0], image, GOBO_CHANNEL_RGB);
        store(light->position, vec(0.7, 2, -1.3));
        store(light->direction, vec(0, -2, 0));
        store(light->up, vec(0, 1, 0));
        light->cookie_offset[0] = 0.3f;
        light->cookie_offset[1] = -0.15f;
        light->aspect = type == GOBO_LIGHT_SPOT ? 1.7f : 0;
        expect_on_every_route(CLOSE);
    }
}

/* Which face each cell of a layout holds; 6 is -Z upside down. */
static const struct Grid {
    gobo_cookie_layout layout;
    int columns, rows;
    const char *cells;
} GRIDS[] = {{GOBO_LAYOUT_STRIP, 6, 1, "012345"},
             {GOBO_LAYOUT_COLUMN, 1, 6, "012345"},
             {GOBO_LAYOUT_CROSS, 4, 3, ".2..1405.3.."},
             {GOBO_LAYOUT_VERTICAL_CROSS, 3, 4, ".2.140.3..6."}};

static struct Grid painted;

static Texel wheel_texel(Vec direction)
{
    return (Texel){color_wheel(direction), color_wheel(direction).x};
}

static Texel grid_texel(double u, double v)
{
    double column, row;
    u = modf(u * painted.columns, &column);
    v = modf(v * painted.rows, &row);
    char cell = painted.cells[(int)row * painted.columns + (int)column];
    if (cell == '.')
        return (Texel){0};
    return wheel_texel(cell == '6' ? cube_direction(5, 1 - u, 1 - v)
                                   : cube_direction(cell - '0', u, v));
}

static Texel panorama_texel(double u, double v)
{
    return wheel_texel(times(panorama_direction(u, v), vec(1, 1, -1)));
}

static Vec wheel_alpha(Vec direction)
{
    return grey(wheel_texel(direction).alpha);
}

static Vec wheel_times_alpha(Vec direction)
{
    return times(color_wheel(direction), wheel_alpha(direction));
}

/* From close by, above and below, so that all six faces show. */
static void expect_cube(const gobo_image *images, size_t count, gobo_cookie_layout layout)
{
    Vec (*const arounds[])(Vec) = {NULL, color_wheel, wheel_alpha, wheel_times_alpha};
    gobo_cookie_options options = gobo_default_cookie_options();
    options.cube = true;
    for (options.channel = GOBO_CHANNEL_RGB; options.channel <= GOBO_CHANNEL_RGBA;
         options.channel++) {
        NOTE("layout %d, channel %d", layout, options.channel);
        stage_one_lamp(GOBO_LIGHT_POINT);
        assert_ok(
            gobo_create_cookie(rig.renderer, images, count, &options, &scene.lights[0].cookie));
        gobo_cookie_info info;
        assert_ok(gobo_get_cookie_info(rig.renderer, scene.lights[0].cookie, &info));
        assert_int_equal(info.layout, layout);
        scene.lamps[0].around = arounds[options.channel];
        expect_on_every_route(FILTERED);
        look(vec(0, 0, -6), vec(0, 3, 6));
        expect_reference(FILTERED);
    }
}

TEST(every_cube_layout_and_channel)
{
    enum { FACE = 24 };
    for (size_t i = 0; i < COUNT(GRIDS); i++) {
        painted = GRIDS[i];
        expect_cube(make_image(FACE * painted.columns, FACE * painted.rows, GOBO_PIXELS_RGBA32F,
                               grid_texel),
                    1, painted.layout);
    }
    gobo_image faces[6];
    for (int i = 0; i < 6; i++) {
        painted = (struct Grid){.columns = 1, .rows = 1, .cells = &GRIDS[0].cells[i]};
        faces[i] = *make_image(FACE, FACE, GOBO_PIXELS_RGBA32F, grid_texel);
    }
    expect_cube(faces, 6, GOBO_LAYOUT_SIX_IMAGES);
    expect_cube(make_image(4 * FACE, 2 * FACE, GOBO_PIXELS_RGBA32F, panorama_texel), 1,
                GOBO_LAYOUT_EQUIRECTANGULAR);
}

static Texel flat_at_its_edges(double u, double v)
{
    double fade = sin(PI * u) * sin(PI * v);
    return (Texel){mix(grey(0.7), gradient(u, v).color, fade * fade), 1};
}

TEST(a_square_cube_cookie_is_on_every_face_and_files_work_too)
{
    const char *path = "square-cookie.png";
    const char *const paths[6] = {path, path, path, path, path, path};
    gobo_cookie_options options = gobo_default_cookie_options();
    stage_one_lamp(GOBO_LIGHT_POINT);
    scene.lamps[0].flat = make_image(32, 32, GOBO_PIXELS_RGBA8, flat_at_its_edges);
    assert_true(write_picture(path, scene.lamps[0].flat));
    assert_ok(gobo_load_cookie(rig.renderer, path, &options, &scene.lights[0].cookie));
    expect_reference(CLOSE);
    options.cube = true;
    assert_ok(gobo_load_cookie(rig.renderer, path, &options, &scene.lights[0].cookie));
    expect_reference(CLOSE);
    assert_ok(gobo_load_cookie_faces(rig.renderer, paths, &options, &scene.lights[0].cookie));
    expect_reference(CLOSE);
}

enum { CHECKS = 1024 };

static Texel fine_checks(double u, double v)
{
    return (Texel){grey(((int)(u * CHECKS) + (int)(v * CHECKS)) % 2), 1};
}

static Texel half_lit(double u, double v)
{
    (void)u, (void)v;
    return (Texel){grey(0.5), 1};
}

static void expect_fine_pattern_averaged(void)
{
    const gobo_image *checks = make_image(CHECKS, CHECKS, GOBO_PIXELS_RGBA8, fine_checks);
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        NOTE("type %d", type);
        stage_one_lamp(type);
        give_cookie(&scene.lamps[0], checks, GOBO_CHANNEL_RGB);
        scene.lamps[0].flat = make_image(1, 1, GOBO_PIXELS_RGBA32F, half_lit);
        Shot sparkling = render();
        scene.frame.cookie_filter = GOBO_FILTER_MIPMAP;
        expect_on_every_route(CLOSE);
        assert_true(largest_change(sparkling, render()) > 0.1);
    }
}

/* Magnified everywhere, so any coarser level is a halo. */
static void expect_no_halo(void)
{
    const gobo_image *image = make_image(4, 4, GOBO_PIXELS_RGBA8, opaque_gradient);
    for (gobo_light_type type = 0; type <= GOBO_LIGHT_SPOT; type++) {
        NOTE("type %d", type);
        clear_scene();
        look(vec(0, 0, 5), vec(0, 0, 0));
        add_solid(GOBO_SHAPE_BOX, vec(0, 0, -6), vec(30, 30, 1));
        for (int i = -2; i <= 2; i++)
            add_solid(GOBO_SHAPE_BOX, vec(0.53 * i, 0.21 * i, 3), vec(0.2, 1.1, 0.001));
        Lamp *lamp = add_lamp_of_type(type);
        store(lamp->light->position, vec(1.5, 1, 6));
        store(lamp->light->direction, vec(-0.3, -0.2, -1));
        lamp->light->falloff = GOBO_FALLOFF_NONE;
        lamp->light->intensity = 2;
        lamp->light->range = 30;
        give_cookie(lamp, image, GOBO_CHANNEL_RGB);
        expect_on_every_route(CLOSE);
    }
}

TEST(mipmaps_average_in_linear_light_and_leave_no_halo)
{
    expect_fine_pattern_averaged();
    expect_no_halo();
}

TEST(the_gradients_for_anisotropic_filtering_do_so_too)
{
    gobo_renderer_desc desc = rig_desc();
    desc.anisotropy = 4;
    spy.poses_as_gpu = true;
    restart(desc);
    expect_fine_pattern_averaged();
    expect_no_halo();
    assert_near(spy.anisotropy, 4, 0);
}

TEST(draw_calls_grow_with_cookies_and_not_with_lights)
{
    enum { COOKIES = 300 };
    const gobo_image *image = make_image(2, 2, GOBO_PIXELS_RGBA8, opaque_gradient);
    add_floor();
    for (int i = 0; i < COOKIES; i++) {
        int column = i % 20, row = i / 20;
        Vec target = vec(0.2 * column - 2, 0, 0.25 * row - 2);
        Lamp *lamp = add_spot(add(target, vec(0, 0.5, 0)), target, 0.3, 30);
        lamp->light->range = 1;
        give_cookie(lamp, image, GOBO_CHANNEL_RGB);
    }
    scene.frame.cookie_filter = GOBO_FILTER_LINEAR;
    size_t with_many[2];
    for (Route route = TILES; route <= MESHES; route++) {
        take_route(route);
        expect_reference(CLOSE);
        with_many[route] = stats().draw_calls;
    }
    for (int i = 0; i < COOKIES; i++)
        scene.lights[i].cookie = scene.lights[i % 3].cookie;
    for (Route route = TILES; route <= MESHES; route++) {
        take_route(route);
        scene.frame.light_count = 3;
        render();
        size_t with_three = stats().draw_calls;
        scene.frame.light_count = COOKIES;
        expect_reference(CLOSE);
        assert_int_equal(stats().draw_calls, with_three);
        assert_int_equal(with_many[route], with_three + COOKIES - 3);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(every_channel_on_every_type),
        CASE(the_automatic_channel_follows_the_image),
        CASE(deep_float_and_tiny_images),
        CASE(offsets_anchors_aspects_and_a_parallel_up),
        CASE(every_cube_layout_and_channel),
        CASE(a_square_cube_cookie_is_on_every_face_and_files_work_too),
        CASE(mipmaps_average_in_linear_light_and_leave_no_halo),
        CASE(the_gradients_for_anisotropic_filtering_do_so_too),
        CASE(draw_calls_grow_with_cookies_and_not_with_lights),
    };
    return RUN(cases);
}
