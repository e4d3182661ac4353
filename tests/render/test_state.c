/* Every call works under whatever GL state the host left, and leaves it so. */
#include "common/picture.h"
#include "hostile.h"

static const GlState *found;

#define KEEPS(call) ((void)(call), assert_state_is(found, #call))
#define SUCCEEDS(call) (assert_ok(call), assert_state_is(found, #call))

typedef struct Files {
    const char *square, *wide, *profile;
} Files;

static Files write_files(void)
{
    Files files = {"state-square.png", "state-wide.png", "state.ies"};
    assert_true(write_picture(files.square, make_image(5, 5, GOBO_PIXELS_RGBA8, gradient)));
    assert_true(write_picture(files.wide, make_image(6, 3, GOBO_PIXELS_RGBA8, gradient)));
    SDL_RWops *file = SDL_RWFromFile(files.profile, "wb");
    assert_non_null(file);
    assert_int_equal(SDL_RWwrite(file, PROFILE_TEXT, strlen(PROFILE_TEXT), 1), 1);
    SDL_RWclose(file);
    return files;
}

static void load_resources(Files files, GLuint own_texture)
{
    gobo_renderer *renderer = rig.renderer;
    const char *path = files.square;
    const char *const faces[6] = {path, path, path, path, path, path};
    gobo_gl_texture own = gobo_default_gl_texture(own_texture, 3, 3);
    gobo_material_desc *box = &scene.solids[1].material;
    store(box->emissive, grey(0.2));
    SUCCEEDS(gobo_load_texture(renderer, path, NULL, &box->texture.texture));
    SUCCEEDS(gobo_wrap_texture(renderer, &own, &box->emissive_map.texture));
    SUCCEEDS(gobo_load_cookie(renderer, path, NULL, &scene.lights[0].cookie));
    SUCCEEDS(gobo_load_cookie_faces(renderer, faces, NULL, &scene.lights[1].cookie));
    gobo_light *spot = add_spot(vec(-2, 3, 2), grey(0), 20, 30)->light;
    SUCCEEDS(gobo_wrap_cookie(renderer, &own, GOBO_CHANNEL_RGB, &spot->cookie));
    SUCCEEDS(gobo_load_ies(renderer, files.profile, &spot->ies));
    SUCCEEDS(gobo_load_sky(renderer, files.wide, &scene.frame.sky));

    gobo_mesh_desc triangle = gobo_default_mesh_desc();
    triangle.vertex_count = 3;
    triangle.positions.data = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0};
    Solid *solid = add_solid(GOBO_SHAPE_PLANE, vec(-3, 0.2, 0), grey(1));
    SUCCEEDS(gobo_create_shape(renderer, GOBO_SHAPE_SPHERE, 1, &solid->draw->mesh));
    SUCCEEDS(gobo_update_mesh(renderer, solid->draw->mesh, &triangle));

    SUCCEEDS(gobo_create_shader(renderer,
                                "vec3 gobo_each_light(GoboSurface s, vec3 v, vec3 l, vec3 e)"
                                "{ return gobo_stock_light(s, v, l, e) * gobo_ramp(0.3).rgb; }",
                                NULL, &solid->material.shader));
    solid->material.ramp = box->texture.texture;
    scene.solids[2].material.clearcoat = box->sheen[0] = 1;
    box->sheen_map = box->emissive_map;
    scene.frame.refraction = true;
}

static void destroy_resources(void)
{
    gobo_renderer *renderer = rig.renderer;
    SUCCEEDS(gobo_get_cookie_info(renderer, scene.lights[0].cookie, &(gobo_cookie_info){0}));
    SUCCEEDS(gobo_get_ies_info(renderer, scene.lights[1].ies, &(gobo_ies_info){0}));
    SUCCEEDS(gobo_get_material(renderer, scene.draws[0].material, &(gobo_material_desc){0}));
    SUCCEEDS(gobo_destroy_mesh(renderer, scene.draws[0].mesh));
    SUCCEEDS(gobo_destroy_texture(renderer, scene.solids[1].material.texture.texture));
    SUCCEEDS(gobo_destroy_texture(renderer, scene.solids[1].material.emissive_map.texture));
    SUCCEEDS(gobo_destroy_material(renderer, scene.draws[0].material));
    SUCCEEDS(gobo_destroy_cookie(renderer, scene.lights[0].cookie));
    SUCCEEDS(gobo_destroy_ies(renderer, scene.lights[1].ies));
    SUCCEEDS(gobo_destroy_sky(renderer, scene.frame.sky));
    SUCCEEDS(gobo_destroy_shader(renderer, scene.solids[4].material.shader));
    KEEPS(gobo_destroy_renderer(renderer));
    rig.renderer = NULL;
}

