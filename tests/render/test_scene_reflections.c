/* Surfaces that reflect each other: from the screen, from probes and in mirrors. */
#include "rooms.h"

enum { LAG_FRAMES = 10 };
enum { WEST, EAST, FLOOR_SLAB, CEILING, NORTH, SOUTH }; /* as add_closed_room() has them */

static void use_scene_reflections(void)
{
    scene.frame.reflections = scene.frame.scene_reflections = true;
}

static Solid *polished(Solid *solid)
{
    store(solid->material.color, grey(1));
    store(solid->material.emissive, grey(0));
    solid->material.gloss = solid->material.metallic = 1;
    return solid;
}

static Solid *glowing(Solid *solid, Vec light)
{
    store(solid->material.color, grey(0));
    store(solid->material.emissive, light);
    solid->material.gloss = solid->material.metallic = 0;
    return solid;
}

/* 6 x 3 x 8 m, with a colour for each wall, and the camera in it. */
static Solid *add_glowing_room(void)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(6, 3, 8), 0);
    for (int i = 0; i < 6; i++)
        glowing(&slabs[i], vec(i & 1 ? 1 : 0.1, i & 2 ? 1 : 0.1, i & 4 ? 1 : 0.1));
    look(vec(0.8, 1.6, 3.2), vec(0, 0.3, 0));
    use_scene_reflections();
    return slabs;
}

static Solid *add_wall_mirror(double z, Vec size, bool faces_north)
{
    Solid *mirror = polished(add_solid(GOBO_SHAPE_PLANE, vec(0, 1.5, z), size));
    mirror->material.mirror = true;
    turn(mirror, vec(1, 0, 0), faces_north ? -90 : 90);
    return mirror;
}

/* The scene, through a camera that clips nothing away, behind it either. */
static Scene unclipped;

/* For scenes of what glows, and of polished white metal. */
static Vec glow_reflected_once(const Scene *world, double x, double y)
{
    Ray ray = pixel_ray(&world->frame, x, y);
    Hit hit = first_visible(world, ray, 0);
    if (hit.solid && hit.surface.metallic == 1) {
        Vec normal = hit.surface.normal;
        ray = (Ray){along(hit.surface.position, normal, 1e-3),
                    along(ray.direction, normal, -2 * dot(ray.direction, normal))};
        hit = first_visible(&unclipped, ray, 0);
    }
    return hit.solid ? hit.surface.emissive : grey(0);
}

static Shot ray_traced(void)
{
    gobo_camera camera = gobo_default_camera();
    camera.ortho_height = 1, camera.near_plane = -1000;
    unclipped = scene;
    assert_ok(gobo_set_camera(&unclipped.frame, &camera));
    return picture_of(glow_reflected_once);
}

static Shot still(void)
{
    scene.frame.probe_face_budget = SIZE_MAX;
    Shot shot = render();
    scene.frame.probe_face_budget = 0;
    return shot;
}

/* Gives the faces that were drawn meanwhile. */
static size_t settle_probes(void)
{
    size_t faces = 0;
    int frames = 0;
    do {
        assert_ok(submit());
        assert_true(++frames < 100 && stats().probe_faces_drawn <= 6);
        faces += stats().probe_faces_drawn;
    } while (!stats().probes_settled);
    return faces;
}

static Vec middle_of(Shot shot)
{
    return pixel(shot, shot->width / 2, shot->height / 2);
}

/* ---- What is shown */

TEST(a_floor_and_a_ball_show_the_room_in_view_or_not_on_both_paths)
{
    Solid *slabs = add_glowing_room();
    glowing(add_solid(GOBO_SHAPE_BOX, vec(-1, 0.75, -1), vec(1, 1.5, 1)), vec(2, 1, 0));
    Solid *ball = add_solid(GOBO_SHAPE_SPHERE, vec(0.6, 1.2, 1.4), grey(1.2));
    use_canvas(128, 96, true);
    for (int i = 0; i < 4; i++) {
        NOTE("%s, %s", i & 1 ? "ball" : "floor", i & 2 ? "forward" : "deferred");
        take_route(i & 2 ? GRID : TILES);
        polished(i & 1 ? ball : &slabs[FLOOR_SLAB]);
        glowing(i & 1 ? &slabs[FLOOR_SLAB] : ball, grey(0.3));
        expect_mean_error(still(), ray_traced(), i & 1 ? 0.02 : 0.06);
    }
}

