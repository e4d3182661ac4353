#include "light/ies.h"
#include "test_hooks.h"

#include <stdio.h>
#include <string.h>

/* Lines 1 to 3, for the counts of vertical and horizontal angles and the photometric type. */
#define HEAD(counts_and_type) "TILT=NONE\n1 -1 1 " counts_and_type " 2 0 0 0\n1 1 10\n"

typedef struct Profile {
    gobo_ies_info info;
    LinearImage table;
} Profile;

static Profile read_profile(const char *text)
{
    TestHooks test;
    test_hooks_init(&test);
    Profile profile;
    if (gobo__read_ies(&(gobo_hooks){.log = test.hooks.log, .user = &test}, text, strlen(text), "p",
                       &profile.info, &profile.table))
        fail_msg("%s", test.message);
    return profile;
}

/* As the GPU does. Degrees. */
static float sample(const LinearImage *table, float off_axis, float around)
{
    float x = sqrtf(off_axis / 180) * (float)(table->width - 1);
    float y = (around / 360 + 1) * (float)table->height - 0.5f;
    int left = (int)x, right = left + 1 < table->width ? left + 1 : left;
    float rows[2];
    for (int i = 0; i < 2; i++) {
        const float *row = table->texels + (ptrdiff_t)(((int)y + i) % table->height) * table->width;
        rows[i] = glm_lerp(row[left], row[right], x - (float)left);
    }
    return glm_lerp(rows[0], rows[1], y - floorf(y));
}

static void every_symmetry_and_type_points_the_right_way(void **state)
{
    (void)state;
    static const struct {
        const char *text;
        float probes[4][3]; /* off the axis, around it, value */
    } cases[] = {
        {HEAD("2 1 1") "0 90 0 10 5", {{0, 0, 1}, {45, 77, 0.75f}, {89, 200, 0.506f}, {91, 0, 0}}},
        {HEAD("2 1 1") "90 180 0 5 10", {{0, 0, 0}, {89, 0, 0}, {135, 9, 0.75f}, {180, 0, 1}}},
        {HEAD("2 2 1") "0 180 0 90 10 10 4 4",
         {{50, 180, 1}, {50, 270, 0.4f}, {50, 120, 0.6f}, {50, 330, 0.8f}}},
        {HEAD("2 2 1") "0 180 0 180 10 10 4 4",
         {{50, 0, 1}, {50, 180, 0.4f}, {50, 60, 0.8f}, {50, 300, 0.8f}}},
        {HEAD("2 2 1") "0 180 90 270 10 10 4 4",
         {{50, 90, 1}, {50, 270, 0.4f}, {50, 30, 0.8f}, {50, 330, 0.6f}}},
        {HEAD("2 2 1") "0 180 -90 90 4 4 10 10",
         {{50, 90, 1}, {50, 270, 0.4f}, {50, 150, 0.8f}, {50, 210, 0.6f}}},
        {HEAD("2 3 1") "0 180 0 90 360 4 4 10 10 4 4",
         {{50, 90, 1}, {50, 0, 0.4f}, {50, 45, 0.7f}, {50, 270, 0.6f}}},
        {HEAD("2 3 1") "0 180 0 120 240 10 10 0 0 4 4",
         {{50, 0, 1}, {50, 120, 0}, {50, 240, 0.4f}, {50, 300, 0.7f}}},
        /* 60 degrees off the axis and 45 around is 37.76 degrees of latitude, 50.77 of longitude.
         */
        {HEAD("2 2 2") "-90 90 -90 90 0 0 9 9",
         {{0, 0, 0.5f}, {45, 0, 0.75f}, {60, 45, 0.7098f}, {100, 90, 0}}},
        {HEAD("2 2 3") "-90 90 -90 90 0 0 9 9",
         {{45, 180, 0.25f}, {45, 0, 0.75f}, {60, 45, 0.782f}, {100, 0, 0}}},
        {HEAD("2 2 2") "-90 90 0 90 0 9 0 9",
         {{45, 90, 0.75f}, {45, 270, 0.25f}, {60, 135, 0.782f}, {45, 180, 0.5f}}},
        {HEAD("2 2 3") "0 90 0 90 9 0 9 0",
         {{45, 90, 0.5f}, {45, 270, 0.5f}, {60, 225, 0.5804f}, {45, 180, 1}}},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Profile profile = read_profile(cases[i].text);
        for (int probe = 0; probe < 4; probe++) {
            const float *at = cases[i].probes[probe];
            assert_near(sample(&profile.table, at[0], at[1]), at[2], 0.01);
        }
        gobo__release(NULL, profile.table.texels);
    }
}

static void narrow_beams_keep_their_shape_and_broad_ones_stay_small(void **state)
{
    (void)state;
    Profile narrow = read_profile(HEAD("5 1 1") "0 0.5 1 2 180 0 6 10 2 0 0");
    for (int step = 0; step < 300; step++) {
        float angle = (float)step / 100;
        float expected = angle < 0.5f ? 0.6f + 0.8f * angle
                         : angle < 1  ? 1.8f - 1.6f * angle
                                      : max_of(0.4f - 0.2f * angle, 0);
        assert_near(sample(&narrow.table, angle, 0), expected, 0.01);
    }
    Profile broad = read_profile(HEAD("2 3 1") "0 180 0 90 180 9 0 9 0 9 0");
    assert_true(narrow.table.height == 1 && broad.table.height == 1 && broad.table.width == 64);
    gobo__release(NULL, narrow.table.texels);
    gobo__release(NULL, broad.table.texels);
}

