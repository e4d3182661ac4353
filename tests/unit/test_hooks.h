/* Hooks for tests: they count allocations, fail a chosen one, and record the log. */
#ifndef GOBO_TESTS_TEST_HOOKS_H
#define GOBO_TESTS_TEST_HOOKS_H

#include <gobo/gobo.h>
#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h> /* after the headers that it needs */

typedef struct TestHooks {
    gobo_hooks hooks;   /* give this to the library */
    size_t allocations; /* asked for so far, failed ones included */
    size_t live;        /* not yet released */
    size_t largest;     /* bytes */
    size_t fail_at;     /* fails the allocation that makes `allocations` this; 0 for none */
    size_t errors, warnings, infos;
    gobo_result code;   /* of the last error or warning */
    char message[2048]; /* likewise */
} TestHooks;

/* The hooks point back at `test`, so it must not move. */
void test_hooks_init(TestHooks *test);
void test_hooks_clear_log(TestHooks *test);

/* Asserts that `result` is `code`, and that the log has exactly one error, with that code and with
 * `text` in it. Then clears the log. */
#define assert_refused(test, result, code, text)                                                   \
    test_hooks_check_refused(test, result, code, text, __FILE__, __LINE__)
void test_hooks_check_refused(TestHooks *test, gobo_result result, gobo_result code,
                              const char *text, const char *file, int line);

/* Runs `action` with its first allocation failing, then its second, until none is left to fail.
 * Asserts GOBO_ERROR_MEMORY and one error each time, GOBO_OK at last, and no leak: `action` frees
 * what it makes. Returns how many allocations it failed. */
size_t fail_each_allocation(gobo_result (*action)(const gobo_hooks *hooks, void *user), void *user);

/* Unlike assert_float_equal(), it works in doubles and fails for NaN. */
#define assert_near(actual, expected, tolerance)                                                   \
    test_hooks_check_near(actual, expected, tolerance, #actual, __FILE__, __LINE__)
void test_hooks_check_near(double actual, double expected, double tolerance, const char *what,
                           const char *file, int line);

/* From `low` to `high`; the same sequence for a seed everywhere. */
float random_between(uint32_t *seed, float low, float high);

#endif