TEST(nothing_pops_or_darkens_as_what_is_reflected_leaves_the_picture)
{
    polished(&add_glowing_room()[FLOOR_SLAB]);
    settle_probes();
    for (int step = 0; step < 24; step++) {
        NOTE("step %d", step);
        look(vec(0.8 - 0.05 * step, 1.6, 3.2 - 0.1 * step), vec(0.2 * step, 1 - 0.3 * step, -1));
        expect_mean_error(render(), ray_traced(), 0.035);
    }
}

TEST(orthographic_and_reversed_views_reflect_alike)
{
    Solid *floor = polished(&add_glowing_room()[FLOOR_SLAB]);
    gobo_camera camera = camera_at(vec(0.3, 1.6, 2), vec(0, 0, -1));
    for (int i = 0; i < 4; i++) {
        NOTE("case %d", i);
        floor->material.mirror = i & 2;
        camera.ortho_height = i & 1 ? 2.5f : 0;
        scene.frame.depth_zero_to_one = true;
        use_camera(camera);
        for (size_t column = 0; column < 4; column++)
            scene.frame.projection[4 * column + 2] =
                scene.frame.projection[4 * column + 3] - scene.frame.projection[4 * column + 2];
        expect_mean_error(still(), ray_traced(), 0.06);
        assert_int_equal(stats().mirrors_drawn, floor->material.mirror);
    }
}

/* Those that are neither dark nor as bright as a glowing post. */
static int blurred_pixels_in_row(Shot shot, int row)
{
    int count = 0;
    for (int x = 0; x < shot->width; x++)
        count += pixel(shot, x, row).x > 0.27 && pixel(shot, x, row).x < 0.6;
    return count;
}

TEST(roughness_blurs_a_reflection_but_not_where_it_touches)
{
    polished(add_floor())->material.gloss = 0.7f;
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 2, -0.1), vec(1, 4, 0.2)), grey(1));
    use_canvas(128, 96, true);
    use_scene_reflections();
    look(vec(0, 2, 3), vec(0, 0, 0));
    Shot shot = still();
    assert_true(pixel(shot, 64, 46).x > 0.7);
    assert_in_range(blurred_pixels_in_row(shot, 46), 0, 2);
    assert_in_range(blurred_pixels_in_row(shot, 27), 8, 40);
    expect_same(render(), shot, IDENTICAL);
}

/* The ball is brighter than the sky, so the floor can only gain by reflecting the scene. */
TEST(a_floor_does_not_reflect_itself_where_a_ball_hides_it_from_the_probe)
{
    glowing(add_solid(GOBO_SHAPE_PLANE, grey(0), vec(9, 1, 9)), grey(0))->material.gloss = 1;
    glowing(add_solid(GOBO_SHAPE_SPHERE, vec(0, 0.7, 0), grey(1.4)), grey(2));
    store(scene.frame.ambient, grey(1));
    look(vec(0, 1.2, 3), vec(0, 0.1, 0));
    use_canvas(128, 96, true);
    for (Route route = TILES; route < ROUTES; route += GRID) {
        NOTE("route %d", route);
        take_route(route);
        scene.frame.reflections = true, scene.frame.scene_reflections = false;
        Shot sky_alone = render();
        use_scene_reflections();
        Shot shot = still();
        int darkened = 0;
        for (int i = 0; i < 128 * 96; i++)
            darkened +=
                pixel(shot, i % 128, i / 128).y < 0.5 * pixel(sky_alone, i % 128, i / 128).y;
        assert_in_range(darkened, 0, 2);
    }
}

TEST(a_rail_in_front_leaves_no_streak_on_the_floor_behind_it)
{
    Solid *slabs = add_glowing_room();
    polished(&slabs[FLOOR_SLAB]);
    for (int i = 0; i < 6; i++)
        glowing(&slabs[i == FLOOR_SLAB ? NORTH : i], vec(0, 1, 0));
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 1.4, 2.2), vec(6, 0.03, 0.03)), vec(1, 0, 0));
    use_canvas(128, 96, true);
    look(vec(0, 1.6, 3.2), vec(0, 0.9, 0));
    expect_same(still(), ray_traced(), (Tolerance){0.05, 0.03, 0});
}

