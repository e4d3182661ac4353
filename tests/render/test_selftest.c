/* The self-test passes here, and names what a faulty driver gets wrong. */
#include "fixture.h"
#include "gl/variants.h"
#include "quirks.h"
#include "selftest/selftest.h"

static char report[16384];

static bool run_on(Quirks chosen, bool json)
{
    quirks = chosen;
    SelfTest *test = start_selftest(quirky_get_proc_address);
    assert_non_null(test);
    while (step_selftest(test))
        continue;
    FILE *stream = tmpfile();
    assert_non_null(stream);
    bool passed = print_selftest(test, json, stream);
    end_selftest(test);
    assert_int_equal(fseek(stream, 0, SEEK_SET), 0);
    report[fread(report, 1, sizeof report - 1, stream)] = 0;
    fclose(stream);
    return passed;
}

static void assert_reported(const char *text)
{
    if (!strstr(report, text))
        fail_msg("\"%s\" is not in:\n%s", text, report);
}

TEST(a_sound_driver_passes)
{
    bool passed = run_on((Quirks){0}, false);
    assert_reported(" passed, 0 failed\n");
    assert_reported("Fastest here: ");
    assert_reported((const char *)glGetString(GL_VERSION));
    assert_true(passed);
}

TEST(it_reaches_every_shader)
{
#define FRAGMENT_NAME(name, vertex, fragment) " " #fragment " ",
    static const char *const NAMES[] = {SHADER_NAMES(FRAGMENT_NAME)};
    assert_true(run_on((Quirks){.angle = true}, false));
    int missed = 0;
    for (size_t i = 0; i < COUNT(NAMES); i++)
        if (!strstr(quirks.shaders, NAMES[i])) {
            print_error("no check draws with%s\n", NAMES[i]);
            missed++;
        }
    assert_int_equal(missed, 0);
}

TEST(each_fault_fails_its_own_checks)
{
    assert_false(run_on((Quirks){.ignores_blending = true,
                                 .ignores_mipmaps = true,
                                 .ignores_depth_comparison = true},
                        false));
    assert_reported("FAIL 400 lights on one spot (tiles): ");
    assert_reported("FAIL cookie mips (tiles): ");
    assert_reported("FAIL sRGB texture mips (tiles): ");
    assert_reported("FAIL sun shadow (forward grid): ");
    assert_reported("ok   spot cookie (forward grid)\n");
}

TEST(a_renderer_that_cannot_be_made_is_reported)
{
    assert_false(run_on((Quirks){.missing = "glBindSampler"}, true));
    assert_reported(
        "\"result\": \"failed\", \"detail\": \"get_proc_address finds no glBindSampler");
    assert_reported("\"failed\": 1,");
}

int main(int argc, char **argv)
{
    const struct CMUnitTest cases[] = {
        CASE(a_sound_driver_passes),
        CASE(it_reaches_every_shader),
        CASE(each_fault_fails_its_own_checks),
        CASE(a_renderer_that_cannot_be_made_is_reported),
    };
    return RUN(cases);
}