/* And skies of the other kinds. Gives the cube map of one. */
static GLuint add_light_with_sizes(GLuint own_texture, void (*set_state)(void))
{
    const gobo_image *face = make_image(2, 2, GOBO_PIXELS_RGBA8, gradient);
    gobo_gl_texture screen = gobo_default_gl_texture(own_texture, 3, 3);
    gobo_gl_texture cube = gobo_default_gl_texture(0, 2, 2);
    cube.cube = true;
    set_default_state();
    cube.name = host_cube(face);
    set_state();
    found = read_state();
    SUCCEEDS(gobo_wrap_sky(rig.renderer, &cube, &scene.draws[2].sky));
    SUCCEEDS(gobo_refresh_sky(rig.renderer, scene.draws[2].sky));
    SUCCEEDS(gobo_create_sky_faces(rig.renderer,
                                   (gobo_image[]){*face, *face, *face, *face, *face, *face}, NULL,
                                   &scene.draws[1].sky));
    gobo_light *area = add_spot(vec(0, 3, 0), grey(0), 9, 45)->light;
    area->type = GOBO_LIGHT_AREA;
    area->shadow = true;
    SUCCEEDS(gobo_wrap_cookie(rig.renderer, &screen, GOBO_CHANNEL_RGB, &area->cookie));
    return cube.name;
}

enum { VARIANTS = ROUTES + 3 };

static const gobo_reflection_probe PROBE_PLACE = {{0, 2, 2}};

static void choose_variant(int variant, void (*set_state)(void))
{
    if (variant == ROUTES + 2) {
        set_default_state();
        use_canvas(WIDTH, HEIGHT, false);
        set_state();
        found = read_state();
    }
    take_route(variant % ROUTES);
    scene.frame.cache_shadows = false;
    scene.frame.pixel_lights = variant == GRID ? GOBO_ALL_LIGHTS : 2;
    scene.frame.custom_draw_count =
        variant == MESHES || variant == FORWARD || variant == ROUTES ? 0 : HOST_STAGES;
    scene.frame.debug_view = variant == ROUTES ? GOBO_VIEW_VOLUMES : GOBO_VIEW_LIT;
    scene.frame.anti_aliasing = variant % 4;
    scene.frame.render_scale = variant == MESHES || variant == FORWARD ? 0.8f : 1;
    scene.frame.bloom = variant == FORWARD ? 0.1f : 0;
    scene.frame.reflections = scene.frame.scene_reflections = variant % 2;
    scene.frame.probe_face_budget = SIZE_MAX;
    scene.frame.reflection_probes = &PROBE_PLACE, scene.frame.reflection_probe_count = 1;
    scene.solids[0].material.gloss = variant % 2 ? 0.9f : 0.4f;
    scene.solids[0].material.mirror = variant % 4 == 1;
    scene.frame.bounce_light = variant == ONE_PASS || variant == GRID;
    scene.frame.ambient_occlusion = variant >= ONE_PASS && variant <= GRID ? 1 : 0;
    scene.frame.depth_zero_to_one = variant == ROUTES + 1;
}

