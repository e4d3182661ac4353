/* Haze that is uneven, scatters onward and absorbs; and fog that thins with height. */
#include "host.h"
#include "scattering.h"

static gobo_haze_volume volumes[GOBO_MAX_HAZE_VOLUMES + 1];

static gobo_haze_volume *add_volume(gobo_shape shape, Vec position, Vec size, double density)
{
    scene.frame.haze_volumes = volumes;
    gobo_haze_volume *volume = &volumes[scene.frame.haze_volume_count++];
    *volume = gobo_default_haze_volume(shape);
    for (size_t k = 0; k < 3; k++)
        volume->transform[5 * k] = (float)part(size, (int)k);
    store(volume->transform + 12, position);
    volume->density = (float)density;
    return volume;
}

static void add_smoke(void)
{
    add_volume(GOBO_SHAPE_SPHERE, vec(-0.5, 3, 0), vec(3, 2, 4), 0.9);
    add_volume(GOBO_SHAPE_BOX, vec(0.5, 0.5, 0.5), vec(-5, 1.2, 3), 0.3)->transform[1] = 1;
}

/* The scene's lamp as a spot, which has a table; and as a point and a sun, which are marched. */
static void expect_every_beam(double most_error)
{
    gobo_light *light = &scene.lights[0], spot = *light;
    scene.frame.shadow_distance = 12;
    static const gobo_light_type TYPES[] = {GOBO_LIGHT_SPOT, GOBO_LIGHT_POINT,
                                            GOBO_LIGHT_DIRECTIONAL};
    for (size_t i = 0; i < COUNT(TYPES); i++) {
        NOTE("type %d", TYPES[i]);
        light->type = TYPES[i];
        expect_integral(most_error);
    }
    *light = spot;
}

TEST(a_lamp_blazes_as_it_points_at_the_eye)
{
    hazy(add_spot(vec(-2, 6, -4), vec(0, 0.5, 3), 80, 15));
    look(vec(0, 1.5, 6), vec(0, 1.5, 0));
    for (int i = 0; i < 3; i++) {
        scene.frame.haze_anisotropy = (const float[]){-0.5f, 0.9f, 0.6f}[i];
        expect_every_beam(0.08); /* the lamp itself is in view */
        ;
    }
    double onward = total(render());
    scene.frame.haze_anisotropy = 0;
    assert_true(onward > 2 * total(render()));
}

TEST(haze_and_fog_thin_with_height)
{
    stage_spot();
    scene.frame.haze_height = (gobo_height_falloff){1, 1.2f};
    expect_every_beam(0.03);
    scene.frame.fog.density = 0.2f;
    scene.frame.fog_height = (gobo_height_falloff){1.2f, 0.7f};
    expect_every_beam(0.03);
}

TEST(volumes_add_to_the_haze_and_need_none)
{
    stage_spot();
    add_smoke();
    scene.frame.haze = 0.05f;
    expect_every_beam(0.03);
    scene.frame.haze = 0;
    expect_every_beam(0.03);
    look(vec(-0.4, 3, 1), vec(0, 1, -1)); /* from inside one */
    expect_every_beam(0.03);
}

TEST(beam_intensity_scales_the_beam_alone)
{
    add_floor();
    gobo_light *light = stage_spot()->light;
    light->layers = 1;
    for (int marched = 0; marched < 2; marched++) {
        light->type = marched ? GOBO_LIGHT_POINT : GOBO_LIGHT_SPOT;
        light->beam = false;
        Shot plain = render();
        light->beam = true;
        light->beam_intensity = 0;
        expect_same(render(), plain, IDENTICAL);
        assert_int_equal(stats().beams, 0);
        light->beam_intensity = 2.5f;
        assert_near((total(render()) - total(plain)) / total(integrate()), 1, 0.02);
    }
}

TEST(smoke_hides_a_beam_that_does_not_reach_it)
{
    stage_spot();
    scene.frame.haze = 0.1f;
    scene.frame.haze_absorbs = true;
    add_smoke();
    add_volume(GOBO_SHAPE_SPHERE, vec(0.3, 1.8, 4.5), grey(1.2), 2);
    expect_every_beam(0.03);
}

/* ---- Surfaces behind the air ---- */

