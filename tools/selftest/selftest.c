#include "selftest/selftest.h"

#include "selftest/results.h"

#include <stdlib.h>

enum { TIMER_PATIENCE = 200 }; /* frames */

typedef enum Phase { LIGHTS, LOOKS, LAYERS, OPTICS, HOST, FAMILIES, TIMERS, RACE, DONE } Phase;

struct SelfTest {
    Stage stage;
    Results results;
    Phase phase;
    int step; /* within the phase */
};

static void record(SelfTest *test, const char *name, Verdict verdict, const char *detail)
{
    Results *results = &test->results;
    if (results->count == MOST_RESULTS)
        abort(); /* checks have been added, and room for them has not */
    Result *result = &results->items[results->count++];
    snprintf(result->name, sizeof result->name, "%s", name);
    snprintf(result->detail, sizeof result->detail, "%s", detail);
    result->verdict = verdict;
}

void add_result(SelfTest *test, const char *name, const char *fault)
{
    record(test, name, fault ? FAILED : PASSED, fault ? fault : "");
}

static void record_stage(SelfTest *test, const char *name)
{
    const Stage *stage = &test->stage;
    if (stage->skipped)
        record(test, name, SKIPPED, stage->skipped);
    else
        add_result(test, name, stage->fault[0] ? stage->fault : NULL);
}

static void copy_string(char text[128], GLenum name)
{
    const GLubyte *value = glGetString(name);
    snprintf(text, 128, "%s", value ? (const char *)value : "unknown");
}

void name_driver(SelfTest *test, GLenum vendor, GLenum renderer)
{
    copy_string(test->results.vendor, vendor);
    copy_string(test->results.renderer, renderer);
}

SelfTest *start_selftest(GlLoader get_proc_address)
{
    SelfTest *test = calloc(1, sizeof *test);
    if (!test)
        return NULL;
    name_driver(test, GL_VENDOR, GL_RENDERER);
    copy_string(test->results.version, GL_VERSION);
    test->phase = open_stage(&test->stage, get_proc_address) ? LIGHTS : DONE;
    record_stage(test, "making a renderer");
    return test;
}

/* Each of these is false once its phase is over. */
static bool run_check(SelfTest *test, const Check *checks)
{
    const Check *check = &checks[test->step / ROUTES];
    Route route = (Route)(test->step % ROUTES);
    Stage *stage = &test->stage;
    if (!check->name || !(check->routes & 1 << route))
        return check->name != NULL;
    clear_stage(stage, route);
    check->build(stage);
    if (!stage->skipped && stage->expected && draw_stage(stage))
        compare_with_expected(stage);
    char name[sizeof test->results.items->name];
    snprintf(name, sizeof name, "%s (%s)", check->name, ROUTE_NAMES[route]);
    record_stage(test, name);
    return true;
}

static bool wait_for_timers(SelfTest *test)
{
    Stage *stage = &test->stage;
    if (test->step == 0) {
        clear_stage(stage, TILES);
        replace_canvas(stage, 4 * SIDE, false);
        hang_light(stage, GOBO_LIGHT_POINT);
        stage->skipped = offers("timer_query") ? NULL : "the driver has no timer queries";
    }
    gobo_stats stats = {0};
    if (!stage->skipped && draw_stage(stage)) {
        glFinish();
        gobo_get_stats(stage->renderer, &stats);
        double total = 0;
        for (int pass = 0; pass < GOBO_PASS_COUNT; pass++)
            total += stats.gpu_ms[pass];
        bool is_ours = stats.gpu_frame + (uint64_t)test->step >= stats.frame;
        if (!(is_ours && total > 0) && test->step < TIMER_PATIENCE)
            return true;
        if (!(is_ours && total > 0 && total < 10000))
            complain(stage, "the passes' times never came, or make no sense");
    }
    record_stage(test, "timers");
    return false;
}

/* A pass for each of 400 lights is no contender. */
static bool race(SelfTest *test)
{
    if (test->step != FORWARD_PASSES)
        test->results.route_ms[test->step] = time_route(&test->stage, (Route)test->step);
    if (!test->stage.fault[0] && test->step + 1 < ROUTES)
        return true;
    record_stage(test, "400 cookie spots, timed");
    return false;
}

bool step_selftest(SelfTest *test)
{
    static const Check *const LISTS[TIMERS] = {LIGHT_CHECKS,  LOOK_CHECKS, LAYER_CHECKS,
                                               OPTICS_CHECKS, HOST_CHECKS, FAMILY_CHECKS};
    if (test->phase == DONE)
        return false;
    bool goes_on = test->phase == TIMERS ? wait_for_timers(test)
                   : test->phase == RACE ? race(test)
                                         : run_check(test, LISTS[test->phase]);
    test->step = goes_on ? test->step + 1 : 0;
    test->phase += !goes_on;
    return test->phase != DONE;
}

bool print_selftest(const SelfTest *test, bool json, FILE *stream)
{
    return print_results(&test->results, json, stream);
}

void end_selftest(SelfTest *test)
{
    if (test)
        close_stage(&test->stage);
    free(test);
}