static void reads_each_edition_as_people_save_it(void **state)
{
    (void)state;
    static const struct {
        const char *start;
        int year;
        float peak;
    } cases[] = {
        {"A lamp, TILTED 30\xB0\rTILT=NONE\r", 1986, 120},
        {"IESNA91\r\nTILT=lamp.tlt\r\n", 1991, 120},
        {"\xEF\xBB\xBFIESNA:LM-63-1995\n tilt = none\n", 1995, 240},
        {"IESNA:LM-63-2002\n[MORE] TILT=INCLUDE\nTILT=INCLUDE\n1\n2\n0 90\n1 .9\n", 2002, 240},
        {"IES:LM-63-2019\nTILT=NONE\n", 2019, 240},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char text[256];
        snprintf(text, sizeof text,
                 "%s1,1900.,+2.0,3,1\t1 2 0 0 0\n.8 0.5 10\n0, 45, 90\n0\n1.5E+2 750e-1 -0.1\x1A 9",
                 cases[i].start);
        Profile profile = read_profile(text);
        assert_int_equal(profile.info.year, cases[i].year);
        assert_near(profile.info.peak_candela, cases[i].peak, 1e-3);
        assert_true(profile.info.photometric_type == 'C' && profile.info.vertical_angles == 3 &&
                    profile.info.horizontal_angles == 1);
        assert_near(sample(&profile.table, 45, 0), 0.5, 0.01);
        gobo__release(NULL, profile.table.texels);
    }
}

static void broken_files_get_their_line_and_cause(void **state)
{
    (void)state;
    static const char *const cases[][2] = {
        {"", "p:1: there is no TILT="},
        {"TILT=INCLUDE\n1\n3\n0 90", "p:4: the file ends where a tilt angle"},
        {"TILT=NONE\n1 -1 0 2 1", "p:2: the candela multiplier"},
        {"TILT=NONE\n1 -1 1,0 2 1", "write 1.5, not 1,5"},
        {HEAD("2.5 1 1"), "p:2: the number of vertical angles"},
        {HEAD("2 1 4"), "p:2: the photometric type"},
        {HEAD("90000 90000 1"), "too short for 90000 x 90000"},
        {HEAD("2 1 1") "90 0\n0\n1 1", "p:4: a vertical angle is less"},
        {HEAD("2 1 1") "0 190\n0\n1 1", "p:4: a vertical angle is outside"},
        {HEAD("2 2 1") "0 90\n0 45\n1 1 1 1", "p:5: the horizontal angles run from 0 to 45"},
        {HEAD("2 1 2") "0 90\n0\n1 1", "p:5: a type B file needs"},
        {HEAD("2 1 1") "0 90\n0\n1\n\n", "p:6: the file ends where a candela value"},
        {HEAD("2 1 1") "0 90\n0\n1\nnan", "p:7: a candela value is \"nan\""},
        {HEAD("2 1 1") "0 90\n0\n1 1e999", "too large"},
        {HEAD("2 1 1") "0 90\n0\n-1\n1", "p:6: a candela value is negative"},
        {HEAD("2 1 1") "0 90\n0\n0 0", "every candela value is 0"},
        {HEAD("2 1 1") "0 90\n0\n1 1\n1", "p:7: more numbers follow"},
        {HEAD("2 1 1") "0 90\n0\n1 250 9", "p:6: more numbers follow"},
        {HEAD("2 1 1") "0 90\n0\n9 1,250.5", "p:6: more numbers follow"},
    };
    TestHooks test;
    test_hooks_init(&test);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Profile profile;
        assert_refused(&test,
                       gobo__read_ies(&test.hooks, cases[i][0], strlen(cases[i][0]), "p",
                                      &profile.info, &profile.table),
                       GOBO_ERROR_FORMAT, cases[i][1]);
        assert_true(!profile.table.texels && test.live == 0);
    }
}

static gobo_result read_and_free(const gobo_hooks *hooks, void *text)
{
    Profile profile;
    gobo_result result =
        gobo__read_ies(hooks, text, strlen(text), "p", &profile.info, &profile.table);
    gobo__release(hooks, profile.table.texels);
    return result;
}

static void survives_each_allocation_failing(void **state)
{
    (void)state;
    assert_int_equal(fail_each_allocation(read_and_free, HEAD("2 1 1") "0 90 0 1 0"), 3);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_symmetry_and_type_points_the_right_way),
        cmocka_unit_test(narrow_beams_keep_their_shape_and_broad_ones_stay_small),
        cmocka_unit_test(reads_each_edition_as_people_save_it),
        cmocka_unit_test(broken_files_get_their_line_and_cause),
        cmocka_unit_test(survives_each_allocation_failing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
