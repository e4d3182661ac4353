/* Lights lose no pixel, wherever the camera is and whatever its matrices are. */
#include "fixture.h"

/* No falloff and a hard cone: a volume that is too small loses pixels at full brightness. */
static void harden(gobo_light *light)
{
    light->falloff = GOBO_FALLOFF_NONE;
    light->intensity = 1;
    light->inner_angle = light->outer_angle;
}

static void stage_hard_lights(void)
{
    add_still_life();
    harden(add_point(vec(-1, 1, 1.2), 1, 2.1)->light);
    harden(add_spot(vec(2, 3, -1), vec(1, 0, 0), 1, 28)->light);
    harden(add_spot(vec(-2, 0.5, -2), vec(-2, 3, -1), 1, 130)->light);
    scene.lights[2].range = 1.8f;
    harden(add_point(vec(0.3, 3, 4), 1, 4.6)->light); /* around the camera */
}

TEST(the_camera_passes_through_each_volume)
{
    add_room();
    harden(add_point(vec(0, 0, -4), 1, 3)->light);
    harden(add_spot(vec(0.2, 0, 1), vec(0, -0.5, -6), 1, 20)->light);
    static const double DEPTHS[] = {3, 1.11, 1.05, 1, 0.95, -0.89, -0.95, -1, -1.05, -4, -5};
    for (size_t i = 0; i < COUNT(DEPTHS); i++) {
        NOTE("z = %g", DEPTHS[i]);
        look(vec(0.2, 0, DEPTHS[i]), vec(0, -1, -7));
        expect_on_every_route(CLOSE);
    }
}

TEST(volumes_cross_the_near_and_far_planes)
{
    static const float PLANES[][2] = {{4.2f, 100}, {0.1f, 5.3f}, {4.9f, 6.1f}, {0.01f, INFINITY}};
    stage_hard_lights();
    harden(add_point(vec(0, 2, -3), 1, 500)->light);
    for (size_t i = 0; i < COUNT(PLANES); i++) {
        NOTE("planes %zu", i);
        gobo_camera camera = camera_at(vec(0.3, 3.5, 4.5), grey(0));
        camera.near_plane = PLANES[i][0];
        camera.far_plane = PLANES[i][1];
        use_camera(camera);
        expect_on_every_route(CLOSE);
    }
}

/* A tile's nearest and farthest depths then differ only in their last bits. */
TEST(a_surface_that_faces_the_camera_squarely)
{
    add_floor();
    harden(add_point(vec(0, 1, 0), 1, 20)->light);
    for (int i = 0; i < 12; i++) {
        NOTE("tilt %d", i);
        gobo_camera camera = camera_at(vec(1e-5 * i * i, 3.1 + 0.1 * i, 2e-5 * i), grey(0));
        camera.ortho_height = i % 2 ? 3.0f : 0;
        camera.near_plane = 1;
        camera.far_plane = 10;
        use_camera(camera);
        expect_on_every_route(CLOSE);
    }
}

TEST(orthographic_narrow_and_wide_cameras)
{
    stage_hard_lights();
    gobo_camera camera = camera_at(vec(0.3, 3.5, 4.5), grey(0));
    camera.fov = radians(150);
    use_camera(camera);
    expect_on_every_route(CLOSE);

    camera = camera_at(vec(3, 35, 45), grey(0));
    camera.fov = radians(6);
    camera.near_plane = 5;
    use_camera(camera);
    expect_on_every_route(CLOSE);

    camera.ortho_height = 6;
    use_camera(camera);
    expect_on_every_route(CLOSE);
    store(camera.position, vec(0.1, 1, 1.3));
    camera.near_plane = 0;
    camera.far_plane = 3;
    use_camera(camera);
    expect_on_every_route(CLOSE);
}

TEST(far_from_the_origin)
{
    const Vec away = {100000, -20000, 300000};
    stage_hard_lights();
    add_three_lights();
    move_scene(away);
    give_cookie(&scene.lamps[4], make_image(4, 4, GOBO_PIXELS_RGBA8, gradient), GOBO_CHANNEL_RGB);
    store(scene.lights[4].position, grey(0));
    store(scene.lights[4].direction, vec(0, -1, 0));
    scene.frame.cookie_filter = GOBO_FILTER_LINEAR;
    look(add(away, vec(0.3, 3.5, 4.5)), away);
    expect_on_every_route(CLOSE);

    /* The same camera from a game that has only a view matrix. */
    for (int row = 0; row < 3; row++)
        for (int k = 0; k < 3; k++)
            scene.frame.view[12 + row] -=
                scene.frame.view[4 * k + row] * scene.frame.view_origin[k];
    store(scene.frame.view_origin, grey(0));
    expect_on_every_route(CLOSE);
}

