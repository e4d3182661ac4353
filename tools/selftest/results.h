/* What a self-test has found. */
#ifndef GOBO_SELFTEST_RESULTS_H
#define GOBO_SELFTEST_RESULTS_H

#include "selftest/stage.h"

enum { MOST_RESULTS = 192 };

typedef enum Verdict { PASSED, FAILED, SKIPPED } Verdict;

typedef struct Result {
    char name[80], detail[FAULT_BYTES];
    Verdict verdict;
} Result;

typedef struct Results {
    char vendor[128], renderer[128], version[128];
    Result items[MOST_RESULTS];
    int count;
    double route_ms[ROUTES]; /* 0 for one that was not timed */
} Results;

bool print_results(const Results *results, bool json, FILE *stream); /* gives whether none failed */

#endif