static const double FAR_PLANE = 20;

static Vec veiled(const gobo_frame *frame, Ray ray, double metres, Vec light, bool glows)
{
    Vec fogged = mix(scale(load(frame->fog.color), glows), light, fog_kept(frame, ray, metres));
    return mix(scale(load(frame->ambient), glows), fogged, haze_kept(frame, ray, metres));
}

/* Of unlit surfaces, from a camera that looks along -Z. */
static Vec veiled_color(const Scene *world, double x, double y)
{
    const gobo_frame *frame = &world->frame;
    Ray ray = pixel_ray(frame, x, y);
    Vec sum = grey(0);
    double clear = 1;
    for (Hit hit = first_visible(world, ray, 0); hit.solid && clear > 0;
         hit = first_visible(world, ray, hit.distance)) {
        gobo_alpha_mode mode = hit.solid->material.alpha_mode;
        double alpha = mode >= GOBO_ALPHA_BLEND ? hit.surface.alpha : 1;
        Vec shown = veiled(frame, ray, hit.distance, hit.surface.albedo, mode != GOBO_ALPHA_ADD);
        sum = along(sum, shown, clear * alpha);
        clear *= mode == GOBO_ALPHA_ADD ? 1 : 1 - alpha;
    }
    double kept = haze_kept(frame, ray, -FAR_PLANE / ray.direction.z);
    return along(sum, mix(load(frame->ambient), load(frame->background), kept), clear);
}

static Solid *add_card(Vec position, Vec color, gobo_alpha_mode mode)
{
    Solid *card = add_solid(GOBO_SHAPE_PLANE, position, grey(3));
    turn(card, vec(1, 0, 0), 90);
    store(card->material.color, color);
    card->material.unlit = true;
    card->material.alpha_mode = mode;
    card->material.opacity = 0.6f;
    return card;
}

/* Cards before the smoke, in it and behind it. Gives the nearest, which is blended. */
static Solid *stage_cards(float ortho_height)
{
    gobo_camera camera = camera_at(vec(0, 2, 7), vec(0, 2, 0));
    camera.far_plane = (float)FAR_PLANE;
    camera.near_plane = 0.001f;
    camera.ortho_height = ortho_height;
    use_camera(camera);
    store(scene.frame.ambient, vec(0.1, 0.2, 0.4));
    store(scene.frame.background, vec(0.9, 0.8, 0.1));
    add_card(vec(1, 1, -3), vec(1, 0.2, 0), GOBO_ALPHA_OPAQUE);
    add_card(vec(-2, 3, -0.5), vec(0, 1, 0.5), GOBO_ALPHA_ADD);
    return add_card(vec(0.7, 3.2, 2.5), vec(1, 1, 1), GOBO_ALPHA_BLEND);
}

static const Tolerance INTEGRATED = {0.02, 0.003, 0.5};

static void expect_veils(void)
{
    for (Route route = TILES; route < ROUTES; route++) {
        take_route(route);
        expect_pixels(render(), veiled_color, INTEGRATED);
    }
}

TEST(fog_lies_low_on_every_surface)
{
    stage_cards(0);
    scene.frame.fog = (gobo_fog){0.3f, {0.5f, 0.4f, 0.3f}};
    scene.frame.fog_height = (gobo_height_falloff){1, 0.8f};
    expect_veils();
}

TEST(haze_that_absorbs_hides_each_surface_by_what_is_before_it)
{
    for (int ortho = 0; ortho < 2; ortho++) {
        clear_scene();
        stage_cards(8.0f * (float)ortho);
        scene.frame.haze_absorbs = true;
        scene.frame.haze = 0.06f;
        expect_veils();
        add_smoke();
        scene.frame.haze_height = (gobo_height_falloff){2.5f, 1};
        scene.frame.fog = (gobo_fog){0.03f, {0.5f, 0.4f, 0.3f}};
        expect_veils();
    }
}

