/* gobo check and gobo preview, which show how one file is read. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): access */
#include "command.h"

#include <unistd.h>

static void check_says_how_files_are_read(void **state)
{
    (void)state;
    assert_works("gobo check strip.png");
    assert_has(output, "6x1, 8-bit");
    assert_has(output, "layout: 6:1 strip; faces 1x1; channel rgb");
    assert_works("gobo check odd.png --channel alpha");
    assert_has(output, "alpha: white light");
    assert_has(output, "not usable");
    assert_string_equal(errors, "");
    assert_works("gobo check lamp.ies");
    assert_has(output, "LM-63-2002, type C");
    assert_has(output, "250 candela");
    assert_works("gobo check shadowed.json");
    assert_has(output, "2 placed, 14 triangles");
    assert_has(output, "lights[0]: 6:1 strip");
    write_gltf(
        "named.gltf",
        (GltfParts){.nodes = "{'name': 'arm', 'children': [1, 2]}, {'mesh': 0}, {'name': 'hand'}"});
    assert_works("gobo check named.gltf");
    assert_has(output, "nodes        \"arm\" \"hand\"\n");
    write_glb("avatar.vrm");
    assert_works("gobo check avatar.vrm");
    assert_has(output, "1 placed, 2 triangles");
    assert_fails("gobo check quad.bin", 1, "quad.bin: ");
}

/* The channel that is brightest at a place in a 64 x 36 picture. */
static int hue_at(const char *path, size_t x, size_t y)
{
    gobo_image image;
    assert_int_equal(gobo_load_image(NULL, path, &image), GOBO_OK);
    const uint8_t *pixel = (const uint8_t *)image.pixels + 4 * (64 * y + x);
    int hue = -1;
    for (int i = 0; i < 3; i++)
        if (pixel[i] > pixel[(i + 1) % 3] + 30 && pixel[i] > pixel[(i + 2) % 3] + 30)
            hue = i;
    gobo_free_image(NULL, &image);
    return hue;
}

static void preview_lights_the_room(void **state)
{
    (void)state;
    assert_works("gobo preview quadrants.png --size 64x36 -o flat.png");
    assert_int_equal(hue_at("flat.png", 26, 10), 0);
    assert_int_equal(hue_at("flat.png", 38, 10), 1);
    assert_int_equal(hue_at("flat.png", 26, 21), 2);
    assert_works("gobo preview strip.png --size 64x36 -o cube.png");
    assert_int_equal(hue_at("cube.png", 61, 15), 0);
    assert_int_equal(hue_at("cube.png", 2, 15), 1);
    assert_works("gobo preview quadrants.png --light area --size 64x36 -o area.png");
    assert_int_equal(hue_at("area.png", 35, 15), 0);
    assert_works(
        "gobo preview quadrants.png --light area --channel alpha --size 64x36 -o area.png");
    assert_int_equal(hue_at("area.png", 35, 15), -1);
    assert_works("gobo preview lamp.ies --size 64x36 -o lamp.png");
    assert_fails("gobo preview odd.png --light point -o odd-cube.png", 1, "odd.png: ");
    assert_int_not_equal(access("odd-cube.png", F_OK), 0);
}

static void preview_takes_the_optics(void **state)
{
    (void)state;
    assert_works("gobo preview quadrants.png --size 64x36 -o a.png --cookie-mirrored");
    assert_int_equal(hue_at("a.png", 38, 10), 0);
    assert_works("gobo preview quadrants.png --size 64x36 -o a.png --cookie-rotation 90");
    assert_int_equal(hue_at("a.png", 26, 21), 0);
    /* Each flag is added to those before it, and must change the picture. */
    assert_works(
        "draw() { mv a.png b.png; gobo preview quadrants.png --size 64x36 -o a.png $all; };"
        "for flag in '' '--second-cookie quadrants.png' '--second-cookie-rotation 20'"
        " '--second-cookie-offset 0.2,0' '--second-cookie-channel alpha' '--iris 0.2'"
        " '--shutters 0,0.3,90,0.3' '--shutters 180,0.3' '--blur 0.1' '--lens-radius 0.3'"
        " '--focus 1' '--prism 3,10,90'; do"
        " all=\"$all $flag\"; draw && ! cmp -s a.png b.png || exit 1; done");
    assert_fails("gobo preview a.png -o b.png --prism 1,10", 2, "--prism: expected 2 to 16 facets");
    assert_fails("gobo preview a.png -o b.png --iris nan", 2, "--iris: expected a number from 0");
    assert_fails("gobo preview a.png -o b.png --shutters 0,0,0,0,0,0 --shutters 0,0,0,0", 2,
                 "up to four pairs");
    assert_fails("gobo preview strip.png -o b.png --iris 0.5", 1, "only a spot below 90 degrees");
}

static void check_counts_area_lights(void **state)
{
    (void)state;
    write_json("screen.json", "{'lights': [{'type': 'area'}, {'type': 'area'}]}");
    assert_works("gobo check screen.json");
    assert_has(output, "2: 0 directional, 0 point, 0 spot, 2 area");
}

static void lighting_files_are_known_by_content(void **state)
{
    (void)state;
    assert_works("cp '" FUZZ_SEEDS "/ies/half.ldt' lamp.txt && gobo check lamp.txt");
    assert_has(output, "EULUMDAT\n");
    assert_has(output, " 500.5 candela");
    assert_works("gobo preview lamp.txt -o a.png --size 16x16");
    assert_works("gobo check '" FUZZ_SEEDS "/cookie/turned.jpg'");
    assert_has(output, " 8x16,");
    assert_works("gobo check '" FUZZ_SEEDS "/cookie/gobo.png'");
    assert_has(output, "stencil: a plate");
    assert_has(output, "a dark, opaque rim encloses a pattern\n  to change    --channel");
    assert_has(errors, "read as a stencil");
    assert_works("gobo check --channel alpha '" FUZZ_SEEDS "/cookie/gobo.png'");
    assert_has(output, "why          it was asked for");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(check_says_how_files_are_read),
        cmocka_unit_test(preview_lights_the_room),
        cmocka_unit_test(preview_takes_the_optics),
        cmocka_unit_test(check_counts_area_lights),
        cmocka_unit_test(lighting_files_are_known_by_content),
    };
    return cmocka_run_group_tests(tests, open_command_folder, close_command_folder);
}
