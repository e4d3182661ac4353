/* Tone maps, dither, debug views and the host's framebuffer. */
#include "host.h"

static const Tolerance ONE_STEP = {0, 1.4 / 255, 0.04}; /* dither, rounding and the G-buffer */

/* From the Khronos PBR Neutral specification. */
static Vec neutral(Vec color)
{
    double least = fmin(color.x, fmin(color.y, color.z));
    color = sub(color, grey(least < 0.08 ? least - 6.25 * least * least : 0.04));
    double peak = fmax(color.x, fmax(color.y, color.z));
    if (peak < 0.76)
        return color;
    double new_peak = 1 - 0.24 * 0.24 / (peak + 0.24 - 0.76);
    return mix(scale(color, new_peak / peak), grey(new_peak),
               1 - 1 / (0.15 * (peak - new_peak) + 1));
}

static double aces_curve(double v)
{
    return (v * (v + 0.0245786) - 0.000090537) / (v * (0.983729 * v + 0.4329510) + 0.238081);
}

/* Stephen Hill's fit. */
static Vec aces(Vec color)
{
    Vec v = vec(aces_curve(dot(color, vec(0.59719, 0.35458, 0.04823))),
                aces_curve(dot(color, vec(0.07600, 0.90834, 0.01566))),
                aces_curve(dot(color, vec(0.02840, 0.13383, 0.83777))));
    return vec(dot(v, vec(1.60475, -0.53108, -0.07367)), dot(v, vec(-0.10208, 1.10813, -0.00605)),
               dot(v, vec(-0.00327, -0.07276, 1.07602)));
}

/* One half of AgX's curve about middle grey, with a slope of 2, which ends `reach` from there. */
static double agx_half(double from_grey, double reach, double power)
{
    double size = pow(pow(2 * reach, -power) * (pow(4 * reach, power) - 1), -1 / power);
    double line = 2 * fmin(from_grey, reach) / size;
    return size * line / pow(1 + pow(line, power), 1 / power);
}

static double agx_curve(double light)
{
    double from_grey = log2(fmax(light, 1e-9) / 0.18) / 16.5;
    return from_grey > 0 ? 0.5 + agx_half(from_grey, 6.5 / 16.5, 3.25)
                         : 0.5 - agx_half(-from_grey, 10 / 16.5, 3);
}

static Vec agx(Vec color)
{
    const Vec to_white = vec(0.0424, 0.0784, 0.0792);
    Vec inset = add(scale(color, 0.8), grey(dot(color, to_white)));
    Vec curved = vec(agx_curve(inset.x), agx_curve(inset.y), agx_curve(inset.z));
    Vec v = scale(sub(curved, grey(dot(curved, to_white))), 1 / 0.8);
    return vec(pow(sat(v.x), 2.2), pow(sat(v.y), 2.2), pow(sat(v.z), 2.2));
}

static Vec displayed(const Scene *world, double x, double y)
{
    Vec color = scale(reference_color(world, x, y), world->frame.exposure);
    Vec (*const maps[])(Vec) = {neutral, aces, NULL, agx};
    if (maps[world->frame.tone_map])
        color = maps[world->frame.tone_map](color);
    return vec(to_srgb(sat(color.x)), to_srgb(sat(color.y)), to_srgb(sat(color.z)));
}

static void stage(void)
{
    add_still_life();
    add_three_lights();
    store(scene.frame.background, vec(0.02, 0.1, 0.3));
}

TEST(tone_maps_and_exposure)
{
    stage();
    scene.frame.exposure = 3;
    expect_reference(CLOSE); /* linear output ignores both */
    use_canvas(WIDTH, HEIGHT, false);
    for (int i = 0; i < 12; i++) {
        NOTE("case %d", i);
        scene.frame.tone_map = i % 4;
        scene.frame.exposure = i < 4 ? 0.1f : i < 8 ? 1 : 9;
        expect_pixels(render(), displayed, ONE_STEP);
    }
}

TEST(agx_keeps_a_dim_colour_near_its_hue_and_takes_a_blinding_one_to_white)
{
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.tone_map = GOBO_TONE_MAP_AGX;
    store(scene.frame.background, vec(0.04, 0.03, 0.02));
    Vec dim = pixel(render(), 1, 1);
    assert_near(from_srgb(dim.z) / from_srgb(dim.x), 0.5, 0.15); /* neutral leaves 0.11 */
    store(scene.frame.background, vec(0, 0, 500));
    assert_near(pixel(render(), 1, 1).x, 1, 0.01);
}

