/* SVG, OpenEXR, EXIF orientation, and formats that are only named. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): getcwd */
#include "workshop.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static gobo_image image;

static gobo_result try_image(const char *path)
{
    gobo_free_image(&workshop.log.hooks, &image);
    test_hooks_clear_log(&workshop.log);
    return gobo_load_scene_image(&workshop.log.hooks, path, &image);
}

static gobo_result load_and_free(const gobo_hooks *hooks, void *path)
{
    gobo_image loaded;
    gobo_result result = gobo_load_scene_image(hooks, path, &loaded);
    gobo_free_image(hooks, &loaded);
    return result;
}

static gobo_cookie_info cookie_of(const char *path)
{
    char json[200];
    snprintf(json, sizeof json, "{'lights': [{'type': 'spot', 'cookie': '%s'}]}", path);
    gobo_cookie_info info;
    assert_int_equal(
        gobo_get_cookie_info(workshop.renderer, load_scene(json).lights[0].cookie, &info), GOBO_OK);
    return info;
}

/* ---- SVG */

static gobo_result try_svg(const char *attributes, const char *content)
{
    write_json(
        "a.svg",
        "\xEF\xBB\xBF<?xml version='1.0'?>\n<!DOCTYPE svg [<!ENTITY other SYSTEM 'other.xml'>]>\n"
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'"
        " xmlns:xi='http://www.w3.org/2001/XInclude' %s>%s</svg>",
        attributes, content);
    return try_image("a.svg");
}

static const uint8_t *pixel_at(double across, double down)
{
    return (const uint8_t *)image.pixels +
           4 * ((size_t)(down * image.height) * image.width + (size_t)(across * image.width));
}

static void an_svg_is_drawn_large_however_it_gives_its_size(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    static const char *const SIZES[] = {"viewBox='0 0 64 16'", "width='64' height='16'", "",
                                        "width='100%' height='100%' viewBox='0 0 64 16'",
                                        "width='20mm' height='5mm' viewBox='0 0 64 16'"};
    for (size_t i = 0; i < sizeof SIZES / sizeof *SIZES; i++) {
        assert_int_equal(
            try_svg(SIZES[i],
                    "<rect x='32' y='8' width='32' height='8' fill='#ff6600' opacity='0.6'/>"),
            GOBO_OK);
        assert_true(image.width == 2048 && image.height == 512);
        assert_memory_equal(pixel_at(0.52, 0.52), ((uint8_t[]){255, 102, 0, 153}), 4);
        assert_int_equal(pixel_at(0.48, 0.52)[3] + pixel_at(0.52, 0.48)[3], 0);
    }
    try_svg("viewBox='-9 -9 18 18'", "<circle r='6' fill='none' stroke='black' stroke-width='5'/>");
    assert_int_equal(cookie_of("a.svg").channel, GOBO_CHANNEL_STENCIL);
    assert_int_equal(fail_each_allocation(load_and_free, "a.svg"), 2);
}

static void an_svg_loads_nothing_from_outside_its_file(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    write_json("other.xml",
               "<rect xmlns='http://www.w3.org/2000/svg' id='a' width='9' height='9'/>");
    write_json("other.svg",
               "<svg xmlns='http://www.w3.org/2000/svg'><rect id='a' width='9' height='9'/></svg>");
    write_json("other.css", "rect { fill: black !important }");
    char *folder = getcwd(NULL, 0), content[2000];
    snprintf(
        content, sizeof content,
        "<image width='9' height='9' xlink:href='quadrants.png'/>"
        "<image width='9' height='9' xlink:href='file://%s/quadrants.png'/>"
        "<use xlink:href='other.svg#a'/><xi:include href='other.xml'><xi:fallback/></xi:include>"
        "<style>@import url(other.css);</style><rect width='9' height='9' fill='none'/>",
        folder);
    free(folder);
    assert_int_equal(try_svg("viewBox='0 0 9 9'", content), GOBO_OK);
    assert_int_equal(pixel_at(0.5, 0.5)[3], 0);
    assert_true(try_svg("viewBox='0 0 9 9'", "&other;") != GOBO_OK || pixel_at(0.5, 0.5)[3] == 0);
}

