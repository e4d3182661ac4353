/* WebP, meshopt and Draco, as their own encoders write them. GLTFPACK and DRACO_ENCODER in the
 * environment are those programs, where they are installed. */
#include "workshop.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#if HAVE_WEBP
#include <webp/encode.h>
#endif

static void run_encoder(const char *variable, bool decodable, const char *arguments)
{
    const char *program = getenv(variable);
    if (!decodable || !program || !*program)
        skip();
    char line[256];
    snprintf(line, sizeof line, "\"$%s\" %s >/dev/null", variable, arguments);
    assert_int_equal(system(line), 0);
}

/* Changes `count` bytes from `at`, and keeps at most `kept` of the file. */
static void spoil(const char *path, size_t at, const char *bytes, size_t count, size_t kept)
{
    size_t size;
    char *file = read_bytes(path, &size);
    memcpy(file + at, bytes, count);
    write_bytes(path, file, size < kept ? size : kept);
    free(file);
}

static void replace_text(const char *path, const char *old, const char *new)
{
    size_t size;
    char *text = read_bytes(path, &size), *at = strstr(text, old);
    assert_non_null(at);
    write_json(path, "%.*s%s%s", (int)(at - text), text, new, at + strlen(old));
    free(text);
}

/* ---- WebP */

#define WEBP_SOURCE "'extensions': {'EXT_texture_webp': {'source': 0}}"

static void write_webp(void)
{
#if HAVE_WEBP
    static const uint8_t quadrants[] = {255, 0, 0,   255, 0,   255, 0,   255,
                                        0,   0, 255, 255, 255, 255, 255, 128};
    uint8_t *file;
    size_t size = WebPEncodeLosslessRGBA(quadrants, 2, 2, 8, &file);
    write_bytes("a.webp", file, size);
    WebPFree(file);
#else
    skip();
#endif
}

static void webp_comes_before_its_fallback_and_serves_scene_files_too(void **state)
{
    (void)state;
    write_webp();
    GltfParts parts = {.material = TEXTURED(""),
                       .image = "'uri': 'a.webp'",
                       .texture = WEBP_SOURCE,
                       .more = ", 'extensionsRequired': ['EXT_texture_webp']"};
    assert_upright_quadrants(load_gltf(parts));
    assert_int_equal(workshop.log.warnings, 0);
    assert_true(fail_each_allocation(load_with_hooks, "model.gltf") > 20);
    parts.texture = "'source': 1, " WEBP_SOURCE;
    assert_upright_quadrants(load_gltf(parts));
    assert_true(
        load_scene("{'lights': [{'type': 'spot', 'cookie': 'a.webp'}]}").lights[0].cookie.id != 0);
    spoil("a.webp", 0, "", 0, 30);
    assert_near(top_left(load_gltf(parts))[2], 0.7, 0.01); /* tilt.png */
    assert_one_warning("a.webp: the WebP image is cut short; the texture's other image is used");
}

static gobo_result load_lone_image(const gobo_hooks *hooks, void *path)
{
    gobo_image image;
    gobo_result result = gobo_load_scene_image(hooks, path, &image);
    if (result == GOBO_OK)
        assert_memory_equal(image.pixels, "\xFF\0\0\xFF\0\xFF\0\xFF", 8);
    else
        assert_null(image.pixels);
    gobo_free_image(hooks, &image);
    return result;
}

static void a_lone_image_may_be_webp(void **state)
{
    (void)state;
    TestHooks *log = &workshop.log;
    test_hooks_clear_log(log);
    assert_refused(log, load_lone_image(&log->hooks, "gone.webp"), GOBO_ERROR_FILE, "gone.webp: ");
    assert_refused(log, load_lone_image(&log->hooks, NULL), GOBO_ERROR_ARGUMENT, "NULL");
    assert_refused(log, gobo_load_scene_image(&log->hooks, "a", NULL), GOBO_ERROR_ARGUMENT, "NULL");
    write_webp();
    assert_int_equal(load_lone_image(NULL, "a.webp"), GOBO_OK);
    assert_true(fail_each_allocation(load_lone_image, "a.webp") >= 2);
    assert_int_equal(system("\"$GOBO\" check a.webp | grep -q '2x2, 8-bit' && "
                            "\"$GOBO\" preview a.webp --light area --size 16x9 -o a.png"),
                     0);
    spoil("a.webp", 0, "", 0, 30);
    assert_refused(log, load_lone_image(&log->hooks, "a.webp"), GOBO_ERROR_FORMAT,
                   "a.webp: the WebP image is cut short");
}

