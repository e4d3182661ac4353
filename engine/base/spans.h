/* When each part of a render ran on the CPU, and on which thread: the slices of a trace. */
#ifndef GOBO_BASE_SPANS_H
#define GOBO_BASE_SPANS_H

#include "base/clock.h"

#include <stddef.h>

enum { MOST_SPANS = 768 };

typedef struct Span {
    const char *name; /* a literal */
    int thread;       /* as gobo_task has it */
    double start_ms, end_ms;
} Span;

/* The spans of one render, which only its own thread may add to. Any that do not fit are
 * dropped. */
typedef struct Spans {
    Span items[MOST_SPANS];
    size_t count;
} Spans;

static inline void add_span(Spans *spans, Span span)
{
    if (spans->count < MOST_SPANS)
        spans->items[spans->count++] = span;
}

/* Adds a span for what ran on this thread from `start_ms` until now. Gives the time now. */
static inline double end_span(Spans *spans, const char *name, double start_ms)
{
    double now = gobo__milliseconds();
    add_span(spans, (Span){name, 0, start_ms, now});
    return now;
}

#endif
