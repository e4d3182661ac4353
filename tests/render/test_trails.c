/* Temporal anti-aliasing where things change: no trail is left, and what stays is calm. */
#include "host.h"
#include "settling.h"

static GLuint film;

static gobo_gl_texture start_film(void)
{
    film = host_texture(make_image(32, 32, GOBO_PIXELS_RGBA8, checks));
    return gobo_default_gl_texture(film, 32, 32);
}

static void show_film(int frame)
{
    uint8_t texels[32][32][4];
    for (int i = 0; i < 32 * 32 * 4; i++)
        texels[i / 128][i / 4 % 32][i % 4] = i % 4 == 3 || (i / 4 % 32 + frame) / 4 % 2 ? 255 : 0;
    glBindTexture(GL_TEXTURE_2D, film);
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 32, 32, GL_RGBA, GL_UNSIGNED_BYTE, texels);
}

/* Each is called for frame 0 before the history fills, and then for the frames from 1 on. */

static void sweep_a_cookie(int frame)
{
    if (frame == 0)
        give_cookie(&scene.lamps[0], make_image(96, 96, GOBO_PIXELS_RGBA8, checks),
                    GOBO_CHANNEL_RGB);
    scene.lights[0].cookie_rotation = 0.08f * (float)frame;
}

static void project_a_film(int frame)
{
    if (frame == 0) {
        gobo_gl_texture source = start_film();
        assert_ok(
            gobo_wrap_cookie(rig.renderer, &source, GOBO_CHANNEL_RGB, &scene.lights[0].cookie));
    }
    show_film(frame);
}

static void show_a_live_screen(int frame)
{
    if (frame == 0) {
        gobo_gl_texture source = start_film();
        Solid *screen = add_matte(GOBO_SHAPE_BOX, grey(0), vec(8, 6, 0.1), 1);
        assert_ok(gobo_wrap_texture(rig.renderer, &source, &screen->material.texture.texture));
    }
    show_film(frame);
}

static void flash(int frame)
{
    scene.lights[0].intensity = frame % 2 ? 1.6f : 1;
}

static void put_the_lamp_out(int frame)
{
    scene.lights[0].intensity = 0.2f;
    scene.frame.light_count = frame == 0;
}

static void raise_the_ambient_light(int frame)
{
    store(scene.frame.ambient, grey(frame ? 0.4 : 0.2));
}

static void move_a_shadow_from_out_of_view(int frame)
{
    if (frame == 0) {
        add_matte(GOBO_SHAPE_BOX, vec(0, 0, 9), vec(3, 4, 0.1), 1);
        scene.frame.light_count = 0;
        add_sun(vec(0, 0, -1), 0.3)->light->shadow = true;
    }
    scene.draws[1].transform[12] = 0.4f * (float)frame;
}

static void move_a_lamps_shadow(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, vec(0, 1, 3), vec(0.8, 1.2, 0.1), 1)->draw->layers = 2;
    scene.frame.layers = 1;
    scene.lights[0].intensity = 0.3f;
    scene.draws[1].transform[12] = 0.12f * (float)frame;
}

static void sweep_a_beam(int frame)
{
    scene.frame.haze = 0.6f;
    scene.lights[0].beam = true;
    store(scene.lights[0].position, vec(-4, 0, 1));
    store(scene.lights[0].direction, vec(1, 0.05 * frame, 0));
}

static void drift_a_particle(int frame)
{
    if (frame == 0) {
        Solid *puff = add_matte(GOBO_SHAPE_BOX, grey(0), vec(3, 4, 0.1), 0.3);
        puff->material.alpha_mode = GOBO_ALPHA_ADD;
    }
    scene.draws[1].transform[12] = 0.3f * (float)frame;
}

static void take_a_box_away(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, grey(0), vec(4, 4, 0.1), 0.5)->draw->cast_shadow = false;
    scene.draws[1].hidden = frame > 0;
}

static void slide_past_a_box(int frame)
{
    if (frame == 0)
        add_matte(GOBO_SHAPE_BOX, vec(0, 0, 4), vec(0.8, 3, 0.1), 0.5)->draw->cast_shadow = false;
    look(vec(0.289 * frame, 0, 6), vec(0.289 * frame, 0, 0));
}

static void slide_past_a_pane(int frame)
{
    slide_past_a_box(frame);
    scene.solids[1].material.transmission = 1;
}

/* The share of the way back to `before` that a picture lies. Noise has next to no part in that. */
static double lag_of(Shot shot, Shot right, Shot before)
{
    double along_it = 0, length = 0;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        int x = i % WIDTH, y = i / WIDTH;
        double back = pixel(before, x, y).y - pixel(right, x, y).y;
        along_it += (pixel(shot, x, y).y - pixel(right, x, y).y) * back;
        length += back * back;
    }
    return along_it / length;
}

#define CHANGE(function)                                                                           \
    {                                                                                              \
#function, function                                                                        \
    }

