/* An old driver, no memory, a lost context, and a long life. */
#include "host.h"

#include <stdlib.h>

TEST(too_old_a_gl_is_refused_by_name)
{
    static const char *const VERSIONS[] = {"3.2 Mesa", "2.1", "OpenGL ES 2.0", "OpenGL ES-CM 1.1"};
    gobo_renderer_desc desc = rig_desc();
    for (size_t i = 0; i < COUNT(VERSIONS); i++) {
        gobo_renderer *renderer = rig.renderer;
        spy.version = VERSIONS[i];
        assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_UNSUPPORTED,
                       VERSIONS[i]);
        assert_null(renderer);
    }
    spy.version = NULL;
}

static void *find_nothing(const char *name)
{
    (void)name;
    return NULL;
}

TEST(a_renderer_needs_a_loader_and_sound_settings)
{
    gobo_renderer *renderer;
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = NULL;
    assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_ARGUMENT,
                   "get_proc_address");
    desc.get_proc_address = find_nothing;
    assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_UNSUPPORTED,
                   "context");
    desc = rig_desc();
    desc.hooks.release = NULL;
    assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_ARGUMENT,
                   "release");
    desc = rig_desc();
    desc.anisotropy = 17;
    assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_ARGUMENT,
                   "anisotropy");
}

/* A call may fail once, with one message, and must then work. */
static size_t failures;

static bool failed(gobo_result result)
{
    if (result)
        assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
    failures += result != GOBO_OK;
    assert_true(failures <= 1);
    return result;
}

#define PERSIST(call) (failed(call) ? assert_ok(call) : (void)0)

static void create_one_of_each(gobo_renderer *renderer, gobo_draw draws[4])
{
    const gobo_image *square = make_image(2, 2, GOBO_PIXELS_RGBA16, gradient);
    const gobo_image *wide = make_image(4, 2, GOBO_PIXELS_RGBA8, gradient);
    gobo_cookie_options cube = gobo_default_cookie_options();
    cube.cube = true;
    gobo_material_desc material = gobo_default_material_desc();
    PERSIST(gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1, &draws[0].mesh));
    PERSIST(gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &draws[1].mesh));
    PERSIST(gobo_create_texture(renderer, square, NULL, &material.texture.texture));
    material.lighting = GOBO_LIGHTING_FORWARD;
    material.alpha_mode = GOBO_ALPHA_MASK;
    PERSIST(gobo_create_material(renderer, &material, &draws[1].material));
    draws[2].mesh = draws[3].mesh = draws[1].mesh;
    draws[2].transform[12] = 1.5f, draws[3].transform[14] = 1.5f;
    gobo_material_desc toon = gobo_default_material_desc(), glass = toon;
    PERSIST(gobo_create_shader(
        renderer, "vec3 gobo_after_lights(GoboSurface s, vec3 v, vec3 d, vec3 a) { return d; }",
        NULL, &toon.shader));
    PERSIST(gobo_create_material(renderer, &toon, &draws[2].material));
    glass.transmission = glass.thickness = 1;
    PERSIST(gobo_create_material(renderer, &glass, &draws[3].material));
    scene.frame.refraction = true;
    PERSIST(gobo_create_cookie(renderer, wide, 1, &cube, &scene.lights[1].cookie));
    PERSIST(
        gobo_create_ies(renderer, PROFILE_TEXT, strlen(PROFILE_TEXT), NULL, &scene.lights[1].ies));
    PERSIST(gobo_create_sky(renderer, wide, NULL, &scene.frame.sky));

    gobo_mesh_desc triangle = gobo_default_mesh_desc();
    triangle.vertex_count = 3;
    triangle.positions.data = (float[]){-4, 0, 3, 4, 0, 3, 0, 0, -5};
    PERSIST(gobo_update_mesh(renderer, draws[0].mesh, &triangle));
}

static GLuint lit_program;

static void draw_nothing(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
}

static Shot live_a_life(void)
{
    gobo_renderer *renderer;
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = 1 << 18;
    gobo_draw draws[4];
    draws[0] = draws[1] = draws[2] = draws[3] =
        gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    failures = 0;
    PERSIST(gobo_create_renderer(&desc, &renderer));
    create_one_of_each(renderer, draws);
    scene.frame.draws = draws;
    scene.frame.draw_count = COUNT(draws);
    assert_ok(gobo_attach_program(renderer, lit_program));
    scene.frame.pixel_lights = 1; /* a pass for each light, and then the grid */
    PERSIST(gobo_render(renderer, &scene.frame));
    scene.frame.pixel_lights = GOBO_ALL_LIGHTS;
    PERSIST(gobo_render(renderer, &scene.frame));
    static gobo_light_cost costs[MAX_LIGHTS];
    PERSIST(gobo_measure_lights(renderer, &scene.frame, costs));
    Shot shot = read_back(&rig.canvas);
    gobo_destroy_renderer(renderer);
    return shot;
}