/* ---- Probes */

static Texel half_lit(double u, double v)
{
    (void)v;
    return (Texel){grey(u < 0.5), 1};
}

/* The camera looks into a chrome ball, and a projector lights half of the wall behind the camera.
 */
static gobo_light *add_ball_and_projector(void)
{
    add_closed_room(vec(0, 1.5, 0), vec(6, 3, 8), 0.8);
    polished(add_solid(GOBO_SHAPE_SPHERE, vec(0, 1.5, 0), grey(1.6)))->draw->layers = 2;
    Lamp *lamp = add_spot(vec(0, 1.5, 1), vec(0, 1.5, 4), 30, 40);
    give_cookie(lamp, make_image(16, 16, GOBO_PIXELS_RGBA8, half_lit), GOBO_CHANNEL_RGB);
    lamp->light->layers = 1;
    look(vec(0, 1.5, 1.9), vec(0, 1.5, 0));
    use_scene_reflections();
    return lamp->light;
}

TEST(a_cookie_behind_the_player_moves_in_a_chrome_ball_within_ten_frames)
{
    static gobo_reflection_probe places[8];
    gobo_light *projector = add_ball_and_projector();
    for (size_t i = 0; i < COUNT(places); i++) {
        places[i] = gobo_default_reflection_probe();
        store(places[i].position, vec(0.5 * (double)i - 2, 1.5, 2 + 0.1 * (double)i));
    }
    scene.frame.reflection_probes = places;
    for (int own = 0; own < 2; own++) {
        scene.frame.reflection_probe_count = own ? COUNT(places) : 0;
        Shot before = still();
        assert_true(!own || stats().probes == COUNT(places));
        /* It keeps flickering, so that every probe is always waiting its turn. */
        for (int frame = 0; frame < LAG_FRAMES + 3; frame++) {
            projector->cookie_mirrored ^= frame == 3;
            projector->intensity += 1e-3f;
            assert_ok(submit());
        }
        Shot soon = read_back(&rig.canvas), last = still();
        assert_true(mean_error(before, last) > 1);
        expect_mean_error(soon, last, 0.02);
    }
}

TEST(a_still_level_redraws_no_probe_and_a_change_only_the_faces_that_show_it)
{
    gobo_light *projector = add_ball_and_projector();
    store(projector->position, vec(0, 1.5, 3.7));
    projector->range = 0.5f;
    size_t faces = settle_probes(), probes = stats().probes, allocations = rig.log.allocations;
    assert_true(probes > 0 && faces == 6 * probes);
    for (int frame = 0; frame < 40; frame++) {
        assert_ok(submit());
        assert_true(stats().probe_faces_drawn == 0 && stats().probes_settled);
    }
    assert_int_equal(rig.log.allocations, allocations);
    for (int step = 0; step < 12; step++) { /* it looks away, and back */
        look(vec(0, 1.5, 1.9), vec(0.5 * step * (11 - step), 1.5, 0));
        assert_ok(submit());
        assert_int_equal(stats().probe_faces_drawn, 0);
    }
    assert_int_equal(settle_probes(), 0);
    projector->intensity *= 2;
    assert_in_range(settle_probes(), 1, 3 * probes);
}

TEST(a_level_that_streams_keeps_its_probes)
{
    polished(&add_glowing_room()[FLOOR_SLAB]);
    Shot before = still();
    size_t probes = stats().probes;
    add_closed_room(vec(0, 1.5, -40), vec(6, 3, 8), 0.5);
    /* The level's bounds have grown, and with them the steps of a ray. */
    expect_same(render(), before, (Tolerance){0.01, 0.001, 0});
    assert_true(stats().probe_faces_drawn <= probes);
    settle_probes();
    assert_int_equal(stats().probes, probes);
}

/* A wall of 2 cm parts a bright room, at +X, from a dark one. Both have a polished floor. */
static void add_two_rooms(void)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(12, 3, 6), 0);
    polished(&slabs[FLOOR_SLAB]);
    glowing(&slabs[EAST], grey(10));
    glowing(add_solid(GOBO_SHAPE_BOX, vec(3.1, 2.95, 0), vec(5.8, 0.05, 6)), grey(10));
    use_scene_reflections();
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, 0), vec(0.02, 3.2, 6.2)), grey(0));
}

