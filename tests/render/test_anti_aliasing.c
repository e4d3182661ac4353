/* Anti-aliasing within one frame, against the mean over each pixel; and the one switch. */
#include "fixture.h"
#include "host.h"

static const gobo_anti_aliasing METHODS[] = {GOBO_ANTI_ALIASING_EDGES,
                                             GOBO_ANTI_ALIASING_SUPERSAMPLE};

static Vec over_pixel(const Scene *world, double x, double y)
{
    Vec sum = grey(0);
    for (int i = 0; i < 34; i++) {
        Vec color =
            reference_color(world, x + (i + 0.5) / 34 - 0.5, y + (i * 21 % 34 + 0.5) / 34 - 0.5);
        sum = add(sum, world->frame.target.linear ? color : grey(sat(color.x)));
    }
    sum = scale(sum, 1.0 / 34);
    return world->frame.target.linear ? sum : grey(to_srgb(sum.x));
}

static void stage_slabs(double brightness)
{
    look(vec(0, 0.5, 5), grey(0));
    for (int i = 0; i < 3; i++) {
        Solid *slab = add_solid(GOBO_SHAPE_BOX, vec(2 * i - 2, 0, 0), vec(0.8, 3.5, 0.8));
        turn(slab, vec(0.2, 0.5, 1), 12 + 25 * i);
        slab->material.gloss = 0;
    }
    add_sun(vec(1, -0.5, -1), brightness);
    scene.frame.shading = GOBO_SHADING_BLINN;
    scene.frame.tone_map = GOBO_TONE_MAP_NONE;
}

TEST(edges_come_nearer_the_mean_over_the_pixel_however_bright_and_on_any_projection)
{
    for (int i = 0; i < 4; i++) {
        clear_scene();
        use_canvas(WIDTH, HEIGHT, i != 1);
        stage_slabs(i == 1 ? 500 : 1);
        gobo_camera camera = camera_at(vec(0, 0.5, 5), grey(0));
        camera.ortho_height = i == 2 ? 5.0f : 0;
        use_camera(camera);
        for (int k = 0; k < 4 && i == 3; k++) /* reversed */
            scene.frame.projection[4 * k + 2] *= -1;
        take_route(i % ROUTES);
        Shot expected = picture_of(over_pixel);
        double jagged = mean_error(render(), expected);
        for (size_t k = 0; k < COUNT(METHODS); k++) {
            NOTE("case %d, method %zu", i, k);
            scene.frame.anti_aliasing = METHODS[k];
            expect_mean_error(render(), expected, 0.55 * jagged);
            assert_int_equal(stats().samples, k ? 4 : 1);
        }
    }
}

static Texel stripes(double u, double v)
{
    return (Texel){grey(fmod(6 * u + 2 * v, 1) < 0.5), 1};
}

TEST(a_cookies_own_edges_stay_as_they_are)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(900))->material.gloss = 0;
    look(vec(0, 4, 2), grey(0));
    give_cookie(add_spot(vec(0, 4, 0), grey(0), 40, 35),
                make_image(128, 128, GOBO_PIXELS_RGBA8, stripes), GOBO_CHANNEL_RGB);
    scene.lights[0].aspect = 1;
    scene.lights[0].outer_angle = 0.4f;
    Shot sharp = render();
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
    expect_same(render(), sharp, IDENTICAL);

    /* Small triangles of one plane are no ledges, though the rasteriser tilts each a little. */
    assert_ok(gobo_create_shape(rig.renderer, GOBO_SHAPE_PLANE, 23, &scene.draws[0].mesh));
    scene.draws[0].transform[0] = scene.draws[0].transform[10] = 4;
    scene.lights[0].outer_angle = 0.25f;
    look(vec(0.3, 1.2, 3), grey(0));
    Shot smoothed = render();
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_NONE;
    expect_same(smoothed, render(), IDENTICAL);
}

TEST(split_screen_keeps_each_view_to_itself)
{
    stage_slabs(1);
    for (size_t k = 0; k < COUNT(METHODS); k++) {
        scene.frame.anti_aliasing = METHODS[k];
        use_canvas(WIDTH, HEIGHT, true);
        Shot alone = render();
        use_canvas(2 * WIDTH, HEIGHT + 3, true);
        render();
        for (int side = 0; side < 2; side++) {
            use_viewport((int[]){side * WIDTH, 3, WIDTH, HEIGHT});
            render();
        }
        Shot both = read_back(&rig.canvas);
        for (int i = 0; i < 2 * WIDTH * HEIGHT; i++)
            assert_near(pixel(both, i % (2 * WIDTH), 3 + i / (2 * WIDTH)).x,
                        pixel(alone, i % WIDTH, i / (2 * WIDTH)).x, 1e-3);
    }
}

