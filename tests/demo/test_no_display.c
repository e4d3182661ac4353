/* The demo's flags and pictures, with no display. */
#include "driver.h"

#include <unistd.h>

static void help_and_version(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen("--help"), 0);
    assert_true(printed("--screenshot FILE") && printed("tiers") && printed("WASD"));
    assert_int_equal(run_offscreen("--version"), 0);
    assert_true(printed(gobo_version()));
}

static void bad_input_gets_one_message(void **state)
{
    (void)state;
    static const struct {
        const char *flags, *message;
        int status;
    } cases[] = {
        {"--sparkle", "no option --sparkle", 2},
        {"-xy", "no option -x;", 2},
        {"--lights", "--lights needs a value", 2},
        {"--scene=", "--scene needs a value", 2},
        {"--lights -1", "--lights: expected a whole number from 0", 2},
        {"--frames 0", "--frames: expected a whole number from 1", 2},
        {"--size 640", "--size: expected WIDTHxHEIGHT", 2},
        {"--path sideways", "--path: expected deferred or forward", 2},
        {"--view x-ray", "--view: expected lit, albedo", 2},
        {"--no-beams=yes", "--no-beams takes no value", 2},
        {"--screenshot nave.gif", "nave.gif", 2},
        {"--show opera", "--show: expected nave or concert", 2},
        {"--show concert --scene a.json", "give one of them", 2},
        {"castle.glb", "use --scene FILE", 2},
        {"--scene missing.json", "missing.json", 1},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        int status = run_offscreen("%s", cases[i].flags);
        if (status != cases[i].status || !printed(cases[i].message) || printed("\n") != 1)
            fail_msg("%s: status %d, and %d lines", cases[i].flags, status, printed("\n"));
    }
    assert_int_not_equal(access("gobo-demo.png", F_OK), 0);
}

static void the_concert_plays_its_cues_on_200_heads(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen(SMALL "--show concert --time 10 --screenshot fire.png"), 0);
    assert_true(printed("201 lights at") && !printed("error"));
    assert_int_equal(run_offscreen(SMALL "--show concert --time 18 --screenshot prisms.png"), 0);
    Color fire = mean_color("fire.png", 0, 0, 1, 1), prisms = mean_color("prisms.png", 0, 0, 1, 1);
    assert_true(fire.red > 1.5 * fire.blue && prisms.blue > 1.5 * prisms.red);
    assert_int_equal(
        run_offscreen(SMALL "--show concert --time 10 --no-shadows --screenshot a.png"), 0);
    assert_true(picture_change("fire.png", "a.png", 12) > 0.005); /* the band cut the beams */
}

static void an_unwritable_screenshot_fails(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen(SMALL "--lights 0 --screenshot nowhere/a.png"), 1);
    assert_true(printed("error: ") == 1 && !printed("Saved"));
}

static void a_second_run_takes_its_programs_from_the_cache(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen(SMALL "--lights 0 --program-cache new/kept"), 0);
    assert_true(printed(" 0 of them from the cache"));
    assert_int_equal(run_offscreen(SMALL "--lights 0 --program-cache new/kept"), 0);
    assert_true(printed("of them from the cache") && !printed(" 0 of them"));
    assert_int_equal(run_offscreen(SMALL "--lights 0 --program-cache off"), 0);
    assert_true(printed(" 0 of them from the cache"));
}

static void it_says_that_there_is_no_display(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen("--size 96x64"), 0);
    assert_true(printed("No display") && printed("Saved gobo-demo.png"));
    assert_true(printed("500 lights at 96x64") && printed(" 16 beams"));
    assert_false(printed(" 0 shadow maps redrawn")); /* someone is walking */
    for (gobo_pass pass = 0; pass < GOBO_PASS_COUNT; pass++)
        assert_true(printed(gobo_pass_name(pass)));
    assert_picture_size("gobo-demo.png", 96, 64);
    assert_int_equal(run_offscreen("--size 96x64 --paused"), 0);
    assert_true(printed(" 0 shadow maps redrawn"));
}

static void it_lists_the_dearest_lights_on_any_number_of_threads(void **state)
{
    (void)state;
    assert_int_equal(run_offscreen(SMALL "--light-costs 3 --threads 3"), 0);
    assert_true(printed("beam pixels") && printed(" spot "));
    assert_int_equal(run_offscreen(SMALL "--threads 1"), 0);
    assert_false(printed("beam pixels"));
}