TEST(no_probe_shines_through_a_wall)
{
    static const gobo_reflection_probe PLACES[] = {{{0.3f, 1, 0}}, {{-5, 1.5f, 2}}};
    add_two_rooms();
    scene.frame.reflection_probes = PLACES;
    for (int i = 0; i < 4; i++) {
        NOTE("%s probes, %s", i & 1 ? "the host's" : "gobo's", i & 2 ? "forward" : "deferred");
        take_route(i & 2 ? GRID : TILES);
        scene.frame.reflection_probe_count = i & 1 ? COUNT(PLACES) : 0;
        look(vec(0.5, 1.6, 1), vec(2, 0, 0));
        assert_true(brightest(still()) > 5);
        look(vec(-2.5, 1.6, 1), vec(-0.5, 0, 0)); /* a cut, whose first frame must be right too */
        for (int frame = 0; frame < 3; frame++)
            assert_near(brightest(render()), 0, 0.02);
    }
}

TEST(the_sky_shows_only_through_openings)
{
    Solid *slabs = add_closed_room(vec(0, 1.5, 0), vec(6, 3, 8), 0);
    for (int i = 0; i < 6; i++)
        slabs[i].material.unlit = i != FLOOR_SLAB;
    polished(&slabs[FLOOR_SLAB]);
    store(scene.frame.ambient, grey(5));
    use_scene_reflections();
    look(vec(0, 2, 1), vec(0, 0, 0.5));
    for (Route route = TILES; route < ROUTES; route += GRID) {
        take_route(route);
        slabs[CEILING].draw->hidden = false;
        assert_near(brightest(still()), 0, 0.02);
        slabs[CEILING].draw->hidden = true;
        assert_near(middle_of(still()).x, 5, 0.2);
    }
}

TEST(rough_surfaces_cost_nothing_and_memory_keeps_to_its_budget)
{
    add_still_life();
    add_three_lights();
    scene.solids[2].material.metallic = 0;
    scene.frame.reflections = true;
    Shot plain = render();
    gobo_stats without = stats();
    use_scene_reflections();
    expect_same(render(), plain, IDENTICAL);
    assert_true(stats().gpu_bytes == without.gpu_bytes && stats().draw_calls == without.draw_calls);

    for (size_t mebibytes = 0; mebibytes <= 6; mebibytes += 6) {
        gobo_renderer_desc desc = rig_desc();
        desc.probe_budget = mebibytes << 20;
        restart(desc);
        add_glowing_room();
        assert_ok(submit());
        size_t before = stats().gpu_bytes;
        polished(&scene.solids[FLOOR_SLAB]);
        assert_true(pixel(still(), WIDTH / 2, HEIGHT / 2 + 4).x > 0.05);
        assert_in_range(stats().probes, mebibytes > 0, mebibytes / 3);
        assert_in_range(stats().probe_bytes, mebibytes > 0, desc.probe_budget);
        assert_true(stats().gpu_bytes > before + stats().probe_bytes);
    }
}

/* ---- Who gets them */

TEST(glass_a_coat_and_the_hosts_shaders_get_them_and_a_draws_own_probe_wins)
{
    glowing(&add_glowing_room()[CEILING], vec(0, 10, 0));
    glowing(&scene.solids[FLOOR_SLAB], grey(0));
    look(vec(0, 2, 0.3), vec(0, 0, 0));
    Solid *sheet = glowing(add_solid(GOBO_SHAPE_PLANE, vec(0, 0.2, 0), grey(2)), grey(0));
    sheet->material.clearcoat = 1;
    assert_near(middle_of(still()).y, 0.4, 0.05);
    sheet->material.clearcoat = 0;
    sheet->material.gloss = sheet->material.transmission = 1;
    assert_near(middle_of(still()).y, 0.4, 0.05);

    sheet->material.transmission = 0;
    polished(sheet)->draw->sh = &(gobo_sh){{{3.545f}}};
    assert_near(middle_of(still()).x, 1, 0.05);
    assert_near(middle_of(still()).y, 0, 0.001);
    sheet->draw->sh = NULL;

    HostPlane plane;
    stage_host_plane(&plane, sheet, GOBO_STAGE_GBUFFER, "gobo_write_surface(surface);");
    assert_near(middle_of(still()).y, 10, 0.5);
    plane.custom->stage = GOBO_STAGE_OPAQUE;
    define_for_host_plane(&plane, "GOBO_REFLECTIONS\n#define GOBO_SCENE_REFLECTIONS", WRITE_LIT);
    assert_near(middle_of(still()).y, 10, 0.5);
    delete_host_plane(&plane);
}

