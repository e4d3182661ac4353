/* A frame drawn over what its target holds. */
#include "host.h"

enum { WORLD = 1, WEAPON = 2 };

static double alpha_at(Shot shot, int x, int y)
{
    return read_texel(shot, x, shot->height - 1 - y, false).alpha;
}

static void clear_canvas(float alpha)
{
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    glClearBufferfv(GL_COLOR, 0, (const float[4]){0, 0, 0, alpha});
}

static void add_weapon(void)
{
    add_solid(GOBO_SHAPE_BOX, vec(1, 2.2, 3), vec(0.3, 0.3, 1))->draw->layers = WEAPON;
    Solid *sight = add_solid(GOBO_SHAPE_PLANE, vec(0, 2.4, 3), grey(0.6));
    sight->material.alpha_mode = GOBO_ALPHA_BLEND;
    sight->material.opacity = 0.5f;
    sight->draw->layers = WEAPON;
}

/* With the same lens and nothing between, two frames must make the picture of one. */
TEST(a_weapon_lies_over_the_world_in_its_light_and_shadow)
{
    add_everything();
    add_weapon();
    add_solid(GOBO_SHAPE_BOX, vec(0, 4.2, 3.8), grey(0.5)); /* out of view, shading it */
    scene.lights[2].beam = false;
    scene.frame.fog = (gobo_fog){0.05f, {0.3f, 0.3f, 0.3f}};
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        scene.frame.target.overlay = false;
        scene.frame.layers = 255;
        Shot expected = render();
        scene.frame.layers = WORLD;
        assert_true(largest_change(render(), expected) > 0.1);
        scene.frame.layers = WEAPON;
        scene.frame.target.overlay = true;
        expect_same(render(), expected, ROUNDING);
    }
}

static Vec true_alpha(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    double clear = 1;
    for (Hit hit = first_visible(world, ray, 0); hit.solid;
         hit = first_visible(world, ray, hit.distance))
        clear *= 1 - hit.surface.alpha;
    return grey(1 - clear);
}

static Shot alphas_of(Shot shot)
{
    gobo_image *alphas = scratch(sizeof *alphas);
    float(*pixels)[4] = scratch(sizeof *pixels * WIDTH * HEIGHT);
    for (int i = 0; i < WIDTH * HEIGHT; i++)
        store(pixels[i], grey(alpha_at(shot, i % WIDTH, HEIGHT - 1 - i / WIDTH)));
    *alphas = (gobo_image){WIDTH, HEIGHT, GOBO_PIXELS_RGBA32F, pixels};
    return alphas;
}

TEST(alpha_is_true_and_colour_premultiplied)
{
    add_weapon();
    for (size_t i = 0; i < scene.solid_count; i++) {
        store(scene.solids[i].material.color, grey(0.4));
        scene.solids[i].material.unlit = true;
    }
    store(scene.frame.background, grey(1));
    scene.frame.tone_map = GOBO_TONE_MAP_NONE;
    for (int linear = 0; linear < 2; linear++) {
        use_canvas(WIDTH, HEIGHT, linear);
        scene.frame.target.overlay = true;
        clear_canvas(0);
        Shot shot = render();
        expect_pixels(alphas_of(shot), true_alpha, (Tolerance){0, 0.005, 0.04});
        for (int i = 0; i < WIDTH * HEIGHT; i++) {
            int x = i % WIDTH, y = i / WIDTH;
            assert_near(pixel(shot, x, y).y, (linear ? 0.4 : to_srgb(0.4)) * alpha_at(shot, x, y),
                        0.008);
        }
    }
}

TEST(empty_pixels_keep_their_bytes_even_under_beams_and_a_sky)
{
    use_canvas(WIDTH, HEIGHT, false);
    add_everything();
    Shot world = render();
    scene.frame.layers = WEAPON;
    scene.frame.target.overlay = true;
    expect_same(render(), world, IDENTICAL);
    scene.frame.debug_view = GOBO_VIEW_NORMALS;
    expect_same(render(), world, IDENTICAL);
}

static Vec sheet_or_weapon(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Hit hit = first_visible(world, ray, 0);
    if (hit.solid == &world->solids[1]) /* the glass, which writes no depth */
        hit = first_visible(world, ray, hit.distance);
    return grey(hit.solid != NULL);
}

/* The target's depth starts nearest, so a sheet behind the weapon shows only where that wrote. */
TEST(depth_is_written_only_where_something_opaque_is)
{
    add_weapon();
    glBindFramebuffer(GL_FRAMEBUFFER, rig.canvas.framebuffer);
    GLuint depth = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT24, 0, WIDTH, HEIGHT);
    glClearBufferfv(GL_DEPTH, 0, &(float){0});
    scene.frame.target.overlay = scene.frame.target.write_depth = true;
    assert_ok(submit());
    clear_canvas(1);
    GLuint sheet = fullscreen_program("", "out vec4 color; void main() { color = vec4(1); }");
    glViewport(0, 0, WIDTH, HEIGHT);
    glEnable(GL_DEPTH_TEST);
    draw_fullscreen(sheet, 0.5f);
    glDisable(GL_DEPTH_TEST);
    expect_pixels(read_back(&rig.canvas), sheet_or_weapon, CLOSE);
    glDeleteProgram(sheet);
    glDeleteRenderbuffers(1, &depth);
}

TEST(what_an_overlay_draws_lies_behind_the_haze_in_front_of_it)
{
    add_solid(GOBO_SHAPE_BOX, grey(0), vec(30, 1, 30));
    gobo_light *lamp = add_point(vec(0, 2.5, 2), 20, 3)->light;
    lamp->beam = true;
    lamp->layers = 0;
    scene.frame.haze = 0.5f;
    Shot whole = render();
    scene.frame.target.overlay = true;
    expect_same(render(), whole, CLOSE);
    lamp->range = 1.5f; /* short of the floor, so that only its beam has a use for its shadow */
    whole = render();
    lamp->shadow = true;
    expect_same(render(), whole, CLOSE);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_weapon_lies_over_the_world_in_its_light_and_shadow),
        CASE(alpha_is_true_and_colour_premultiplied),
        CASE(empty_pixels_keep_their_bytes_even_under_beams_and_a_sky),
        CASE(depth_is_written_only_where_something_opaque_is),
        CASE(what_an_overlay_draws_lies_behind_the_haze_in_front_of_it),
    };
    return RUN(cases);
}