static void the_nave_has_a_golden_shaft_over_a_blue_rose_of_light(void **state)
{
    (void)state;
    Color shaft = mean_color("nave.png", 0.41, 0.16, 0.46, 0.24);
    assert_true(shaft.red > 130 && shaft.red > shaft.green && shaft.green > shaft.blue);
    Color petals = mean_color("nave.png", 0.18, 0.88, 0.28, 0.93);
    assert_true(petals.blue > 90 && petals.blue > 1.5 * petals.red);
    Color shade = mean_color("nave.png", 0.85, 0, 1, 0.2);
    assert_true(shade.red + shade.green + shade.blue < 130);
}

static void frames_repeat_exactly_and_lights_move(void **state)
{
    (void)state;
    change_with("");
    assert_true(picture_change("nave.png", "changed.png", 0) == 0);
    assert_true(change_with("--frames 12") > 0.01);
}

static void a_bare_model_is_filled_with_lights(void **state)
{
    (void)state;
    write_gltf("square.gltf", (GltfParts){0});
    assert_int_equal(run_offscreen(SMALL "--scene square.gltf --lights 0 --screenshot dim.png"), 0);
    assert_int_equal(run_offscreen(SMALL "--scene square.gltf --lights 77 --screenshot lit.png"),
                     0);
    assert_true(printed("77 lights at"));
    assert_true(picture_change("dim.png", "lit.png", 60) > 0.03);
}

static void a_model_in_real_units_looks_the_same_at_any_strength(void **state)
{
    (void)state;
    GltfParts parts = {.nodes = "{'mesh': 0, " LIGHT_0 "}",
                       .more = LIGHTS("{'type': 'directional', 'intensity': 3}")};
    write_gltf("lit.gltf", parts);
    assert_int_equal(run_offscreen(SMALL "--scene lit.gltf --lights 20 --screenshot dim.png"), 0);
    parts.more = LIGHTS("{'type': 'directional', 'intensity': 3000}");
    write_gltf("lit.gltf", parts);
    assert_int_equal(run_offscreen(SMALL "--scene lit.gltf --lights 20 --screenshot bright.png"),
                     0);
    assert_true(printed("note: exposure 0.0003"));
    assert_true(picture_change("dim.png", "bright.png", 6) < 0.001);
    assert_int_equal(
        run_offscreen(SMALL "--scene lit.gltf --lights 20 --exposure auto --screenshot asked.png"),
        0);
    assert_true(printed("note: exposure") == 1 &&
                picture_change("dim.png", "asked.png", 6) < 0.001);
    assert_int_equal(
        run_offscreen(SMALL "--scene lit.gltf --lights 20 --exposure 1 --screenshot white.png"), 0);
    assert_true(mean_color("white.png", 0.45, 0.45, 0.55, 0.55).blue > 250);
}

static void a_scene_file_shows_as_it_is(void **state)
{
    (void)state;
    write_json("sky.json", "{'background': [1, 0.2159, 0], 'tone_map': 'none'}");
    assert_int_equal(run_offscreen(SMALL "--scene sky.json --screenshot sky.png"), 0);
    assert_true(printed("\n0 lights at"));
    assert_near(mean_color("sky.png", 0, 0, 1, 1).green, 128, 1);

    write_json("beam.json",
               "{'haze': 0.5, 'beam_quality': 'low', 'camera': {'position': [0, 0, 4]},"
               " 'lights': [{'type': 'point', 'range': 3, 'intensity': 9, 'beam': true}]}");
    assert_int_equal(run_offscreen(SMALL "--scene beam.json --screenshot file.png"), 0);
    assert_int_equal(
        run_offscreen(SMALL "--scene beam.json --beam-quality low --screenshot low.png"), 0);
    assert_int_equal(
        run_offscreen(SMALL "--scene beam.json --beam-quality medium --screenshot medium.png"), 0);
    assert_true(picture_change("file.png", "low.png", 0) == 0);
    assert_true(picture_change("file.png", "medium.png", 0) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(help_and_version),
        cmocka_unit_test(bad_input_gets_one_message),
        cmocka_unit_test(the_concert_plays_its_cues_on_200_heads),
        cmocka_unit_test(an_unwritable_screenshot_fails),
        cmocka_unit_test(a_second_run_takes_its_programs_from_the_cache),
        cmocka_unit_test(it_says_that_there_is_no_display),
        cmocka_unit_test(it_lists_the_dearest_lights_on_any_number_of_threads),
        cmocka_unit_test(the_nave_has_a_golden_shaft_over_a_blue_rose_of_light),
        cmocka_unit_test(frames_repeat_exactly_and_lights_move),
        cmocka_unit_test(a_bare_model_is_filled_with_lights),
        cmocka_unit_test(a_model_in_real_units_looks_the_same_at_any_strength),
        cmocka_unit_test(a_scene_file_shows_as_it_is),
    };
    return cmocka_run_group_tests(tests, draw_the_nave, leave_demo_folder);
}
