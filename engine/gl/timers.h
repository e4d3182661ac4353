/* GPU time for each pass and a count of light fragments, read only once they are ready.
 * Timestamps, unlike GL_TIME_ELAPSED, can run inside a timer query of the host's, and are
 * preferred. */
#ifndef GOBO_GL_TIMERS_H
#define GOBO_GL_TIMERS_H

#include "gl/device.h"

enum { TIMED_FRAMES = 8 }; /* in flight at once */
/* A part of a frame that has a timer is a gobo_pass, or this. */
enum { TIMED_UPLOADS = GOBO_PASS_COUNT, TIMED_PARTS };

typedef struct TimedFrame {
    uint64_t frame;
    double submitted_ms;             /* when its first stamp was issued, by the CPU's clock */
    GLuint stamps[TIMED_PARTS + 1];  /* the frame's start, then the end of each part run */
    uint64_t times[TIMED_PARTS + 1]; /* their results in nanoseconds, which never fall */
    int passes[TIMED_PARTS];
    int pass_count;
    bool has_times; /* they have been read, and not yet given out as spans */
    GLuint fragments;
    bool counted;
} TimedFrame;

typedef struct Timers {
    bool enabled;
    TimedFrame frames[TIMED_FRAMES];
    size_t started, collected, first_trusted;
    size_t unread_frames; /* since results were last asked for */
    bool host_is_timing, host_is_counting;
    TimedFrame *current;
    /* The newest results. */
    uint64_t frame;
    double pass_ms[TIMED_PARTS];
    uint64_t fragments;
    double spans_end_ms; /* of the last span that was given out */
} Timers;

void gobo__create_timers(Device *device, Timers *timers, bool enabled);
void gobo__delete_timers(Device *device, Timers *timers);
void gobo__collect_timers(Device *device, Timers *timers);
/* Writes the spans of the frames collected since the last call, and gives how many. */
size_t gobo__take_gpu_spans(Device *device, Timers *timers, gobo_span *spans, size_t capacity);

void gobo__start_timing(Device *device, Timers *timers, uint64_t frame);
void gobo__stop_timing(Device *device, Timers *timers);
/* Ends the timing of the uploads, which are the first part of every frame. */
void gobo__end_uploads(Device *device, Timers *timers);
/* A pass is also a KHR_debug group. Each runs at most once in a frame. */
void gobo__begin_pass(Device *device, gobo_pass pass, const char *name);
void gobo__end_pass(Device *device, Timers *timers, gobo_pass pass);
/* Bracket the light fragments with these: once in a frame, before its last pass. */
void gobo__begin_counting(Device *device, Timers *timers);
void gobo__end_counting(Device *device, Timers *timers);

#endif