TEST(dither_keeps_the_mean_and_leaves_black_and_white_alone)
{
    static const double CODES[] = {0, 0.3, 17.25, 100.5, 200.8, 255};
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.tone_map = GOBO_TONE_MAP_NONE;
    for (size_t i = 0; i < COUNT(CODES); i++) {
        store(scene.frame.background, grey(from_srgb(CODES[i] / 255)));
        Shot shot = render();
        bool extreme = i == 0 || i == COUNT(CODES) - 1;
        assert_near(255 * total(shot) / (3 * WIDTH * HEIGHT), CODES[i], extreme ? 1e-9 : 0.08);
        for (int k = 0; k < WIDTH * HEIGHT; k++)
            assert_near(255 * pixel(shot, k % WIDTH, k / WIDTH).y, CODES[i], 0.99);
    }
}

TEST(dither_puts_nothing_below_black_in_a_float_target)
{
    scene.frame.target.linear = false;
    Shot shot = render();
    for (int k = 0; k < WIDTH * HEIGHT; k++)
        assert_true(pixel(shot, k % WIDTH, k / WIDTH).y >= 0);
}

static gobo_debug_view shown;

static Vec surface_value(const Scene *world, double x, double y)
{
    Hit hit = first_visible(world, pixel_ray(&world->frame, x, y), 0);
    const Vec values[] = {
        [GOBO_VIEW_ALBEDO] = hit.surface.albedo,
        [GOBO_VIEW_GLOSS] = grey(hit.surface.gloss),
        [GOBO_VIEW_NORMALS] = along(grey(0.5), hit.surface.normal, 0.5),
        [GOBO_VIEW_DEPTH] = grey(view_depth(&world->frame, hit.surface.position)),
        [GOBO_VIEW_POSITION] = hit.surface.position,
    };
    return hit.solid ? values[shown] : grey(0);
}

TEST(views_of_the_gbuffer)
{
    stage();
    scene.solids[1].material.gloss = 0.8f;
    for (shown = GOBO_VIEW_ALBEDO; shown <= GOBO_VIEW_POSITION; shown++)
        for (int i = 0; i < 2; i++) {
            NOTE("%s", gobo_debug_view_name(shown));
            scene.frame.debug_view = shown;
            scene.frame.shading = i ? GOBO_SHADING_PHONG : GOBO_SHADING_PBR;
            take_route(i ? FORWARD : TILES);
            expect_pixels(render(), surface_value, ((Tolerance){0.001, 0.002, 0.06}));
        }
}

TEST(every_view_has_a_name_and_its_own_picture)
{
    Shot shots[GOBO_VIEW_COUNT];
    stage();
    use_canvas(WIDTH, HEIGHT, false);
    for (gobo_debug_view view = 0; view < GOBO_VIEW_COUNT; view++) {
        scene.frame.debug_view = view;
        store(scene.frame.ambient, grey(view == GOBO_VIEW_BOUNCE ? 2 : 0));
        shots[view] = render();
        assert_true(total(shots[view]) > 100 || view == GOBO_VIEW_REFLECTIONS); /* there are none */
        for (gobo_debug_view other = 0; other < view; other++) {
            assert_true(largest_change(shots[view], shots[other]) > 0.1);
            assert_string_not_equal(gobo_debug_view_name(view), gobo_debug_view_name(other));
        }
    }
    assert_null(gobo_debug_view_name(GOBO_VIEW_COUNT));
}

TEST(wireframes_outline_a_volume_and_leave_the_rest)
{
    enum { SCALE = 3 };
    use_canvas(SCALE * WIDTH, SCALE * HEIGHT, true);
    add_floor();
    add_point(vec(0, 0.5, 0), 1, 1.5);
    Shot lit = render();
    scene.frame.debug_view = GOBO_VIEW_VOLUMES;
    Shot wired = render();
    double farthest = 0;
    for (int i = 0; i < lit->width * lit->height; i++) {
        int x = i % lit->width, y = i / lit->width;
        Ray ray = pixel_ray(&scene.frame, x + 0.5, y + 0.5);
        if (norm(sub(pixel(wired, x, y), pixel(lit, x, y))) > 0.02)
            farthest = fmax(farthest, norm(cross(ray.direction, sub(vec(0, 0.5, 0), ray.origin))));
    }
    assert_near(farthest, 1.65, 0.2);
}