TEST(the_hosts_surfaces_are_hidden_once_in_each_stage)
{
    const char *ending = "gobo_write_light(surface.albedo, alpha, position);";
    for (int blended = 0; blended < 2; blended++) {
        clear_scene();
        Solid *card = stage_cards(0);
        card->material.alpha_mode = blended ? GOBO_ALPHA_BLEND : GOBO_ALPHA_OPAQUE;
        scene.frame.haze_absorbs = true;
        scene.frame.haze = 0.1f;
        add_smoke();
        HostPlane plane;
        stage_host_plane(&plane, card, blended ? GOBO_STAGE_TRANSPARENT : GOBO_STAGE_OPAQUE,
                         ending);
        define_for_host_plane(&plane, "GOBO_ABSORBING_HAZE", ending);
        expect_veils();
        delete_host_plane(&plane);
    }
}

TEST(an_endless_view_ends_in_the_glow_of_the_haze)
{
    gobo_camera camera = camera_at(grey(0), vec(0, 0, -1));
    camera.far_plane = INFINITY;
    use_camera(camera);
    store(scene.frame.ambient, grey(0.25));
    store(scene.frame.background, grey(1));
    scene.frame.haze = 0.01f;
    scene.frame.haze_absorbs = true;
    scene.frame.haze_height.falloff = 10;
    Shot shot = render();
    assert_near(pixel(shot, WIDTH / 2, 0).x, 0.25, 0.001);
    Ray up = pixel_ray(&scene.frame, 0.5 * WIDTH + 0.5, HEIGHT - 0.5);
    assert_near(pixel(shot, WIDTH / 2, HEIGHT - 1).x, 0.25 + 0.75 * exp(-0.1 / up.direction.y),
                0.002);
}

/* The sky would make it glow, if the walls did not hide that. */
TEST(smoke_in_a_shut_room_is_lit_by_bounce_light_alone)
{
    add_room();
    store(scene.frame.ambient, grey(1));
    scene.frame.haze = 0.3f;
    scene.frame.haze_absorbs = scene.frame.bounce_light = true;
    float progress;
    submit();
    assert_ok(gobo_prepare_bounce(rig.renderer, &scene.frame, INFINITY, &progress));
    assert_near(total(render()) / (3 * WIDTH * HEIGHT), 0, 0.02);
    scene.frame.bounce_light = false;
    assert_true(total(render()) / (3 * WIDTH * HEIGHT) > 0.5);
}

/* ---- Clouds ---- */

/* A thin slab that hides a white background, seen square on: a picture of the noise itself. */
static const double SLAB_DEPTH = 0.5;

static void stage_slab(float metres_high)
{
    gobo_camera camera = camera_at(vec(0, 0, 5), grey(0));
    camera.ortho_height = metres_high;
    use_camera(camera);
    store(scene.frame.background, grey(1));
    scene.frame.haze_absorbs = true;
    scene.frame.haze_volume_count = 0;
    add_volume(GOBO_SHAPE_BOX, grey(0), vec(1e4, 1e4, 0.01), SLAB_DEPTH / 0.01);
}

static double cloud_at(Shot shot, int x, int y)
{
    return -log(pixel(shot, x, y).x) / SLAB_DEPTH;
}

/* Gives the mean product of the noise's swings at points that are so many pixels apart. */
static double cloud_covariance(Shot shot, int apart)
{
    double sum = 0;
    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x + apart < WIDTH; x++)
            sum += (cloud_at(shot, x, y) - 1) * (cloud_at(shot, x + apart, y) - 1);
    return sum / (HEIGHT * (WIDTH - apart));
}

TEST(clouds_have_their_size_and_leave_the_mean_density_alone)
{
    stage_slab(HEIGHT); /* a metre in a pixel */
    scene.frame.haze_noise = (gobo_haze_noise){1, 4, {0}};
    Shot shot = render();
    double sum = 0, least = 1;
    for (int i = 0; i < WIDTH * HEIGHT; i++) {
        sum += cloud_at(shot, i % WIDTH, i / WIDTH);
        least = fmin(least, cloud_at(shot, i % WIDTH, i / WIDTH));
    }
    assert_near(sum / (WIDTH * HEIGHT), 1, 0.03);
    assert_near(least, 0, 0.01);
    double variance = cloud_covariance(shot, 0);
    assert_near(sqrt(variance), 0.47, 0.06);
    assert_true(cloud_covariance(shot, 1) > 0.7 * variance);
    assert_true(cloud_covariance(shot, 4) < 0.2 * variance);
    scene.frame.haze_noise.amount = 0.5f;
    assert_near(cloud_covariance(render(), 0) / variance, 0.25, 0.01);
}

