/* Bounce light when more changes than a frame's work can follow. */
#include "rooms.h"

enum { ROOMS_ACROSS = 7, LAMPS_IN_ROOM = 4 };
static const double ROOM_SIDE = 6;

static Vec room_middle(int column, int row)
{
    return vec((column + 0.5) * ROOM_SIDE, 1.5, (row + 0.5) * ROOM_SIDE);
}

static void add_rooms(bool roofed)
{
    double side = ROOMS_ACROSS * ROOM_SIDE;
    for (int i = 0; i <= ROOMS_ACROSS; i++) {
        add_solid(GOBO_SHAPE_BOX, vec(i * ROOM_SIDE, 1.5, side / 2), vec(0.2, 3, side));
        add_solid(GOBO_SHAPE_BOX, vec(side / 2, 1.5, i * ROOM_SIDE), vec(side, 3, 0.2));
    }
    for (int i = 0; i <= roofed; i++)
        add_solid(GOBO_SHAPE_BOX, vec(side / 2, 3.2 * i - 0.1, side / 2), vec(side, 0.2, side));
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.solids[i].material.color, grey(0.5));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_work_budget = GPU_WORK_BUDGET / 2; /* as for twice the level */
}

static void aim_lamps(double angle)
{
    for (size_t i = 0; i < scene.frame.light_count; i++) {
        double own = angle + 0.2 * (double)(i % LAMPS_IN_ROOM);
        store(scene.lights[i].direction, vec(cos(own), -0.5, sin(own)));
    }
}

static void add_lamps(void)
{
    for (int i = 0; i < ROOMS_ACROSS * ROOMS_ACROSS * LAMPS_IN_ROOM; i++) {
        int room = i / LAMPS_IN_ROOM;
        Vec at = add(room_middle(room % ROOMS_ACROSS, room / ROOMS_ACROSS), vec(0, 1, 0));
        gobo_light *light = add_spot(at, grey(0), 20, 50)->light;
        light->range = 8, light->shadow = true;
    }
    aim_lamps(0);
}

static void stand_in(int column, int row)
{
    Vec middle = room_middle(column, row);
    look(add(middle, vec(-2, 0, 2)), middle);
}

/* Each lamp trembles, so none is ever up to date. */
static Shot after_busy_frames(int count, double angle)
{
    for (int i = 1; i < count; i++) {
        aim_lamps(angle + 1e-4 * i);
        assert_ok(submit());
    }
    aim_lamps(angle);
    return render();
}

static void expect_busy_lamps_followed(void)
{
    Shot before = settled();
    after_busy_frames(30, 0);
    Shot soon = after_busy_frames(10, PI);
    assert_false(stats().bounce_settled);
    expect_nine_tenths(before, soon, settled());
}

TEST(lamps_around_the_camera_are_followed_within_ten_frames_while_all_move)
{
    add_rooms(true);
    add_lamps();
    stand_in(5, 6);
    expect_busy_lamps_followed();
}

TEST(so_are_those_of_a_room_that_is_seen_from_afar)
{
    add_rooms(false);
    add_lamps();
    gobo_camera camera = camera_at(vec(0, 120, 0), room_middle(5, 6));
    camera.fov = 0.03f;
    use_camera(camera);
    expect_busy_lamps_followed();
}

TEST(so_is_a_lamp_that_is_new)
{
    add_rooms(true);
    add_lamps();
    stand_in(5, 6);
    Shot before = settled();
    after_busy_frames(30, 0);
    add_point(room_middle(5, 6), 30, 8)->light->shadow = true;
    Shot soon = after_busy_frames(10, 0);
    expect_nine_tenths(before, soon, settled());
}

TEST(a_sun_that_turns_is_followed_first_where_the_camera_is)
{
    add_rooms(false);
    gobo_light *sun = add_sun(vec(1, -1, 0.3), 5)->light;
    sun->shadow = true;
    stand_in(6, 6);
    Shot before = settled();
    store(sun->direction, vec(-1, -1, 0.3));
    Shot soon = after_frames(10);
    assert_false(stats().bounce_settled);
    expect_nine_tenths(before, soon, settled());
}

/* An overlay shows it as it is, and has no say in what is worked on. */
static Shot peek_into(int column, int row)
{
    gobo_frame played = scene.frame;
    stand_in(column, row);
    scene.frame.target.overlay = true;
    Shot shot = render();
    scene.frame = played;
    return shot;
}

TEST(no_lamp_waits_for_ever)
{
    add_rooms(true);
    add_lamps();
    stand_in(6, 6);
    settled();
    Shot before = peek_into(0, 0);
    after_busy_frames(400, PI);
    Shot soon = peek_into(0, 0);
    settled();
    expect_nine_tenths(before, soon, peek_into(0, 0));
}

TEST(a_lamp_that_is_carried_far_off_leaves_nothing_behind)
{
    add_rooms(true);
    gobo_light *light = add_point(room_middle(0, 0), 30, 5)->light;
    stand_in(0, 0);
    double lit = mean_of(settled()).x;
    store(light->position, room_middle(6, 6));
    assert_true(lit > 0.1);
    assert_near(mean_of(settled()).x / lit, 0, 0.002);
}

TEST(ranking_very_many_lamps_leaves_work_for_following_them)
{
    add_closed_room(grey(0), grey(4), 0.5);
    scatter_lights(&(uint32_t){5}, 1000, grey(1.9), 0.3);
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    settled();
    for (size_t i = 0; i < scene.frame.light_count; i++)
        scene.lights[i].position[0] *= -1;
    scene.frame.bounce_work_budget = 60;
    int frames = 0;
    do {
        assert_ok(submit());
    } while (!stats().bounce_settled && ++frames < 1000);
    assert_in_range(frames, 10, 400);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(lamps_around_the_camera_are_followed_within_ten_frames_while_all_move),
        CASE(so_are_those_of_a_room_that_is_seen_from_afar),
        CASE(so_is_a_lamp_that_is_new),
        CASE(a_sun_that_turns_is_followed_first_where_the_camera_is),
        CASE(no_lamp_waits_for_ever),
        CASE(a_lamp_that_is_carried_far_off_leaves_nothing_behind),
        CASE(ranking_very_many_lamps_leaves_work_for_following_them),
    };
    return RUN(cases);
}
