/* Where bounce light may not go, and where it may not be missing. */
#include "rooms.h"

/* About Y, and then about Z. */
static Vec turned(Vec point, double degrees, double tilt_degrees)
{
    double c = cos(degrees * PI / 180), s = sin(degrees * PI / 180);
    point = vec(c * point.x + s * point.z, point.y, c * point.z - s * point.x);
    c = cos(tilt_degrees * PI / 180), s = sin(tilt_degrees * PI / 180);
    return vec(c * point.x - s * point.y, s * point.x + c * point.y, point.z);
}

static void turn_rooms(double degrees, double tilt_degrees)
{
    for (size_t i = 0; i < scene.solid_count; i++)
        for (float *column = scene.draws[i].transform; column < scene.draws[i].transform + 16;
             column += 4)
            store(column, turned(vec(column[0], column[1], column[2]), degrees, tilt_degrees));
}

/* Under a bright sky, and beside a bright room, at the widest spacing that is promised. */
TEST(no_light_passes_a_wall_of_20_cm)
{
    static const double DEGREES[] = {0, 0, 17, 45, 3, 25, 41, 62};
    for (size_t i = 0; i < COUNT(DEGREES); i++) {
        NOTE("case %zu", i);
        restart(rig_desc());
        use_canvas(3 * WIDTH, 3 * HEIGHT, true);
        add_closed_room(vec(0, 1.5, 0), vec(3.3, 3, 4), 0.7);
        Solid *beside = add_closed_room(vec(3.5, 1.5, 0), vec(3.3, 3, 4), 0.7);
        store(beside[1].material.emissive, grey(100));
        turn_rooms(DEGREES[i], 0);
        store(scene.frame.ambient, grey(100));
        use_bounce(GOBO_VIEW_BOUNCE);
        scene.frame.bounce_spacing = i == 0 ? 1.5f : 1;
        for (int way = 0; way < 8; way++) {
            look(vec(0, 1.5, 0),
                 vec(cos(way * PI / 4), 1.5 + (way % 2 ? 0.7 : -0.7), sin(way * PI / 4)));
            assert_near(brightest(way ? render() : settled()), 0, 0.01);
        }
    }
}

typedef struct Hut {
    Vec inside, place;
    double degrees, thickness;
    double sunk, eaves; /* how far the walls reach into what they meet; and the slabs past them */
    double tilt_degrees;
} Hut;

static void add_hut(const Hut *hut)
{
    Vec in = hut->inside;
    double thick = hut->thickness, span = 2 * (thick + hut->eaves), high = in.y + 2 * hut->sunk;
    for (int side = -1; side < 2; side += 2) {
        Vec out = times(add(in, grey(thick)), grey(0.5 * side));
        add_solid(GOBO_SHAPE_BOX, vec(0, out.y, 0), vec(in.x + span, thick, in.z + span));
        add_solid(GOBO_SHAPE_BOX, vec(0, 0, out.z), vec(in.x + 2 * thick, high, thick));
        add_solid(GOBO_SHAPE_BOX, vec(out.x, 0, 0), vec(thick, high, in.z + 2 * hut->sunk));
    }
    turn_rooms(hut->degrees, 0);
    move_scene(hut->place);
    turn_rooms(0, hut->tilt_degrees);
}

/* From this share of the way there. */
static void look_at_corner(const Hut *hut, int corner, double share)
{
    Vec to =
        times(hut->inside, vec((corner & 1) - 0.5, (corner >> 1 & 1) - 0.5, (corner >> 2) - 0.5));
    to = turned(to, hut->degrees, hut->tilt_degrees);
    Vec middle = turned(hut->place, 0, hut->tilt_degrees);
    look(add(middle, times(to, grey(share))), add(middle, to));
}