TEST(clouds_stay_in_the_world_and_drift_with_their_offset)
{
    stage_slab(HEIGHT);
    scene.frame.haze_noise = (gobo_haze_noise){1, 3, {0}};
    Shot still = render();
    store(scene.frame.haze_noise.offset, vec(5, 2, 0));
    Shot drifted = render();
    for (int i = 0; i < 40 * 40; i++)
        assert_near(cloud_at(drifted, i % 40 + 5, i / 40 + 2), cloud_at(still, i % 40, i / 40),
                    0.01);
    const float far_off = 1 << 20;
    scene.frame.view_origin[0] = volumes[0].transform[12] = far_off;
    scene.frame.haze_noise.offset[0] += far_off;
    expect_same(render(), drifted, ROUNDING);
}

TEST(clouds_mottle_a_beam_and_keep_its_light)
{
    gobo_light *light = stage_spot()->light;
    for (int marched = 0; marched < 2; marched++) {
        light->type = marched ? GOBO_LIGHT_POINT : GOBO_LIGHT_SPOT;
        scene.frame.haze_noise.amount = 0;
        Shot even = render();
        double sum = 0;
        for (int i = 0; i < 8; i++) {
            scene.frame.haze_noise = (gobo_haze_noise){1, 1, {3.7f * (float)i, (float)i, 0}};
            Shot cloudy = render();
            assert_true(mean_error(cloudy, even) > 0.05);
            sum += total(cloudy);
        }
        assert_near(sum / 8 / total(even), 1, 0.04);
    }
}

/* The step from row to row is no larger across the horizon than beside it. */
TEST(clouds_in_mist_have_no_seam_at_the_horizon)
{
    use_canvas(WIDTH, 4 * HEIGHT, true);
    stage_spot();
    scene.frame.haze_height = (gobo_height_falloff){-2, 1.5f};
    scene.frame.haze_noise = (gobo_haze_noise){1, 1, {0}};
    Shot shot = render();
    double steps[2] = {0, 0};
    for (int i = 0; i < 2 * WIDTH; i++) {
        int x = i / 2, y = 2 * HEIGHT + i % 2;
        steps[i % 2] += fabs(pixel(shot, x, y).x - pixel(shot, x, y - 1).x);
    }
    assert_near(steps[0] / steps[1], 1, 0.3);
}

TEST(clouds_even_out_along_a_long_ray_and_draw_no_bands)
{
    look(grey(0), vec(0, 0, -1));
    store(scene.frame.background, grey(1));
    scene.frame.haze = 0.001f;
    scene.frame.haze_absorbs = true;
    Shot even = render();
    scene.frame.haze_noise = (gobo_haze_noise){1, 10, {0}};
    expect_same(render(), even, (Tolerance){0.01, 0, 0});
}

/* ---- Bad fields, and limits ---- */

TEST(a_bad_volume_is_left_out_and_the_rest_is_right)
{
    stage_spot();
    scene.frame.haze_absorbs = true;
    add_smoke();
    Shot rest = render();
    gobo_haze_volume *volume = add_volume(GOBO_SHAPE_BOX, vec(0, 2, 0), vec(3, 0, 3), 1);
    expect_same(render(), rest, IDENTICAL); /* a flat one holds no air, and is no fault */
    volume->transform[5] = 1;
    const gobo_haze_volume sound = *volume;
    static const char *const WORDS[] = {"shape", "not finite", "not affine", "density"};
    for (size_t i = 0; i < COUNT(WORDS); i++) {
        *volume = sound;
        volume->shape = i == 0 ? GOBO_SHAPE_PLANE : volume->shape;
        volume->transform[13] = i == 1 ? NAN : volume->transform[13];
        volume->transform[3] = i == 2 ? 1.0f : 0.0f;
        volume->density = i == 3 ? -1.0f : 1.0f;
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        assert_int_equal(submit(), GOBO_ERROR_SKIPPED);
        expect_same(read_back(&rig.canvas), rest, IDENTICAL);
        assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, WORDS[i]);
    }
}

