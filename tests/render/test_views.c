/* Telling views and draws apart from frame to frame, with and without the host's help. */
#include "rooms.h"

/* A game that draws a lit room and a portrait in each frame. */
typedef struct Game {
    int portrait_side;
    double backdrop; /* metres across, in the portrait */
    bool portrait_first, ends_frames;
    gobo_level_role room_role, portrait_role;
} Game;

static void draw_portrait(const Game *game)
{
    gobo_draw draws[8];
    for (size_t i = 0; i < COUNT(draws); i++) {
        draws[i] = gobo_default_draw(rig.shapes[GOBO_SHAPE_BOX], (gobo_material){0});
        draws[i].transform[0] = draws[i].transform[5] = draws[i].transform[10] = 0.1f;
        draws[i].transform[13] = 0.1f * (float)i;
    }
    draws[0].transform[0] = draws[0].transform[10] = (float)game->backdrop;
    gobo_frame frame = scene.frame;
    frame.draws = draws, frame.draw_count = COUNT(draws);
    frame.level_role = game->portrait_role;
    frame.target.width = game->portrait_side ? game->portrait_side : frame.target.width;
    frame.target.height = game->portrait_side ? game->portrait_side : frame.target.height;
    gobo_camera camera = camera_at(vec(0, 0, 2), vec(0, 0, 0));
    assert_ok(gobo_set_camera(&frame, &camera));
    assert_ok(gobo_render(rig.renderer, &frame));
}

static double play_frames(const Game *game, int count)
{
    double light = 0;
    scene.frame.level_role = game->room_role;
    for (int i = 0; i < count; i++) {
        if (game->portrait_first)
            draw_portrait(game);
        light = mean_of(render()).y;
        if (!game->portrait_first)
            draw_portrait(game);
        if (game->ends_frames)
            assert_ok(gobo_end_frame(rig.renderer));
    }
    return light;
}

static void set_up_room(void)
{
    use_canvas(WIDTH, HEIGHT, true);
    restart(rig_desc());
    add_closed_room(grey(0), grey(3), 0.6);
    add_point(grey(0), 4, 20);
    look(grey(0), vec(0, 0, -1));
    use_bounce(GOBO_VIEW_BOUNCE);
}

/* The room is alike on every side. When its lamp is halved, its bounce light must follow. */
static void expect_room_to_hold(const Game *game, double right)
{
    assert_near(play_frames(game, 3), right, 0.1 * right);
    look(grey(0), vec(1, 0, 0));
    assert_near(play_frames(game, 12), right, 0.1 * right);
    use_canvas(WIDTH * 2 / 3, HEIGHT * 2 / 3, true);
    look(grey(0), vec(0, 0, 1));
    scene.lights[0].intensity /= 2;
    assert_near(play_frames(game, 20), right / 2, 0.05 * right);
}

TEST(no_cut_or_resize_makes_a_portrait_the_level)
{
    const Game games[] = {{16, 0.1, .portrait_first = false},
                          {16, 0.1, .portrait_first = true},
                          {0, 0.1, .portrait_first = false},
                          {16, 0.1, .ends_frames = true}};
    for (size_t i = 0; i < COUNT(games); i++) {
        NOTE("game %zu", i);
        set_up_room();
        expect_room_to_hold(&games[i], mean_of(settled()).y);
    }
}

TEST(a_level_that_starts_beside_a_portrait_takes_over)
{
    set_up_room();
    double right = mean_of(settled()).y;
    set_up_room();
    Game game = {16, 0.1, .portrait_first = true};
    assert_near(play_frames(&game, 120), right, 0.1 * right);
}

/* This portrait comes first, and is as large as the room on screen and larger in the world. */
TEST(a_host_can_say_which_view_holds_the_level)
{
    const Game games[] = {{0, 30, true, true, GOBO_LEVEL_HOLDS, GOBO_LEVEL_AUTO},
                          {0, 30, true, false, GOBO_LEVEL_AUTO, GOBO_LEVEL_BORROWS}};
    for (size_t i = 0; i < COUNT(games); i++) {
        NOTE("game %zu", i);
        set_up_room();
        scene.frame.level_role = games[i].room_role;
        expect_room_to_hold(&games[i], mean_of(settled()).y);
    }
    scene.frame.level_role = GOBO_LEVEL_BORROWS + 1;
    assert_refused(&rig.log, submit(), GOBO_ERROR_ARGUMENT, "level_role");
}

/* Bounce light works once in a frame, so it shows where gobo takes frames to end. */
static int frames_among(uint64_t first_id, uint64_t second_id, double turn_degrees)
{
    set_up_room();
    int frames = 0;
    for (int i = 0; i < 8; i++) {
        scene.frame.view_id = i % 2 ? second_id : first_id;
        look(grey(0), vec(sinf(radians(turn_degrees * i)), 0, cosf(radians(turn_degrees * i))));
        assert_ok(submit());
        frames += stats().bounce_ms > 0;
    }
    return frames;
}

TEST(a_name_outweighs_a_views_target_and_camera)
{
    assert_int_equal(frames_among(0, 0, 0), 8);
    assert_int_equal(frames_among(1, 2, 0), 4);
    assert_int_equal(frames_among(0, 0, 90), 2); /* as the sides of a cube map are drawn */
    assert_int_equal(frames_among(1, 1, 90), 8);
}

static void expect_casters(size_t moved, size_t arrived)
{
    render();
    assert_int_equal(stats().casters_moved, moved);
    assert_int_equal(stats().casters_arrived, arrived);
}

TEST(draws_are_matched_by_their_looks_or_by_their_ids)
{
    add_still_life();
    add_sun(vec(0.3, -1, 0.2), 1)->light->shadow = true;
    expect_casters(0, 3);
    gobo_draw first = scene.draws[0];
    scene.draws[0] = scene.draws[2], scene.draws[2] = first;
    expect_casters(0, 0);
    scene.draws[1].transform[12] += 0.1f;
    expect_casters(1, 0);
    scene.draws[1].mesh = rig.shapes[GOBO_SHAPE_SPHERE];
    expect_casters(0, 1);
    scene.draws[1].id = 5;
    expect_casters(0, 1);
    scene.draws[1].mesh = rig.shapes[GOBO_SHAPE_BOX];
    expect_casters(1, 0);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(no_cut_or_resize_makes_a_portrait_the_level),
        CASE(a_level_that_starts_beside_a_portrait_takes_over),
        CASE(a_host_can_say_which_view_holds_the_level),
        CASE(a_name_outweighs_a_views_target_and_camera),
        CASE(draws_are_matched_by_their_looks_or_by_their_ids),
    };
    return RUN(cases);
}