static void off_centre(float *projection)
{
    float reach = projection[11] != 0 ? 1 : 0.1f; /* an orthographic shift grows with depth */
    projection[8] = 0.6f * reach;
    projection[9] = -0.3f * reach;
    projection[4] = 0.2f;
}

/* A slanted near plane, as for a portal; it cuts through the box and the floor. */
static void oblique(float *projection)
{
    const float plane[4] = {0.1f, 0.04f, -0.4f, -1.75f};
    for (int k = 0; k < 4; k++)
        projection[4 * k + 2] = plane[k] - projection[4 * k + 3];
}

static void mirrored_across(float *projection)
{
    projection[0] = -projection[0];
}

static void upside_down(float *projection)
{
    projection[5] = -projection[5];
}

static void mirrored_view(float *projection)
{
    (void)projection;
    for (size_t k = 0; k < 4; k++)
        scene.frame.view[4 * k] = -scene.frame.view[4 * k];
}

static void scaled_view(float *projection)
{
    (void)projection;
    for (int i = 0; i < 16; i++)
        scene.frame.view[i] *= i % 4 < 3 ? 1.25f : 1;
}

static void left_handed(float *projection)
{
    for (int k = 0; k < 4 && projection[11] != 0; k++) {
        scene.frame.view[4 * k + 2] *= -1;
        projection[8 + k] *= -1;
    }
}

static void reverse_depth(float *projection)
{
    for (int k = 0; k < 4; k++)
        projection[4 * k + 2] = -projection[4 * k + 2];
}

static void zero_to_one(float *projection)
{
    for (int k = 0; k < 4; k++)
        projection[4 * k + 2] = (projection[4 * k + 2] + projection[4 * k + 3]) / 2;
    scene.frame.depth_zero_to_one = true;
}

static void unchanged(float *projection)
{
    (void)projection;
}

/* With each: finite, infinite and orthographic; plain and reversed; both depth ranges. */
static void expect_every_matrix(Tolerance tolerance, size_t stride)
{
    void (*const changes[])(float *) = {unchanged,   off_centre,    oblique,     mirrored_across,
                                        upside_down, mirrored_view, scaled_view, left_handed};
    for (size_t i = 0; i < COUNT(changes) * 12; i += stride) {
        size_t lens = i % 3, depth = i / 3 % 4;
        NOTE("change %zu, lens %zu, depth %zu", i / 12, lens, depth);
        gobo_camera camera = camera_at(vec(0.3, 3.5, 4.5), grey(0));
        camera.far_plane = lens == 1 ? INFINITY : 50;
        camera.ortho_height = lens == 2 ? 6.0f : 0;
        scene.frame.depth_zero_to_one = false;
        use_camera(camera);
        changes[i / 12](scene.frame.projection);
        (depth & 1 ? reverse_depth : unchanged)(scene.frame.projection);
        (depth & 2 ? zero_to_one : unchanged)(scene.frame.projection);
        expect_on_every_route(tolerance);
    }
}

static Texel sky_texel(double u, double v)
{
    return (Texel){color_wheel(panorama_direction(u, v)), 1};
}

static Vec sky_light(const Solid *solid, Vec normal)
{
    (void)solid;
    return color_wheel(scale(normal, 2.0 / 3));
}

TEST(any_matrices_light_the_same_world)
{
    stage_hard_lights();
    const gobo_image *sky = make_image(128, 64, GOBO_PIXELS_RGBA32F, sky_texel);
    assert_ok(gobo_create_sky(rig.renderer, sky, NULL, &scene.frame.sky));
    scene.sky = color_wheel;
    scene.ambient = sky_light;
    Solid *glass = add_solid(GOBO_SHAPE_BOX, vec(0, 0.7, 1.6), vec(2, 1, 0.3));
    glass->material.alpha_mode = GOBO_ALPHA_BLEND;
    glass->material.opacity = 0.5f;
    glass->material.double_sided = true;
    expect_every_matrix(CLOSE, 1);
}

TEST(any_matrices_cast_the_same_shadows)
{
    add_still_life();
    add_three_lights();
    for (int i = 0; i < 3; i++)
        scene.lights[i].shadow = true;
    expect_every_matrix(PENUMBRA, 7);
}

TEST(odd_and_tiny_targets)
{
    static const int SIZES[][2] = {{67, 35}, {17, 33}, {1, 40}, {130, 1}, {7, 5}, {257, 19}};
    stage_hard_lights();
    harden(add_point(vec(0, 2, 0), 1, 30)->light);
    for (size_t i = 0; i < COUNT(SIZES); i++) {
        NOTE("size %zu", i);
        use_canvas(SIZES[i][0], SIZES[i][1], true);
        expect_on_every_route(CLOSE);
    }
}

