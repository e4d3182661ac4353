#include "selftest/results.h"

static int count_of(const Results *results, Verdict verdict)
{
    int count = 0;
    for (int i = 0; i < results->count; i++)
        count += results->items[i].verdict == verdict;
    return count;
}

/* NULL when none was timed. */
static const char *fastest_route(const Results *results)
{
    const double *times = results->route_ms;
    int best = -1;
    for (int route = 0; route < ROUTES; route++)
        if (times[route] > 0 && (best < 0 || times[route] < times[best]))
            best = route;
    return best < 0 ? NULL : ROUTE_NAMES[best];
}

static void print_text(const Results *results, FILE *stream)
{
    static const char *const MARKS[] = {"ok  ", "FAIL", "skip"};
    fprintf(stream, "gobo %s on %s (%s), %s\n", gobo_version(), results->renderer, results->vendor,
            results->version);
    for (const Result *one = results->items; one < results->items + results->count; one++)
        fprintf(stream, "%s %s%s%s\n", MARKS[one->verdict], one->name, one->detail[0] ? ": " : "",
                one->detail);
    for (int route = 0; route < ROUTES; route++)
        if (results->route_ms[route] > 0)
            fprintf(stream, "%-14s %8.2f ms\n", ROUTE_NAMES[route], results->route_ms[route]);
    if (fastest_route(results))
        fprintf(stream, "Fastest here: %s\n", fastest_route(results));
    fprintf(stream, "%d passed, %d failed\n", count_of(results, PASSED), count_of(results, FAILED));
}

static void print_member(const char *key, const char *text, const char *after, FILE *stream)
{
    fprintf(stream, "\"%s\": \"", key);
    for (const unsigned char *at = (const unsigned char *)text; *at; at++)
        if (*at < ' ' || *at > '~' || *at == '"' || *at == '\\')
            fprintf(stream, "\\u%04x", *at);
        else
            fputc(*at, stream);
    fprintf(stream, "\"%s", after);
}

static void print_json(const Results *results, FILE *stream)
{
    static const char *const VERDICTS[] = {"passed", "failed", "skipped"};
    fputs("{\n  ", stream);
    print_member("gobo", gobo_version(), ",\n  ", stream);
    print_member("vendor", results->vendor, ",\n  ", stream);
    print_member("renderer", results->renderer, ",\n  ", stream);
    print_member("version", results->version, ",\n  \"checks\": [\n", stream);
    for (int i = 0; i < results->count; i++) {
        const Result *one = &results->items[i];
        fputs("    {", stream);
        print_member("name", one->name, ", ", stream);
        print_member("result", VERDICTS[one->verdict], ", ", stream);
        print_member("detail", one->detail, i + 1 < results->count ? "},\n" : "}\n", stream);
    }
    fputs("  ],\n  \"frame_ms\": {", stream);
    for (int route = 0, printed = 0; route < ROUTES; route++)
        if (results->route_ms[route] > 0)
            fprintf(stream, "%s\"%s\": %.3f", printed++ ? ", " : "", ROUTE_NAMES[route],
                    results->route_ms[route]);
    fputs("},\n  ", stream);
    if (fastest_route(results))
        print_member("fastest", fastest_route(results), ",\n  ", stream);
    fprintf(stream, "\"passed\": %d,\n  \"failed\": %d,\n  \"skipped\": %d\n}\n",
            count_of(results, PASSED), count_of(results, FAILED), count_of(results, SKIPPED));
}

bool print_results(const Results *results, bool json, FILE *stream)
{
    (json ? print_json : print_text)(results, stream);
    return count_of(results, FAILED) == 0;
}