TEST(no_light_gets_into_the_corners_of_walls_that_touch_or_cross)
{
    const Hut huts[] = {
        {vec(8.736, 3.917, 3.339), vec(1.415, 0.964, -1.151), 15.218, 0.2, 0, 1.5, 0},
        {vec(7.484, 2.724, 4.231), vec(-1.833, 2.096, 0.011), 11.509, 0.2, 0, 1.5, 0},
        {vec(3.231, 3.514, 3.864), vec(-0.187, 1.75, -1.923), 0, 0.3, 0.3, 0, 0},
        {vec(4.847, 3.325, 4.594), vec(1.17, 3.1, 0.663), 0, 0.3, 0, 0, 0},
        {vec(3.255, 3.343, 3.116), vec(0.544, 3.208, -1.921), 87.90, 0.25, 0, 0, 0},
        {vec(4.259, 3.017, 4.170), vec(0.707, 2.350, 1.836), 65.59, 0.3, 0, 0, 0},
    };
    for (const Hut *hut = huts; hut < huts + COUNT(huts); hut++) {
        restart(rig_desc());
        add_hut(hut);
        store(scene.frame.ambient, grey(5));
        use_bounce(GOBO_VIEW_BOUNCE);
        for (int i = 0; i < 8; i++) {
            NOTE("hut %d, corner %d", (int)(hut - huts), i);
            look_at_corner(hut, i, 0.8);
            assert_near(brightest(i ? render() : settled()), 0, 0.002);
        }
    }
}

static Hut numbered_hut(uint32_t number, bool tilted)
{
    uint32_t seed = 1234567 * (number + 1);
    Vec draws[6];
    for (size_t i = 0; i < COUNT(draws); i++)
        draws[i] = random_vec(&seed);
    Hut hut = {
        .inside = add(vec(5.5, 3.2, 5), times(draws[1], vec(2.5, 0.8, 2))),
        .place = times(draws[2], grey(2)),
        .degrees = number % 4 ? 45 + 45 * draws[3].x : 0,
        .thickness = number % 3 ? 0.45 + 0.25 * draws[3].y : 0.2,
        .eaves = draws[4].x > 0.3 ? 1.5 * fabs(draws[4].y) : 0,
        .tilt_degrees = tilted ? draws[5].x * 0.8 * 180 / PI : 0,
    };
    hut.sunk = draws[3].z > 0.2 ? hut.thickness * (draws[4].z > 0 ? 1 : -draws[4].z) : 0;
    return hut;
}

/* Under a sky it is dark all over, and around a lamp nowhere. */
static void check_hut(uint32_t number, bool tilted, bool lit)
{
    Hut hut = numbered_hut(number, tilted);
    restart(rig_desc());
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
    add_hut(&hut);
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.solids[i].material.color, grey(0.8));
    if (lit)
        add_point(turned(hut.place, 0, hut.tilt_degrees), 10, 100)->light->shadow = true;
    store(scene.frame.ambient, grey(!lit));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = (float)(number % 2);
    for (int i = 0; i < 16; i++) {
        NOTE("hut %u, tilted %d, view %d", number, tilted, i);
        look_at_corner(&hut, i % 8, i < 8 ? 0.8 : 0.1);
        Shot shot = i ? render() : settled();
        if (lit)
            assert_near(darkest(shot) / mean_of(shot).x, 1, 0.14);
        else
            assert_near(brightest(shot), 0, 0.001);
    }
}

/* Of hundreds, these have a corner whose voxel is nearly all wall, or a hollow where walls cross.
 */
TEST(thick_and_tilted_huts_let_in_no_light)
{
    static const uint32_t UPRIGHT[] = {2, 22, 129, 255, 275, 365},
                          TILTED[] = {15, 82, 165, 237, 255, 284};
    for (size_t i = 0; i < COUNT(UPRIGHT); i++)
        check_hut(UPRIGHT[i], false, false);
    for (size_t i = 0; i < COUNT(TILTED); i++)
        check_hut(TILTED[i], true, false);
}

/* With no thickness, a hut is one two-sided box. */
TEST(nor_do_thin_walls_and_sheets_under_bright_daylight)
{
    static const double WALLS[] = {0, 0.002, 0.01, 0.05, 0.12};
    for (uint32_t number = 0; number < 4 * COUNT(WALLS); number++) {
        Hut hut = numbered_hut(number, number % 2);
        hut.thickness = WALLS[number / 4], hut.sunk = fmin(hut.sunk, hut.thickness);
        restart(rig_desc());
        use_canvas(2 * WIDTH, 2 * HEIGHT, true);
        if (hut.thickness > 0) {
            add_hut(&hut);
        } else {
            hut.place = grey(0);
            add_solid(GOBO_SHAPE_BOX, hut.place, hut.inside);
            turn_rooms(hut.degrees, hut.tilt_degrees);
        }
        for (size_t i = 0; i < scene.solid_count; i++)
            scene.solids[i].material.double_sided = hut.thickness == 0 || number % 4 >= 2;
        store(scene.frame.ambient, grey(3000));
        use_bounce(GOBO_VIEW_BOUNCE);
        for (int i = 0; i < 8; i++) {
            NOTE("hut %u, corner %d", number, i);
            look_at_corner(&hut, i, 0.5);
            assert_near(brightest(i ? render() : settled()), 0, 0.002);
        }
    }
}