static void fill(const Canvas *canvas, float red)
{
    glBindFramebuffer(GL_FRAMEBUFFER, canvas->framebuffer);
    glClearBufferfv(GL_COLOR, 0, (float[]){red, 0, 0, 1});
}

static Vec in_viewport(const Scene *world, double x, double y)
{
    const gobo_target *target = &world->frame.target;
    x -= target->x;
    y -= target->y;
    bool inside = x > 0 && y > 0 && x < target->width && y < target->height;
    return inside ? reference_color(world, x, y) : vec(0.5, 0, 0);
}

TEST(a_viewport_is_filled_and_the_rest_kept)
{
    static const int VIEWPORTS[][4] = {{11, 7, 37, 29}, {-9, -5, 40, 30}, {40, 30, 64, 48}};
    stage();
    for (size_t i = 0; i < COUNT(VIEWPORTS) * ROUTES; i++) {
        use_viewport(VIEWPORTS[i / ROUTES]);
        take_route(i % ROUTES);
        fill(&rig.canvas, 0.5f);
        expect_pixels(render(), in_viewport, CLOSE);
    }
}

TEST(the_window_is_a_target_too)
{
    stage();
    Canvas window = {.width = WIDTH, .height = HEIGHT};
    scene.frame.target = canvas_target(&window);
    assert_ok(submit());
    expect_pixels(read_back(&window), displayed, ONE_STEP);
}

TEST(srgb_and_multisampled_targets_get_the_same_bytes)
{
    stage();
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        GLenum format = i & 1 ? GL_SRGB8_ALPHA8 : GL_RGBA8;
        GLuint framebuffers[2], colors[2];
        glGenFramebuffers(2, framebuffers);
        for (int k = 0; k < 2; k++) {
            glBindFramebuffer(GL_FRAMEBUFFER, framebuffers[k]);
            colors[k] = attach_renderbuffer(GL_COLOR_ATTACHMENT0, format, k == 0 && i & 2 ? 4 : 0,
                                            WIDTH, HEIGHT);
        }
        scene.frame.target = (gobo_target){framebuffers[0], .width = WIDTH, .height = HEIGHT};
        assert_ok(submit());
        assert_int_equal(rig.log.warnings, i == 2); /* once */
        assert_true(i != 2 || strstr(rig.log.message, "multisampled"));
        test_hooks_clear_log(&rig.log);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffers[0]);
        glBlitFramebuffer(0, 0, WIDTH, HEIGHT, 0, 0, WIDTH, HEIGHT, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
        expect_pixels(read_back(&(Canvas){framebuffers[1], colors[1], WIDTH, HEIGHT, false}),
                      displayed, ONE_STEP);
        glDeleteFramebuffers(2, framebuffers);
        glDeleteRenderbuffers(2, colors);
    }
}

static float sheet_depth;

static Vec behind_sheet(const Scene *world, double x, double y)
{
    Hit hit = first_visible(world, pixel_ray(&world->frame, x, y), 0);
    double past_sheet =
        hit.solid ? window_depth(&world->frame, hit.surface.position) - sheet_depth : 0;
    bool nearer = world->frame.depth_zero_to_one ? past_sheet > 0 : past_sheet < 0;
    return nearer && world->frame.target.write_depth ? reference_color(world, x, y) : vec(0, 0, 2);
}

TEST(written_depth_lets_the_host_draw_among_the_objects)
{
    stage();
    GLuint depth = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0, WIDTH, HEIGHT);
    GLuint sheet =
        fullscreen_program("", "out vec4 color; void main() { color = vec4(0, 0, 2, 1); }");
    for (int i = 0; i < 3 * ROUTES; i++) {
        bool reversed = i >= 2 * ROUTES;
        look(vec(0.3, 3.5, 4.5), grey(0));
        scene.frame.depth_zero_to_one = reversed;
        if (reversed) { /* and infinite */
            scene.frame.projection[10] = 0;
            scene.frame.projection[14] = 0.1f;
        }
        sheet_depth = (float)window_depth(&scene.frame, vec(0, 0.3, 0));
        take_route(i % ROUTES);
        scene.frame.target.write_depth = i >= ROUTES;
        glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
        glClearBufferfv(GL_DEPTH, 0, &(float){i / ROUTES == 1 ? 0.0f : 1.0f});
        assert_ok(submit());
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(reversed ? GL_GREATER : GL_LESS);
        draw_fullscreen(sheet, sheet_depth);
        glDisable(GL_DEPTH_TEST);
        expect_pixels(read_back(&rig.canvas), behind_sheet, CLOSE);
    }
    glDeleteProgram(sheet);
    glDeleteRenderbuffers(1, &depth);
}