static void a_broken_or_huge_svg_is_refused(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    assert_refused(&workshop.log, try_svg("viewBox='0 0 9 9'", "<g>"), GOBO_ERROR_FORMAT,
                   "a.svg: cannot read this SVG");
    assert_refused(&workshop.log, try_svg("", ""), GOBO_ERROR_FORMAT, "viewBox");
    workshop.log.largest = 0;
    assert_refused(&workshop.log, try_svg("width='100000' height='9000'", ""), GOBO_ERROR_LIMIT,
                   "100000 x 9000");
    assert_refused(&workshop.log, try_svg("viewBox='0 0 1e9 1'", ""), GOBO_ERROR_LIMIT,
                   "limit is 16384");
    assert_in_range(workshop.log.largest, 1, 1 << 16);
}

/* ---- OpenEXR */

static void put_attribute(FILE *file, const char *name, const char *type, const void *value,
                          int32_t size)
{
    fprintf(file, "%s%c%s%c", name, 0, type, 0);
    fwrite(&size, 4, 1, file);
    fwrite(value, 1, (size_t)size, file);
}

/* Uncompressed, with a float channel for each letter, in order. It stores two pixels at (1, 1). */
static void write_exr(const char *letters, const float *values, int32_t last_column)
{
    int32_t count = (int32_t)strlen(letters);
    char channels[4 * 18 + 1] = {0};
    for (size_t i = 0; letters[i]; i++) {
        channels[18 * i] = letters[i];
        memcpy(channels + 18 * i + 2, (int32_t[]){2, 0, 1, 1}, 16);
    }
    FILE *file = fopen("a.exr", "wb");
    fwrite("\x76\x2F\x31\x01\2\0\0", 1, 8, file);
    put_attribute(file, "channels", "chlist", channels, 18 * count + 1);
    put_attribute(file, "compression", "compression", "", 1);
    put_attribute(file, "dataWindow", "box2i", (int32_t[]){1, 1, 2, 1}, 16);
    put_attribute(file, "displayWindow", "box2i", (int32_t[]){0, 0, last_column, 1}, 16);
    fputc(0, file);
    fwrite(&(int64_t){ftell(file) + 8}, 8, 1, file);
    fwrite((int32_t[]){1, 8 * count}, 4, 2, file);
    fwrite(values, 8, (size_t)count, file);
    fclose(file);
}

static void an_exr_keeps_its_floats_and_its_place(void **state)
{
    (void)state;
    if (!HAVE_OPENEXR)
        skip();
    write_exr("ABGR", (float[]){1, 0.5f, 3, 0, 2, 0, 1e6f, 0.25f}, 3);
    assert_int_equal(try_image("a.exr"), GOBO_OK);
    const float *pixels = image.pixels;
    assert_true(image.width == 4 && image.height == 2 && image.format == GOBO_PIXELS_RGBA32F);
    assert_memory_equal(pixels + 16, ((float[]){0, 0, 0, 1, 1e6f, 2, 3, 1, 0.5f, 0, 0, 0.5f}), 48);
    assert_true(load_scene("{'sky': 'a.exr'}").sky.id != 0);
    assert_int_equal(fail_each_allocation(load_and_free, "a.exr"), 3);
    write_exr("Y", (float[]){4, 8}, 3);
    assert_int_equal(try_image("a.exr"), GOBO_OK);
    assert_memory_equal((const float *)image.pixels + 20, ((float[]){4, 4, 4, 1}), 16);
}

static void a_broken_or_huge_exr_is_refused(void **state)
{
    (void)state;
    if (!HAVE_OPENEXR)
        skip();
    write_exr("Z", (float[]){4, 8}, 3);
    assert_refused(&workshop.log, try_image("a.exr"), GOBO_ERROR_FORMAT, "no channel R, G, B or Y");
    write_exr("R", (float[]){4, 8}, 99999);
    assert_refused(&workshop.log, try_image("a.exr"), GOBO_ERROR_LIMIT, "100000 x 2");
    write_exr("R", (float[]){4, 8}, 3);
    size_t size;
    char *whole = read_bytes("a.exr", &size);
    for (size_t kept = 4; kept < size; kept += 7) {
        write_bytes("a.exr", whole, kept);
        assert_refused(&workshop.log, try_image("a.exr"), GOBO_ERROR_FORMAT,
                       "a.exr: cannot read this OpenEXR");
    }
    free(whole);
}

