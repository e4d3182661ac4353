/* Each misuse gives a code and one message, and the renderer goes on working. */
#include "host.h"

#include <stddef.h>

#define REFUSED(call, code, text) assert_refused(&rig.log, call, GOBO_ERROR_##code, text)
/* Logged once, though it is repeated every frame. */
#define ALWAYS_REFUSED(call, code, text)                                                           \
    ((void)(call), pass_frames(1), (void)(call), pass_frames(2), REFUSED(call, code, text))

static Shot stage(void)
{
    add_still_life();
    add_three_lights();
    return render();
}

static void pass_frames(int count)
{
    gobo_frame empty = gobo_default_frame(1, 1);
    empty.target.framebuffer = rig.canvas.framebuffer;
    empty.path = GOBO_PATH_FORWARD;
    for (int i = 0; i < count; i++)
        assert_ok(gobo_render(rig.renderer, &empty));
}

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
        LIGHT(shadow_bias, NAN, "shadow_bias"),
    };
    Shot rest = stage();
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
    Shot rest = stage();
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

TEST(a_bad_draw_is_skipped_and_the_rest_are_right)
{
    Shot rest = stage();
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
    Shot before = stage();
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
    SPOILED(exposure = -1, ARGUMENT, "exposure");
    SPOILED(shadow_distance = 0, ARGUMENT, "shadow_distance");
    SPOILED(pixel_lights = -1, ARGUMENT, "pixel_lights");
    SPOILED(sky.id = 77, HANDLE, "sky");
    SPOILED(shading = 3, ARGUMENT, "shading");
    SPOILED(path = 2, ARGUMENT, "path");
    SPOILED(cookie_filter = GOBO_FILTER_NEAREST, ARGUMENT, "cookie_filter");
    SPOILED(light_geometry = 2, ARGUMENT, "light_geometry");
    SPOILED(beam_quality = 3, ARGUMENT, "beam_quality");
    SPOILED(tone_map = -1, ARGUMENT, "tone_map");
    SPOILED(debug_view = GOBO_VIEW_COUNT, ARGUMENT, "debug_view");
    REFUSED(gobo_render(rig.renderer, NULL), ARGUMENT, "NULL");
    REFUSED(gobo_get_textures(rig.renderer, &(gobo_textures){0}), ARGUMENT, "failed");
    REFUSED(gobo_bind_frame_block(rig.renderer), ARGUMENT, "failed");
    assert_int_equal(spy.draws, draws);
    expect_same(render(), before, IDENTICAL);
}

TEST(a_call_that_is_tried_again_is_told_why_again)
{
    gobo_mesh mesh;
    for (int wait = 0; wait < 2; wait++) {
        REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
        REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
        pass_frames(30);
    }
}

TEST(many_bad_lights_over_many_frames_are_one_message)
{
    stage();
    for (int i = 0; i < 500; i++)
        add_point(grey(0), -1 - i, 1);
    use_canvas(2, 2, true);
    for (int frame = 0; frame < 700; frame++) {
        scene.lights[3 + frame / 2].intensity = 0; /* the first bad one is another each time */
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
    }
    REFUSED(GOBO_ERROR_ARGUMENT, ARGUMENT, "light 4 ");
}

TEST(a_null_renderer_is_refused_and_outputs_are_zeroed)
{
    gobo_mesh mesh = {1};
    gobo_texture texture = {1};
    gobo_material material = {1};
    gobo_cookie cookie = {1};
    gobo_ies ies = {1};
    gobo_sky sky = {1};
    gobo_stats counts = {.frame = 1};
    const gobo_result results[] = {
        gobo_create_renderer(NULL, NULL),
        gobo_create_mesh(NULL, NULL, &mesh),
        gobo_create_shape(NULL, 0, 1, &mesh),
        gobo_update_mesh(NULL, mesh, NULL),
        gobo_load_texture(NULL, "", NULL, &texture),
        gobo_create_texture(NULL, NULL, NULL, &texture),
        gobo_wrap_texture(NULL, NULL, &texture),
        gobo_create_material(NULL, NULL, &material),
        gobo_update_material(NULL, material, NULL),
        gobo_load_cookie(NULL, "", NULL, &cookie),
        gobo_load_cookie_faces(NULL, NULL, NULL, &cookie),
        gobo_create_cookie(NULL, NULL, 1, NULL, &cookie),
        gobo_wrap_cookie(NULL, NULL, 0, &cookie),
        gobo_get_cookie_info(NULL, cookie, NULL),
        gobo_load_ies(NULL, "", &ies),
        gobo_create_ies(NULL, "", 0, NULL, &ies),
        gobo_get_ies_info(NULL, ies, NULL),
        gobo_load_sky(NULL, "", &sky),
        gobo_create_sky(NULL, NULL, NULL, &sky),
        gobo_destroy_mesh(NULL, mesh),
        gobo_destroy_sky(NULL, sky),
        gobo_attach_program(NULL, 1),
        gobo_bind_frame_block(NULL),
        gobo_render(NULL, &scene.frame),
        gobo_compile_shaders(NULL, &scene.frame),
        gobo_get_textures(NULL, NULL),
        gobo_get_stats(NULL, &counts),
        gobo_set_camera(NULL, NULL),
    };
    for (size_t i = 0; i < COUNT(results); i++)
        assert_int_equal(results[i], GOBO_ERROR_ARGUMENT);
    assert_int_equal(
        mesh.id | texture.id | material.id | cookie.id | ies.id | sky.id | counts.frame, 0);
    gobo_destroy_renderer(NULL);
    gobo_forget_context(NULL);
    assert_null(gobo_get_hooks(NULL).log);
}