/* Gives how many there were to fail. */
static size_t fail_each(const size_t *count, size_t *fail_at)
{
    use_canvas(16, 12, true);
    add_sun(vec(1, -1, 0), 1)->light->shadow = true;
    gobo_light *point = add_point(vec(0, 2, 1), 5, 6)->light;
    point->shadow = point->beam = true;
    scene.frame.haze = scene.frame.fog.density = 0.1f;
    add_spot(vec(1, 3, 0), grey(0), 5, 20)->light->beam = true;
    static gobo_haze_volume smoke;
    smoke = gobo_default_haze_volume(GOBO_SHAPE_SPHERE);
    smoke.density = 1;
    scene.frame.haze_volumes = &smoke, scene.frame.haze_volume_count = 1;
    scene.frame.haze_absorbs = true;
    add_point(vec(1, 1, 1), 1, 4)->light->importance = GOBO_IMPORTANCE_LOW;
    for (int i = 0; i < 40; i++) /* a pile */
        add_point(vec(-1, 0.3, 1), 0.01, 1);
    for (gobo_stage stage = 0; stage <= GOBO_STAGE_HDR; stage++)
        add_custom(stage, draw_nothing, NULL);
    lit_program =
        host_program(PLANE_VERTEX, gobo_get_glsl(GOBO_GLSL_LIGHT), plane_fragment(WRITE_LIT));
    size_t before = *count, live = rig.log.live;
    long objects = spy.objects;
    Shot expected = live_a_life();
    size_t all = *count - before;
    for (size_t i = 1; i <= all; i++) {
        NOTE("number %zu of %zu fails", i, all);
        *fail_at = *count + i;
        expect_same(live_a_life(), expected, IDENTICAL);
        if (failures != 1 || rig.log.live != live || spy.objects != objects || rig.log.warnings)
            fail_msg("%s: %zu calls fail, and %zu blocks and %ld objects leak; %s", rig.note,
                     failures, rig.log.live - live, spy.objects - objects, rig.log.message);
    }
    glDeleteProgram(lit_program);
    return all;
}

TEST(every_allocation_fails_in_turn)
{
    assert_true(fail_each(&rig.log.allocations, &rig.log.fail_at) > 40);
}

static void *allocate_while_allowed(size_t bytes, void *user)
{
    int *allowed = user;
    return (*allowed)-- > 0 ? malloc(bytes) : NULL;
}

static void release_plainly(void *memory, void *user)
{
    (void)user;
    free(memory);
}

/* With so many kinds, the table that finds them must grow in the middle of the frame. */
TEST(memory_runs_out_for_good_among_hundreds_of_cookies)
{
    enum { COOKIES = 300 };
    static gobo_light lights[COOKIES];
    const gobo_image white = {1, 1, GOBO_PIXELS_RGBA8, (const uint8_t[]){255, 255, 255, 255}};
    int allowed = 1 << 30;
    gobo_renderer_desc desc = rig_desc();
    desc.hooks = (gobo_hooks){allocate_while_allowed, release_plainly, NULL, &allowed};
    gobo_renderer *renderer;
    assert_ok(gobo_create_renderer(&desc, &renderer));
    for (int i = 0; i < COOKIES; i++) {
        lights[i] = gobo_default_light(GOBO_LIGHT_SPOT);
        assert_ok(gobo_create_cookie(renderer, &white, 1, NULL, &lights[i].cookie));
    }
    gobo_frame frame = scene.frame;
    frame.lights = lights;
    frame.light_count = COOKIES;
    int refusals = 0;
    for (; refusals < 1000; refusals++) {
        allowed = 1;
        gobo_result result = gobo_render(renderer, &frame);
        if (result == GOBO_OK)
            break;
        assert_int_equal(result, GOBO_ERROR_MEMORY);
    }
    assert_in_range(refusals, 10, 999);
    gobo_destroy_renderer(renderer);
}

TEST(every_gl_allocation_fails_in_turn)
{
    listen_to_driver(false); /* which objects to the steps between the failure and its check */
    assert_true(fail_each(&spy.storage, &spy.fail_storage_at) > 30);
}

