/* Changes to a scene that must leave its picture alone, tried on seeded random scenes. */
#include "fixture.h"

enum { SEEDS = 3, TYPES = GOBO_LIGHT_SPOT + 1 };

/* Boxes on a wide floor, under one shadowed light, in units of `metre`. */
static gobo_light *stage_yard(uint32_t seed, gobo_light_type type, double metre)
{
    clear_scene();
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(300 * metre));
    for (int i = 0; i < 4; i++) {
        Vec size = along(grey(0.9), random_vec(&seed), 0.3);
        Vec place = times(random_vec(&seed), vec(2, 0, 1.5));
        place.y = size.y / 2;
        Solid *box = add_solid(GOBO_SHAPE_BOX, scale(place, metre), scale(size, metre));
        turn(box, vec(0, 1, 0), random_between(&seed, 0, 90));
    }
    Vec place = along(vec(-2, 3.5, 0), random_vec(&seed), 0.8);
    gobo_light *light = add_spot(scale(place, metre), grey(0), 40 * metre * metre, 55)->light;
    light->type = type;
    light->intensity = type == GOBO_LIGHT_DIRECTIONAL ? 2 : light->intensity;
    light->range = (float)(12 * metre);
    light->shadow = true;
    scene.frame.shadow_distance *= (float)metre;
    return light;
}

static gobo_camera camera_over_yard(double distance, double metre)
{
    gobo_camera camera = camera_at(scale(unit(vec(0.3, 0.8, 1)), distance * metre), grey(0));
    camera.fov = (float)(2 * atan(2.5 / distance));
    camera.near_plane *= (float)(metre * (distance > 200 ? 10 : 1)); /* or the boxes fight */
    camera.far_plane *= (float)metre;
    return camera;
}

TEST(from_centimetres_to_kilometres)
{
    static const double METRES[] = {0.01, 0.1, 30, 1000};
    for (int i = 0; i < SEEDS * TYPES; i++) {
        gobo_light_type type = i % TYPES;
        stage_yard(i, type, 1);
        use_camera(camera_over_yard(6, 1));
        Shot expected = render();
        for (size_t k = 0; k < COUNT(METRES); k++) {
            NOTE("scene %d in units of %g m", i, METRES[k]);
            stage_yard(i, type, METRES[k]);
            use_camera(camera_over_yard(6, METRES[k]));
            take_route((i + k) % ROUTES);
            expect_same(render(), expected, ((Tolerance){0.03, 0.004, 1}));
        }
    }
}

/* The perspective changes, so each distance has its own reference. */
TEST(back_along_a_narrowing_lens)
{
    static const double DISTANCES[] = {15, 60, 150, 300, 500};
    for (int i = 0; i < SEEDS * TYPES; i++)
        for (size_t k = 0; k < COUNT(DISTANCES); k++) {
            NOTE("scene %d from %g m", i, DISTANCES[k]);
            stage_yard(i, i % TYPES, 1);
            take_route((i + k) % ROUTES);
            gobo_camera camera = camera_over_yard(DISTANCES[k], 1);
            if (rig.route == FORWARD) /* where two surfaces tie in depth, both add their light */
                camera.near_plane = (float)DISTANCES[k] / 10;
            use_camera(camera);
            scene.frame.shading = i / TYPES;
            expect_reference(PENUMBRA);
        }
}

TEST(back_along_an_orthographic_axis)
{
    static const double DISTANCES[] = {10, 100, 400, 900};
    for (int i = 0; i < SEEDS * TYPES; i++) {
        Shot first = NULL;
        for (size_t k = 0; k < COUNT(DISTANCES); k++) {
            NOTE("scene %d from %g m", i, DISTANCES[k]);
            stage_yard(i, i % TYPES, 1);
            gobo_camera camera = camera_over_yard(DISTANCES[k], 1);
            camera.ortho_height = 5;
            use_camera(camera);
            take_route((i + k) % ROUTES);
            first = first ? first : render();
            expect_same(render(), first, ((Tolerance){0.03, 0.004, 1}));
        }
        expect_pixels(first, reference_color, PENUMBRA);
    }
}

static double brightest(Shot shot)
{
    double most = 0;
    for (int i = 0; i < shot->width * shot->height; i++)
        most = fmax(most, pixel(shot, i % shot->width, i / shot->width).y);
    return most;
}