TEST(written_depth_hides_what_the_host_draws_behind)
{
    stage_slabs(1);
    GLuint depth =
        attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT32F, 0, WIDTH, HEIGHT);
    GLuint backdrop =
        fullscreen_program("", "out vec4 color; void main() { color = vec4(0, 0, 9, 1); }");
    scene.frame.target.write_depth = true;
    for (size_t k = 0; k < COUNT(METHODS); k++) {
        scene.frame.anti_aliasing = METHODS[k];
        render();
        glEnable(GL_DEPTH_TEST);
        draw_fullscreen(backdrop, 0.9999f);
        glDisable(GL_DEPTH_TEST);
        Shot shot = read_back(&rig.canvas);
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            int x = i % WIDTH, y = i / WIDTH, hits = 0;
            for (int corner = 0; corner < 4; corner++)
                hits += first_visible(&scene,
                                      pixel_ray(&scene.frame, x + corner % 2, y + (corner > 1)), 0)
                            .solid != NULL;
            assert_true(hits < 4 || pixel(shot, x, y).z < 9);
        }
        assert_near(pixel(shot, 0, 0).z, 9, 0);
    }
    glDeleteProgram(backdrop);
    glDeleteRenderbuffers(1, &depth);
}

TEST(the_hosts_stages_and_overlays_are_smoothed_too)
{
    for (size_t i = 0; i < 2 * COUNT(METHODS); i++) {
        NOTE("case %zu", i);
        clear_scene();
        add_three_lights();
        Solid *floor = add_solid(GOBO_SHAPE_PLANE, grey(0), grey(4));
        turn(floor, vec(0, 1, 0), 20);
        scene.frame.anti_aliasing = METHODS[i / 2];
        Shot expected = render();
        HostPlane plane;
        stage_host_plane(&plane, floor, i % 2 ? GOBO_STAGE_OPAQUE : GOBO_STAGE_GBUFFER,
                         i % 2 ? WRITE_LIT : "gobo_write_surface(surface);");
        expect_same(render(), expected, FILTERED);
        scene.frame.target.overlay = true;
        glClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
        expect_same(render(), expected, FILTERED);
        delete_host_plane(&plane);
    }
}

static Texel hammered(double u, double v)
{
    return (Texel){
        along(grey(0.5), unit(vec(0.3 * sin(8 * PI * u), 0.3 * sin(8 * PI * v), 1)), 0.5), 1};
}

/* The most over the least light, as the camera slides by parts of a pixel. */
static double sparkle(void)
{
    double least = INFINITY, most = 0;
    for (int step = 0; step < 8; step++) {
        Vec slide = vec(0.017 * step, 0.011 * step, 0);
        look(add(slide, vec(0, 1, 5)), slide);
        double sum = total(render());
        least = fmin(least, sum), most = fmax(most, sum);
    }
    return most / least;
}

TEST(small_glossy_things_do_not_sparkle)
{
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        clear_scene();
        gobo_material_desc *material =
            &add_solid(i % 2 ? GOBO_SHAPE_BOX : GOBO_SHAPE_SPHERE, grey(0), grey(1.5))->material;
        material->gloss = 0.93f, material->metallic = 1, material->shininess = 4000;
        store(material->color, grey(i < 2 ? 1 : 0.001));
        if (i % 2)
            material->normal_map.texture =
                make_texture(make_image(64, 64, GOBO_PIXELS_RGBA8, hammered), false);
        scene.frame.shading = i < 2 ? GOBO_SHADING_PBR : GOBO_SHADING_BLINN;
        add_sun(vec(0.2, 0.1, -1), 1);
        assert_true(sparkle() > 10);
        scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
        assert_near(sparkle(), 1, 0.5);
    }
}