/* Steady frames never ask for errors, so this one is heard of with the next allocation. */
TEST(a_buffer_that_cannot_be_recycled_does_no_lasting_harm)
{
    Shot before = render_still_life();
    spy.fails_recycling = true;
    assert_ok(submit());
    spy.fails_recycling = false;
    expect_same(render(), before, IDENTICAL);
    make_profile();
    assert_int_equal(rig.log.warnings, 1);
    assert_non_null(strstr(rig.log.message, "0x0505"));
    test_hooks_clear_log(&rig.log);
}

TEST(a_refused_shader_is_one_message_and_other_frames_still_work)
{
    add_still_life();
    add_sun(vec(1, -1, 0), 2);
    Shot before = render();
    scene.frame.shading = GOBO_SHADING_PHONG;
    spy.fail_link_at = spy.links + 1;
    for (int i = 0; i < 3; i++)
        assert_int_equal(submit(), GOBO_ERROR_DRIVER);
    assert_refused(&rig.log, submit(), GOBO_ERROR_DRIVER, "shader");
    scene.frame.shading = GOBO_SHADING_PBR;
    expect_same(render(), before, IDENTICAL);
}

static void expect_only_destruction_to_work(void)
{
    gobo_mesh mesh;
    assert_refused(&rig.log, submit(), GOBO_ERROR_DRIVER, "lost");
    assert_refused(&rig.log, gobo_compile_shaders(rig.renderer, &scene.frame), GOBO_ERROR_DRIVER,
                   "lost");
    assert_refused(&rig.log, gobo_create_shape(rig.renderer, GOBO_SHAPE_BOX, 1, &mesh),
                   GOBO_ERROR_DRIVER, "lost");
    assert_true(stats().frame > 0);
    assert_ok(gobo_destroy_mesh(rig.renderer, rig.shapes[0]));
    gobo_destroy_renderer(rig.renderer);
    rig.renderer = NULL;
}

static void lose_context(void)
{
    add_everything();
    assert_ok(submit());
    destroy_canvas(&rig.canvas);
    SDL_GL_DeleteContext(rig.context.gl);
    rig.context.gl = NULL;
    spy.objects = 0;
}

TEST(a_renderer_outlives_its_context)
{
    lose_context();
    expect_only_destruction_to_work();
    close_gl(NULL);
    assert_int_equal(open_gl(NULL), 0);
}

/* In a new context the old names are someone else's. */
TEST(a_forgotten_context_gets_no_call)
{
    lose_context();
    close_gl(NULL);
    assert_int_equal(open_gl(NULL), 0);
    gobo_forget_context(rig.renderer);
    size_t calls = spy.calls;
    expect_only_destruction_to_work();
    assert_int_equal(spy.calls, calls);
}

static void churn(int frame, const gobo_image *image)
{
    gobo_renderer *renderer = rig.renderer;
    gobo_material_desc material = gobo_default_material_desc();
    material.texture.texture = make_texture(image, true);
    assert_ok(gobo_create_shape(renderer, GOBO_SHAPE_PLANE, 1 + frame % 3, &scene.draws[0].mesh));
    assert_ok(gobo_create_material(renderer, &material, &scene.draws[0].material));
    give_cookie(&scene.lamps[0], image, GOBO_CHANNEL_RGB);
    scene.frame.target.width = 2 + frame % 25;
    scene.frame.target.height = 2 + frame / 25 % 20;
    scene.lights[0].position[0] = 0.001f * (float)(frame % 500);
    take_route(frame / 100 % 5 % ROUTES);
    assert_ok(submit());
    assert_ok(gobo_destroy_mesh(renderer, scene.draws[0].mesh));
    assert_ok(gobo_destroy_material(renderer, scene.draws[0].material));
    assert_ok(gobo_destroy_texture(renderer, material.texture.texture));
    assert_ok(gobo_destroy_cookie(renderer, scene.lights[0].cookie));
}

TEST(ten_thousand_frames_of_churn_leave_memory_flat)
{
    enum { CYCLE = 500 };
    const gobo_image *image = make_image(2, 2, GOBO_PIXELS_RGBA8, gradient);
    gobo_renderer_desc desc = rig_desc();
    desc.shadow_budget = 1 << 16;
    restart(desc);
    add_floor();
    add_spot(vec(0, 2, 0), grey(0), 5, 40)->light->shadow = true;
    size_t blocks = 0, bytes = 0;
    long objects = 0;
    for (int frame = 0; frame < 10000; frame++) {
        churn(frame, image);
        if (frame == 2 * CYCLE - 1) {
            blocks = rig.log.live;
            bytes = stats().gpu_bytes;
            objects = spy.objects;
            rig.log.largest = 0;
        }
    }
    assert_int_equal(rig.log.live, blocks);
    assert_int_equal(stats().gpu_bytes, bytes);
    assert_int_equal(spy.objects, objects);
    assert_in_range(rig.log.largest, 1, 2048); /* so no list has kept growing */
}