TEST(stale_foreign_and_made_up_handles)
{
    gobo_renderer *renderer = rig.renderer, *other;
    gobo_renderer_desc desc = rig_desc();
    assert_ok(gobo_create_renderer(&desc, &other));
    gobo_mesh foreign, stale = rig.shapes[GOBO_SHAPE_BOX];
    assert_ok(gobo_create_shape(other, GOBO_SHAPE_PLANE, 1, &foreign));
    ALWAYS_REFUSED(gobo_destroy_mesh(renderer, foreign), HANDLE, "another renderer's");
    assert_ok(gobo_destroy_mesh(other, foreign));
    gobo_destroy_renderer(other);

    assert_ok(gobo_destroy_mesh(renderer, stale));
    assert_ok(gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &rig.shapes[GOBO_SHAPE_BOX]));
    ALWAYS_REFUSED(gobo_update_mesh(renderer, stale, &(gobo_mesh_desc){0}), HANDLE, "destroyed");
    pass_frames(30);
    ALWAYS_REFUSED(gobo_destroy_mesh(renderer, stale), HANDLE, "destroyed");
    uint64_t a_mesh = rig.shapes[0].id;
    ALWAYS_REFUSED(gobo_destroy_texture(renderer, (gobo_texture){a_mesh}), HANDLE, "texture");
    ALWAYS_REFUSED(gobo_destroy_material(renderer, (gobo_material){0}), HANDLE, "null");
    ALWAYS_REFUSED(gobo_destroy_cookie(renderer, (gobo_cookie){UINT64_MAX}), HANDLE, "cookie");
    ALWAYS_REFUSED(gobo_destroy_ies(renderer, (gobo_ies){1}), HANDLE, "IES");
    ALWAYS_REFUSED(gobo_destroy_sky(renderer, (gobo_sky){a_mesh}), HANDLE, "sky");
    ALWAYS_REFUSED(gobo_attach_program(renderer, 4321), ARGUMENT, "4321");
    expect_pixels(stage(), reference_color, CLOSE);
}

#define BAD_MESH(change, code, text)                                                               \
    (desc = good, desc.change,                                                                     \
     ALWAYS_REFUSED(gobo_update_mesh(rig.renderer, rig.shapes[0], &desc), code, text))

TEST(a_bad_mesh_is_refused_and_the_old_one_kept)
{
    Shot before = stage();
    gobo_mesh_desc desc, good = gobo_default_mesh_desc();
    good.vertex_count = good.index_count = 3;
    good.positions.data = (float[9]){0};
    good.indices = (uint32_t[]){0, 1, 2};
    BAD_MESH(positions.data = NULL, ARGUMENT, "positions");
    BAD_MESH(vertex_count = 2, ARGUMENT, "index 2");
    BAD_MESH(index_count = 2, ARGUMENT, "triangles");
    BAD_MESH(index_size = 1, ARGUMENT, "index_size");
    BAD_MESH(indices = NULL, ARGUMENT, "indices");
    BAD_MESH(vertex_count = SIZE_MAX, LIMIT, "more than");
    BAD_MESH(normals.data = ((float[9]){[4] = NAN}), ARGUMENT, "normal of vertex 1");
    gobo_mesh mesh;
    ALWAYS_REFUSED(gobo_create_mesh(rig.renderer, NULL, &mesh), ARGUMENT, "NULL");
    ALWAYS_REFUSED(gobo_create_mesh(rig.renderer, &good, NULL), ARGUMENT, "NULL");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 3, 1, &mesh), ARGUMENT, "shape");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 0, 0, &mesh), ARGUMENT, "subdivisions");
    ALWAYS_REFUSED(gobo_create_shape(rig.renderer, 0, GOBO_MAX_SUBDIVISIONS + 1, &mesh), LIMIT,
                   "subdivisions");
    expect_same(render(), before, IDENTICAL);
}

#define BAD_MATERIAL(change, code, text)                                                           \
    (desc = gobo_default_material_desc(), desc.change,                                             \
     ALWAYS_REFUSED(gobo_update_material(rig.renderer, rig.materials[0], &desc), code, text))