TEST(their_corners_have_no_dark_specks)
{
    static const uint32_t NUMBERS[] = {41, 57, 100, 121};
    for (size_t i = 0; i < COUNT(NUMBERS); i++)
        check_hut(NUMBERS[i], false, true);
    check_hut(30, true, true);
    check_hut(73, true, true);
}

/* Every box passes through the others. Gives half the floor's width, and the ridge's height. */
static Vec add_attic(uint32_t seed)
{
    Vec shape = random_vec(&seed), sizes = random_vec(&seed);
    double pitch = (37 + 17 * shape.x) * PI / 180, half = 3.2 + 0.7 * shape.y;
    double thick = shape.z > 0.3 ? 0.5 : 0.2;
    double height = half * tan(pitch);
    add_solid(GOBO_SHAPE_BOX, vec(0, -0.5 * thick, 0), vec(2 * half + 2 + sizes.x, thick, 7.5));
    for (int side = -1; side < 2; side += 2) {
        Vec middle = vec(side * (half + thick * sin(pitch)), height + thick * cos(pitch), 0);
        turn(add_solid(GOBO_SHAPE_BOX, times(middle, grey(0.5)),
                       vec(half / cos(pitch) + 1.2, thick, 7)),
             vec(0, 0, 1), -side * pitch * 180 / PI);
        add_solid(GOBO_SHAPE_BOX, vec(0, 0.5 * height, side * (3 + 0.5 * thick)),
                  vec(2 * half + 1, height + 0.9 + 0.6 * sizes.y, thick));
    }
    return vec(half, height, 0);
}

/* A point at the foot of the roof is looked up inside that. Under the house is a plane, which a ray
 * enters and never leaves; with two sides, it makes points be looked up twice as far out. */
TEST(no_light_gets_under_the_eaves_of_an_attic)
{
    for (uint32_t number = 0; number < 6; number++) {
        restart(rig_desc());
        use_canvas(3 * WIDTH, 3 * HEIGHT, true);
        double half = add_attic(7654321 * (number + 1)).x, degrees = 23 * (number % 3);
        turn_rooms(degrees, 0);
        add_solid(GOBO_SHAPE_PLANE, vec(0, -3, 0), grey(14))->material.double_sided = number % 2;
        store(scene.frame.ambient, grey(1));
        use_bounce(GOBO_VIEW_BOUNCE);
        for (int side = -1; side < 2; side += 2) {
            NOTE("attic %u, side %d", number, side);
            look(vec(0, 0.4, 0), turned(vec(side * half, 0, 0.5), degrees, 0));
            assert_near(brightest(settled()), 0, 0.002);
        }
    }
}

/* Odd numbers have a sheet, far below. */
static void finish_building(uint32_t number, bool lit, Vec lamp)
{
    add_solid(GOBO_SHAPE_PLANE, vec(0, -3, 0), grey(14))->material.double_sided = number % 2;
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.solids[i].material.color, grey(0.8));
    if (lit)
        add_point(lamp, 10, 100)->light->shadow = true;
    store(scene.frame.ambient, grey(!lit));
    use_bounce(GOBO_VIEW_BOUNCE);
    use_canvas(2 * WIDTH, 2 * HEIGHT, true);
}

static void expect_dark_or_lit(Shot shot, bool lit)
{
    if (lit)
        assert_true(darkest(shot) > 0.2 * mean_of(shot).x);
    else
        assert_near(brightest(shot), 0, 0.002);
}