/* Makes every public call that takes a renderer, in the state that `set_state` sets. */
static void tour(void (*set_state)(void), Shot shots[VARIANTS])
{
    Files files = write_files();
    set_default_state();
    use_canvas(WIDTH, HEIGHT, true);
    GLuint own_texture = host_texture(make_image(3, 3, GOBO_PIXELS_RGBA8, gradient));
    set_state();
    found = read_state();
    KEEPS(restart(rig_desc()));
    KEEPS(add_everything());
    load_resources(files, own_texture);
    GLuint own_cube = add_light_with_sizes(own_texture, set_state);
    HostPlane planes[HOST_STAGES];
    KEEPS(add_every_stage(planes));
    SUCCEEDS(gobo_start_shaders(rig.renderer, &scene.frame));
    SUCCEEDS(gobo_poll_shaders(rig.renderer, &(size_t){0}));
    SUCCEEDS(gobo_compile_shaders(rig.renderer, &scene.frame));
    SUCCEEDS(gobo_measure_exposure(rig.renderer, &scene.frame, &scene.frame.exposure));
    SUCCEEDS(gobo_measure_lights(rig.renderer, &scene.frame,
                                 scratch(MAX_LIGHTS * sizeof(gobo_light_cost))));
    for (int variant = 0; variant < VARIANTS; variant++) {
        choose_variant(variant, set_state);
        SUCCEEDS(gobo_prepare_bounce(rig.renderer, &scene.frame, INFINITY, &(float){0}));
        size_t size;
        SUCCEEDS(gobo_save_bounce(rig.renderer, NULL, 0, &size));
        void *saved = scratch(size + 1);
        SUCCEEDS(gobo_save_bounce(rig.renderer, saved, size, &size));
        SUCCEEDS(gobo_load_bounce(rig.renderer, &scene.frame, saved, size, &(bool){false}));
        SUCCEEDS(submit());
        forgive_forward_decals();
        glFinish();
        SUCCEEDS(gobo_get_stats(rig.renderer, &(gobo_stats){0}));
        SUCCEEDS(gobo_take_spans(rig.renderer, (gobo_span[64]){0}, 64, &(size_t){0}));
        SUCCEEDS(gobo_get_textures(rig.renderer, &(gobo_textures){0}));
        set_default_state();
        shots[variant] = read_back(&rig.canvas);
        set_state();
    }
    scene.frame.target.framebuffer = 9999;
    KEEPS(assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "framebuffer"));
    destroy_resources();
    assert_true(glIsTexture(own_texture));
    glDeleteTextures(1, &own_texture);
    glDeleteTextures(1, &own_cube);
    delete_every_stage(planes);
}

TEST(hostile_state_changes_no_pixel_and_is_kept)
{
    Shot calm[VARIANTS], hostile[VARIANTS];
    create_hostile_objects();
    tour(set_default_state, calm);
    tour(set_hostile_state, hostile);
    delete_hostile_objects();
    for (int variant = 0; variant < VARIANTS; variant++) {
        NOTE("variant %d", variant);
        /* The provoking vertex moves a float's last bit, which can tip a byte of the last canvas.
         */
        expect_same(hostile[variant], calm[variant],
                    variant == ROUTES + 2 ? (Tolerance){0, 1.01 / 255, 0} : ROUNDING);
    }
}

TEST(without_restore_state_the_picture_is_the_same)
{
    create_hostile_objects();
    add_everything();
    Shot expected = render();
    gobo_renderer_desc desc = rig_desc();
    desc.restore_state = false;
    set_hostile_state();
    restart(desc);
    set_hostile_state();
    add_everything();
    for (int i = 0; i < 2; i++) {
        set_hostile_state();
        assert_ok(submit());
        assert_false(glIsEnabled(GL_STENCIL_TEST));
        set_default_state();
        expect_same(read_back(&rig.canvas), expected, ROUNDING);
    }
    delete_hostile_objects();
}

TEST(a_custom_draw_may_leave_any_state)
{
    HostPlane planes[HOST_STAGES];
    create_hostile_objects();
    add_everything();
    add_every_stage(planes);
    for (gobo_stage stage = GOBO_STAGE_GBUFFER; stage <= GOBO_STAGE_OPAQUE;
         stage++) /* twice in a row */
        scene.custom_draws[scene.frame.custom_draw_count++] = *planes[stage].custom;
    for (int i = 0; i < 2 * ROUTES; i++) {
        take_route(i % ROUTES);
        scene.frame.depth_zero_to_one = i >= ROUTES;
        for (int k = 0; k < HOST_STAGES; k++)
            planes[k].afterwards = NULL;
        Shot expected = render();
        for (int k = 0; k < HOST_STAGES; k++)
            planes[k].afterwards = set_hostile_state;
        assert_ok(submit());
        set_default_state();
        expect_same(read_back(&rig.canvas), expected, ROUNDING);
        forgive_forward_decals();
    }
    delete_every_stage(planes);
    delete_hostile_objects();
}

enum { LAST_UNIT = 31 };
static GLuint own_array, own_block;

static void bind_far_and_wide(const gobo_draw_context *context, void *user)
{
    (void)context;
    glActiveTexture(GL_TEXTURE10);
    glGetIntegerv(GL_TEXTURE_BINDING_2D, user);
    for (GLuint unit = 0; unit <= LAST_UNIT; unit++) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, 0);
        glBindTexture(GL_TEXTURE_2D_ARRAY, own_array);
    }
    for (GLuint binding = 0; binding <= GOBO_UNIFORM_BINDING; binding++)
        glBindBufferBase(GL_UNIFORM_BUFFER, binding, own_block);
}