TEST(what_is_drawn_forward_does_not_take_the_reflection_of_the_floor_under_it)
{
    polished(&add_glowing_room()[FLOOR_SLAB]);
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 0.4, 0), grey(0.8)), vec(0.5, 0, 0))
        ->material.lighting = GOBO_LIGHTING_FORWARD;
    Vec seen = middle_of(still());
    assert_near(seen.x, 0.5, 0.01);
    assert_near(seen.y + seen.z, 0, 0.001);
}

TEST(a_weapon_in_an_overlay_reflects_a_level_that_is_all_rough)
{
    add_glowing_room();
    look(vec(0, 1.5, 1), vec(0, 1.5, 0));
    Solid *weapon = polished(add_solid(GOBO_SHAPE_SPHERE, vec(0, 1.5, 0.4), grey(0.4)));
    gobo_frame level = scene.frame;
    level.draw_count--;
    scene.frame.target.overlay = true;
    scene.frame.draws = weapon->draw, scene.frame.draw_count = 1;
    for (int frame = 0; frame < 3; frame++) {
        assert_ok(gobo_render(rig.renderer, &level));
        assert_ok(submit());
        assert_ok(gobo_end_frame(rig.renderer));
    }
    Vec seen = middle_of(read_back(&rig.canvas)),
        behind = load(scene.solids[SOUTH].material.emissive);
    assert_near(norm(sub(seen, behind)), 0, 0.1);
}

TEST(an_area_light_and_the_mesh_that_shows_it_are_reflected_once)
{
    Solid *floor = polished(add_floor());
    gobo_light *light = add_spot(vec(0, 1.2, -1), vec(0, 1.2, 1), 8, 45)->light;
    light->type = GOBO_LIGHT_AREA;
    light->size[0] = light->size[1] = 2;
    light->range = 100;
    Solid *panel = glowing(add_solid(GOBO_SHAPE_PLANE, vec(0, 1.2, -1.01), grey(2)), grey(2));
    turn(panel, vec(1, 0, 0), 90);
    use_scene_reflections();
    for (int i = 0; i < 3; i++) {
        NOTE("%s", (const char *[]){"the screen", "a probe", "a mirror"}[i]);
        look(vec(0, i ? 1.2 : 0.6, i ? 1 : 4), vec(0, 0, i ? 0 : 2.3));
        floor->material.mirror = i == 2;
        light->intensity = 8;
        assert_near(middle_of(still()).x, 2, 0.2);
        light->intensity = 0;
        assert_near(middle_of(still()).x, 2, 0.2);
    }
}

/* ---- Mirrors */

TEST(a_mirror_is_exact_and_shows_the_player)
{
    add_glowing_room();
    look(vec(0.4, 1.6, 2), vec(0, 1.3, 0));
    add_wall_mirror(-1, vec(2.6, 1, 2), false);
    Solid *player = glowing(add_solid(GOBO_SHAPE_BOX, vec(0.4, 1.4, 2.5), grey(0.6)), grey(3));
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, -1.5), grey(0.8)), vec(5, 0, 0)); /* behind it */
    Shot expected = ray_traced();
    assert_true(brightest(expected) > 2.9);
    player->draw->layers = 2;
    scene.frame.layers = 1;
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_same(render(), expected, (Tolerance){0.03, 0.01, 0});
    }
    scene.frame.reflected_layers = 1;
    assert_true(brightest(render()) < 2.9);
}