static void a_broken_webp_is_left_out_and_a_huge_one_refused(void **state)
{
    (void)state;
    write_gltf(
        "model.gltf",
        (GltfParts){.material = TEXTURED(""), .image = "'uri': 'a.webp'", .texture = WEBP_SOURCE});
    write_webp();
    spoil("a.webp", 20, "?", 1, SIZE_MAX);
    load_file("model.gltf");
    assert_one_warning("images[0].uri: a.webp: the WebP image is damaged");
    write_webp();
    spoil("a.webp", 21, "\xFF\xFF\xFF\x0F", 4, SIZE_MAX); /* 16384 x 16384 */
    workshop.log.largest = 0;
    assert_refused(&workshop.log, try_file("model.gltf"), GOBO_ERROR_LIMIT, "a.webp: ");
    assert_in_range(workshop.log.largest, 1, 1 << 16);
    write_bytes("a.webp", "\xABKTX 20\xBB\r\n\x1A\n", 12);
    load_file("model.gltf");
    assert_one_warning("does not read KTX2; convert");
}

/* ---- meshopt */

static void pack(const char *flags)
{
    write_gltf("plain.gltf",
               (GltfParts){.material = TEXTURED(""),
                           .accessor =
                               "'bufferView': 0, 'componentType': 5126, 'count': 1, 'type': 'VEC3'",
                           .buffer = "'uri': 'quad.bin', 'byteLength': 333",
                           .nodes = "{'children': [1, 2]}, {'mesh': 0}, {'mesh': 0, 'translation': "
                                    "[5, 0, 0], 'rotation': [0, 0.6, 0, 0.8]}"});
    size_t size;
    char *quad = read_bytes("quad.bin", &size), arguments[64];
    write_bytes("quad.bin", quad, 333); /* so that gltfpack finds view 2 within it */
    free(quad);
    snprintf(arguments, sizeof arguments, "-i plain.gltf -o packed.gltf %s", flags);
    run_encoder("GLTFPACK", HAVE_MESHOPTIMIZER, arguments);
}

static void gltfpack_gives_the_picture_of_its_original(void **state)
{
    (void)state;
    static const char *const flags[] = {"-cc -mi", "-c", "-cc -noq"};
    for (size_t i = 0; i < SDL_arraysize(flags); i++) {
        pack(flags[i]);
        gobo_frame frame = load_file("packed.gltf");
        assert_int_equal(workshop.log.warnings, 0);
        assert_upright_quadrants(frame);
        assert_vector(color_at(frame, GOBO_VIEW_NORMALS, 0, 0), 0.5, 0.5, 1, 0.01);
        assert_vector(gobo_get_scene_info(workshop.scene).bounds_max, 5.28, 1, 0.96, 0.01);
    }
    assert_true(fail_each_allocation(load_with_hooks, "packed.gltf") > 20);
}

static void a_broken_or_huge_view_is_refused_by_name_unless_it_has_a_plain_copy(void **state)
{
    (void)state;
    pack("-cf");
    spoil("packed.bin", 0, "?", 1, SIZE_MAX);
    assert_upright_quadrants(load_file("packed.gltf"));
    assert_one_warning("the compressed data is damaged; its plain copy is read instead");
    pack("-cc");
    spoil("packed.bin", 0, "?", 1, SIZE_MAX);
    assert_refused(&workshop.log, try_file("packed.gltf"), GOBO_ERROR_FORMAT,
                   "EXT_meshopt_compression: the compressed data is damaged");
    pack("-cc");
    replace_text("packed.gltf", "\"TRIANGLES\"", "'TRIANGLES', 'filter': 'QUATERNION'");
    assert_refused(&workshop.log, try_file("packed.gltf"), GOBO_ERROR_FORMAT,
                   "does not suit its mode");
    pack("-cc");
    replace_text("packed.gltf",
                 "\"TRIANGLES\",\"count\":", "'TRIANGLES', 'count': 3000000000, 'was':");
    assert_refused(&workshop.log, try_file("packed.gltf"), GOBO_ERROR_LIMIT, "unpack to more than");
}

