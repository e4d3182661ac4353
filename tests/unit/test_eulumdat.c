#include "light/ies.h"
#include "test_hooks.h"

#include <stdio.h>
#include <string.h>

#define ONE_SET "1\n-1\nLED 4,8 W\n2000.0\n3000\n80\n10.5\n"

typedef struct Lamp {
    int symmetry;
    const char *values; /* at gamma 0 and 180, for each plane that has any */
    const char *sets, *factor, *planes;
} Lamp;

static char text[1024];

static const char *write_lamp(Lamp lamp)
{
    snprintf(text, sizeof text,
             "M\xFCller, Licht\n3\n%d\n4\n90.0\n2\n180.0\n\nA lamp, 30\xB0\n\nlamp.ldt\n2026\n"
             "100\n0\n50\n80\n0\n0\n0\n0\n\n100.0\n100.0\n%s\n0\n%s"
             ".5\n.5\n.5\n.5\n.5\n.5\n.5\n.5\n.5\n.5\n%s\n0\n180\n%s\n",
             lamp.symmetry, lamp.factor ? lamp.factor : "1.0", lamp.sets ? lamp.sets : ONE_SET,
             lamp.planes ? lamp.planes : "0\n90\n180\n270", lamp.values);
    return text;
}

static gobo_ies_info info;
static float around[4]; /* toward C0, C90, C180 and C270 */

static gobo_result read_lamp(const gobo_hooks *hooks, void *source)
{
    LinearImage table;
    gobo_result result = gobo__read_ies(hooks, source, strlen(source), "p", &info, &table);
    for (int i = 0; i < 4 && !result; i++) {
        int after = i * table.height / 4, before = (after + table.height - 1) % table.height;
        const float *column = table.texels + table.width / 2;
        around[i] =
            0.5f * (column[(size_t)before * table.width] + column[(size_t)after * table.width]);
    }
    gobo__release(hooks, table.texels);
    return result;
}

static float peak_of(Lamp lamp)
{
    write_lamp(lamp);
    assert_int_equal(read_lamp(NULL, text), GOBO_OK);
    return info.peak_candela;
}

static void all_five_symmetries_with_points_or_commas(void **state)
{
    (void)state;
    static const struct {
        const char *values;
        float around[4];
    } cases[] = {
        {"500.5\n500.5\n400.4\n400.4\n100.1\n100.1\n200.2\n200.2", {1, 0.8f, 0.2f, 0.4f}},
        {"500.5\n500.5", {1, 1, 1, 1}},
        {"500.5\n500.5\n400.4\n400.4\n100.1\n100.1", {1, 0.8f, 0.2f, 0.8f}},
        {"500.5\n500.5\n400.4\n400.4\n100.1\n100.1", {0.8f, 0.2f, 0.8f, 1}},
        {"500.5\n500.5\n200.2\n200.2", {1, 0.4f, 1, 0.4f}},
    };
    for (int i = 0; i < 10; i++) {
        write_lamp((Lamp){i / 2, .values = cases[i / 2].values});
        for (char *point = text; i % 2 && (point = strchr(point, '.'));)
            *point = ',';
        assert_int_equal(read_lamp(NULL, text), GOBO_OK);
        assert_true(info.year == 0 && info.photometric_type == 'C' && info.vertical_angles == 2);
        assert_near(info.peak_candela, 1001, 0.001);
        for (int k = 0; k < 4; k++)
            assert_near(around[k], cases[i / 2].around[k], 0.03);
    }
}

static void the_peak_follows_the_first_sets_flux(void **state)
{
    (void)state;
    Lamp lamp = {1, "100\n0", .sets = "2\n1\nA\n3000\n1\n1\n1\n2\nB\n5000\n1\n1\n1\n"};
    assert_near(peak_of(lamp), 300, 1e-3);
    lamp.sets = "2\n1\n2\nA\nB\n3000\n5000\n1\n1\n1\n1\n1\n1\n";
    assert_near(peak_of(lamp), 300, 1e-3);
    lamp.factor = "1,5";
    assert_near(peak_of(lamp), 450, 1e-3);
    lamp.factor = "0";
    assert_near(peak_of(lamp), 300, 1e-3);
}

static Lamp with_flux(const char *flux)
{
    static char sets[100];
    snprintf(sets, sizeof sets, "1\n1\nLED\n%s\n3000\n80\n10.5\n", flux);
    return (Lamp){1, "100\n0", .sets = sets};
}

