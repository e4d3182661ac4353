/* Sharing a frame and a context with a game: its views, its textures and its geometry. */
#include "host.h"

static gobo_frame views[3];

static Vec split_screen(const Scene *world, double x, double y)
{
    (void)world;
    for (size_t i = 0; i < COUNT(views); i++) {
        const gobo_target *target = &views[i].target;
        scene.frame = views[i];
        if (x > target->x && y > target->y && x < target->x + target->width &&
            y < target->y + target->height)
            return reference_color(&scene, x - target->x, y - target->y);
    }
    return grey(0);
}

TEST(split_screen_with_views_of_different_sizes)
{
    static const int VIEWPORTS[][4] = {{0, 0, 39, 48}, {39, 0, 25, 17}, {39, 17, 25, 31}};
    add_still_life();
    add_three_lights();
    scene.lights[0].shadow = scene.lights[1].shadow = true;
    for (size_t i = 0; i < COUNT(views); i++) {
        use_viewport(VIEWPORTS[i]);
        look(vec(5 * sin(2.0 * (double)i), 3, 5 * cos(2.0 * (double)i)), grey(0));
        take_route(i);
        views[i] = scene.frame;
    }
    assert_ok(submit());
    size_t textures = 0;
    for (int frame = 0; frame < 4; frame++) {
        for (size_t i = 0; i < COUNT(views); i++) {
            assert_ok(gobo_render(rig.renderer, &views[i]));
            assert_true(frame == 0 || stats().shadow_maps_drawn == 0);
        }
        assert_true(frame == 0 || spy.textures == textures); /* the targets are not remade */
        textures = spy.textures;
    }
    expect_pixels(read_back(&rig.canvas), split_screen, PENUMBRA);
}

TEST(renderers_share_a_context_and_nothing_else)
{
    add_everything();
    Shot expected = render();
    gobo_renderer *first = rig.renderer;
    Scene *before = memcpy(scratch(sizeof scene), &scene, sizeof scene);
    before->frame.lights = before->lights;
    before->frame.draws = before->draws;

    rig.renderer = NULL;
    restart(rig_desc());
    add_room();
    add_point(vec(0, 2, 0), 20, 12)->light->shadow = true;
    for (int i = 0; i < 2; i++) {
        expect_reference(CLOSE);
        assert_ok(gobo_render(first, &before->frame));
        expect_same(read_back(&rig.canvas), expected, IDENTICAL);
    }
    gobo_destroy_renderer(first);
    expect_reference(CLOSE);
}

static const gobo_image *picture;

static Texel upside_down(double u, double v)
{
    return gradient(u, 1 - v);
}

static void paint_picture(Surface *surface)
{
    surface->albedo = sample(picture, surface->u, 0.8 * surface->v + 0.3, GOBO_WRAP_REPEAT,
                             GOBO_WRAP_REPEAT, true)
                          .color;
}

static gobo_gl_texture own_picture(bool bottom_up)
{
    picture = make_image(4, 4, GOBO_PIXELS_RGBA8, gradient);
    GLuint name =
        host_texture(bottom_up ? make_image(4, 4, GOBO_PIXELS_RGBA8, upside_down) : picture);
    gobo_gl_texture source = gobo_default_gl_texture(name, 4, 4);
    source.bottom_up = bottom_up;
    return source;
}

TEST(a_hosts_texture_is_a_map_either_way_up_and_is_left_alone)
{
    Solid *floor = add_floor();
    floor->paint = paint_picture;
    floor->material.texture.transform[3] = 0.8f;
    floor->material.texture.transform[5] = 0.3f;
    add_three_lights();
    for (int bottom_up = 0; bottom_up < 2; bottom_up++) {
        gobo_gl_texture source = own_picture(bottom_up);
        size_t textures = spy.textures;
        assert_ok(gobo_wrap_texture(rig.renderer, &source, &floor->material.texture.texture));
        assert_int_equal(spy.textures, textures);
        expect_on_every_route(FILTERED);
        assert_ok(gobo_destroy_texture(rig.renderer, floor->material.texture.texture));
        GLint filter = 0;
        glGetTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, &filter);
        assert_int_equal(filter, GL_NEAREST_MIPMAP_LINEAR);
        assert_true(glIsTexture(source.name));
        glDeleteTextures(1, &source.name);
    }
}

