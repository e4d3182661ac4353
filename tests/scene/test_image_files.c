/* SVG, OpenEXR, EXIF orientation, and formats that are only named. */
#define _XOPEN_SOURCE 700 /* NOLINT(bugprone-reserved-identifier): getcwd */
#include "workshop.h"

#include <math.h>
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
    assert_one_warning("links to \"quadrants.png\"");
    assert_true(try_svg("viewBox='0 0 9 9'", "&other;") != GOBO_OK || pixel_at(0.5, 0.5)[3] == 0);
}

static void an_svg_as_large_as_a_wall_takes_no_more_pixels(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    static const struct {
        const char *size;
        int width, height;
    } CASES[] = {{"width='3200mm' height='3200mm'", 2048, 2048},
                 {"width='80cm' height='20cm'", 3024, 756},
                 {"width='40000' height='10000'", 4096, 1024},
                 {"width='3000' height='2000'", 3000, 2000},
                 {"width='2560in' height='10in'", 16384, 64}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        assert_int_equal(try_svg(CASES[i].size, "<rect x='50%' width='50%' height='100%'/>"),
                         GOBO_OK);
        assert_true(image.width == CASES[i].width && image.height == CASES[i].height);
        assert_true(pixel_at(0.49, 0.5)[3] == 0 && pixel_at(0.51, 0.99)[3] == 255);
    }
}

static void an_svg_says_what_it_leaves_out(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    static const char *const CASES[][2] = {
        {"<rect width='1' height='1'/><image width='9' height='9' href='a.png'/>",
         "links to \"a.png\""},
        {"<use xlink:href='b.svg#c'/>", "links to \"b.svg#c\""},
        {"<rect x='20' width='1' height='1'/>", "draws nothing"},
        {"<a href='page'><rect id='r' width='1' height='1'/></a><use href='#r'/>"
         "<!-- <image href='a.png'/> --><image href='data:,'/>",
         NULL},
    };
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        assert_int_equal(try_svg("viewBox='0 0 9 9'", CASES[i][0]), GOBO_OK);
        if (CASES[i][1])
            assert_one_warning(CASES[i][1]);
        else
            assert_int_equal(workshop.log.warnings, 0);
    }
    write_json("a.svg", "<!DOCTYPE s:svg [<!ENTITY ns 'http://www.w3.org/2000/svg'>]>"
                        "<s:svg xmlns:s='&ns;' viewBox='0 0 9 9'><s:image href='a.png'/></s:svg>");
    assert_int_equal(try_image("a.svg"), GOBO_OK);
    assert_one_warning("links to \"a.png\"");
}

#define SVG_START                                                                                  \
    "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 9 9'><rect width='9' height='9'/>"

/* With a byte-order mark, in units of `bytes`. */
static gobo_result try_wide_svg(int bytes, bool big_endian)
{
    const char *text = SVG_START "<image href='a.png'/></svg>";
    FILE *file = fopen("a.svg", "wb");
    for (size_t i = 0; i <= strlen(text); i++)
        for (int k = 0; k < bytes; k++)
            fputc((i ? text[i - 1] : 0xFEFF) >> 8 * (big_endian ? bytes - 1 - k : k) & 255, file);
    fclose(file);
    return try_image("a.svg");
}

static gobo_result try_padded_svg(const char *before, const char *after)
{
    FILE *file = fopen("a.svg", "wb");
    fputs(before, file);
    for (int line = 0; line < 120000; line++)
        fprintf(file, "%099d\n", line);
    fputs(after, file);
    fclose(file);
    return try_image("a.svg");
}

static void a_wide_or_padded_svg_opens_or_gets_its_cause(void **state)
{
    (void)state;
    if (!HAVE_SVG)
        skip();
    for (int big_endian = 0; big_endian < 2; big_endian++) {
        assert_int_equal(try_wide_svg(2, big_endian), GOBO_OK);
        assert_int_equal(pixel_at(0.5, 0.5)[3], 255);
        assert_one_warning("links to \"a.png\"");
        assert_refused(&workshop.log, try_wide_svg(4, big_endian), GOBO_ERROR_FORMAT, "UTF-32");
    }
    /* How much of this a file may hold depends on the version of libxml2. */
    static const char *const AROUND[][2] = {
        {"<!--", "-->" SVG_START "</svg>"},
        {SVG_START "<metadata><![CDATA[", "]]></metadata></svg>"},
        {SVG_START "<g id='", "'/></svg>"}};
    for (size_t i = 0; i < sizeof AROUND / sizeof *AROUND; i++) {
        gobo_result result = try_padded_svg(AROUND[i][0], AROUND[i][1]);
        if (result == GOBO_OK)
            assert_int_equal(pixel_at(0.5, 0.5)[3], 255);
        else
            assert_refused(&workshop.log, result, GOBO_ERROR_FORMAT,
                           "editor's data may be over 10 MB");
    }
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

static const float *chromaticities; /* x and y of red, green, blue and white, or NULL */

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
    if (chromaticities)
        put_attribute(file, "chromaticities", "chromaticities", chromaticities, 32);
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
    assert_memory_equal(pixels + 16, ((float[]){0, 0, 0, 0, 1e6f, 2, 3, 1, 0.5f, 0, 0, 0.5f}), 48);
    assert_true(load_scene("{'sky': 'a.exr'}").sky.id != 0);
    assert_int_equal(fail_each_allocation(load_and_free, "a.exr"), 3);
    write_exr("Y", (float[]){4, 8}, 3);
    assert_int_equal(try_image("a.exr"), GOBO_OK);
    assert_memory_equal((const float *)image.pixels + 20, ((float[]){4, 4, 4, 1}), 16);
    write_exr("Y", (float[]){1e6f, 8}, 3);
    assert_int_equal(try_image("a.exr"), GOBO_OK);
    assert_memory_equal((const float *)image.pixels + 16,
                        ((float[]){0, 0, 0, 1, 1e6f, 1e6f, 1e6f, 1}), 32);
}