TEST(a_callbacks_bindings_are_undone_and_it_finds_the_hosts_from_unit_ten_up)
{
    GLint seen = 0, bound;
    glGenTextures(1, &own_array);
    glGenBuffers(1, &own_block);
    glActiveTexture(GL_TEXTURE10);
    GLuint kept = host_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, gradient));
    glActiveTexture(GL_TEXTURE0);
    add_everything();
    add_custom(GOBO_STAGE_GBUFFER, bind_far_and_wide, &seen)->cast_shadow = false;
    found = read_state();
    SUCCEEDS(submit());
    assert_int_equal(seen, kept);
    for (GLuint unit = LAST_UNIT + 1; unit-- > 0;) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glGetIntegerv(GL_TEXTURE_BINDING_2D_ARRAY, &bound);
        assert_int_equal(bound, 0);
    }
    for (GLuint binding = 0; binding <= GOBO_UNIFORM_BINDING; binding++) {
        glGetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, binding, &bound);
        assert_int_equal(bound, 0);
    }
    glDeleteTextures(2, (GLuint[]){own_array, kept});
    glDeleteBuffers(1, &own_block);
}

TEST(the_hosts_own_queries_keep_running)
{
    const GLenum kinds[] = {GL_ANY_SAMPLES_PASSED, GL_SAMPLES_PASSED, GL_TIME_ELAPSED};
    add_still_life();
    add_three_lights();
    for (size_t i = 0; i < (rig.api == API_GL ? COUNT(kinds) : 1); i++) {
        GLuint query, result = 0;
        GLint running = 0;
        glGenQueries(1, &query);
        glBeginQuery(kinds[i], query);
        expect_reference(CLOSE);
        assert_true(stats().frame > 0);
        glGetQueryiv(kinds[i], GL_CURRENT_QUERY, &running);
        assert_int_equal(running, query);
        glEndQuery(kinds[i]);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
        assert_true(result > 0);
        glDeleteQueries(1, &query);
    }
}

TEST(an_error_of_the_hosts_is_not_taken_for_gobos)
{
    add_still_life();
    add_three_lights();
    listen_to_driver(false);
    glCullFace(GL_NONE);
    listen_to_driver(true);
    expect_reference(CLOSE);
    assert_true(rig.log.warnings == 1 && rig.log.errors == 0);
    test_hooks_clear_log(&rig.log);
}

/* Older games ask for this profile. OpenGL ES has none, and gets a second context like its first.
 */
TEST(a_compatibility_context_with_its_own_switches)
{
    enum { ALPHA_TEST = 0x0BC0, POLYGON_STIPPLE = 0x0B42 };
    gobo_destroy_renderer(rig.renderer);
    rig.renderer = NULL;
    destroy_canvas(&rig.canvas);
    bool desktop = rig.api == API_GL;
    if (desktop)
        SDL_GL_SetAttribute(SDL_GL_CONTEXT_PROFILE_MASK, SDL_GL_CONTEXT_PROFILE_COMPATIBILITY);
    SDL_GL_DeleteContext(rig.context.gl);
    rig.context.gl = SDL_GL_CreateContext(rig.context.window);
    assert_non_null(rig.context.gl);
    if (desktop) {
        glEnable(ALPHA_TEST);
        ((void(GLAD_API_PTR *)(GLenum, float))find_gl_function("glAlphaFunc"))(GL_NEVER, 0);
        glEnable(POLYGON_STIPPLE);
        glPolygonMode(GL_BACK, GL_POINT);
    }
    use_canvas(WIDTH, HEIGHT, true);
    found = read_state();
    KEEPS(restart(rig_desc()));
    add_room();
    add_three_lights();
    KEEPS(expect_on_every_route(CLOSE));
    assert_true(!desktop || (glIsEnabled(ALPHA_TEST) && glIsEnabled(POLYGON_STIPPLE)));
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(hostile_state_changes_no_pixel_and_is_kept),
        CASE(without_restore_state_the_picture_is_the_same),
        CASE(a_custom_draw_may_leave_any_state),
        CASE(a_callbacks_bindings_are_undone_and_it_finds_the_hosts_from_unit_ten_up),
        CASE(the_hosts_own_queries_keep_running),
        CASE(an_error_of_the_hosts_is_not_taken_for_gobos),
        CASE(a_compatibility_context_with_its_own_switches),
    };
    return RUN(cases);
}
