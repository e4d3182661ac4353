/* A bad light, draw or frame gives a code and one message, and the rest is right. */
#include "fixture.h"

static void expect_skipped(Shot rest, gobo_result code, const char *text)
{
    NOTE("%s", text);
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_int_equal(stats().lights_skipped + stats().draws_skipped, 1);
        expect_same(read_back(&rig.canvas), rest, CLOSE);
    }
    if (!scene.frame.custom_draw_count) /* which have no shader of gobo's */
        assert_int_equal(gobo_compile_shaders(rig.renderer, &scene.frame), GOBO_ERROR_SKIPPED);
    assert_refused(&rig.log, code, code, text);
}

typedef struct BadFloat {
    size_t offset;
    float value;
    const char *text;
} BadFloat;

static void spoil(void *owner, BadFloat bad)
{
    memcpy((char *)owner + bad.offset, &bad.value, sizeof bad.value);
}

#define LIGHT(field, value, text)                                                                  \
    {                                                                                              \
        offsetof(gobo_light, field), value, text                                                   \
    }

TEST(a_bad_light_is_skipped_and_the_rest_are_right)
{
    static const BadFloat FAULTS[] = {
        LIGHT(position[1], NAN, "position"),
        LIGHT(position[0], 1e30f, "position"),
        LIGHT(direction[2], INFINITY, "direction"),
        LIGHT(direction[1], 0, "direction"),
        LIGHT(up[0], NAN, "up"),
        LIGHT(color[2], -1, "color"),
        LIGHT(color[0], INFINITY, "color"),
        LIGHT(intensity, -1, "intensity"),
        LIGHT(intensity, NAN, "intensity"),
        LIGHT(range, 0, "range"),
        LIGHT(range, INFINITY, "range"),
        LIGHT(range, 1e30f, "range"),
        LIGHT(inner_angle, -1, "inner_angle"),
        LIGHT(outer_angle, 45, "outer_angle"),
        LIGHT(outer_angle, NAN, "outer_angle"),
        LIGHT(aspect, -2, "aspect"),
        LIGHT(cookie_offset[1], NAN, "cookie_offset"),
        LIGHT(bounce, NAN, "bounce"),
        LIGHT(shadow_bias, NAN, "shadow_bias"),
        LIGHT(bounce, -1, "bounce"),
        LIGHT(beam_intensity, NAN, "beam_intensity"),
        LIGHT(cookie_rotation, NAN, "cookie_rotation"),
        LIGHT(second_cookie_rotation, INFINITY, "second_cookie_rotation"),
        LIGHT(second_cookie_offset[1], NAN, "second_cookie_offset"),
        LIGHT(iris, 1.5f, "iris"),
        LIGHT(blur, NAN, "blur"),
        LIGHT(lens_radius, -1, "lens_radius"),
        LIGHT(lens_radius, 1e15f, "lens_radius over the tangent"),
        LIGHT(focus, -1, "focus"),
        LIGHT(prism.spread, 2, "spread"),
        LIGHT(prism.rotation, NAN, "prism's rotation"),
    };
    Shot rest = render_still_life();
    gobo_light *light = add_spot(vec(0, 3, 0), grey(0), 50, 40)->light;
    const gobo_light good = *light;
    for (size_t i = 0; i < COUNT(FAULTS); i++) {
        *light = good;
        spoil(light, FAULTS[i]);
        expect_skipped(rest, GOBO_ERROR_ARGUMENT, FAULTS[i].text);
    }
    *light = good;
    light->type = 7;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "light 3");
    *light = good;
    light->falloff = -1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "falloff");
    *light = good;
    expect_reference(CLOSE);
}

TEST(a_light_with_the_wrong_cookie_or_profile_is_skipped)
{
    Shot rest = render_still_life();
    const gobo_image *wide = make_image(4, 2, GOBO_PIXELS_RGBA8, gradient);
    Lamp *lamp = add_point(vec(0, 3, 0), 50, 9);
    give_cookie(lamp, wide, GOBO_CHANNEL_RGB);
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "square");
    gobo_cookie_options cube = gobo_default_cookie_options();
    cube.cube = true;
    assert_ok(gobo_create_cookie(rig.renderer, wide, 1, &cube, &lamp->light->cookie));
    lamp->light->type = GOBO_LIGHT_SPOT;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "cube");
    assert_ok(gobo_destroy_cookie(rig.renderer, lamp->light->cookie));
    expect_skipped(rest, GOBO_ERROR_HANDLE, "destroyed");
    *lamp->light = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    give_profile(lamp);
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "IES");
}