TEST(what_changes_leaves_no_trail)
{
    static const struct {
        const char *name;
        void (*pose)(int frame);
    } CHANGES[] = {CHANGE(sweep_a_cookie),
                   CHANGE(project_a_film),
                   CHANGE(show_a_live_screen),
                   CHANGE(flash),
                   CHANGE(put_the_lamp_out),
                   CHANGE(raise_the_ambient_light),
                   CHANGE(move_a_shadow_from_out_of_view),
                   CHANGE(move_a_lamps_shadow),
                   CHANGE(sweep_a_beam),
                   CHANGE(drift_a_particle),
                   CHANGE(take_a_box_away),
                   CHANGE(slide_past_a_box),
                   CHANGE(slide_past_a_pane)};
    for (size_t i = 0; i < 2 * COUNT(CHANGES); i++) {
        clear_scene();
        stage_wall();
        take_route(i % 2 ? GRID : TILES);
        CHANGES[i / 2].pose(0);
        scene.frame.cut = true;
        play(1);
        scene.frame.cut = false;
        play(15);
        Shot before = NULL, right = truth();
        for (int frame = 1; frame <= 3; frame++) {
            NOTE("%s, route %zu, frame %d", CHANGES[i / 2].name, i % 2, frame);
            CHANGES[i / 2].pose(frame);
            Shot shot = render(), last = right;
            right = truth();
            before = largest_change(last, right) > 0.01 ? last : before;
            if (!(lag_of(shot, right, before) < 0.33))
                fail_msg("%s lags by %.2f", rig.note, lag_of(shot, right, before));
        }
        glDeleteTextures(1, &film);
        film = 0;
    }
}

static Texel leaves(double u, double v)
{
    return (Texel){grey(0), sin(150 * u) * sin(130 * v) > 0};
}

/* Every pixel of the hedge is at an edge, and has neighbours as bright as the puff. */
TEST(a_puff_leaves_no_ghost_on_a_hedge)
{
    use_temporal();
    store(scene.frame.ambient, grey(1));
    store(scene.frame.background, grey(1));
    Solid *hedge = add_matte(GOBO_SHAPE_BOX, grey(0), vec(12, 12, 0.001), 1);
    hedge->material.alpha_mode = GOBO_ALPHA_MASK;
    hedge->material.texture.texture =
        make_texture(make_image(256, 256, GOBO_PIXELS_RGBA8, leaves), false);
    Solid *puff = add_matte(GOBO_SHAPE_BOX, vec(0, 0, 1), vec(12, 12, 0.1), 1);
    puff->material.alpha_mode = GOBO_ALPHA_BLEND;
    play(16);
    puff->draw->hidden = true;
    double shown = total(render());
    assert_near(shown / total(truth()), 1, 0.15);
}

static double flicker_under_a_creeping_light(void)
{
    Shot last = NULL;
    double flicker = 0;
    for (int frame = 0; frame < 24; frame++) {
        scene.lights[0].intensity = 1 + 1e-4f * (float)frame;
        Shot shot = render();
        flicker += frame >= 16 ? mean_error(shot, last) / 8 : 0;
        last = shot;
    }
    return flicker;
}

TEST(a_light_that_hardly_changes_leaves_a_fine_texture_calm)
{
    stage_wall();
    assert_near(flicker_under_a_creeping_light(), 0, 0.04);
    scene.frame.render_scale = 0.5f;
    assert_near(flicker_under_a_creeping_light(), 0, 0.07);
}

TEST(a_moving_caster_stirs_only_the_part_of_a_lamps_light_that_it_can_shade)
{
    stage_wall();
    Solid *moth = add_matte(GOBO_SHAPE_BOX, vec(1.5, 0, 0), grey(0.4), 1);
    Shot shots[2];
    for (int frame = 0; frame < 72; frame++) {
        moth->draw->transform[13] = frame % 2 ? 0.3f : 0;
        shots[frame % 2] = render();
    }
    assert_true(largest_change(shots[0], shots[1]) > 0.1);
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH * 3 / 8; x++)
            assert_near(pixel(shots[0], x, y).y, pixel(shots[1], x, y).y, 0);
}

/* How much the pixels of a band of columns change from frame to frame, as the camera creeps. */
static double flicker_in_columns(int first, int last)
{
    Shot before = NULL;
    double flicker = 0;
    for (int frame = 0; frame < 24; frame++) {
        scene.frame.cut = frame == 0;
        look(vec(1e-4 * frame, 0, 6), vec(1e-4 * frame, 0, 0));
        Shot shot = render();
        for (int i = 0; frame >= 16 && i < HEIGHT * (last - first); i++) {
            int x = first + i / HEIGHT, y = i % HEIGHT;
            flicker += fabs(pixel(shot, x, y).y - pixel(before, x, y).y);
        }
        before = shot;
    }
    return flicker;
}

TEST(the_outline_of_glass_is_nearly_as_calm_as_a_walls_even_behind_more_glass)
{
    use_temporal();
    store(scene.frame.background, grey(1));
    Solid *pane = add_matte(GOBO_SHAPE_BOX, vec(-4, 0, 0), vec(8, 20, 0.01), 0);
    turn(pane, vec(0, 0, 1), 7);
    /* What shows through glass may have changed, so its history is under half as long. */
    double most = 2.5 * flicker_in_columns(24, 40);
    pane->material.transmission = 1;
    assert_near(flicker_in_columns(24, 40), 0, most);
    pane->material.transmission = 0;
    pane->material.alpha_mode = GOBO_ALPHA_BLEND;
    add_matte(GOBO_SHAPE_BOX, vec(0, 0, 3), vec(20, 20, 0.01), 1)->material.transmission = 1;
    assert_near(flicker_in_columns(24, 40), 0, most);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(what_changes_leaves_no_trail),
        CASE(a_puff_leaves_no_ghost_on_a_hedge),
        CASE(a_light_that_hardly_changes_leaves_a_fine_texture_calm),
        CASE(a_moving_caster_stirs_only_the_part_of_a_lamps_light_that_it_can_shade),
        CASE(the_outline_of_glass_is_nearly_as_calm_as_a_walls_even_behind_more_glass),
    };
    return RUN(cases);
}