TEST(a_hosts_texture_is_a_cookie_with_any_channel_on_any_light)
{
    for (int i = 0; i < 9; i++) {
        NOTE("case %d", i);
        clear_scene();
        add_still_life();
        add_three_lights();
        Lamp *lamp = &scene.lamps[i % 3];
        gobo_gl_texture source = own_picture(i % 2);
        lamp->flat = picture;
        lamp->channel = GOBO_CHANNEL_RGB + i / 3;
        lamp->light->cookie_offset[1] = 0.2f;
        assert_ok(gobo_wrap_cookie(rig.renderer, &source, lamp->channel, &lamp->light->cookie));
        expect_on_every_route(FILTERED);
        glDeleteTextures(1, &source.name);
    }
}

static int face_to_paint;

static Texel face_texel(double u, double v)
{
    Vec color = color_wheel(cube_direction(face_to_paint, u, v));
    return (Texel){color, 1};
}

TEST(a_hosts_cube_map_is_a_points_cookie)
{
    enum { SIDE = 24 };
    gobo_gl_texture source = gobo_default_gl_texture(0, SIDE, SIDE);
    source.cube = source.mipmapped = true;
    glGenTextures(1, &source.name);
    glBindTexture(GL_TEXTURE_CUBE_MAP, source.name);
    for (face_to_paint = 0; face_to_paint < 6; face_to_paint++)
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face_to_paint, 0, GL_RGBA8, SIDE, SIDE, 0,
                     GL_RGBA, GL_UNSIGNED_BYTE,
                     make_image(SIDE, SIDE, GOBO_PIXELS_RGBA8, face_texel)->pixels);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    add_room();
    Lamp *lamp = add_point(vec(0, 2, -1), 40, 15);
    lamp->around = color_wheel;
    assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_AUTO, &lamp->light->cookie));
    expect_on_every_route(FILTERED);
    glDeleteTextures(1, &source.name);
}

TEST(a_cookie_rendered_by_gobo_shows_upright_in_the_same_frame)
{
    Canvas monitor = {.width = 16, .height = 12};
    monitor.color = host_texture(make_image(16, 12, GOBO_PIXELS_RGBA8, gradient));
    glGenFramebuffers(1, &monitor.framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, monitor.framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, monitor.color, 0);
    gobo_gl_texture source = gobo_default_gl_texture(monitor.color, 16, 12);
    source.bottom_up = true;
    gobo_cookie cookie;
    assert_ok(gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_AUTO, &cookie));
    for (int frame = 0; frame < 3; frame++) {
        clear_scene();
        add_still_life();
        add_three_lights();
        scene.frame.background[frame] = 1;
        scene.frame.target = canvas_target(&monitor);
        assert_ok(submit());

        clear_scene();
        add_floor();
        Lamp *projector = add_spot(vec(0, 4, 1), grey(0), 40, 30);
        projector->light->aspect = 1.3f;
        projector->light->cookie = cookie;
        Shot shot = render();
        projector->flat = read_back(&monitor);
        expect_pixels(shot, reference_color, ((Tolerance){0.025, 0.01, 0.1}));
    }
    glDeleteFramebuffers(1, &monitor.framebuffer);
    glDeleteTextures(1, &monitor.color);
}

static void add_lit_host_plane(HostPlane *plane)
{
    add_still_life();
    add_three_lights();
    store(scene.frame.ambient, vec(0.1, 0.05, 0.02));
    add_host_plane(plane, vec(0, 0.8, 0.6), vec(3, 1, 2));
    turn(plane->solid, vec(1, 0, 0.3), 25);
    store(plane->solid->material.color, srgb8(200, 255, 120));
    store(plane->solid->material.emissive, vec(0, 0, 0.2));
    plane->solid->material.metallic = 0.3f;
    plane->solid->draw->layers = 4;
    scene.lights[1].layers = 1;
}

TEST(custom_draws_are_lit_like_any_other)
{
    HostPlane plane;
    add_lit_host_plane(&plane);
    for (int i = 0; i < 6; i++) {
        NOTE("case %d", i);
        take_route(i % 2);
        scene.frame.shading = i % 3;
        look(vec(0.3, 3.5, 4.5), grey(0));
        scene.frame.projection[0] *= i >= 3 ? -1 : 1;
        for (int k = 0; k < 4 && i >= 2; k++) /* reversed */
            scene.frame.projection[4 * k + 2] *= -1;
        expect_reference(CLOSE);
    }
    assert_true(plane.colour_draws == 6 && plane.shadow_draws == 0);

    take_route(FORWARD);
    Shot shot = render();
    scene.lights[0].layers = scene.lights[2].layers = 1; /* it gets ambient light only */
    expect_pixels(shot, reference_color, CLOSE);
    delete_host_plane(&plane);
}