TEST(a_light_with_optics_that_it_cannot_have_is_skipped)
{
    Shot rest = render_still_life();
    const gobo_image *image = make_image(4, 4, GOBO_PIXELS_RGBA8, gradient);
    Lamp *lamp = add_spot(vec(0, 3, 0), grey(0), 50, 40);
    gobo_light *light = lamp->light;
    const gobo_light good = *light;
    light->prism.facets = 1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "facets");
    light->prism.facets = GOBO_MAX_FACETS + 1; /* the same message is not given twice */
    assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
    *light = good, light->shutter_count = 2, light->shutters[1].angle = NAN;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "angle of one of its shutters");
    light->shutters[1] = (gobo_shutter){0, -0.1f};
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "depth of one of its shutters");
    light->shutter_count = GOBO_MAX_SHUTTERS + 1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "shutter_count");
    *light = good, light->iris = 0.5f, light->outer_angle = 2;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "below 90 degrees");
    *light = good, light->type = GOBO_LIGHT_POINT, light->cookie_mirrored = true;
    give_cookie(lamp, image, GOBO_CHANNEL_RGB);
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "cookie_mirrored");
    light->type = GOBO_LIGHT_AREA, light->cookie_rotation = 1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "cookie_rotation");
    *light = good;
    gobo_cookie_options cube = {.cube = true};
    assert_ok(gobo_create_cookie(rig.renderer, image, 1, &cube, &light->second_cookie));
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "second_cookie is a cube");
    assert_ok(gobo_destroy_cookie(rig.renderer, light->second_cookie));
    expect_skipped(rest, GOBO_ERROR_HANDLE, "destroyed");
}

static void never_called(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
    fail();
}

TEST(a_bad_draw_is_skipped_and_the_rest_are_right)
{
    Shot rest = render_still_life();
    gobo_draw *draw = &scene.draws[scene.frame.draw_count++];
    const gobo_draw good = gobo_default_draw(rig.shapes[GOBO_SHAPE_BOX], (gobo_material){0});
    *draw = good;
    draw->transform[13] = NAN;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "draw 3");
    *draw = good;
    draw->transform[0] = draw->transform[5] = 0;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "singular");
    *draw = good;
    draw->transform[3] = 2;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "transposed");
    *draw = good;
    draw->sh = &(gobo_sh){{{NAN}}};
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "sh");
    *draw = good;
    draw->tint[3] = NAN;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "tint");
    *draw = good;
    draw->uv_rect[2] = INFINITY;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "uv_rect");
    *draw = good;
    draw->mesh.id = 0;
    expect_skipped(rest, GOBO_ERROR_HANDLE, "mesh");

    *draw = good;
    gobo_material_desc desc = gobo_default_material_desc();
    desc.normal_map.texture = make_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, gradient), false);
    assert_ok(gobo_create_material(rig.renderer, &desc, &draw->material));
    assert_ok(gobo_destroy_texture(rig.renderer, desc.normal_map.texture));
    expect_skipped(rest, GOBO_ERROR_HANDLE, "texture");
    assert_ok(gobo_destroy_material(rig.renderer, draw->material));
    expect_skipped(rest, GOBO_ERROR_HANDLE, "material");

    scene.frame.draw_count--;
    gobo_custom_draw custom = gobo_default_custom_draw();
    scene.frame.custom_draws = &custom;
    scene.frame.custom_draw_count = 1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "callback");
    custom.draw = never_called;
    custom.stage = GOBO_STAGE_HDR + 1;
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "stage");
    custom.stage = GOBO_STAGE_TRANSPARENT;
    custom.sh = &(gobo_sh){{{INFINITY}}};
    expect_skipped(rest, GOBO_ERROR_ARGUMENT, "its sh");
}

TEST(bad_fog_is_left_out_and_the_rest_is_right)
{
    static const gobo_fog FAULTS[] = {{NAN, {0}}, {-1, {0}}, {0.1f, {0, INFINITY}}, {0.1f, {NAN}}};
    Shot rest = render_still_life();
    for (size_t i = 0; i < COUNT(FAULTS); i++) {
        scene.frame.fog = FAULTS[i];
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        expect_same(read_back(&rig.canvas), rest, IDENTICAL);
    }
    assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "fog");
    scene.frame.fog = (gobo_fog){.density = 0.1f};
    scene.frame.fog_height.falloff = NAN;
    assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
    expect_same(read_back(&rig.canvas), rest, IDENTICAL);
    assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "fog_height");
}

static void expect_frame_refused(gobo_frame frame, gobo_result code, const char *text)
{
    for (int i = 0; i < 3; i++)
        assert_int_equal(gobo_render(rig.renderer, &frame), code);
    assert_refused(&rig.log, gobo_compile_shaders(rig.renderer, &frame), code, text);
}

