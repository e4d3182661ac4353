/* The Trace Event format, which Perfetto and chrome://tracing open. */
#include "command/bench.h"
#include "common/output_file.h"

#include <math.h>
#include <stdio.h>

/* The tracks of the host's other threads follow these. */
typedef enum Track { TRACK_CPU = 1, TRACK_GPU } Track;

typedef struct Trace {
    FILE *stream;
    bool started, whole;
    double epoch_ms;
} Trace;

static void add_event(Trace *trace, json_t *event)
{
    fputs(trace->started ? ",\n" : "\n", trace->stream);
    trace->started = true;
    trace->whole &= event && (json_dumpf(event, trace->stream, JSON_REAL_PRECISION(15)) == 0 ||
                              ferror(trace->stream));
    json_decref(event);
}

static int track_of(int thread)
{
    return thread == GOBO_GPU_THREAD ? TRACK_GPU : thread == 0 ? TRACK_CPU : TRACK_GPU + thread;
}

static void add_name(Trace *trace, const char *kind, int track, const char *name)
{
    add_event(trace, json_pack("{ss ss si si s{so}}", "ph", "M", "name", kind, "pid", 1, "tid",
                               track, "args", "name", json_text(name)));
}

/* Both ends of a slice are rounded before its length is taken, so that neighbours never overlap. */
static double whole_nanoseconds(const Trace *trace, double milliseconds)
{
    return round(1e6 * (milliseconds - trace->epoch_ms));
}

static void add_slice(Trace *trace, const gobo_span *span)
{
    double start = whole_nanoseconds(trace, span->start_ms);
    double end = whole_nanoseconds(trace, span->end_ms);
    add_event(trace, json_pack("{ss ss si si sf sf s{sI}}", "ph", "X", "name", span->name, "pid", 1,
                               "tid", track_of(span->thread), "ts", start / 1000, "dur",
                               (end - start) / 1000, "args", "frame", (json_int_t)span->frame));
}

static void add_counters(Trace *trace, const Counters *counters)
{
    static const char *const NAMES[COUNTER_COUNT] = {
        [COUNTER_LIGHTS] = "lights visible",
        [COUNTER_DRAW_CALLS] = "draw calls",
        [COUNTER_SHADOW_MAPS] = "shadow maps drawn",
        [COUNTER_SHADOW_TRIANGLES] = "shadow triangles",
        [COUNTER_FRAGMENTS] = "light fragments",
        [COUNTER_GPU_BYTES] = "GPU memory",
    };
    for (int i = 0; i < COUNTER_COUNT; i++)
        add_event(trace, json_pack("{ss ss si sf s{sI}}", "ph", "C", "name", NAMES[i], "pid", 1,
                                   "ts", whole_nanoseconds(trace, counters->at_ms) / 1000, "args",
                                   i == COUNTER_GPU_BYTES ? "bytes" : "count",
                                   (json_int_t)counters->values[i]));
}

static bool write_events(FILE *stream, const void *content)
{
    const Benchmark *benchmark = content;
    const Recording *recording = &benchmark->recording;
    Trace trace = {.stream = stream, .whole = true, .epoch_ms = INFINITY};
    int last_thread = 0;
    for (size_t i = 0; i < recording->span_count; i++) {
        trace.epoch_ms = fmin(trace.epoch_ms, recording->spans[i].start_ms);
        if (recording->spans[i].thread > last_thread)
            last_thread = recording->spans[i].thread;
    }
    fputs("{\"displayTimeUnit\": \"ms\", \"traceEvents\": [", stream);
    add_name(&trace, "process_name", TRACK_CPU, benchmark->options->input);
    add_name(&trace, "thread_name", TRACK_CPU, "CPU");
    add_name(&trace, "thread_name", TRACK_GPU, "GPU");
    for (int thread = 1; thread <= last_thread; thread++) {
        char name[32];
        snprintf(name, sizeof name, "worker %d", thread);
        add_name(&trace, "thread_name", track_of(thread), name);
    }
    for (size_t i = 0; i < recording->span_count; i++)
        add_slice(&trace, &recording->spans[i]);
    for (size_t i = 0; i < recording->frame_count; i++)
        add_counters(&trace, &recording->counters[i]);
    fputs("\n]}\n", stream);
    return trace.whole;
}

bool write_trace(const Benchmark *benchmark, const char *path)
{
    return write_whole_file(path, write_events, benchmark);
}