TEST(custom_draws_are_culled_by_their_bounds_and_may_be_alone)
{
    HostPlane plane;
    add_three_lights();
    add_host_plane(&plane, grey(0), grey(5));
    expect_reference(CLOSE);
    store(plane.custom->bounds_min, vec(0, 0, 20));
    store(plane.custom->bounds_max, vec(1, 9, 21));
    assert_near(total(render()), 0, 0);
    assert_int_equal(plane.colour_draws, 1);
    delete_host_plane(&plane);
}

/* Everything moves in a cycle, in and out of view. */
static void animate(int frame)
{
    double angle = 2 * PI * frame / 12;
    look(vec(5 * sin(angle), 3, 5 * cos(angle)), vec(3 * cos(angle), 0, 0));
    store(scene.lights[0].direction, vec(sin(angle), -1, 0.3));
    for (size_t i = 1; i < scene.frame.light_count; i++)
        scene.lights[i].position[0] = (float)(4 * sin(angle + (double)i));
    scene.draws[1].transform[14] = (float)(6 * cos(angle));
}

TEST(steady_frames_allocate_nothing)
{
    restart_as_gpu();
    add_everything();
    for (int i = 0; i < 30; i++)
        add_point(vec(0, 0.5, 0.2 * i - 3), 1, 1.5)->light->shadow = i % 10 == 0;
    gobo_mesh_desc triangle = gobo_default_mesh_desc();
    triangle.vertex_count = 3;
    triangle.positions.data = (float[]){0, 0, 0, 1, 0, 0, 0, 1, 0};
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        size_t allocations = 0, textures = 0, checks = 0;
        for (int frame = 0; frame < 36; frame++) {
            if (frame == 24) {
                allocations = rig.log.allocations;
                textures = spy.textures;
                checks = spy.checks;
            }
            animate(frame % 12);
            assert_ok(gobo_update_mesh(rig.renderer, scene.draws[2].mesh, &triangle));
            assert_ok(submit());
            assert_true(stats().frame > 0);
        }
        assert_int_equal(rig.log.allocations, allocations);
        assert_int_equal(spy.textures, textures);
        assert_int_equal(spy.checks, checks);
    }
    assert_int_equal(spy.stalls, 0);
}

TEST(no_frame_compiles_after_compile_shaders)
{
    for (int i = 0; i < ROUTES + 3; i++) {
        static const gobo_debug_view VIEWS[] = {GOBO_VIEW_VOLUMES, GOBO_VIEW_OVERDRAW,
                                                GOBO_VIEW_TIERS};
        restart(rig_desc());
        add_everything();
        take_route(i % ROUTES);
        scene.frame.debug_view = i < ROUTES ? GOBO_VIEW_LIT : VIEWS[i - ROUTES];
        HostPlane planes[HOST_STAGES];
        add_every_stage(planes);
        scene.solids[3].material.double_sided = true;
        add_point(vec(0, 1, 2), 1, 3)->light->importance = GOBO_IMPORTANCE_LOW;
        scene.frame.target.overlay = scene.frame.target.write_depth = i == GRID;
        look(vec(0, 500, 0), vec(0, 600, 1)); /* nothing is in view */
        for (size_t k = 0; k < scene.solid_count; k++)
            assert_ok(
                gobo_update_material(rig.renderer, rig.materials[k], &scene.solids[k].material));
        size_t draws = spy.draws;
        assert_ok(gobo_compile_shaders(rig.renderer, &scene.frame));
        assert_int_equal(spy.draws, draws);
        size_t links = spy.links;
        for (int frame = 0; frame < 12; frame++) {
            animate(frame);
            scene.frame.pixel_lights = frame % 4;
            scene.lights[frame % 3].shadow ^= frame % 2;
            assert_ok(submit());
            if (spy.links != links)
                fail_msg("case %d compiles a shader in frame %d", i, frame);
        }
        forgive_forward_decals();
        delete_every_stage(planes);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(split_screen_with_views_of_different_sizes),
        CASE(renderers_share_a_context_and_nothing_else),
        CASE(a_hosts_texture_is_a_map_either_way_up_and_is_left_alone),
        CASE(a_hosts_texture_is_a_cookie_with_any_channel_on_any_light),
        CASE(a_hosts_cube_map_is_a_points_cookie),
        CASE(a_cookie_rendered_by_gobo_shows_upright_in_the_same_frame),
        CASE(custom_draws_are_lit_like_any_other),
        CASE(custom_draws_are_culled_by_their_bounds_and_may_be_alone),
        CASE(steady_frames_allocate_nothing),
        CASE(no_frame_compiles_after_compile_shaders),
    };
    return RUN(cases);
}
