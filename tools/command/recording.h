/* What a trace is written from: the library's spans, a slice round each frame, and counters. */
#ifndef GOBO_COMMAND_RECORDING_H
#define GOBO_COMMAND_RECORDING_H

#include <gobo/gobo.h>

typedef enum Counter {
    COUNTER_LIGHTS,
    COUNTER_DRAW_CALLS,
    COUNTER_SHADOW_MAPS,
    COUNTER_SHADOW_TRIANGLES,
    COUNTER_FRAGMENTS,
    COUNTER_GPU_BYTES,
    COUNTER_COUNT
} Counter;

typedef struct Counters {
    double at_ms;
    uint64_t values[COUNTER_COUNT];
} Counters;

/* Zero is empty. Its times are by the library's clock. */
typedef struct Recording {
    gobo_span *spans; /* each before those that it holds */
    size_t span_count, span_capacity;
    Counters *counters;
    size_t frame_count, frame_capacity;
} Recording;

/* Call it after a render. The render's slice is called `name`, a literal, and holds a wait for the
 * GPU that ended `frame_ms` after the call. These print a failure. */
bool record_frame(Recording *recording, gobo_renderer *renderer, const char *name, double frame_ms);
/* The GPU's spans of frames that were still in flight. */
bool record_late_spans(Recording *recording, gobo_renderer *renderer);
void drop_spans(gobo_renderer *renderer); /* of frames that are not to be recorded */
void free_recording(Recording *recording);

#endif