#define SPOILED(change, code, text)                                                                \
    (frame = scene.frame, frame.change, expect_frame_refused(frame, GOBO_ERROR_##code, text))

TEST(a_bad_frame_is_refused_and_draws_nothing)
{
    Shot before = render_still_life();
    size_t draws = spy.draws;
    gobo_frame frame;
    SPOILED(target.width = frame.target.height = 0, ARGUMENT, "no pixels");
    SPOILED(target.width = GOBO_MAX_TARGET_SIDE + 1, LIMIT, "pixels a side");
    SPOILED(target.x = INT32_MIN, ARGUMENT, "corner");
    SPOILED(target.framebuffer = 12345, ARGUMENT, "framebuffer 12345");
    SPOILED(view[0] = frame.view[4] = frame.view[8] = 0, ARGUMENT, "view matrix is singular");
    SPOILED(projection[5] = 0, ARGUMENT, "projection matrix is singular");
    SPOILED(projection[0] = NAN, ARGUMENT, "not finite");
    SPOILED(lights = NULL, ARGUMENT, "lights is NULL");
    SPOILED(draws = NULL, ARGUMENT, "draws is NULL");
    SPOILED(custom_draw_count = 1, ARGUMENT, "custom_draws is NULL");
    SPOILED(light_count = SIZE_MAX, LIMIT, "lights or draws");
    SPOILED(ambient[1] = -1, ARGUMENT, "ambient");
    SPOILED(background[2] = INFINITY, ARGUMENT, "background");
    SPOILED(haze = NAN, ARGUMENT, "haze");
    SPOILED(haze_anisotropy = 0.96f, ARGUMENT, "haze_anisotropy");
    SPOILED(haze_height.falloff = -1, ARGUMENT, "haze_height");
    SPOILED(haze_volume_count = 1, ARGUMENT, "haze_volumes is NULL");
    SPOILED(haze_noise.amount = 1.5f, ARGUMENT, "haze_noise.amount");
    SPOILED(haze_noise = ((gobo_haze_noise){1, 0, {0}}), ARGUMENT, "haze_noise.size");
    SPOILED(haze_noise.offset[2] = INFINITY, ARGUMENT, "haze_noise.offset");
    SPOILED(exposure = -1, ARGUMENT, "exposure");
    SPOILED(shadow_distance = 0, ARGUMENT, "shadow_distance");
    SPOILED(pixel_lights = -1, ARGUMENT, "pixel_lights");
    SPOILED(sky.id = 77, HANDLE, "sky");
    SPOILED(shading = 3, ARGUMENT, "shading");
    SPOILED(path = 2, ARGUMENT, "path");
    SPOILED(cookie_filter = GOBO_FILTER_NEAREST, ARGUMENT, "cookie_filter");
    SPOILED(light_geometry = 3, ARGUMENT, "light_geometry");
    SPOILED(beam_quality = 3, ARGUMENT, "beam_quality");
    SPOILED(penumbra_taps = 5, ARGUMENT, "penumbra_taps");
    SPOILED(penumbra_taps = 769, ARGUMENT, "penumbra_taps");
    SPOILED(bounce_spacing = NAN, ARGUMENT, "bounce_spacing");
    SPOILED(ambient_occlusion = -1, ARGUMENT, "ambient_occlusion");
    SPOILED(render_scale = 0.49f, ARGUMENT, "render_scale");
    SPOILED(bloom = 1.1f, ARGUMENT, "bloom");
    SPOILED(anti_aliasing = 4, ARGUMENT, "anti_aliasing");
    SPOILED(mirror_depth = GOBO_MAX_MIRROR_DEPTH + 1, ARGUMENT, "mirror_depth");
    SPOILED(reflection_probe_count = 1, ARGUMENT, "reflection_probes is NULL");
    const gobo_reflection_probe nowhere = {{0, NAN, 0}};
    SPOILED(reflection_probe_count = (frame.reflection_probes = &nowhere) != NULL, ARGUMENT,
            "one of its reflection_probes");
    SPOILED(tone_map = -1, ARGUMENT, "tone_map");
    SPOILED(debug_view = GOBO_VIEW_COUNT, ARGUMENT, "debug_view");
    assert_refused(&rig.log, gobo_render(rig.renderer, NULL), GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(&rig.log, gobo_get_textures(rig.renderer, &(gobo_textures){0}),
                   GOBO_ERROR_ARGUMENT, "failed");
    assert_refused(&rig.log, gobo_bind_frame_block(rig.renderer), GOBO_ERROR_ARGUMENT, "failed");
    assert_int_equal(spy.draws, draws);
    expect_same(render(), before, IDENTICAL);
}

TEST(many_bad_lights_over_many_frames_are_one_message)
{
    render_still_life();
    for (int i = 0; i < 500; i++)
        add_point(grey(0), -1 - i, 1);
    use_canvas(2, 2, true);
    for (int frame = 0; frame < 700; frame++) {
        scene.lights[3 + frame / 2].intensity = 0; /* the first bad one is another each time */
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
    }
    assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "light 4 ");
}

static Texel poison(double u, double v)
{
    return (Texel){vec(u < 0.5 ? NAN : INFINITY, v < 0.5 ? -1 : 1e30, 1), u < 0.5 ? 1 : NAN};
}

/* Read from the HDR target's picture, a NaN is black: blue shows whether any was there. */
TEST(nans_in_images_stay_out_of_the_frame)
{
    const gobo_image *image = make_image(8, 4, GOBO_PIXELS_RGBA32F, poison);
    add_floor()->material.texture.texture = make_texture(image, true);
    give_cookie(add_sun(vec(0, -1, 0), 1), image, GOBO_CHANNEL_RGB);
    assert_ok(gobo_create_sky(rig.renderer, image, NULL, &scene.frame.sky));
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        Shot shot = render();
        for (int i = 0; i < WIDTH * HEIGHT; i++)
            assert_true(pixel(shot, i % WIDTH, i / WIDTH).z > 0.5);
    }
}

/* Allowed, and absurd. Ambient light must survive under each, as it would not under a NaN. */
TEST(extreme_lights_spoil_no_pixel)
{
    static const BadFloat EXTREMES[] = {
        LIGHT(range, 1e-30f, ""),
        LIGHT(range, 1e15f, ""),
        LIGHT(range, 1e7f, ""),
        LIGHT(outer_angle, 1e-30f, ""),
        LIGHT(outer_angle, 1.5707962f, ""),
        LIGHT(inner_angle, 3, ""),
        LIGHT(intensity, 3e38f, ""),
        LIGHT(direction[0], 3e38f, ""),
        LIGHT(position[1], 0, ""),
        LIGHT(position[0], 1e15f, ""),
        LIGHT(up[1], 0, ""),
        LIGHT(cookie_offset[0], 3e38f, ""),
        LIGHT(cookie_size, 1e-30f, ""),
        LIGHT(shadow_bias, 3e38f, ""),
        LIGHT(shadow_bias, 0, ""),
    };
    add_room();
    add_floor();
    store(scene.frame.ambient, grey(0.25));
    scene.frame.haze = 0.1f;
    Lamp *lamp = add_spot(vec(0, 2, 0), grey(0), 10, 40);
    lamp->light->shadow = lamp->light->beam = true;
    give_cookie(lamp, make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    const gobo_light ordinary = *lamp->light;
    for (size_t i = 0; i < COUNT(EXTREMES) * 3 * ROUTES; i++) {
        *lamp->light = ordinary;
        lamp->light->type = i / ROUTES % 3;
        spoil(lamp->light, EXTREMES[i / ROUTES / 3]);
        take_route(i % ROUTES);
        Shot shot = render();
        for (int k = 0; k < WIDTH * HEIGHT; k++)
            if (pixel(shot, k % WIDTH, k / WIDTH).x < 0.24)
                fail_msg("extreme %zu, type %d, route %zu: pixel %d is dark", i / ROUTES / 3,
                         lamp->light->type, i % ROUTES, k);
    }
}

TEST(a_bad_camera_leaves_the_frame_alone)
{
    static const BadFloat FAULTS[] = {
        {offsetof(gobo_camera, fov), 0, ""},          {offsetof(gobo_camera, fov), 60, ""},
        {offsetof(gobo_camera, near_plane), 0, ""},   {offsetof(gobo_camera, far_plane), 0.05f, ""},
        {offsetof(gobo_camera, target[2]), 0, ""},    {offsetof(gobo_camera, position), NAN, ""},
        {offsetof(gobo_camera, ortho_height), -1, ""}};
    Shot before = render_still_life();
    for (size_t i = 0; i < COUNT(FAULTS); i++) {
        gobo_camera camera = gobo_default_camera();
        spoil(&camera, FAULTS[i]);
        assert_int_equal(gobo_set_camera(&scene.frame, &camera), GOBO_ERROR_ARGUMENT);
    }
    expect_same(render(), before, IDENTICAL);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_bad_light_is_skipped_and_the_rest_are_right),
        CASE(a_light_with_the_wrong_cookie_or_profile_is_skipped),
        CASE(a_light_with_optics_that_it_cannot_have_is_skipped),
        CASE(a_bad_draw_is_skipped_and_the_rest_are_right),
        CASE(bad_fog_is_left_out_and_the_rest_is_right),
        CASE(a_bad_frame_is_refused_and_draws_nothing),
        CASE(many_bad_lights_over_many_frames_are_one_message),
        CASE(nans_in_images_stay_out_of_the_frame),
        CASE(extreme_lights_spoil_no_pixel),
        CASE(a_bad_camera_leaves_the_frame_alone),
    };
    return RUN(cases);
}