/* ---- Draco */

/* A sheet from -1 to 1 with a hill in its middle, and the image upright on it. */
static void compress_sheet(int side, const char *flags)
{
    FILE *obj = fopen("sheet.obj", "w");
    assert_non_null(obj);
    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++) {
            double x = 2.0 * column / (side - 1) - 1, y = 2.0 * row / (side - 1) - 1;
            fprintf(obj, "v %f %f %f\nvt %f %f\n", x, y, (1 - x * x) * (1 - y * y) / 4, (1 + x) / 2,
                    (1 - y) / 2);
        }
    for (int i = 1; i <= side * (side - 1); i++)
        if (i % side)
            fprintf(obj, "f %d/%d %d/%d %d/%d %d/%d\n", i, i, i + 1, i + 1, i + side + 1,
                    i + side + 1, i + side, i + side);
    assert_int_equal(fclose(obj), 0);
    char arguments[64];
    snprintf(arguments, sizeof arguments, "-i sheet.obj -o sheet.drc -qp 16 %s", flags);
    run_encoder("DRACO_ENCODER", HAVE_DRACO, arguments);
    write_draco_gltf("sheet.gltf", "sheet.drc", side * side, 2 * (side - 1) * (side - 1));
}

static void draco_of_any_size_and_either_method(void **state)
{
    (void)state;
    static const struct {
        int side;
        const char *flags;
    } cases[] = {{321, "-cl 7"}, {321, "-cl 0"}, {5, "--metadata"}};
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        compress_sheet(cases[i].side, cases[i].flags);
        gobo_frame frame = load_file("sheet.gltf");
        gobo_scene_info info = gobo_get_scene_info(workshop.scene);
        assert_int_equal(info.triangles, 2 * (cases[i].side - 1) * (cases[i].side - 1));
        assert_vector(info.bounds_max, 1, 1, 0.25, 0.001);
        assert_upright_quadrants(frame);
    }
    assert_true(fail_each_allocation(load_with_hooks, "sheet.gltf") > 20);
}

static void a_broken_or_huge_draco_mesh_is_refused_by_name(void **state)
{
    (void)state;
    const struct {
        size_t at;
        const char *bytes;
        size_t kept;
        gobo_result code;
        const char *message;
    } cases[] = {
        {0, "?", SIZE_MAX, GOBO_ERROR_FORMAT,
         "KHR_draco_mesh_compression: the compressed mesh is damaged"},
        {0, "", 60, GOBO_ERROR_FORMAT, "the compressed mesh is damaged"},
        {11, "\xFF\xFF\xFF\x7F", SIZE_MAX, GOBO_ERROR_LIMIT, "vertices or triangles"},
        {11, "\xFF\xFF\x7F", SIZE_MAX, GOBO_ERROR_FORMAT, "far larger than its accessors say"},
    };
    for (size_t i = 0; i < SDL_arraysize(cases); i++) {
        compress_sheet(5, "-cl 0");
        spoil("sheet.drc", cases[i].at, cases[i].bytes, strlen(cases[i].bytes), cases[i].kept);
        write_draco_gltf("sheet.gltf", "sheet.drc", 25, 32);
        assert_refused(&workshop.log, try_file("sheet.gltf"), cases[i].code, cases[i].message);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(webp_comes_before_its_fallback_and_serves_scene_files_too),
        cmocka_unit_test(a_lone_image_may_be_webp),
        cmocka_unit_test(a_broken_webp_is_left_out_and_a_huge_one_refused),
        cmocka_unit_test(gltfpack_gives_the_picture_of_its_original),
        cmocka_unit_test(a_broken_or_huge_view_is_refused_by_name_unless_it_has_a_plain_copy),
        cmocka_unit_test(draco_of_any_size_and_either_method),
        cmocka_unit_test(a_broken_or_huge_draco_mesh_is_refused_by_name),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