static void a_number_that_has_one_meaning_is_read_whole(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        float lumens;
    } FLUXES[] = {{"2 000", 2000},
                  {"12\xC2\xA0"
                   "500,5",
                   12500.5f},
                  {"2\xA0"
                   "000",
                   2000},
                  {" 1 200 000 lm", 1200000},
                  {"2000 lm at 25 C", 2000},
                  {"2000,000", 2000},
                  {"611.900", 611.9f},
                  {"0,500", 0.5f}};
    for (size_t i = 0; i < COUNT_OF(FLUXES); i++) {
        write_lamp(with_flux(FLUXES[i].text));
        for (char *at = text; strchr(FLUXES[i].text, '\xC2') && (at = strpbrk(at, "\xFC\xB0"));)
            *at = '?'; /* so that the file is UTF-8 */
        assert_int_equal(read_lamp(NULL, text), GOBO_OK);
        assert_near(10 * info.peak_candela / FLUXES[i].lumens, 1, 1e-6);
    }
    assert_near(peak_of((Lamp){1, .values = "1 250.5\n0"}), 2501, 1e-3);
    assert_near(peak_of((Lamp){1, .values = "1,250\n0,000"}), 2.5, 1e-3);
    assert_near(peak_of((Lamp){1, "100 250", .planes = "0 90 180 270"}), 500, 1e-3);
    assert_near(peak_of((Lamp){1, .values = "1 2 1 2 1 2 1 2"}), 4, 1e-3);
    assert_near(peak_of((Lamp){1, "100\n0", .factor = ""}), 200, 1e-3);
    assert_near(peak_of((Lamp){1, "100\n0", .factor = "1.5 (estimated)"}), 300, 1e-3);
}

static void a_number_that_could_be_cut_short_is_refused_and_quoted(void **state)
{
    (void)state;
    TestHooks test;
    test_hooks_init(&test);
    static const char *const FLUXES[] = {"2,000",   "2.000",   "12.500 lm", "150,000",
                                         "2.000,5", "2,000.5", "1,200,000", "2'000",
                                         "20 00",   "2 x 900", "2 klm",     "2;5"};
    for (size_t i = 0; i < COUNT_OF(FLUXES); i++) {
        char message[100];
        snprintf(message, sizeof message, "p:29: the lamps' flux is \"%s\"", FLUXES[i]);
        write_lamp(with_flux(FLUXES[i]));
        assert_refused(&test, read_lamp(&test.hooks, text), GOBO_ERROR_FORMAT, message);
    }
    const struct {
        Lamp lamp;
        const char *message;
    } cases[] = {
        {with_flux(""), "p:29: the lamps' flux is missing"},
        {{1, .values = "0\n1,250"}, "p:50: a candela value is \"1,250\", whose mark may separate"},
        {{1, .values = "12 50\n0"}, "p:49: a candela value is \"12 50\", which is not one number"},
        {{1, .values = "1 250 0"}, "more numbers follow"},
        {{1, "1\n0", .factor = "1. 5"}, "p:24: the conversion factor is \"1. 5\""},
        {{1, "1\n0", .sets = "1 2\n1\nLED\n9\n1\n1\n1\n"},
         "p:26: the number of lamp sets is \"1 2\""},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_lamp(cases[i].lamp);
        assert_refused(&test, read_lamp(&test.hooks, text), GOBO_ERROR_FORMAT, cases[i].message);
    }
}

static void broken_files_get_their_line_and_cause(void **state)
{
    (void)state;
    static const struct {
        Lamp lamp;
        const char *message;
    } cases[] = {
        {{5, .values = "1\n1"}, "p:3: the symmetry is not"},
        {{1, "1\n1", .sets = "1\n1\nLED\n0\n1\n1\n1\n"}, "p:29: the lamps' flux is not above 0"},
        {{4, "1\n1\n1\n1", .planes = "0\n60\n180\n270"}, "the horizontal angles run from 0 to 60"},
        {{2, "1\n1\n1\n1", .planes = "0\n90\n200\n270"}, "lack those that bound symmetry 2"},
        {{0, .values = "1\n1\n1"}, "the file ends where a candela value should be"},
        {{3, .values = "1\n1\n1\n1\n1\n1\n1\n1"}, "more numbers follow"},
        {{1, .values = "1\nlots"}, "p:50: a candela value is \"lots\""},
    };
    TestHooks test;
    test_hooks_init(&test);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_lamp(cases[i].lamp);
        assert_refused(&test, read_lamp(&test.hooks, text), GOBO_ERROR_FORMAT, cases[i].message);
    }
    assert_int_equal(test.live, 0);
    write_lamp((Lamp){1, .values = "1\n0"});
    assert_int_equal(fail_each_allocation(read_lamp, text), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(all_five_symmetries_with_points_or_commas),
        cmocka_unit_test(the_peak_follows_the_first_sets_flux),
        cmocka_unit_test(a_number_that_has_one_meaning_is_read_whole),
        cmocka_unit_test(a_number_that_could_be_cut_short_is_refused_and_quoted),
        cmocka_unit_test(broken_files_get_their_line_and_cause),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
