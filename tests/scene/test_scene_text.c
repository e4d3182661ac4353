/* Scene files as people type and save them: encodings, comments, and paths spelt loosely. */
#include "workshop.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void assert_saved_scene_reads(const void *bytes, size_t size)
{
    write_bytes("SAVED.JSON", bytes, size);
    gobo_frame frame = load_file("SAVED.JSON");
    assert_int_equal(frame.lights[0].type, GOBO_LIGHT_POINT);
    assert_string_equal(gobo_get_scene_info(workshop.scene).files[1], "art/new caf\xC3\xA9.png");
}

static void files_as_people_save_them(void **state)
{
    (void)state;
    size_t size;
    char *image = read_bytes("strip.png", &size);
    assert_int_equal(mkdir("art", 0777), 0);
    write_bytes("art/new caf\xC3\xA9.png", image, size);
    free(image);
#define SAVED(type, path)                                                                          \
    "{\"lights\":\r\n[{\"type\": \"" type "\", \"cookie\": \"" path "\"}]}\r\n"
    const char *texts[] = {
        "\xEF\xBB\xBF" SAVED("point", "art/new caf\xC3\xA9.png"),
        SAVED("Point", "Art/NEW caf\xC3\xA9.PNG"),
        SAVED("POINT", ".\\\\art\\\\new caf\\u00e9.png"),
        SAVED("point", "art\\new caf\xC3\xA9.png"),
        SAVED("point", "art/new caf\xE9.png"),
    };
    for (size_t i = 0; i < SDL_arraysize(texts); i++)
        assert_saved_scene_reads(texts[i], strlen(texts[i]));
    assert_one_warning("SAVED.JSON: not UTF-8");

    char utf16[256] = "\xFF\xFE";
    for (size_t i = 0; texts[4][i]; i++)
        utf16[2 + 2 * i] = texts[4][i];
    assert_saved_scene_reads(utf16, 2 + 2 * strlen(texts[4]));
}

static void paths_start_at_the_scene_file(void **state)
{
    (void)state;
    assert_int_equal(mkdir("levels", 0777), 0);
    write_json("levels/one.json", "{'sky': '../quadrants.png'}");
    assert_true(load_file("levels/one.json").sky.id);
}

static void comments_and_trailing_commas_are_left_out(void **state)
{
    (void)state;
    write_png("a#b,].png", 1, 1, (const uint8_t[][4]){{255}});
    gobo_frame frame =
        load_scene("// it's \\ a 'room\n# of my own\n{'haze': /* 1, } */ 2,\n"
                   " 'sky': './/a#b,].png', /**/ 'ambient': [1, 2, 3, // blue\n ],} // end");
    assert_near(frame.haze, 2, 0);
    assert_vector(frame.ambient, 1, 2, 3, 0);
    assert_true(frame.sky.id != 0);
}

#define COMPOSED "caf\xC3\xA9"
#define DECOMPOSED "cafe\xCC\x81"

static void accents_may_be_stored_either_way(void **state)
{
    (void)state;
    if (!HAVE_UTF8PROC)
        skip();
    assert_int_equal(mkdir(DECOMPOSED, 0700), 0);
    write_png(DECOMPOSED "/" COMPOSED ".png", 1, 1, (const uint8_t[][4]){{255}});
    write_png("\xE1\x84\x92\xE1\x85\xA1\xE1\x86\xAB.png", 1, 1,
              (const uint8_t[][4]){{255}}); /* Hangul */
    load_scene("{'sky': '" COMPOSED "/" DECOMPOSED ".png'}");
    assert_string_equal(gobo_get_scene_info(workshop.scene).files[1],
                        DECOMPOSED "/" COMPOSED ".png");
    load_scene("{'sky': 'CAF\xC3\x89/CAF\xC3\x89.PNG'}");
    load_scene("{'sky': '\xED\x95\x9C.png'}");
    assert_refused(&workshop.log, try_scene("{'sky': 'cafe/cafe.png'}"), GOBO_ERROR_FILE,
                   "no such file");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_as_people_save_them),
        cmocka_unit_test(paths_start_at_the_scene_file),
        cmocka_unit_test(comments_and_trailing_commas_are_left_out),
        cmocka_unit_test(accents_may_be_stored_either_way),
    };
    return cmocka_run_group_tests(tests, open_workshop, close_workshop);
}