static void check_attic(uint32_t number, bool lit)
{
    restart(rig_desc());
    Vec size = add_attic(7654321 * (number + 1)), middle = vec(0, 0.3 * size.y, 0);
    double degrees = number % 3 ? fmod(number * 23.7, 90) : 0;
    turn_rooms(degrees, 0);
    finish_building(number, lit, vec(0, 0.4 * size.y, 0));
    scene.frame.bounce_spacing = (float)(number / 2 % 2);
    for (int i = 0; i < 12; i++) {
        NOTE("attic %u, view %d", number, i);
        int across = i % 6 / 2 - 1;
        Vec corner = turned(vec(across * size.x, across ? 0 : size.y, i % 2 ? 3 : -3), degrees, 0);
        look(along(middle, sub(corner, middle), i < 6 ? 0.75 : 0.1), corner);
        expect_dark_or_lit(i ? render() : settled(), lit);
    }
}

/* Of hundreds, these have a ridge or a corner where buried faces share a voxel with open ones. */
TEST(attics_are_dark_under_a_sky_and_lit_around_a_lamp_right_into_their_corners)
{
    static const uint32_t DARK[] = {4, 16, 19, 33, 81, 117, 133, 138, 162, 197, 233};
    static const uint32_t LIT[] = {87, 89, 127, 170, 197};
    for (size_t i = 0; i < COUNT(DARK); i++)
        check_attic(DARK[i], false);
    for (size_t i = 0; i < COUNT(LIT); i++)
        check_attic(LIT[i], true);
}

/* A shell 20 cm thick, of small triangles, that is sunk into a slab. */
static void check_dome(uint32_t number, bool lit)
{
    restart(rig_desc());
    Vec shape = random_vec(&(uint32_t){99991 * (number + 1)});
    double radius = 2.7 + 1.2 * shape.x, sunk = radius * (0.35 + 0.35 * shape.y);
    add_solid(GOBO_SHAPE_BOX, vec(shape.z, -0.1, 0), vec(2 * radius + 3, 0.2, 2 * radius + 1.3));
    add_solid(GOBO_SHAPE_SPHERE, vec(0, -sunk, 0), grey(2 * radius))->draw->mesh = make_ball(true);
    add_solid(GOBO_SHAPE_SPHERE, vec(0, -sunk, 0), grey(2 * radius + 0.41));
    finish_building(number, lit, vec(0, 0.4 * (radius - sunk), 0));
    scene.draws[3].transform[13] = -9;
    scene.frame.bounce_spacing = 1;
    for (int i = 0; i < 6; i++) {
        NOTE("dome %u, view %d", number, i);
        look(vec(0, 0.3 * (radius - sunk), 0), vec(cos(1.05 * i), 0, sin(1.05 * i)));
        expect_dark_or_lit(i ? render() : settled(), lit);
    }
}

TEST(so_are_domes)
{
    for (uint32_t number = 0; number < 6; number++)
        check_dome(number, false);
    check_dome(1, true);
    check_dome(29, true);
}

/* Gives how many pixels are lit, in close views of the dark side's corners. */
static int leak_past_partition(uint32_t number)
{
    restart(rig_desc());
    uint32_t seed = 77773 * (number + 1);
    Vec shape = random_vec(&seed), pose = random_vec(&seed);
    Vec inside = vec(7 + shape.y, 3 + 0.3 * shape.z, 3 + 0.3 * pose.z);
    double angle = (45 + 25 * shape.x) * PI / 180, degrees = 45 + 45 * pose.x;
    add_closed_room(grey(0), inside, 0.7);
    turn(add_solid(GOBO_SHAPE_BOX, grey(0),
                   vec(0.2, inside.y + 0.2, (inside.z + 0.3) / cos(angle) + 0.8)),
         vec(0, 1, 0), angle * 180 / PI);
    turn_rooms(degrees, 0);
    Vec eye = vec(cos(angle), 0, -sin(angle));
    finish_building(number, true, turned(scale(eye, -1), degrees, 0));
    scene.frame.bounce_spacing = 1;
    int lit = 0;
    for (int i = 0; i < 4; i++) {
        double z = inside.z * (i % 2 ? 0.5 : -0.5);
        Vec corner = vec(z * tan(angle) + 0.1 / cos(angle), inside.y * (i < 2 ? 0.5 : -0.5), z);
        look(turned(along(eye, sub(corner, eye), 0.7), degrees, 0), turned(corner, degrees, 0));
        Shot shot = i ? render() : settled();
        for (int at = 0; at < shot->width * shot->height; at++)
            lit += pixel(shot, at % shot->width, at / shot->width).x > 0.002;
    }
    return lit;
}