TEST(a_bad_material_is_refused_and_the_old_one_kept)
{
    Shot before = stage();
    gobo_material_desc desc;
    gobo_texture texture = make_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, gradient), true);
    BAD_MATERIAL(color[1] = 2, ARGUMENT, "color");
    BAD_MATERIAL(gloss = NAN, ARGUMENT, "gloss");
    BAD_MATERIAL(emissive[0] = INFINITY, ARGUMENT, "emissive");
    BAD_MATERIAL(shininess = -1, ARGUMENT, "shininess");
    BAD_MATERIAL(alpha_mode = 3, ARGUMENT, "alpha_mode");
    BAD_MATERIAL(normal_map.texture.id = 5, HANDLE, "normal_map");
    BAD_MATERIAL(emissive_map = ((gobo_map){texture, .uv_set = 2}), ARGUMENT, "uv_set");
    assert_ok(gobo_render(rig.renderer, &scene.frame));
    expect_same(read_back(&rig.canvas), before, IDENTICAL);
}

TEST(bad_images_files_and_profiles)
{
    gobo_renderer *renderer = rig.renderer;
    gobo_image odd = *make_image(5, 3, GOBO_PIXELS_RGBA8, gradient), huge = odd, empty = odd;
    huge.width = GOBO_MAX_IMAGE_SIDE + 1;
    empty.pixels = NULL;
    gobo_cookie_options cube = gobo_default_cookie_options();
    cube.cube = true;
    gobo_texture texture;
    gobo_cookie cookie;
    gobo_ies ies;
    gobo_sky sky;
    ALWAYS_REFUSED(gobo_create_texture(renderer, &huge, NULL, &texture), LIMIT, "texture");
    ALWAYS_REFUSED(gobo_create_texture(renderer, &empty, NULL, &texture), ARGUMENT, "texture");
    ALWAYS_REFUSED(gobo_create_cookie(renderer, &huge, 1, NULL, &cookie), LIMIT, "cookie");
    ALWAYS_REFUSED(gobo_create_cookie(renderer, &odd, 0, NULL, &cookie), ARGUMENT, "cookie");
    REFUSED(gobo_create_cookie(renderer, &odd, 1, &cube, &cookie), FORMAT, "cookie");
    ALWAYS_REFUSED(gobo_create_sky(renderer, &empty, NULL, &sky), ARGUMENT, "sky");
    REFUSED(gobo_create_ies(renderer, PROFILE_TEXT, 50, "lamp", &ies), FORMAT, "lamp");
    REFUSED(gobo_load_texture(renderer, "no.png", NULL, &texture), FILE, "no.png");
    REFUSED(gobo_load_cookie(renderer, "no.tga", NULL, &cookie), FILE, "no.tga");
    REFUSED(gobo_load_sky(renderer, "no.hdr", &sky), FILE, "no.hdr");
    REFUSED(gobo_load_ies(renderer, "no.ies", &ies), FILE, "no.ies");
    REFUSED(gobo_load_cookie_faces(renderer, (const char *[6]){0}, NULL, &cookie), ARGUMENT,
            "NULL");
    assert_int_equal(texture.id | cookie.id | ies.id | sky.id, 0);
    expect_pixels(stage(), reference_color, CLOSE);
}

TEST(a_hosts_texture_must_be_what_it_is_said_to_be)
{
    gobo_cookie cookie;
    gobo_gl_texture source = gobo_default_gl_texture(8765, 2, 2);
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 0, &cookie), ARGUMENT, "8765");
    source.name = host_texture(make_image(2, 2, GOBO_PIXELS_RGBA8, gradient));
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 9, &cookie), ARGUMENT, "channel");
    source.width = 0;
    ALWAYS_REFUSED(gobo_wrap_cookie(rig.renderer, &source, 0, &cookie), ARGUMENT, "size");
    glDeleteTextures(1, &source.name);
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

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_bad_light_is_skipped_and_the_rest_are_right),
        CASE(a_light_with_the_wrong_cookie_or_profile_is_skipped),
        CASE(a_bad_draw_is_skipped_and_the_rest_are_right),
        CASE(a_bad_frame_is_refused_and_draws_nothing),
        CASE(a_call_that_is_tried_again_is_told_why_again),
        CASE(many_bad_lights_over_many_frames_are_one_message),
        CASE(a_null_renderer_is_refused_and_outputs_are_zeroed),
        CASE(stale_foreign_and_made_up_handles),
        CASE(a_bad_mesh_is_refused_and_the_old_one_kept),
        CASE(a_bad_material_is_refused_and_the_old_one_kept),
        CASE(bad_images_files_and_profiles),
        CASE(a_hosts_texture_must_be_what_it_is_said_to_be),
        CASE(nans_in_images_stay_out_of_the_frame),
        CASE(extreme_lights_spoil_no_pixel),
    };
    return RUN(cases);
}
