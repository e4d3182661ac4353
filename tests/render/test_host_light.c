/* The host's own shaders, lit through GOBO_GLSL_LIGHT in the stages after the lights. */
#include "host.h"

/* The floor is the last solid. The G-buffer rounds what the host's shader does not. */
static void expect_the_deferred_picture(HostPlane *floor, Tolerance tolerance)
{
    scene.frame.custom_draw_count = 0;
    scene.frame.draw_count++;
    Shot deferred = render();
    scene.frame.custom_draw_count = 1;
    scene.frame.draw_count--;
    int before = floor->colour_draws;
    expect_same(render(), deferred, tolerance);
    assert_int_equal(floor->colour_draws, before + 1);
}

static Lamp *add_kind(int type)
{
    Lamp *lamp = type == 0   ? add_sun(vec(0.5, -1, -0.4), 2)
                 : type == 1 ? add_point(vec(0.4, 2.5, 1), 15, 8)
                             : add_spot(vec(1.5, 4, 1), grey(0), 50, type == 2 ? 70 : 35);
    lamp->light->aspect = type == 4 ? 1.5f : 0;
    lamp->light->cookie_size = 3;
    return lamp;
}

TEST(a_transparent_floor_shows_every_light_cookie_and_shadow)
{
    const gobo_image *flat = make_image(48, 48, GOBO_PIXELS_RGBA8, gradient);
    gobo_cookie_options as_cube = gobo_default_cookie_options();
    as_cube.cube = true;
    HostPlane floor;
    add_solid(GOBO_SHAPE_BOX, vec(-0.5, 1, 0), grey(1));
    add_host_floor(&floor, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    store(scene.frame.ambient, grey(0.05));
    for (int i = 0; i < 5 * 6; i++) {
        int type = i / 6, extras = i % 6;
        NOTE("type %d, extras %d", type, extras);
        scene.frame.light_count = 0;
        scene.frame.shading = (type + extras) % (GOBO_SHADING_BLINN + 1);
        scene.frame.cookie_filter = extras == 4 ? GOBO_FILTER_LINEAR : GOBO_FILTER_MIPMAP;
        Lamp *lamp = add_kind(type);
        lamp->light->falloff = i % (GOBO_FALLOFF_NONE + 1);
        lamp->light->shadow = extras % 2;
        if (extras >= 2)
            give_cookie(lamp, flat, GOBO_CHANNEL_RGB + i % 3);
        if (extras >= 4 && type == 1)
            assert_ok(gobo_create_cookie(rig.renderer,
                                         make_image(96, 16, GOBO_PIXELS_RGBA8, gradient), 1,
                                         &as_cube, &lamp->light->cookie));
        if (extras == 5 && type > 0)
            give_profile(lamp);
        expect_the_deferred_picture(&floor, (Tolerance){0.03, 0.004, lamp->light->shadow ? 1 : 0});
    }
    delete_host_plane(&floor);
}

static Vec cookie_color;

static Texel colored_gradient(double u, double v)
{
    return (Texel){times(cookie_color, gradient(u, v).color), 1};
}

TEST(a_thousand_different_cookies)
{
    HostPlane floor;
    use_canvas(160, 120, true);
    add_host_floor(&floor, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    uint32_t seed = 9;
    for (int i = 0; i < 1000; i++) {
        int column = i % 32, row = i / 32, side = 4 + i % 29;
        Vec place = vec(0.28 * column - 4.4, 0.3, 0.25 * row - 3.9);
        Lamp *lamp = i % 4 ? add_spot(place, times(place, vec(1, 0, 1)), 0.3, 40)
                           : add_point(place, 0.2, 0.5);
        lamp->light->range = 0.6f;
        cookie_color = along(grey(0.6), random_vec(&seed), 0.4);
        give_cookie(lamp, make_image(side, side, GOBO_PIXELS_RGBA8, colored_gradient),
                    GOBO_CHANNEL_RGB);
    }
    expect_the_deferred_picture(&floor, FILTERED);
    assert_int_equal(stats().cookies_shrunk, 0);
    delete_host_plane(&floor);
}

TEST(an_opaque_shader_is_lit_and_casts_on_every_route)
{
    HostPlane plane;
    add_still_life();
    add_three_lights();
    scene.lights[0].shadow = scene.lights[2].shadow = true;
    scene.lights[1].layers = 2;
    scene.frame.fog = (gobo_fog){0.1f, {0.2f, 0.1f, 0.3f}};
    Solid *solid = add_solid(GOBO_SHAPE_PLANE, vec(0.5, 2, 0.5), grey(1.5));
    store(solid->material.emissive, vec(0, 0.1, 0));
    solid->material.opacity = 0.3f; /* which this stage has no use for */
    stage_host_plane(&plane, solid, GOBO_STAGE_OPAQUE, WRITE_LIT);
    expect_on_every_route(PENUMBRA);
    assert_true(plane.shadow_draws > 0);
    delete_host_plane(&plane);
}

static Solid *add_pane(double z, Vec color, gobo_alpha_mode mode)
{
    Solid *pane = add_solid(GOBO_SHAPE_PLANE, vec(0.2 * z, 1, z), grey(2));
    turn(pane, vec(1, 0, 0), 90);
    store(pane->material.color, color);
    pane->material.alpha_mode = mode;
    pane->material.opacity = 0.5f;
    return pane;
}

TEST(transparent_draws_are_sorted_among_gobos)
{
    HostPlane planes[3];
    look(vec(0, 1.5, 6), vec(0, 1, 0));
    add_floor();
    add_three_lights();
    scene.lights[0].shadow = true;
    store(scene.frame.ambient, grey(0.4));
    scene.frame.fog = (gobo_fog){0.05f, {0.2f, 0.1f, 0.3f}};
    add_pane(-1, vec(0, 1, 0), GOBO_ALPHA_BLEND);
    add_pane(1, vec(0, 1, 0), GOBO_ALPHA_BLEND)->draw->material = scene.draws[1].material;
    Solid *last = add_pane(2, vec(0, 0, 1), GOBO_ALPHA_BLEND);
    Solid *between = add_pane(0, vec(1, 0, 0), GOBO_ALPHA_BLEND);
    Solid *added = add_pane(-2, vec(1, 1, 0), GOBO_ALPHA_ADD);
    stage_host_plane(&planes[0], last, GOBO_STAGE_TRANSPARENT, WRITE_LIT); /* with no bounds */
    stage_host_plane(&planes[1], between, GOBO_STAGE_TRANSPARENT, WRITE_LIT);
    stage_host_plane(&planes[2], added, GOBO_STAGE_TRANSPARENT,
                     "gobo_add_light(gobo_light_surface(surface, position), alpha, position);");
    bound_host_plane(&planes[1]);
    bound_host_plane(&planes[2]);
    expect_on_every_route(CLOSE);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(planes[i].shadow_draws, 0);
        delete_host_plane(&planes[i]);
    }
}

static Vec even_probe(const Solid *solid, Vec normal)
{
    (void)normal;
    return solid->draw->sh ? vec(0.5, 0.2, 0.1) : grey(0);
}

static void paint_baked(Surface *surface)
{
    surface->occlusion = 0.5;
    surface->baked = vec(0, 0, 0.25);
}

TEST(a_probe_occlusion_and_baked_light_in_each_stage)
{
    gobo_sh probe = {0};
    assert_ok(gobo_sh_add_ambient(&probe, (float[]){0.5f, 0.2f, 0.1f}));
    HostPlane planes[3];
    store(scene.frame.ambient, grey(0.1));
    scene.ambient = even_probe;
    add_floor();
    for (int i = 0; i < 3; i++)
        add_solid(GOBO_SHAPE_PLANE, vec(2 * i - 2, 1, 0), grey(1.5))->paint = paint_baked;
    stage_host_plane(&planes[0], &scene.solids[1], GOBO_STAGE_GBUFFER,
                     "gobo_write_surface(surface, 0.5, vec3(0, 0, 0.25));");
    for (int i = 1; i < 3; i++)
        stage_host_plane(&planes[i], &scene.solids[1 + i], GOBO_STAGE_DECALS + i,
                         "gobo_write_light(gobo_light_surface(surface, position, 0.5, vec3(0, 0, "
                         "0.25)), 1.0, position);");
    for (int probed = 0; probed < 3; probed++) {
        for (int i = 0; i < 3; i++)
            planes[i].custom->sh = planes[i].solid->draw->sh = i == probed ? &probe : NULL;
        expect_on_every_route(CLOSE);
    }
    for (int i = 0; i < 3; i++)
        delete_host_plane(&planes[i]);
}

static Vec smoke_at(Vec position)
{
    Vec sum = load(scene.frame.ambient), to_light;
    for (size_t i = 0; i < scene.frame.light_count; i++)
        sum = along(sum, light_arriving(&scene, &scene.lamps[i], position, &to_light), 0.25 / PI);
    return sum;
}

static Vec smoke_on_floor(const Scene *world, double x, double y)
{
    Hit hit = first_visible(world, pixel_ray(&world->frame, x, y), 0);
    return hit.solid ? smoke_at(hit.surface.position) : grey(0);
}

TEST(smoke_is_lit_from_every_side_in_either_shader)
{
    HostPlane floor;
    add_host_floor(&floor, GOBO_STAGE_TRANSPARENT,
                   "gobo_write_light(gobo_light_smoke(position, 0.0), 1.0, position);");
    add_three_lights();
    add_point(vec(1, -1, 1), 10, 4); /* from below */
    give_cookie(&scene.lamps[2], make_image(8, 8, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    store(scene.frame.ambient, grey(0.05));
    expect_pixels(render(), smoke_on_floor, FILTERED);

    const char *include = gobo_get_glsl(GOBO_GLSL_LIGHT);
    glDeleteProgram(floor.program);
    floor.program = link_host_program(
        include,
        "uniform vec3 origin;\n"
        "out vec3 light;\n"
        "void main() {\n"
        "    light = gobo_light_smoke(vec3(0.2, 0.5, 0.4) - origin, 0.0);\n"
        "    gl_Position = vec4(vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0, 0, 1);\n"
        "}\n",
        include, "in vec3 light;\nvoid main() { gobo_write_light(light, 1.0, vec3(0)); }\n");
    assert_ok(gobo_attach_program(rig.renderer, floor.program));
    Vec expected = smoke_at(vec(0.2, 0.5, 0.4));
    assert_near(norm(sub(pixel(render(), 5, 5), expected)), 0, 0.01 * norm(expected));
    delete_host_plane(&floor);
}

/* From the plane down to what lies under it, along the view axis. */
static Vec depth_of_water(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Hit water = first_visible(world, ray, 0);
    if (water.solid != &world->solids[2])
        return grey(0);
    Hit bed = first_visible(world, ray, water.distance);
    return grey(view_depth(&world->frame, bed.surface.position) -
                view_depth(&world->frame, water.surface.position));
}

TEST(the_scenes_depth_holds_the_hosts_opaque_draws_too)
{
    HostPlane rock, water;
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(30));
    Solid *first = add_solid(GOBO_SHAPE_PLANE, vec(0.5, 0.5, 0), grey(1));
    Solid *second = add_solid(GOBO_SHAPE_PLANE, vec(0, 1, 0.5), grey(3));
    stage_host_plane(&rock, first, GOBO_STAGE_OPAQUE, WRITE_LIT);
    stage_host_plane(&water, second, GOBO_STAGE_TRANSPARENT,
                     "gobo_write_light(vec3(gobo_scene_depth(gl_FragCoord.xy) - "
                     "gobo_view_depth(position)), 1.0, position);");
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_pixels(render(), depth_of_water, (Tolerance){0.01, 0.01, 0.04});
    }
    delete_host_plane(&rock);
    delete_host_plane(&water);
}

static Vec dusk(Vec direction)
{
    (void)direction;
    return vec(0.3, 0.1, 0.2);
}

static void draw_screen(const gobo_draw_context *context, void *user)
{
    (void)context;
    draw_fullscreen(*(GLuint *)user, 0.5f);
}

TEST(a_skybox_lies_behind_glass_and_beams_and_needs_no_grid)
{
    add_everything();
    scene.frame.sky = (gobo_sky){0};
    scene.frame.pixel_lights = 1;
    scene.frame.fog = (gobo_fog){0.1f, {1, 1, 1}};
    look(vec(0, 1, 6), vec(0, 1, 0));
    const char *include = gobo_get_glsl(GOBO_GLSL_LIGHT);
    GLuint program =
        link_host_program(include,
                          "void main() {\n"
                          "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 4.0 - 1.0;\n"
                          "    gl_Position = gobo_at_far_plane(vec4(corner, 0, 1));\n"
                          "}\n",
                          include, "void main() { gobo_write_sky(vec3(0.3, 0.1, 0.2)); }\n");
    assert_ok(gobo_attach_program(rig.renderer, program));
    for (int reversed = 0; reversed < 2; reversed++) {
        for (int column = 0; reversed && column < 4; column++)
            scene.frame.projection[4 * column + 2] *= -1;
        scene.frame.custom_draw_count = 0;
        store(scene.frame.background, dusk(grey(0)));
        Shot expected = render();
        store(scene.frame.background, grey(0));
        add_custom(GOBO_STAGE_OPAQUE, draw_screen, &program)->cast_shadow = false;
        expect_same(render(), expected, ROUNDING);
        assert_int_equal(stats().grid_entries, 0);
    }
    glDeleteProgram(program);
}

TEST(a_draw_that_is_not_lit_gets_ambient_light_and_no_grid)
{
    HostPlane floor;
    add_host_floor(&floor, GOBO_STAGE_OPAQUE, WRITE_LIT);
    store(scene.frame.ambient, grey(0.3));
    Shot ambient = render();
    add_three_lights();
    floor.custom->lit = false;
    expect_same(render(), ambient, IDENTICAL);
    assert_int_equal(stats().grid_entries, 0);
    delete_host_plane(&floor);
}

typedef struct Bloom {
    GLuint copy; /* halves */
    Canvas half_way;
} Bloom;

static void add_quarter(const gobo_draw_context *context, void *user)
{
    Bloom *bloom = user;
    glBindFramebuffer(GL_FRAMEBUFFER, bloom->half_way.framebuffer);
    glBindTexture(GL_TEXTURE_2D, context->textures.hdr);
    draw_fullscreen(bloom->copy, 0);
    glBindFramebuffer(GL_FRAMEBUFFER, context->framebuffer);
    glBindTexture(GL_TEXTURE_2D, bloom->half_way.color);
    glEnable(GL_BLEND);
    glBlendFunc(GL_ONE, GL_ONE);
    draw_fullscreen(bloom->copy, 0);
}

TEST(the_hdr_stage_changes_the_whole_picture_before_exposure)
{
    use_canvas(WIDTH, HEIGHT, false);
    add_everything();
    scene.frame.exposure = 1.5f;
    Shot expected = render();
    Bloom bloom = {fullscreen_program("", "uniform highp sampler2D image;\nout vec4 color;\n"
                                          "void main() { color = vec4(0.5 * texelFetch(image, "
                                          "ivec2(gl_FragCoord.xy), 0).rgb, 0); }\n"),
                   {0}};
    bloom.half_way.color = host_texture(make_image(1, 1, GOBO_PIXELS_RGBA8, gradient));
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA16F, WIDTH, HEIGHT, 0, GL_RGBA, GL_HALF_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glGenFramebuffers(1, &bloom.half_way.framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, bloom.half_way.framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D,
                           bloom.half_way.color, 0);
    add_custom(GOBO_STAGE_HDR, add_quarter, &bloom);
    scene.frame.exposure = 1.5f / 1.25f;
    expect_same(render(), expected, (Tolerance){0, 1.1 / 255, 0});
    glDeleteProgram(bloom.copy);
    glDeleteTextures(1, &bloom.half_way.color);
    glDeleteFramebuffers(1, &bloom.half_way.framebuffer);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_transparent_floor_shows_every_light_cookie_and_shadow),
        CASE(a_thousand_different_cookies),
        CASE(an_opaque_shader_is_lit_and_casts_on_every_route),
        CASE(transparent_draws_are_sorted_among_gobos),
        CASE(a_probe_occlusion_and_baked_light_in_each_stage),
        CASE(smoke_is_lit_from_every_side_in_either_shader),
        CASE(the_scenes_depth_holds_the_hosts_opaque_draws_too),
        CASE(a_skybox_lies_behind_glass_and_beams_and_needs_no_grid),
        CASE(a_draw_that_is_not_lit_gets_ambient_light_and_no_grid),
        CASE(the_hdr_stage_changes_the_whole_picture_before_exposure),
    };
    return RUN(cases);
}
