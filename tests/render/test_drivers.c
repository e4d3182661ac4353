/* Other vendors' drivers, played by quirks.c. */
#include "fixture.h"
#include "host.h"
#include "hostile.h"
#include "quirks.h"

static gobo_renderer_desc desc_for(Quirks chosen)
{
    quirks = chosen;
    gobo_renderer_desc desc = rig_desc();
    desc.get_proc_address = quirky_get_proc_address;
    return desc;
}

static Shot render_everything(void)
{
    add_everything();
    give_cookie(&scene.lamps[0], make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_ALPHA);
    return render();
}

static void expect_the_same_picture(Quirks chosen)
{
    restart(rig_desc());
    Shot expected = render_everything();
    restart(desc_for(chosen));
    expect_same(render_everything(), expected, ROUNDING);
    use_canvas(WIDTH + 1, HEIGHT, true);
    render(); /* which allocates, and so warns of any error that was left */
    use_canvas(WIDTH, HEIGHT, true);
}

static double timed_milliseconds(void)
{
    render();
    glFinish();
    gobo_stats counts = stats();
    assert_int_equal(counts.gpu_frame, counts.frame);
    return counts.gpu_ms[GOBO_PASS_LIGHTS];
}

TEST(a_missing_function_is_named)
{
    static const char *const NAMES[] = {"glGetString",  "glGetIntegerv",    "glBindSampler",
                                        "glReadPixels", "glClearBufferuiv", "glDrawBuffers"};
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        gobo_renderer *renderer;
        gobo_renderer_desc desc = desc_for((Quirks){.missing = NAMES[i]});
        assert_refused(&rig.log, gobo_create_renderer(&desc, &renderer), GOBO_ERROR_UNSUPPORTED,
                       NAMES[i]);
    }
}

TEST(an_extension_without_its_functions_is_not_used)
{
    static const char *const NAMES[] = {"glClipControl",        "glColorMaski",     "glIsEnabledi",
                                        "glBlendFuncSeparatei", "glTextureBarrier", "glObjectLabel",
                                        "glPushDebugGroup",     "glQueryCounter",   "glInvalidate",
                                        "glGetQueryObjectui64v"};
    for (size_t i = 0; i < COUNT(NAMES); i++) {
        NOTE("no %s", NAMES[i]);
        restart(desc_for((Quirks){.missing = NAMES[i]}));
        add_still_life();
        add_three_lights();
        take_route(MESHES);
        expect_reference(CLOSE);
    }
}

TEST(webgl_has_no_swizzle_or_restart_switch_and_renames_its_timers)
{
    if (rig.api != API_GLES)
        skip();
    expect_the_same_picture((Quirks){.webgl = true});
    assert_true(timed_milliseconds() > 0);
    quirks.lost = true;
    assert_refused(&rig.log, gobo_render(rig.renderer, &scene.frame), GOBO_ERROR_DRIVER,
                   "context is lost");
    quirks.lost = false; /* restored, with none of its objects */
    gobo_mesh mesh;
    assert_int_equal(gobo_create_shape(rig.renderer, GOBO_SHAPE_BOX, 1, &mesh), GOBO_ERROR_DRIVER);
    rig.log.errors = 0;
    spy.objects = 0;
}

TEST(without_timestamps_passes_are_timed_one_by_one)
{
    expect_the_same_picture((Quirks){.no_timestamps = true});
    assert_true(timed_milliseconds() > 0);
    GLuint own;
    glGenQueries(1, &own);
    glBeginQuery(GL_TIME_ELAPSED, own);
    render();
    glEndQuery(GL_TIME_ELAPSED);
    glDeleteQueries(1, &own);
    assert_int_equal(stats().gpu_frame, stats().frame - 1);
}

TEST(mali_is_flushed_before_a_framebuffer_goes_and_not_asked_of_clip_control)
{
    expect_the_same_picture((Quirks){.renderer = "Adreno", .refuses_clip_queries = true});
    assert_true(quirks.unflushed_unbinds > 0);
    restart(desc_for((Quirks){.renderer = "Mali-G72", .refuses_clip_queries = true}));
    quirks.unflushed_unbinds = 0;
    render_everything();
    assert_int_equal(quirks.unflushed_unbinds, 0);
    assert_int_equal(quirks.three_word_textures, 0);
}

TEST(zink_on_llvmpipe_is_not_waited_for)
{
    restart(desc_for((Quirks){.renderer = "zink (llvmpipe (LLVM 15.0.6, 256 bits))"}));
    render_still_life();
    assert_int_equal(spy.stalls, 0);
}

