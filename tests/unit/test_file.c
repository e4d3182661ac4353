#include "base/file.h"
#include "test_hooks.h"

#include <stdio.h>

#define SCRATCH "unit-f\xC3\xAFle.txt" /* in the build folder */
#define BYTES(literal) literal, sizeof(literal) - 1

static void write_scratch(const char *text)
{
    FILE *stream = fopen(SCRATCH, "wb");
    assert_non_null(stream);
    fputs(text, stream);
    fclose(stream);
}

static gobo_result read_and_decode(const gobo_hooks *hooks, void *user)
{
    (void)user;
    Bytes file, text = {0};
    gobo_result result = gobo__read_file(hooks, SCRATCH, 4, &file);
    if (result == GOBO_OK)
        result = gobo__decode_text(hooks, file.data, file.size, SCRATCH, &text, NULL);
    if (result == GOBO_OK) {
        assert_string_equal(file.data, "a\r\nb");
        assert_string_equal(text.data, "a\nb");
    }
    gobo__release(hooks, file.data);
    gobo__release(hooks, text.data);
    return result;
}

static void reads_a_file_whichever_allocation_fails(void **state)
{
    (void)state;
    write_scratch("a\r\nb");
    assert_int_equal(fail_each_allocation(read_and_decode, NULL), 2);
    remove(SCRATCH);
}

static void names_what_is_wrong_with_a_file(void **state)
{
    (void)state;
    TestHooks test;
    test_hooks_init(&test);
    const gobo_hooks *hooks = &test.hooks;
    Bytes file;
    write_scratch("12345");
    assert_refused(&test, gobo__read_file(hooks, SCRATCH, 4, &file), GOBO_ERROR_LIMIT, "5 bytes");
    write_scratch("");
    assert_refused(&test, gobo__read_file(hooks, SCRATCH, 4, &file), GOBO_ERROR_FORMAT, "empty");
    remove(SCRATCH);
    assert_refused(&test, gobo__read_file(hooks, SCRATCH, 4, &file), GOBO_ERROR_FILE,
                   SCRATCH ": no such file");
    assert_refused(&test, gobo__read_file(hooks, ".", 4, &file), GOBO_ERROR_FILE, "directory");
    assert_refused(&test, gobo__read_file(hooks, NULL, 4, &file), GOBO_ERROR_ARGUMENT, "NULL");
    assert_null(file.data);
    assert_int_equal(test.allocations, 0);
}

static void decodes_every_encoding(void **state)
{
    (void)state;
    static const struct {
        const char *bytes;
        size_t size;
        const char *text;
        bool guessed;
    } cases[] = {
        {BYTES(""), "", false},
        {BYTES("x\r\ny\rz\n\r\r\n"), "x\ny\nz\n\n\n", false},
        {BYTES("\xEF\xBB\xBFx\xC3\xA9"), "x\u00E9", false},
        {BYTES("\xC3\xA9\xF0\x9F\x92\xA1"), "\u00E9\U0001F4A1", false},
        {BYTES("\xFF\xFEx\0\r\0\n\0\x3D\xD8\xA1\xDC"), "x\n\U0001F4A1", false},
        {BYTES("\xFE\xFF\0x\x20\xAC"), "x\u20AC", false},
        {BYTES("x\0y\0\xE9\0"), "xy\u00E9", false},
        {BYTES("\0x\0y"), "xy", false},
        {BYTES("\xFF\xFE\0\0x\0\0\0"), "x", false},
        {BYTES("\0\0\xFE\xFF\0\x01\xF4\xA1"), "\U0001F4A1", false},
        {BYTES("x\0\0\0y\0\0\0"), "xy", false},
        {BYTES("x\xE9\x80"), "x\u00E9\u20AC", true},
        {BYTES("\xC0\xAF"), "\u00C0\u00AF", true}, /* overlong, so not UTF-8 */
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Bytes text;
        bool guessed;
        assert_int_equal(
            gobo__decode_text(NULL, cases[i].bytes, cases[i].size, "t", &text, &guessed), GOBO_OK);
        assert_string_equal(text.data, cases[i].text);
        assert_int_equal(text.data[text.size], 0);
        assert_int_equal(guessed, cases[i].guessed);
        gobo__release(NULL, text.data);
    }
}

static void refuses_text_that_breaks_its_own_encoding(void **state)
{
    (void)state;
    TestHooks test;
    test_hooks_init(&test);
    const gobo_hooks *hooks = &test.hooks;
    Bytes text;
    assert_refused(&test, gobo__decode_text(hooks, BYTES("\xFF\xFEx\0\n\0y"), "t", &text, NULL),
                   GOBO_ERROR_FORMAT, "t:2: it starts as UTF-16");
    assert_refused(&test, gobo__decode_text(hooks, BYTES("\xFF\xFE\x3D\xD8x\0"), "t", &text, NULL),
                   GOBO_ERROR_FORMAT, "t:1:");
    assert_refused(&test, gobo__decode_text(hooks, BYTES("\xEF\xBB\xBF\r\r\xE9"), "t", &text, NULL),
                   GOBO_ERROR_FORMAT, "t:3: it starts as UTF-8");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_a_file_whichever_allocation_fails),
        cmocka_unit_test(names_what_is_wrong_with_a_file),
        cmocka_unit_test(decodes_every_encoding),
        cmocka_unit_test(refuses_text_that_breaks_its_own_encoding),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