TEST(a_mirror_has_the_shadows_beams_and_fog_of_the_view_from_behind_it)
{
    add_floor();
    add_solid(GOBO_SHAPE_BOX, vec(0, 0.5, 2.5), grey(1));
    add_sun(vec(1, -2, 0.5), 1)->light->shadow = true;
    gobo_light *spot = add_spot(vec(1, 3, 3), vec(0, 0, 2), 60, 20)->light;
    spot->shadow = spot->beam = true;
    scene.frame.haze = 0.1f;
    scene.frame.fog = (gobo_fog){0.1f, {0.1f, 0.2f, 0.3f}};
    scene.frame.beam_quality = GOBO_QUALITY_HIGH;
    use_scene_reflections();
    look(vec(0, 1.5, -1.5), vec(0, 0, 3));
    for (size_t column = 0; column < 4; column++)
        scene.frame.projection[4 * column] *= -1;
    Shot expected = render();

    look(vec(0, 1.5, -0.5), vec(0, 0, -5));
    add_wall_mirror(-1, grey(1.5), false)->draw->cast_shadow = false;
    add_spot(vec(0, 3, -1.3), vec(0, 0, -1.3), 500, 3)->light->beam = true; /* behind it */
    Shot shot = render();
    /* Where it shows no surface, the fog before the mirror is all that there is. */
    double error = 0, sum = 0;
    for (int i = 0; i < WIDTH * HEIGHT / 2; i++) {
        Vec wanted = pixel(expected, i % WIDTH, i / WIDTH);
        error += norm(sub(pixel(shot, i % WIDTH, i / WIDTH), wanted));
        sum += norm(wanted);
    }
    assert_near(error / sum, 0, 0.05);
    settle_probes();
    assert_ok(submit());
    assert_true(stats().mirrors_drawn == 1 && stats().shadow_maps_drawn == 0);
}

TEST(a_mirror_costs_only_its_pixels)
{
    add_glowing_room();
    use_canvas(256, 192, true);
    look(vec(0, 1.5, 3), vec(0, 1.5, 0));
    add_wall_mirror(-1, grey(1), false);
    assert_ok(submit());
    const double side = 192 / (4 * 2 * (double)tanf(radians(30)));
    assert_in_range(stats().mirror_pixels, side * side, (side + 4) * (side + 4));
    assert_true(stats().mirror_bytes >= 8 * stats().mirror_pixels);
    add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, 0), vec(2, 2, 0.1));
    assert_ok(submit());
    assert_int_equal(stats().mirrors_drawn, 0);
}

TEST(mirrors_that_face_each_other_end_after_their_depth)
{
    add_glowing_room();
    look(vec(0.5, 1.5, 1), vec(0.3, 1.5, -1));
    add_wall_mirror(-1, grey(2.5), false);
    add_wall_mirror(2, grey(2.5), true);
    for (int depth = 0; depth <= GOBO_MAX_MIRROR_DEPTH; depth++) {
        scene.frame.mirror_depth = depth;
        assert_ok(submit());
        assert_int_equal(stats().mirrors_drawn, depth);
    }
}

static Texel tilted(double u, double v)
{
    (void)u, (void)v;
    return (Texel){vec(0.5 + 0.5 * sin(0.03), 0.5, 0.5 + 0.5 * cos(0.03)), 1};
}

static void tilt_normal(Surface *surface)
{
    surface->normal = unit(along(surface->normal, surface->right, tan(0.03)));
}

TEST(a_normal_map_bends_still_water)
{
    add_glowing_room();
    use_canvas(128, 96, true);
    glowing(add_solid(GOBO_SHAPE_BOX, vec(0, 1.5, -3.9), vec(1, 3, 0.1)), grey(4));
    Solid *water = polished(add_solid(GOBO_SHAPE_PLANE, vec(0, 0.1, 0), vec(6, 1, 8)));
    water->material.mirror = true;
    Shot flat = render();
    water->material.normal_map.texture =
        make_texture(make_image(2, 2, GOBO_PIXELS_RGBA32F, tilted), false);
    water->paint = tilt_normal;
    Shot expected = ray_traced();
    assert_true(mean_error(render(), expected) < 0.6 * mean_error(flat, expected));
}

