/* Timed frames, and the ways to show them. */
#ifndef GOBO_COMMAND_BENCH_H
#define GOBO_COMMAND_BENCH_H

#include "command/options.h"
#include "command/recording.h"

#include <jansson.h>

/* Milliseconds. */
typedef struct Times {
    double frame; /* from the call until the GPU has finished */
    double cpu, prepare, bounce;
    double gpu_uploads, gpu[GOBO_PASS_COUNT];
} Times;

enum { FRAMES_IN_FLIGHT = 3 }; /* for throughput, as with triple buffering */

typedef struct Run {
    Times *samples; /* NULL for a run that was not made */
    int count;
    Times median;
    double mean_frame, mean_cpu, mean_prepare, worst_frame;
    gobo_stats stats; /* of the last frame */
} Run;

typedef struct Benchmark {
    const Options *options;
    const char *renderer, *version; /* the driver's */
    size_t lights;
    double bounce_wait_ms;
    Run cached;           /* as a game draws it: only shadow maps are kept */
    Run redrawn;          /* with every shadow map drawn again, when a still scene has any */
    double throughput_ms; /* for each frame, when the CPU does not wait for the one before */
    DearestLights dearest;
    Recording recording; /* only for a trace */
} Benchmark;

static inline bool is_played(const Options *options)
{
    return options->walk || options->movers > 0;
}

void print_table(const Benchmark *benchmark);
bool print_json(const Benchmark *benchmark);
bool write_trace(const Benchmark *benchmark, const char *path);

/* A JSON string of any bytes: those that are not UTF-8 become U+FFFD. NULL with no memory. */
json_t *json_text(const char *bytes);

#endif