/* ---- Others */

/* It is stored 16 x 8 and white on the left, and says that this side is the top. */
static void exif_turns_cookies_and_skies_but_not_maps(void **state)
{
    (void)state;
    size_t size;
    char *photo = read_bytes(FUZZ_SEEDS "/cookie/turned.jpg", &size);
    write_bytes("photo.jpg", photo, size);
    free(photo);
    assert_int_equal(cookie_of("photo.jpg").width, 8);
    gobo_frame frame =
        load_gltf((GltfParts){.material = TEXTURED(""), .image = "'uri': 'photo.jpg'"});
    assert_near(color_at(frame, GOBO_VIEW_ALBEDO, -0.5f, -0.5f)[0], 1, 0.03);
    gobo_cookie cookie;
    gobo_cookie_info info;
    assert_int_equal(gobo_load_cookie(workshop.renderer, "photo.jpg", NULL, &cookie), GOBO_OK);
    assert_true(gobo_get_cookie_info(workshop.renderer, cookie, &info) == GOBO_OK &&
                info.width == 8);
    gobo_destroy_cookie(workshop.renderer, cookie);
    gobo_sky sky;
    assert_int_equal(gobo_load_sky(workshop.renderer, "photo.jpg", &sky), GOBO_OK);
    frame = load_scene("{'objects': [{'shape': 'plane', 'rotation': [0.5, 0, 0, 0.866], 'scale': "
                       "[9, 9, 9]}], 'sky': 'photo.jpg'}");
    float from_scene = color_at(frame, GOBO_VIEW_LIT, 0, 0)[0];
    assert_near(from_scene, 0.75, 0.03);
    frame.sky = sky;
    assert_near(color_at(frame, GOBO_VIEW_LIT, 0, 0)[0], from_scene, 1e-3);
    gobo_destroy_sky(workshop.renderer, sky);
}

static void foreign_formats_are_named_wherever_they_are_given(void **state)
{
    (void)state;
    static const char *const FILES[][2] = {
        {"PK\3\4 and so on", "GDTF fixture (.gdtf) is; unzip it"},
        {"<?xml version='1.0'?>\n<IESTM33><Version>1.0</Version></IESTM33>", "TM-33 photometry"},
        {"DDS |", "does not read DDS; convert"},
        {"\xABKTX 20\xBB", "does not read KTX2; convert"},
    };
    static const char *const USES[] = {"{'lights': [{'type': 'spot', 'cookie': 'file'}]}",
                                       "{'lights': [{'type': 'spot', 'ies': 'file'}]}", NULL};
    for (size_t i = 0; i < 12; i++) {
        write_json("file", "%s", FILES[i / 3][0]);
        assert_int_not_equal(USES[i % 3] ? try_scene(USES[i % 3]) : try_file("file"), GOBO_OK);
        assert_non_null(strstr(workshop.log.message, FILES[i / 3][1]));
    }
    assert_refused(&workshop.log, try_scene("{'objects': [{'model': 'spot.gdtf'}]}"),
                   GOBO_ERROR_FORMAT, "unzip it");
}

static int free_the_image(void **state)
{
    (void)state;
    gobo_free_image(&workshop.log.hooks, &image);
    return 0;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(an_svg_is_drawn_large_however_it_gives_its_size, free_the_image),
        cmocka_unit_test_teardown(an_svg_loads_nothing_from_outside_its_file, free_the_image),
        cmocka_unit_test(a_broken_or_huge_svg_is_refused),
        cmocka_unit_test_teardown(an_exr_keeps_its_floats_and_its_place, free_the_image),
        cmocka_unit_test(a_broken_or_huge_exr_is_refused),
        cmocka_unit_test(exif_turns_cookies_and_skies_but_not_maps),
        cmocka_unit_test(foreign_formats_are_named_wherever_they_are_given),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