TEST(zink_gets_its_tables_with_no_staging_buffer)
{
    restart(desc_for((Quirks){.renderer = "gpu"}));
    Shot staged = render_still_life();
    size_t bytes = stats().light_bytes;
    restart(desc_for((Quirks){.renderer = "zink (a GPU)"}));
    expect_same(render_still_life(), staged, IDENTICAL);
    assert_true(stats().light_bytes < bytes);
}

TEST(depth_is_attached_again_when_it_has_new_storage)
{
    restart(desc_for((Quirks){0}));
    render_still_life();
    quirks.depth_attachments = 0;
    render();
    assert_int_equal(quirks.depth_attachments, 0);
    use_canvas(2 * WIDTH, HEIGHT, true);
    render();
    assert_int_equal(quirks.depth_attachments, 1);
}

static Texel fine_checks(double u, double v)
{
    return (Texel){grey(((int)(2 * u) + (int)(2 * v)) % 2), 1};
}

TEST(srgb_mips_are_made_by_hand_where_the_driver_averages_bytes)
{
    restart(desc_for((Quirks){.averages_srgb_bytes = true}));
    const gobo_image *image = make_image(2, 2, GOBO_PIXELS_RGBA8, fine_checks);
    gobo_texture none;
    rig.log.fail_at = rig.log.allocations + 1;
    assert_refused(&rig.log, gobo_create_texture(rig.renderer, image, NULL, &none),
                   GOBO_ERROR_MEMORY, "out of memory");
    gobo_map *map = &add_floor()->material.texture;
    map->texture = make_texture(image, true);
    map->transform[0] = map->transform[3] = 500;
    store(scene.frame.ambient, grey(1));
    assert_near(pixel(render(), WIDTH / 2, HEIGHT / 2).x, 0.5, 0.01);
}

TEST(macos_gets_no_call_without_a_context)
{
    restart(desc_for((Quirks){.has_cgl = true}));
    render_still_life();
    gobo_renderer *second;
    gobo_renderer_desc desc = desc_for((Quirks){.has_cgl = true, .no_context = true});
    assert_refused(&rig.log, gobo_render(rig.renderer, &scene.frame), GOBO_ERROR_DRIVER,
                   "not current");
    assert_refused(&rig.log, gobo_create_renderer(&desc, &second), GOBO_ERROR_UNSUPPORTED,
                   "no OpenGL context");
    quirks.no_context = false;
}