TEST(one_call_sets_the_quality_and_low_is_the_default)
{
    gobo_frame frame = gobo_default_frame(4, 4), plain = frame;
    assert_ok(gobo_set_quality(&frame, GOBO_QUALITY_HIGH));
    assert_true(frame.anti_aliasing == GOBO_ANTI_ALIASING_SUPERSAMPLE &&
                frame.beam_quality == GOBO_QUALITY_HIGH);
    assert_ok(gobo_set_quality(&frame, GOBO_QUALITY_MEDIUM));
    assert_true(frame.anti_aliasing == GOBO_ANTI_ALIASING_EDGES && frame.reflections &&
                frame.pixel_lights == GOBO_ALL_LIGHTS);
    assert_ok(gobo_set_quality(&frame, GOBO_QUALITY_LOW));
    assert_int_equal(gobo_set_quality(&frame, 4), GOBO_ERROR_ARGUMENT);
    assert_false(frame.scene_reflections || frame.multiscatter || frame.refraction ||
                 frame.bounce_light);
    gobo_frame best = frame;
    assert_ok(gobo_set_quality(&best, GOBO_QUALITY_ULTRA));
    assert_true(best.anti_aliasing == GOBO_ANTI_ALIASING_TEMPORAL &&
                best.beam_quality == GOBO_QUALITY_HIGH && best.reflections &&
                best.scene_reflections && best.multiscatter && best.refraction &&
                best.bounce_light && best.ambient_occlusion > 0);
    assert_int_equal(gobo_set_quality(NULL, GOBO_QUALITY_LOW), GOBO_ERROR_ARGUMENT);
    assert_true(
        frame.anti_aliasing == plain.anti_aliasing && frame.reflections == plain.reflections &&
        frame.pixel_lights == plain.pixel_lights && frame.beam_quality == plain.beam_quality);
}

TEST(bad_settings_are_refused_by_name)
{
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_TEMPORAL + 1;
    assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "anti_aliasing");
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_SUPERSAMPLE;
    scene.frame.target.width = GOBO_MAX_TARGET_SIDE / 2 + 1;
    assert_refused(&rig.log, submit(), GOBO_ERROR_LIMIT, "supersampled");
    clear_scene();
    scene.frame.sky_rotation = NAN;
    assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "sky_rotation");
    clear_scene();
    scene.frame.sky_intensity = -1;
    assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "sky_intensity");
}

TEST(a_sign_that_hangs_flat_on_a_wall_is_smoothed)
{
    store(scene.frame.ambient, grey(1));
    add_solid(GOBO_SHAPE_BOX, vec(0, 0, -0.1), vec(40, 40, 0.2));
    Solid *sign = add_solid(GOBO_SHAPE_BOX, grey(0), vec(3, 3, 0.004));
    store(sign->material.color, grey(0));
    turn(sign, vec(0, 0, 1), 12);
    for (int i = 0; i < 2; i++) {
        gobo_camera camera = camera_at(vec(0, 0, 5), grey(0));
        camera.ortho_height = 6 * (float)i;
        use_camera(camera);
        scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_SUPERSAMPLE;
        Shot fine = render();
        scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_NONE;
        double stairs = mean_error(render(), fine);
        scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_EDGES;
        expect_mean_error(render(), fine, 0.6 * stairs);
    }
}

/* A host's later draw must not show through any part of a pixel that is covered. */
TEST(supersampled_depth_is_that_of_the_nearest_sample)
{
    add_solid(GOBO_SHAPE_SPHERE, grey(0), grey(3))->material.unlit = true;
    scene.frame.anti_aliasing = GOBO_ANTI_ALIASING_SUPERSAMPLE;
    scene.frame.target.write_depth = true;
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    GLuint depth = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0, WIDTH, HEIGHT);
    Shot ball = render();
    GLuint program =
        fullscreen_program("", "out vec4 color; void main() { color = vec4(0, 0, 0, 1); }");
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    glViewport(0, 0, WIDTH, HEIGHT);
    glEnable(GL_DEPTH_TEST);
    draw_fullscreen(program, 0.9999f);
    glDisable(GL_DEPTH_TEST);
    expect_same(read_back(&rig.canvas), ball, IDENTICAL);
    glDeleteProgram(program);
    glDeleteRenderbuffers(1, &depth);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(edges_come_nearer_the_mean_over_the_pixel_however_bright_and_on_any_projection),
        CASE(a_cookies_own_edges_stay_as_they_are),
        CASE(split_screen_keeps_each_view_to_itself),
        CASE(written_depth_hides_what_the_host_draws_behind),
        CASE(the_hosts_stages_and_overlays_are_smoothed_too),
        CASE(small_glossy_things_do_not_sparkle),
        CASE(one_call_sets_the_quality_and_low_is_the_default),
        CASE(bad_settings_are_refused_by_name),
        CASE(a_sign_that_hangs_flat_on_a_wall_is_smoothed),
        CASE(supersampled_depth_is_that_of_the_nearest_sample),
    };
    return RUN(cases);
}