static float light_under_exr_sky(void)
{
    return color_at(load_scene("{'objects': [{'shape': 'plane', 'rotation': [0.5, 0, 0, 0.866], "
                               "'scale': [9, 9, 9]}], 'sky': 'a.exr'}"),
                    GOBO_VIEW_LIT, 0, 0)[0];
}

static void an_exr_sky_is_not_divided_by_its_alpha(void **state)
{
    (void)state;
    if (!HAVE_OPENEXR)
        skip();
    write_exr("R", (float[]){50, 50}, 2);
    float opaque = light_under_exr_sky();
    write_exr("AR", (float[]){0.5f, 0.25f, 50, 50}, 2);
    assert_true(opaque > 0.01f);
    assert_near(light_under_exr_sky(), opaque, 1e-3);
}

/* Gives the first stored pixel. The second is white. */
static const float *read_in_primaries(const float primaries[8], float red, float green, float blue)
{
    chromaticities = primaries;
    write_exr("BGR", (float[]){blue, 1, green, 1, red, 1}, 3);
    chromaticities = NULL;
    assert_int_equal(try_image("a.exr"), GOBO_OK);
    return (const float *)image.pixels + 20;
}

static void an_exr_is_converted_from_its_own_primaries(void **state)
{
    (void)state;
    if (!HAVE_OPENEXR)
        skip();
    static const float ACES[] = {0.7347f, 0.2653f, 0, 1, 0.0001f, -0.077f, 0.32168f, 0.33767f},
                       ACES_CG[] = {0.713f, 0.293f, 0.165f,   0.83f,
                                    0.128f, 0.044f, 0.32168f, 0.33767f},
                       XYZ[] = {1, 0, 0, 1, 0, 0, 1.0f / 3, 1.0f / 3},
                       SRGB[] = {0.64f, 0.33f, 0.3f, 0.6f, 0.15f, 0.06f, 0.3127f, 0.329f},
                       NONE[8] = {0};
    /* The red of sRGB, as each space has it. */
    assert_vector(read_in_primaries(ACES, 0.4396f, 0.0898f, 0.0175f), 1, 0, 0, 1e-3);
    assert_vector((const float *)image.pixels + 24, 1, 1, 1, 1e-4);
    assert_vector(read_in_primaries(ACES_CG, 0.6131f, 0.0702f, 0.0206f), 1, 0, 0, 1e-3);
    assert_vector(read_in_primaries(XYZ, 0.4124f, 0.2126f, 0.0193f), 1, 0, 0, 1e-3);
    assert_vector(read_in_primaries(ACES, INFINITY, INFINITY, INFINITY), 65504, 65504, 65504, 9);
    assert_vector(read_in_primaries(SRGB, 1, 2, 3), 1, 2, 3, 0);
    assert_int_equal(workshop.log.warnings, 0);
    assert_vector(read_in_primaries(NONE, 1, 2, 3), 1, 2, 3, 0);
    assert_one_warning("chromaticities");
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
        {"\x1F\x8B\x08 and so on", "gzip, as an .svgz is; unpack it"},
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

/* libxml2 loses the text of an entity that librsvg is told of. */
const char *__lsan_default_suppressions(void); /* NOLINT(bugprone-reserved-identifier) */
const char *__lsan_default_suppressions(void)  /* NOLINT(bugprone-reserved-identifier) */
{
    return "leak:xmlParseEntityValue\n";
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(an_svg_is_drawn_large_however_it_gives_its_size, free_the_image),
        cmocka_unit_test_teardown(an_svg_loads_nothing_from_outside_its_file, free_the_image),
        cmocka_unit_test_teardown(an_svg_as_large_as_a_wall_takes_no_more_pixels, free_the_image),
        cmocka_unit_test_teardown(an_svg_says_what_it_leaves_out, free_the_image),
        cmocka_unit_test_teardown(a_wide_or_padded_svg_opens_or_gets_its_cause, free_the_image),
        cmocka_unit_test(a_broken_or_huge_svg_is_refused),
        cmocka_unit_test_teardown(an_exr_keeps_its_floats_and_its_place, free_the_image),
        cmocka_unit_test(an_exr_sky_is_not_divided_by_its_alpha),
        cmocka_unit_test_teardown(an_exr_is_converted_from_its_own_primaries, free_the_image),
        cmocka_unit_test(a_broken_or_huge_exr_is_refused),
        cmocka_unit_test(exif_turns_cookies_and_skies_but_not_maps),
        cmocka_unit_test(foreign_formats_are_named_wherever_they_are_given),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