static GLuint own_texture, own_cube;

static void live_at_high_quality(void)
{
    gobo_renderer *renderer;
    gobo_renderer_desc desc = rig_desc();
    gobo_gl_texture screen = gobo_default_gl_texture(own_texture, 2, 2), cube = screen;
    cube.name = own_cube, cube.cube = true;
    gobo_sky sky;
    PERSIST(gobo_create_renderer(&desc, &renderer));
    PERSIST(gobo_wrap_cookie(renderer, &screen, GOBO_CHANNEL_RGB, &scene.lights[0].cookie));
    PERSIST(gobo_wrap_sky(renderer, &cube, &sky));
    PERSIST(gobo_render(renderer, &scene.frame));
    gobo_destroy_renderer(renderer);
}

/* Of the CPU's allocations, and then of the GPU's. */
static void fail_each_in(void (*live_once)(void))
{
    const size_t *counts[] = {&rig.log.allocations, &spy.storage};
    size_t *fail_at[] = {&rig.log.fail_at, &spy.fail_storage_at};
    spy.skips_draws = true;
    for (int kind = 0; kind < 2; kind++) {
        size_t before = *counts[kind], live = rig.log.live;
        long objects = spy.objects;
        live_once();
        /* Most in the middle are the faces and levels of two cubes. */
        for (size_t i = *counts[kind] - before; i > 0; i -= kind && i > 20 && i < 80 ? 10 : 1) {
            failures = 0;
            *fail_at[kind] = *counts[kind] + i;
            live_once();
            assert_true(failures == 1 && rig.log.live == live && spy.objects == objects);
        }
    }
}

TEST(allocations_fail_under_sized_lights_edges_and_a_wrapped_sky)
{
    const gobo_image *image = make_image(2, 2, GOBO_PIXELS_RGBA8, gradient);
    own_texture = host_texture(image), own_cube = host_cube(image);
    add_spot(vec(0, 3, 0), grey(0), 9, 45)->light->type = GOBO_LIGHT_AREA;
    add_point(vec(0, 1, 0), 1, 3)->light->radius = 0.1f;
    assert_ok(gobo_set_quality(&scene.frame, GOBO_QUALITY_MEDIUM));
    fail_each_in(live_at_high_quality);
    glDeleteTextures(2, (GLuint[]){own_texture, own_cube});
}

static void live_in_motion(void)
{
    gobo_renderer *renderer;
    gobo_renderer_desc desc = rig_desc();
    gobo_draw box = gobo_default_draw((gobo_mesh){0}, (gobo_material){0});
    PERSIST(gobo_create_renderer(&desc, &renderer));
    PERSIST(gobo_create_shape(renderer, GOBO_SHAPE_BOX, 1, &box.mesh));
    scene.frame.draws = &box, scene.frame.draw_count = 1;
    for (int frame = 0; frame < 3; frame++) {
        box.transform[12] = 0.1f * (float)frame;
        PERSIST(gobo_render(renderer, &scene.frame));
    }
    gobo_destroy_renderer(renderer);
    scene.frame.draws = NULL;
}

TEST(allocations_fail_under_temporal_and_bloom)
{
    use_canvas(16, 12, true);
    add_point(vec(0, 1, 0), 1, 3);
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL;
    scene.frame.bloom = 0.1f;
    fail_each_in(live_in_motion);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(too_old_a_gl_is_refused_by_name),
        CASE(a_renderer_needs_a_loader_and_sound_settings),
        CASE(every_allocation_fails_in_turn),
        CASE(memory_runs_out_for_good_among_hundreds_of_cookies),
        CASE(every_gl_allocation_fails_in_turn),
        CASE(a_buffer_that_cannot_be_recycled_does_no_lasting_harm),
        CASE(a_refused_shader_is_one_message_and_other_frames_still_work),
        CASE(a_renderer_outlives_its_context),
        CASE(a_forgotten_context_gets_no_call),
        CASE(ten_thousand_frames_of_churn_leave_memory_flat),
        CASE(allocations_fail_under_sized_lights_edges_and_a_wrapped_sky),
        CASE(allocations_fail_under_temporal_and_bloom),
    };
    return RUN(cases);
}