TEST(an_srgb_target_is_right_with_its_encoding_switched_off)
{
    if (rig.api == API_GLES && !has_gl_extension("GL_EXT_sRGB_write_control"))
        skip();
    use_canvas(WIDTH, HEIGHT, false);
    Shot expected = render_still_life();
    glRenderbufferStorage(GL_RENDERBUFFER, GL_SRGB8_ALPHA8, WIDTH, HEIGHT);
    for (int on = 1; on >= 0; on--) {
        (on ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
        expect_same(render(), expected, ((Tolerance){0, 0.005, 0}));
        assert_int_equal(glIsEnabled(GL_FRAMEBUFFER_SRGB), on);
    }
    (rig.api == API_GLES ? glEnable : glDisable)(GL_FRAMEBUFFER_SRGB);
}

TEST(what_is_invalidated_is_never_read)
{
    for (Route route = TILES; route < ROUTES; route++) {
        Shot shots[2];
        for (int spoils = 0; spoils < 2; spoils++) {
            HostPlane planes[HOST_STAGES];
            restart(spoils ? desc_for((Quirks){0}) : rig_desc());
            add_everything();
            add_every_stage(planes);
            take_route(route);
            shots[spoils] = render();
            forgive_forward_decals();
            delete_every_stage(planes);
        }
        expect_same(shots[1], shots[0], IDENTICAL);
        assert_true(quirks.invalidations >= (route <= MESHES ? 7 : 2));
    }
}

static size_t poll_shaders(void)
{
    size_t left;
    assert_ok(gobo_poll_shaders(rig.renderer, &left));
    return left;
}

TEST(shaders_compile_in_the_background)
{
    if (!has_gl_extension("GL_KHR_parallel_shader_compile"))
        skip();
    restart(desc_for((Quirks){.still_compiling = true}));
    quirks.link_questions = 0; /* a new renderer may have probed the driver */
    add_still_life();
    add_three_lights();
    assert_ok(gobo_start_shaders(rig.renderer, &scene.frame));
    size_t started = spy.links;
    assert_int_equal(poll_shaders(), stats().programs);
    assert_int_equal(quirks.link_questions, 0);
    expect_reference(CLOSE); /* which waits for those that it needs */
    assert_in_range(poll_shaders(), 1, stats().programs - 1);
    quirks.still_compiling = false;
    assert_int_equal(poll_shaders(), 0);
    assert_int_equal(spy.links, started);
}

TEST(a_poll_reports_a_refused_shader_and_misuse)
{
    size_t left;
    add_still_life();
    assert_ok(gobo_start_shaders(rig.renderer, &scene.frame));
    spy.fail_link_at = spy.links;
    gobo_result result = GOBO_OK;
    for (left = 1; left > 0 && !result;)
        result = gobo_poll_shaders(rig.renderer, &left);
    assert_int_equal(result, GOBO_ERROR_DRIVER);
    assert_non_null(strstr(rig.log.message, "refused"));
    rig.log.errors = 0;
    assert_refused(&rig.log, gobo_poll_shaders(rig.renderer, NULL), GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(&rig.log, gobo_start_shaders(rig.renderer, NULL), GOBO_ERROR_ARGUMENT, "NULL");
    assert_int_equal(gobo_poll_shaders(NULL, &left), GOBO_ERROR_ARGUMENT);
    assert_int_equal(gobo_start_shaders(NULL, &scene.frame), GOBO_ERROR_ARGUMENT);
}

static GLint convention_in_callback;

static void note_convention(const gobo_draw_context *context, void *user)
{
    (void)context, (void)user;
    union {
        void *object;
        PFNGLGETINTEGERVPROC function;
    } ask = {quirky_get_proc_address("glGetIntegerv")};
    ask.function(GL_PROVOKING_VERTEX, &convention_in_callback);
}

TEST(on_angle_the_first_vertex_provokes_and_the_host_keeps_its_own)
{
    expect_the_same_picture((Quirks){.angle = true});
    assert_int_equal(quirks.draws_from_last_vertex, 0);
    note_convention(NULL, NULL);
    assert_int_equal(convention_in_callback, GL_LAST_VERTEX_CONVENTION);
    convention_in_callback = 0;
    add_custom(GOBO_STAGE_HDR, note_convention, NULL);
    render();
    assert_int_equal(convention_in_callback, GL_LAST_VERTEX_CONVENTION);
}

/* NVIDIA's driver reports it as undefined behaviour, whether or not the sampler is read. */
TEST(a_shadow_sampler_always_has_a_texture_that_compares)
{
    HostPlane plane;
    gobo_light *lamp = add_spot(vec(0, 3, 1), vec(0, 0, 0), 5, 40)->light;
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(1));
    add_host_floor(&plane, GOBO_STAGE_OPAQUE, WRITE_LIT);
    plane.afterwards = inspect_shadow_samplers;
    plane.custom->cast_shadow = true;
    spy.inspects_samplers = true;
    for (int shadow = 0; shadow < 2; shadow++) { /* with no atlas, and then drawing into it */
        lamp->shadow = shadow;
        for (Route route = TILES; route < ROUTES; route++) {
            take_route(route);
            render();
        }
    }
    assert_true(plane.colour_draws > 0 && plane.shadow_draws > 0);
    assert_int_equal(spy.bare_shadow_samplers, 0);
    delete_host_plane(&plane);
}

static Shot render_wide_floor(Quirks chosen)
{
    restart(desc_for(chosen));
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(400));
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 0), grey(1));
    add_sun(vec(1, -0.4, 0.3), 2)->light->shadow = true;
    return render();
}

TEST(subpixel_bits_are_measured_where_a_driver_says_four)
{
    Shot expected = render_wide_floor((Quirks){0});
    expect_same(render_wide_floor((Quirks){.angle = true}), expected, IDENTICAL);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_missing_function_is_named),
        CASE(an_extension_without_its_functions_is_not_used),
        CASE(webgl_has_no_swizzle_or_restart_switch_and_renames_its_timers),
        CASE(without_timestamps_passes_are_timed_one_by_one),
        CASE(mali_is_flushed_before_a_framebuffer_goes_and_not_asked_of_clip_control),
        CASE(zink_on_llvmpipe_is_not_waited_for),
        CASE(zink_gets_its_tables_with_no_staging_buffer),
        CASE(depth_is_attached_again_when_it_has_new_storage),
        CASE(srgb_mips_are_made_by_hand_where_the_driver_averages_bytes),
        CASE(macos_gets_no_call_without_a_context),
        CASE(an_srgb_target_is_right_with_its_encoding_switched_off),
        CASE(what_is_invalidated_is_never_read),
        CASE(shaders_compile_in_the_background),
        CASE(a_poll_reports_a_refused_shader_and_misuse),
        CASE(a_shadow_sampler_always_has_a_texture_that_compares),
        CASE(on_angle_the_first_vertex_provokes_and_the_host_keeps_its_own),
        CASE(subpixel_bits_are_measured_where_a_driver_says_four),
    };
    return RUN(cases);
}