/* A beam's sum holds to 10%, and its brightest pixel to 40%, however thin or far it is. */
TEST(sliding_past_a_beam_by_parts_of_a_pixel)
{
    use_canvas(3 * WIDTH, 3 * HEIGHT, true);
    for (uint32_t i = 0; i < 4 * SEEDS; i++) {
        uint32_t seed = 77 * i + 5;
        double distance = random_between(&seed, 5, 40), degrees = random_between(&seed, 3, 50);
        NOTE("%g degrees from %g m", degrees, distance);
        clear_scene();
        Vec aim = along(vec(0, -1, 0), random_vec(&seed), 0.5);
        gobo_light *light = add_spot(vec(0, 0.2 * distance, 0), aim, 200, degrees)->light;
        light->type = i % 4 ? GOBO_LIGHT_SPOT : GOBO_LIGHT_POINT;
        light->aspect = i % 4 == 1 ? 1.5f : 0;
        light->range = (float)(0.3 * distance);
        light->beam = true;
        scene.frame.haze = 0.05f;
        double sums[2] = {INFINITY, 0}, peaks[2] = {INFINITY, 0};
        for (int step = 0; step < 8; step++) {
            Vec slide = scale(vec(0.4, 1, 0), step * 0.05 * 1.155 * distance / HEIGHT);
            look(add(slide, vec(0, 0, distance)), slide);
            Shot shot = render();
            sums[0] = fmin(sums[0], total(shot)), sums[1] = fmax(sums[1], total(shot));
            peaks[0] = fmin(peaks[0], brightest(shot)), peaks[1] = fmax(peaks[1], brightest(shot));
        }
        if (!(sums[1] < 1.1 * sums[0] && peaks[1] < 1.4 * peaks[0]))
            fail_msg("%s: sums swing by %g and peaks by %g", rig.note, sums[1] / sums[0],
                     peaks[1] / peaks[0]);
    }
}

/* Texels stay where they are in the world, so the picture only moves. */
TEST(sliding_past_shadows_by_parts_of_a_pixel)
{
    for (int i = 0; i < SEEDS * TYPES; i++) {
        NOTE("scene %d", i);
        stage_yard(i, i % TYPES, 1);
        gobo_camera camera = camera_over_yard(i < TYPES ? 6 : 200, 1);
        use_camera(camera);
        Shot first = render();
        for (int step = 0; step < 4; step++) {
            camera.position[0] += 0.2f * 5 / HEIGHT;
            camera.target[0] += 0.2f * 5 / HEIGHT;
            use_camera(camera);
            assert_near(total(render()) / total(first), 1, 0.02);
        }
        expect_reference(PENUMBRA);
    }
}

TEST(one_light_split_into_many)
{
    static const int PARTS[] = {7, 39, 40, 250, 1000};
    for (int i = 0; i < 2 * TYPES; i++) {
        gobo_light whole = *stage_yard(i, i % TYPES, 1);
        whole.shadow = scene.lights[0].shadow = false;
        use_camera(camera_over_yard(6, 1));
        if (i >= TYPES) /* beside a sun that is far brighter */
            add_sun(vec(0, -1, -0.3), 4);
        size_t others = scene.frame.light_count;
        Shot expected = render();
        for (size_t k = 0; k < COUNT(PARTS); k++) {
            NOTE("scene %d in %d parts", i, PARTS[k]);
            scene.lights[0].intensity = whole.intensity / (float)PARTS[k];
            scene.frame.light_count = others + PARTS[k] - 1;
            for (size_t part = others; part < scene.frame.light_count; part++)
                scene.lights[part] = scene.lights[0];
            take_route((i + k) % ROUTES);
            expect_same(render(), expected, ((Tolerance){0.04, 0.001, 0.04}));
        }
    }
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(from_centimetres_to_kilometres),
        CASE(back_along_a_narrowing_lens),
        CASE(back_along_an_orthographic_axis),
        CASE(sliding_past_a_beam_by_parts_of_a_pixel),
        CASE(sliding_past_shadows_by_parts_of_a_pixel),
        CASE(one_light_split_into_many),
    };
    return RUN(cases);
}