TEST(the_debug_view_tells_the_sources_apart)
{
    polished(&add_glowing_room()[FLOOR_SLAB]);
    add_wall_mirror(-1, grey(1), false);
    look(vec(0, 1.5, 3.5), vec(0, 0.5, 0));
    scene.frame.debug_view = GOBO_VIEW_REFLECTIONS;
    Shot shot = still();
    Vec mirror = pixel(shot, WIDTH / 2, 36), screen = pixel(shot, 22, 23),
        probe = pixel(shot, WIDTH / 2, 0);
    assert_near(norm(sub(mirror, grey(1))), 0, 0.02);
    assert_near(norm(sub(screen, vec(1, 0, 0))), 0, 0.02);
    assert_true(probe.x < 0.05 && probe.y > 0.25);
    assert_near(norm(pixel(shot, 0, HEIGHT - 1)), 0, 0);
}

/* ---- Failures */

TEST(any_allocation_may_fail_and_the_next_frame_is_right)
{
    const size_t *counts[] = {&rig.log.allocations, &spy.storage};
    size_t *fail_at[] = {&rig.log.fail_at, &spy.fail_storage_at};
    for (int kind = 0; kind < 2; kind++) {
        size_t all = 0;
        Shot expected = NULL;
        for (size_t number = 0; number <= all; number++) {
            NOTE("number %zu of %zu fails", number, all);
            restart(rig_desc());
            use_canvas(16, 12, true);
            polished(&add_glowing_room()[FLOOR_SLAB]);
            add_wall_mirror(-1, grey(2), false);
            add_spot(vec(0, 2.99, 0), grey(0), 1, 45)->light->type = GOBO_LIGHT_AREA;
            scene.frame.reflection_probes = &(gobo_reflection_probe){{0, 1.5f, 1}};
            scene.frame.reflection_probe_count = 1;
            size_t before = *counts[kind];
            *fail_at[kind] = number ? before + number : 0;
            /* Drawing is what takes long, so only some of the pictures are compared. */
            spy.skips_draws = number % 8 != 0;
            if (number)
                assert_refused(&rig.log, submit(), GOBO_ERROR_MEMORY, "memory");
            Shot shot = spy.skips_draws ? NULL : still();
            all = number ? all : *counts[kind] - before;
            expected = number ? expected : shot;
            if (shot)
                expect_same(shot, expected, IDENTICAL);
            else
                assert_ok(submit());
        }
        assert_true(all > 8);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_floor_and_a_ball_show_the_room_in_view_or_not_on_both_paths),
        CASE(nothing_pops_or_darkens_as_what_is_reflected_leaves_the_picture),
        CASE(orthographic_and_reversed_views_reflect_alike),
        CASE(roughness_blurs_a_reflection_but_not_where_it_touches),
        CASE(a_floor_does_not_reflect_itself_where_a_ball_hides_it_from_the_probe),
        CASE(a_rail_in_front_leaves_no_streak_on_the_floor_behind_it),
        CASE(a_cookie_behind_the_player_moves_in_a_chrome_ball_within_ten_frames),
        CASE(a_still_level_redraws_no_probe_and_a_change_only_the_faces_that_show_it),
        CASE(a_level_that_streams_keeps_its_probes),
        CASE(no_probe_shines_through_a_wall),
        CASE(the_sky_shows_only_through_openings),
        CASE(rough_surfaces_cost_nothing_and_memory_keeps_to_its_budget),
        CASE(glass_a_coat_and_the_hosts_shaders_get_them_and_a_draws_own_probe_wins),
        CASE(what_is_drawn_forward_does_not_take_the_reflection_of_the_floor_under_it),
        CASE(a_weapon_in_an_overlay_reflects_a_level_that_is_all_rough),
        CASE(an_area_light_and_the_mesh_that_shows_it_are_reflected_once),
        CASE(a_mirror_is_exact_and_shows_the_player),
        CASE(a_mirror_has_the_shadows_beams_and_fog_of_the_view_from_behind_it),
        CASE(a_mirror_costs_only_its_pixels),
        CASE(mirrors_that_face_each_other_end_after_their_depth),
        CASE(a_normal_map_bends_still_water),
        CASE(the_debug_view_tells_the_sources_apart),
        CASE(any_allocation_may_fail_and_the_next_frame_is_right),
    };
    return RUN(cases);
}
