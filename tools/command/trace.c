/* The Trace Event format, which Perfetto and chrome://tracing open. */
#include "command/bench.h"
#include "common/output_file.h"

#include <math.h>

typedef enum Track { TRACK_CPU = 1, TRACK_GPU } Track;

typedef struct Trace {
    FILE *stream;
    bool started, whole;
    json_int_t gpu_free_us; /* where the GPU track's last slice ends */
} Trace;

static void add_event(Trace *trace, json_t *event)
{
    fputs(trace->started ? ",\n" : "\n", trace->stream);
    trace->started = true;
    trace->whole &= event && (json_dumpf(event, trace->stream, 0) == 0 || ferror(trace->stream));
    json_decref(event);
}

static void add_name(Trace *trace, const char *kind, Track track, const char *name)
{
    add_event(trace, json_pack("{ss ss si si s{so}}", "ph", "M", "name", kind, "pid", 1, "tid",
                               track, "args", "name", json_text(name)));
}

static void add_slice(Trace *trace, Track track, const char *name, json_int_t start_us,
                      json_int_t end_us)
{
    add_event(trace, json_pack("{ss ss si si sI sI}", "ph", "X", "name", name, "pid", 1, "tid",
                               track, "ts", start_us, "dur", end_us - start_us));
}

static json_int_t microseconds(double milliseconds)
{
    return llround(1000 * milliseconds);
}

/* The timers give lengths and no starts, so a frame's passes are laid end to end. */
static void add_frame(Trace *trace, const char *name, const Sample *sample)
{
    const Times *times = &sample->times;
    json_int_t start = microseconds(sample->start_ms);
    json_int_t submitted = microseconds(sample->start_ms + fmin(times->cpu, times->frame));
    json_int_t end = microseconds(sample->start_ms + times->frame);
    add_slice(trace, TRACK_CPU, name, start, end);
    add_slice(trace, TRACK_CPU, "gobo_render", start, submitted);
    add_slice(trace, TRACK_CPU, "wait for the GPU", submitted, end);
    json_int_t at = start > trace->gpu_free_us ? start : trace->gpu_free_us;
    for (int place = 0; place < GOBO_PASS_COUNT; place++) {
        gobo_pass pass = gobo_pass_in_order(place);
        if (times->gpu[pass] > 0) {
            json_int_t length = microseconds(times->gpu[pass]);
            add_slice(trace, TRACK_GPU, gobo_pass_name(pass), at, at + length);
            at += length;
        }
    }
    trace->gpu_free_us = at;
}

static bool write_events(FILE *stream, const void *content)
{
    const Benchmark *benchmark = content;
    Trace trace = {.stream = stream, .whole = true};
    fputs("{\"displayTimeUnit\": \"ms\", \"traceEvents\": [", stream);
    add_name(&trace, "process_name", TRACK_CPU, benchmark->options->input);
    add_name(&trace, "thread_name", TRACK_CPU, "CPU");
    add_name(&trace, "thread_name", TRACK_GPU, "GPU");
    for (int i = 0; i < benchmark->cached.count; i++)
        add_frame(&trace, "frame", &benchmark->cached.samples[i]);
    for (int i = 0; i < benchmark->redrawn.count; i++)
        add_frame(&trace, "frame, shadows redrawn", &benchmark->redrawn.samples[i]);
    fputs("\n]}\n", stream);
    return trace.whole;
}

bool write_trace(const Benchmark *benchmark, const char *path)
{
    return write_whole_file(path, write_events, benchmark);
}