static const char READER[] =
    "uniform highp sampler2D hdr, depth, albedo;\n"
    "uniform highp usampler2D normals;\n"
    "uniform int view;\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    ivec2 pixel = ivec2(gl_FragCoord.xy);\n"
    "    GoboSurface surface = gobo_read_surface(albedo, normals, pixel);\n"
    "    vec3 values[6] = vec3[](texelFetch(hdr, pixel, 0).rgb, surface.albedo,\n"
    "        vec3(surface.gloss), 0.5 * surface.normal + 0.5, vec3(0),\n"
    "        gobo_read_position(depth, pixel));\n"
    "    bool empty = view > 0 && texelFetch(depth, pixel, 0).r == 1.0;\n"
    "    color = vec4(empty ? vec3(0) : values[view], 1);\n"
    "}\n";

static Shot post_process(GLuint reader, gobo_debug_view view)
{
    gobo_textures textures;
    assert_ok(gobo_get_textures(rig.renderer, &textures));
    assert_true(textures.width == WIDTH && textures.height == HEIGHT);
    assert_true(textures.texture_width >= WIDTH && textures.texture_height >= HEIGHT);
    assert_ok(gobo_bind_frame_block(rig.renderer));
    const char *const names[] = {"hdr", "depth", "albedo", "normals"};
    const GLuint all[] = {textures.hdr, textures.depth, textures.albedo, textures.normals};
    glUseProgram(reader);
    glUniform1i(glGetUniformLocation(reader, "view"), (GLint)view);
    for (GLint unit = 3; unit >= 0; unit--) {
        glActiveTexture(GL_TEXTURE0 + unit);
        glBindTexture(GL_TEXTURE_2D, all[unit]);
        glUniform1i(glGetUniformLocation(reader, names[unit]), unit);
    }
    fill(&rig.canvas, 9);
    glViewport(0, 0, WIDTH, HEIGHT);
    draw_fullscreen(reader, 0);
    return read_back(&rig.canvas);
}

TEST(the_host_reads_the_exposed_textures)
{
    stage();
    GLuint reader = fullscreen_program(gobo_get_glsl(GOBO_GLSL_READ_GBUFFER), READER);
    use_canvas(2 * WIDTH, 2 * HEIGHT, true); /* leaves the textures larger than the next view */
    render();
    use_canvas(WIDTH, HEIGHT, true);
    for (int i = 0; i < 2; i++) {
        scene.frame.shading = i ? GOBO_SHADING_BLINN : GOBO_SHADING_PBR;
        Shot lit = render();
        expect_same(post_process(reader, GOBO_VIEW_LIT), lit, ROUNDING);
        for (shown = GOBO_VIEW_ALBEDO; shown <= GOBO_VIEW_POSITION; shown++)
            if (shown != GOBO_VIEW_DEPTH)
                expect_pixels(post_process(reader, shown), surface_value,
                              ((Tolerance){0.001, 0.002, 0.06}));
    }
    glDeleteProgram(reader);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(tone_maps_and_exposure),
        CASE(agx_keeps_a_dim_colour_near_its_hue_and_takes_a_blinding_one_to_white),
        CASE(dither_keeps_the_mean_and_leaves_black_and_white_alone),
        CASE(dither_puts_nothing_below_black_in_a_float_target),
        CASE(views_of_the_gbuffer),
        CASE(every_view_has_a_name_and_its_own_picture),
        CASE(wireframes_outline_a_volume_and_leave_the_rest),
        CASE(a_viewport_is_filled_and_the_rest_kept),
        CASE(the_window_is_a_target_too),
        CASE(srgb_and_multisampled_targets_get_the_same_bytes),
        CASE(written_depth_lets_the_host_draw_among_the_objects),
        CASE(the_host_reads_the_exposed_textures),
    };
    return RUN(cases);
}