TEST(the_most_volumes_add_up_and_one_more_is_refused)
{
    use_canvas(16, 12, true);
    stage_spot();
    scene.frame.haze = 0;
    scene.frame.haze_absorbs = true;
    add_volume(GOBO_SHAPE_SPHERE, vec(0, 2, 0), grey(5), 0.5);
    Shot one = render();
    scene.frame.haze_volume_count = 0;
    for (int i = 0; i < GOBO_MAX_HAZE_VOLUMES; i++)
        add_volume(GOBO_SHAPE_SPHERE, vec(0, 2, 0), grey(5), 0.5 / GOBO_MAX_HAZE_VOLUMES);
    expect_same(render(), one, CLOSE);
    add_volume(GOBO_SHAPE_BOX, grey(0), grey(1), 1);
    assert_refused(&rig.log, submit(), GOBO_ERROR_LIMIT, "1024 haze volumes");
}

/* read_back() fails for a pixel that is not finite. */
TEST(the_ends_of_every_range_give_a_picture)
{
    uint32_t seed = 5;
    gobo_light *light = stage_spot()->light;
    add_floor();
    add_card(vec(0, 2, 2), grey(1), GOBO_ALPHA_BLEND);
    gobo_haze_volume *volume = add_volume(GOBO_SHAPE_BOX, grey(0), grey(1), 1);
    store(scene.frame.ambient, grey(0.1));
    light->shadow = true;
    for (int i = 0; i < 200; i++) {
        NOTE("case %d", i);
        float ends[12];
        for (size_t k = 0; k < COUNT(ends); k++)
            ends[k] =
                (const float[]){1e-30f, 1e-3f, 1, 1e15f}[(int)random_between(&seed, 0, 3.99f)];
        light->type = (gobo_light_type)(i % 4);
        light->beam_intensity = fminf(ends[0], 1e6f);
        scene.frame.haze = ends[1];
        scene.frame.haze_anisotropy = i % 3 ? 0.95f : -0.95f;
        scene.frame.haze_absorbs = i % 8 < 4;
        scene.frame.haze_height = (gobo_height_falloff){ends[2] * (i % 5 ? 1.0f : -1.0f), ends[3]};
        scene.frame.fog_height = scene.frame.haze_height;
        scene.frame.fog.density = ends[4];
        scene.frame.haze_noise = (gobo_haze_noise){1, fmaxf(ends[5], 1e-3f), {ends[6], 0, 0}};
        *volume = gobo_default_haze_volume(i % 7 < 3 ? GOBO_SHAPE_BOX : GOBO_SHAPE_SPHERE);
        volume->transform[0] = ends[7], volume->transform[5] = ends[8];
        volume->transform[10] = ends[9], volume->transform[12] = ends[10];
        volume->density = ends[11];
        assert_true(total(render()) >= 0);
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_lamp_blazes_as_it_points_at_the_eye),
        CASE(haze_and_fog_thin_with_height),
        CASE(volumes_add_to_the_haze_and_need_none),
        CASE(beam_intensity_scales_the_beam_alone),
        CASE(smoke_hides_a_beam_that_does_not_reach_it),
        CASE(fog_lies_low_on_every_surface),
        CASE(haze_that_absorbs_hides_each_surface_by_what_is_before_it),
        CASE(the_hosts_surfaces_are_hidden_once_in_each_stage),
        CASE(an_endless_view_ends_in_the_glow_of_the_haze),
        CASE(smoke_in_a_shut_room_is_lit_by_bounce_light_alone),
        CASE(clouds_have_their_size_and_leave_the_mean_density_alone),
        CASE(clouds_stay_in_the_world_and_drift_with_their_offset),
        CASE(clouds_mottle_a_beam_and_keep_its_light),
        CASE(clouds_in_mist_have_no_seam_at_the_horizon),
        CASE(clouds_even_out_along_a_long_ray_and_draw_no_bands),
        CASE(a_bad_volume_is_left_out_and_the_rest_is_right),
        CASE(the_most_volumes_add_up_and_one_more_is_refused),
        CASE(the_ends_of_every_range_give_a_picture),
    };
    return RUN(cases);
}