/* With a sheet in the level, both rooms can be looked up in one voxel. */
TEST(a_slanting_partition_lets_no_light_by_or_with_sheets_only_a_speck)
{
    assert_int_equal(leak_past_partition(22), 0);
    assert_int_equal(leak_past_partition(46), 0);
    assert_in_range(leak_past_partition(37), 0, 120); /* of 49,152 */
}

/* Its air is inside the ground's box, as a hollow's is, but no back can be seen from it. */
TEST(a_cellar_inside_a_block_of_ground_is_a_room)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(4, 3, 5), 0.6);
    for (int i = 0; i < 6; i++)
        store(slabs[i].material.emissive, grey(0.2));
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, 0), vec(4.8, 3.8, 5.8));
    store(scene.frame.ambient, grey(50));
    look(vec(0.3, 1.6, 2), vec(0, 1.5, -2));
    use_bounce(GOBO_VIEW_BOUNCE);
    Shot shot = settled();
    assert_near(darkest(shot), 0.5, 0.01);
    assert_near(brightest(shot), 0.5, 0.01);
}

/* A heap of balls, sunk into each other, has grooves at every angle and hollows inside. */
TEST(grooves_and_hollows_leave_no_blotches)
{
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    add_floor();
    for (int i = 0; i < 40; i++)
        add_solid(GOBO_SHAPE_SPHERE, vec(1.3 * sin(2.4 * i), 0.04 * i, 0.5 * cos(1.7 * i)),
                  grey(0.7));
    for (size_t i = 0; i < scene.solid_count; i++)
        store(scene.solids[i].material.color, grey(0.9)), scene.solids[i].material.gloss = 0;
    store(scene.frame.ambient, grey(1));
    look(vec(0.3, 1.6, 2.6), vec(0, 0.6, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    Shot shot = settled();
    int steps = 0;
    for (int y = 0; y < shot->height; y++)
        for (int x = 1; x < shot->width; x++) {
            double left = pixel(shot, x - 1, y).x, right = pixel(shot, x, y).x;
            steps += left > 0 && right > 0 && fabs(left - right) > 0.2;
        }

    assert_in_range(steps, 0, 45); /* some are true, at silhouettes */
}

/* Behind the board it is dark, and its voxels are all in doubt. */
TEST(things_on_a_thin_board_mostly_take_the_light_of_their_own_side)
{
    add_solid(GOBO_SHAPE_BOX, vec(0, -0.1, 0), vec(8, 0.2, 8));
    add_closed_room(vec(0, 1, -1.6), vec(6, 2, 2), 0.8)[5].draw->transform[10] = 0.06f;
    uint32_t seed = 13323;
    for (int i = 0; i < 110; i++) {
        Vec place = add(vec(0, 0.5, -0.38), times(random_vec(&seed), vec(1.6, 0.5, 0.1)));
        add_solid(GOBO_SHAPE_SPHERE, place, along(grey(0.132), random_vec(&seed), 0.116));
    }
    finish_building(1, false, grey(0));
    look(vec(0.2, 1.2, 1.2), vec(0, 0.3, -0.2));
    scene.frame.bounce_spacing = 1;
    Shot shot = settled();
    int dark = 0, all = shot->width * shot->height;
    for (int at = 0; at < all; at++)
        dark += pixel(shot, at % shot->width, at / shot->width).x < 0.2;
    assert_near((double)dark / all, 0, 0.007);
}

/* The largest share by which two pixels side by side differ. */
static double steepest_step(Shot shot)
{
    double steepest = 0;
    for (int y = 1; y < shot->height; y++)
        for (int x = 1; x < shot->width; x++) {
            double here = pixel(shot, x, y).x;
            steepest = fmax(steepest, fabs(pixel(shot, x - 1, y).x / here - 1));
            steepest = fmax(steepest, fabs(pixel(shot, x, y - 1).x / here - 1));
        }
    return steepest;
}

/* The roof hides all of the sky, and its glowing panels light the floor unevenly. */
TEST(light_has_no_step_where_two_sizes_of_cell_meet)
{
    gobo_renderer_desc desc = rig_desc();
    desc.bounce_budget = 16 << 20;
    restart(desc);
    use_canvas(800, 800, true);
    store(add_closed_room(vec(0, 3, 0), vec(150, 6, 150), 0.5)[3].material.emissive, grey(0.1));
    for (int i = 0; i < 12; i++)
        store(add_solid(GOBO_SHAPE_BOX, vec(1.5 * i * sin(2.4 * i), 5.9, 1.5 * i * cos(2.4 * i)),
                        vec(5, 0.2, 5))
                  ->material.emissive,
              grey(1));
    store(scene.frame.ambient, grey(100));
    use_bounce(GOBO_VIEW_BOUNCE);
    gobo_camera above = {{0, 2, 0}, {0, 0, 0}, {0, 0, -1}, 1, 0.1f, 10, 50};
    assert_ok(gobo_set_camera(&scene.frame, &above));
    Shot shot = settled();
    test_hooks_clear_log(&rig.log); /* of the coarser cells */
    assert_true(stats().bounce_far_spacing >= 4 * stats().bounce_spacing);
    assert_true(brightest(shot) > 2 * darkest(shot));
    assert_near(steepest_step(shot), 0, 0.1); /* as much as the steepest slope gives */
}

/* The hole joins the room to the larger air behind the wall, within one cell. */
TEST(a_wall_with_a_hole_in_it_has_no_dark_square)
{
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    Solid *wall = add_closed_room(vec(0, 1.5, 1.2), vec(6, 3, 2), 0.7) + 4;
    store(wall[1].material.emissive, grey(1));
    wall->draw->transform[14] = -1;
    for (int i = 0; i < 4; i++) {
        double away = i % 2 ? 1.65 : -1.65;
        add_solid(GOBO_SHAPE_BOX, i < 2 ? vec(away - 0.13, 1.5, 0.1) : vec(-0.13, 1.87 + away, 0.1),
                  vec(3, i < 2 ? 3.2 : 3, 0.02));
    }
    look(vec(-0.13, 1.37, 0.6), vec(-0.13, 1.37, 0));
    use_bounce(GOBO_VIEW_BOUNCE);
    scene.frame.bounce_spacing = 1;
    assert_near(steepest_step(settled()), 0, 0.03);
}

/* Shelves cut the first cells of a brick into many regions, and its last cells hold a wall. */
TEST(clutter_leaves_a_brick_room_for_both_sides_of_its_walls)
{
    add_closed_room(vec(0, 1.2, 0), vec(9, 3.4, 5.7), 0.7);
    for (int i = 0; i < 24; i++)
        add_solid(GOBO_SHAPE_BOX, vec(i / 6.0 - 0.55, 1.2, 0.6), vec(0.01, 3.5, 2.6));
    store(scene.frame.ambient, grey(100));
    look(vec(1.5, 1.2, 2), vec(1.5, 1.2, 3));
    use_bounce(GOBO_VIEW_BOUNCE);
    assert_near(brightest(settled()), 0, 0.002);
    look(vec(1.5, 1.2, 4.5), vec(1.5, 1.2, 3));
    assert_near(darkest(render()), 100, 5);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(no_light_passes_a_wall_of_20_cm),
        CASE(no_light_gets_into_the_corners_of_walls_that_touch_or_cross),
        CASE(thick_and_tilted_huts_let_in_no_light),
        CASE(nor_do_thin_walls_and_sheets_under_bright_daylight),
        CASE(their_corners_have_no_dark_specks),
        CASE(no_light_gets_under_the_eaves_of_an_attic),
        CASE(attics_are_dark_under_a_sky_and_lit_around_a_lamp_right_into_their_corners),
        CASE(so_are_domes),
        CASE(a_slanting_partition_lets_no_light_by_or_with_sheets_only_a_speck),
        CASE(a_cellar_inside_a_block_of_ground_is_a_room),
        CASE(grooves_and_hollows_leave_no_blotches),
        CASE(things_on_a_thin_board_mostly_take_the_light_of_their_own_side),
        CASE(light_has_no_step_where_two_sizes_of_cell_meet),
        CASE(a_wall_with_a_hole_in_it_has_no_dark_square),
        CASE(clutter_leaves_a_brick_room_for_both_sides_of_its_walls),
    };
    return RUN(cases);
}
