/* gobo_measure_exposure(). */
#include "fixture.h"

#define MIDDLE 0.35 /* what an even picture is exposed to */

static double measure(void)
{
    float exposure;
    assert_ok(submit()); /* which brings the materials up to date */
    assert_ok(gobo_measure_exposure(rig.renderer, &scene.frame, &exposure));
    return exposure;
}

static Solid *add_panel(Vec position, double side, double radiance)
{
    Solid *panel = add_solid(GOBO_SHAPE_BOX, position, vec(side, side, 0.01));
    store(panel->material.emissive, vec(radiance / 2, radiance, 0));
    look(vec(0, 0, 5), grey(0));
    return panel;
}

TEST(an_even_picture_becomes_the_same_whatever_its_light_or_background)
{
    Solid *panel = add_panel(grey(0), 2, 1);
    store(scene.frame.background, grey(900));
    for (int power = -3; power <= 4; power++) {
        store(panel->material.emissive, vec(0, pow(10, power), 0));
        take_route((power + 3) % ROUTES);
        scene.frame.exposure = (float)(power + 4);
        assert_near(measure() * pow(10, power), MIDDLE, 0.002);
    }
}

TEST(lights_in_real_units_are_measured_past_half_floats)
{
    add_still_life();
    Lamp *sun = add_sun(vec(1, -2, -1), 1);
    double plain = measure();
    sun->light->intensity = 1e7f;
    assert_near(measure() * 1e7 / plain, 1, 0.02);
}

TEST(a_glint_counts_for_nothing_and_a_pool_of_light_is_not_burnt_out)
{
    add_panel(grey(0), 40, 1);
    Solid *spot = add_panel(vec(0, 0, 0.1), 0.5, 1000);
    assert_near(measure(), MIDDLE, 0.002);
    spot->draw->transform[0] = spot->draw->transform[5] = 1.6f; /* a 17th of the picture */
    assert_near(measure() * 1000, 1.5, 0.02);
}

TEST(a_black_frame_gets_one)
{
    add_still_life();
    scene.frame.exposure = 7;
    assert_near(measure(), 1, 0);
}

TEST(eight_bit_targets_come_to_the_same)
{
    spy.refuses_floats = true;
    restart(rig_desc());
    use_canvas(WIDTH, HEIGHT, false);
    scene.frame.path = GOBO_PATH_FORWARD;
    add_panel(grey(0), 2, 3000);
    assert_near(measure() * 3000, MIDDLE, 0.02);
}

TEST(the_target_and_the_next_frame_are_left_alone)
{
    use_canvas(600, 400, true);
    add_everything();
    Shot before = render();
    assert_ok(gobo_measure_exposure(rig.renderer, &scene.frame, &scene.frame.exposure));
    assert_true(scene.frame.exposure > 0.01f && scene.frame.exposure < 100);
    expect_same(read_back(&rig.canvas), before, IDENTICAL);
    expect_same(render(), before, ROUNDING);
}

TEST(misuse_is_refused_and_a_bad_light_is_skipped)
{
    render_still_life();
    float exposure = 5;
    assert_refused(&rig.log, gobo_measure_exposure(rig.renderer, NULL, &exposure),
                   GOBO_ERROR_ARGUMENT, "frame is NULL");
    assert_near(exposure, 0, 0);
    assert_refused(&rig.log, gobo_measure_exposure(rig.renderer, &scene.frame, NULL),
                   GOBO_ERROR_ARGUMENT, "output is NULL");
    gobo_frame empty = scene.frame;
    empty.target.height = 0;
    assert_refused(&rig.log, gobo_measure_exposure(rig.renderer, &empty, &exposure),
                   GOBO_ERROR_ARGUMENT, "no pixels");
    scene.lights[1].range = NAN;
    assert_int_equal(gobo_measure_exposure(rig.renderer, &scene.frame, &exposure),
                     GOBO_ERROR_SKIPPED);
    assert_refused(&rig.log, GOBO_ERROR_ARGUMENT, GOBO_ERROR_ARGUMENT, "light 1 ");
    assert_true(exposure > 0);
}

TEST(each_allocation_may_fail)
{
    for (int on_gpu = 0; on_gpu <= 1; on_gpu++) {
        size_t *count = on_gpu ? &spy.storage : &rig.log.allocations;
        size_t *fail_at = on_gpu ? &spy.fail_storage_at : &rig.log.fail_at;
        size_t failures = 0;
        for (gobo_result result = GOBO_ERROR_MEMORY; result; failures++) {
            restart(rig_desc());
            add_still_life();
            add_three_lights();
            float exposure = 5;
            *fail_at = *count + failures + 1;
            result = gobo_measure_exposure(rig.renderer, &scene.frame, &exposure);
            *fail_at = 0;
            if (result)
                assert_refused(&rig.log, result, GOBO_ERROR_MEMORY, "memory");
            assert_true((exposure == 0) == (result != GOBO_OK));
        }
        assert_true(failures > 3);
    }
}

TEST(faint_ambient_light_is_night_and_leaves_a_pool_as_it_was)
{
    add_solid(GOBO_SHAPE_PLANE, grey(0), grey(100));
    gobo_light *spot = add_spot(vec(0, 3, 0), grey(0), 100, 10)->light;
    double alone = measure();
    store(scene.frame.ambient, grey(0.001));
    assert_near(measure() / alone, 1, 0.05);
    spot->intensity = 0.5f; /* now only a brighter patch */
    assert_near(measure() * 0.001, MIDDLE, 0.02);
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(an_even_picture_becomes_the_same_whatever_its_light_or_background),
        CASE(lights_in_real_units_are_measured_past_half_floats),
        CASE(a_glint_counts_for_nothing_and_a_pool_of_light_is_not_burnt_out),
        CASE(a_black_frame_gets_one),
        CASE(eight_bit_targets_come_to_the_same),
        CASE(the_target_and_the_next_frame_are_left_alone),
        CASE(misuse_is_refused_and_a_bad_light_is_skipped),
        CASE(each_allocation_may_fail),
        CASE(faint_ambient_light_is_night_and_leaves_a_pool_as_it_was),
    };
    return RUN(cases);
}
