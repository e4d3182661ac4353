/* The demo's switches, with no display. Each compiles shaders of its own, which is slow. */
#include "driver.h"

#include <stdio.h>

static void every_switch_changes_the_picture(void **state)
{
    (void)state;
    static const char *const switches[] = {
        "--no-shadows",     "--no-ies",          "--no-beams",    "--beam-quality low",
        "--lights 50",      "--lights 5000",     "--view tiers",  "--no-effects",
        "--pixel-lights 0", "--bounce-light on", "--occlusion 1",
    };
    for (size_t i = 0; i < sizeof switches / sizeof *switches; i++)
        if (change_with(switches[i]) < 0.001)
            fail_msg("%s changes nothing", switches[i]);
}

static void pixel_lights_change_the_forward_path(void **state)
{
    (void)state;
    assert_true(change_with("--path forward --pixel-lights 4") > 0.01);
    assert_int_equal(rename("changed.png", "forward.png"), 0);
    change_with("--path forward --pixel-lights 12");
    assert_true(picture_change("forward.png", "changed.png", 6) > 0.01);
}

static void both_light_geometries_give_one_picture(void **state)
{
    (void)state;
    assert_true(change_with("--geometry meshes") < 0.001);
    assert_true(change_with("--geometry grid") < 0.002);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_switch_changes_the_picture),
        cmocka_unit_test(pixel_lights_change_the_forward_path),
        cmocka_unit_test(both_light_geometries_give_one_picture),
    };
    return cmocka_run_group_tests(tests, draw_the_nave, leave_demo_folder);
}