static void add_random_light(uint32_t *seed)
{
    Vec position = add(vec(0, 2, 0), scale(random_vec(seed), 7));
    float kind = random_between(seed, 0, 4);
    double angle = kind < 3 ? random_between(seed, 2, 85) : random_between(seed, 85, 179);
    gobo_light *light = kind < 1 ? add_point(position, 1, 1)->light
                                 : add_spot(position, scale(random_vec(seed), 7), 1, angle)->light;
    harden(light);
    light->range = expf(random_between(seed, -1, 3));
    light->aspect = kind >= 1 && kind < 2 ? expf(random_between(seed, -2, 2)) : 0;
    store(light->color, add(grey(0.6), scale(random_vec(seed), 0.4f)));
}

static void stage_random_scene(uint32_t seed)
{
    clear_scene();
    add_room();
    for (int i = 0; i < 5; i++) {
        Vec position = add(vec(0, 2, 0), scale(random_vec(&seed), 4));
        Solid *box =
            add_solid(GOBO_SHAPE_BOX, position, add(grey(1.3), scale(random_vec(&seed), 1.2f)));
        turn(box, scale(random_vec(&seed), 1), 70);
    }
    for (int i = 0; i < 12; i++)
        add_random_light(&seed);
    store(scene.frame.ambient, grey(0.05));
    Vec position = add(vec(0, 2, 0), scale(random_vec(&seed), 3.4f));
    if (random_between(&seed, 0, 4) < 1)
        store(scene.lights[0].position, add(position, scale(random_vec(&seed), 0.1f)));
    gobo_camera camera = camera_at(position, add(position, scale(random_vec(&seed), 1)));
    store(camera.up, scale(random_vec(&seed), 1));
    camera.fov = radians(random_between(&seed, 15, 130));
    camera.near_plane = expf(random_between(&seed, -3, -0.7f));
    camera.ortho_height = fmaxf(random_between(&seed, -20, 8), 0);
    use_camera(camera);
    if (random_between(&seed, 0, 3) < 1)
        reverse_depth(scene.frame.projection);
}

TEST(random_cameras_and_lights)
{
    for (uint32_t seed = 1; seed <= 120; seed++) {
        NOTE("seed %u", (unsigned)seed);
        stage_random_scene(seed);
        Shot shots[ROUTES];
        for (Route route = TILES; route < ROUTES; route++) {
            take_route(route);
            shots[route] = render();
        }
        expect_same(shots[MESHES], shots[TILES], ROUNDING);
        expect_pixels(shots[TILES], reference_color, CLOSE);
        expect_pixels(shots[ONE_PASS], reference_color, CLOSE);
        expect_pixels(shots[FORWARD], reference_color, CLOSE);
    }
}

/* With many tiles, and lights that cover anything from one to all of them. */
TEST(random_scenes_on_a_larger_target)
{
    use_canvas(333, 187, true);
    for (uint32_t seed = 1001; seed <= 1012; seed++) {
        NOTE("seed %u", (unsigned)seed);
        stage_random_scene(seed);
        Shot tiles = render();
        expect_pixels(tiles, reference_color, CLOSE);
        take_route(MESHES);
        expect_same(render(), tiles, ROUNDING);
    }
}

TEST(lines_and_quads_light_the_same_pixels_up_to_every_edge)
{
    /* Lines are 8 pixels wide, and the last of these rows has its middle outside the view. */
    static const int SIZES[][2] = {{61, 41}, {300, 258}, {21, 3}};
    for (size_t i = 0; i < COUNT(SIZES); i++) {
        Shot shots[2];
        for (int as_gpu = 0; as_gpu <= 1; as_gpu++) {
            spy.poses_as_gpu = as_gpu;
            use_canvas(SIZES[i][0], SIZES[i][1], true);
            restart(rig_desc());
            add_room();
            uint32_t seed = 5;
            scatter_lights(&seed, 30, vec(4, 2, 4), 3);
            add_point(vec(0, 2, 0), 20, 40);
            shots[as_gpu] = render();
        }
        expect_same(shots[0], shots[1], ROUNDING);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(the_camera_passes_through_each_volume),
        CASE(volumes_cross_the_near_and_far_planes),
        CASE(a_surface_that_faces_the_camera_squarely),
        CASE(orthographic_narrow_and_wide_cameras),
        CASE(far_from_the_origin),
        CASE(any_matrices_light_the_same_world),
        CASE(any_matrices_cast_the_same_shadows),
        CASE(odd_and_tiny_targets),
        CASE(random_cameras_and_lights),
        CASE(random_scenes_on_a_larger_target),
        CASE(lines_and_quads_light_the_same_pixels_up_to_every_edge),
    };
    return RUN(cases);
}
