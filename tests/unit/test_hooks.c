#include "test_hooks.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *allocate(size_t bytes, void *user)
{
    TestHooks *test = user;
    if (bytes > test->largest)
        test->largest = bytes;
    void *memory = ++test->allocations == test->fail_at ? NULL : malloc(bytes);
    if (memory) {
        test->live++;
        memset(memory, 0xA5, bytes); /* so that nothing comes to rely on fresh pages being zero */
    }
    return memory;
}

static void release(void *memory, void *user)
{
    TestHooks *test = user;
    assert_non_null(memory);
    assert_true(test->live > 0);
    test->live--;
    free(memory);
}

static void record(gobo_log_level level, gobo_result code, const char *message, void *user)
{
    TestHooks *test = user;
    test->errors += level == GOBO_LOG_ERROR;
    test->warnings += level == GOBO_LOG_WARNING;
    test->infos += level == GOBO_LOG_INFO;
    if (level != GOBO_LOG_INFO) {
        test->code = code;
        snprintf(test->message, sizeof test->message, "%s", message);
    }
}

void test_hooks_init(TestHooks *test)
{
    *test = (TestHooks){.hooks = {allocate, release, record, test}};
}

void test_hooks_clear_log(TestHooks *test)
{
    test->errors = test->warnings = test->infos = 0;
    test->code = GOBO_OK;
    test->message[0] = 0;
}

void test_hooks_check_refused(TestHooks *test, gobo_result result, gobo_result code,
                              const char *text, const char *file, int line)
{
    if (result != code || test->code != code || test->errors != 1 || !strstr(test->message, text))
        fail_msg("%s:%d: wanted result %d and one error with \"%s\"; got result %d and %zu errors, "
                 "the last with code %d: \"%s\"",
                 file, line, code, text, result, test->errors, test->code, test->message);
    test_hooks_clear_log(test);
}

size_t fail_each_allocation(gobo_result (*action)(const gobo_hooks *hooks, void *user), void *user)
{
    for (size_t failed = 0;; failed++) {
        TestHooks test;
        test_hooks_init(&test);
        test.fail_at = failed + 1;
        gobo_result result = action(&test.hooks, user);
        if (test.live)
            fail_msg("%zu blocks leak when allocation %zu fails", test.live, test.fail_at);
        if (test.allocations < test.fail_at) {
            assert_int_equal(result, GOBO_OK);
            return failed;
        }
        assert_refused(&test, result, GOBO_ERROR_MEMORY, "memory");
    }
}

void test_hooks_check_near(double actual, double expected, double tolerance, const char *what,
                           const char *file, int line)
{
    if (!(actual >= expected - tolerance && actual <= expected + tolerance))
        fail_msg("%s:%d: %s is %.9g, not within %g of %.9g", file, line, what, actual, tolerance,
                 expected);
}

float random_between(uint32_t *seed, float low, float high)
{
    *seed = *seed * 747796405u + 2891336453u;
    uint32_t word = ((*seed >> ((*seed >> 28) + 4)) ^ *seed) * 277803737u;
    return low + (high - low) * (float)((word ^ word >> 22) >> 8) / 16777216.0f;
}
