/* GPU time for each pass and a count of light fragments, read only once they are ready.
 * Timestamps, unlike GL_TIME_ELAPSED, can run inside a timer query of the host's, and are
 * preferred. */
#ifndef GOBO_GL_TIMERS_H
#define GOBO_GL_TIMERS_H

#include "gl/device.h"

enum { TIMED_FRAMES = 8 }; /* in flight at once */

typedef struct TimedFrame {
    uint64_t frame;
    GLuint stamps[GOBO_PASS_COUNT + 1]; /* the frame's start, then the end of each pass run */
    gobo_pass passes[GOBO_PASS_COUNT];
    int pass_count;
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
    double pass_ms[GOBO_PASS_COUNT];
    uint64_t fragments;
} Timers;

void gobo__create_timers(Device *device, Timers *timers, bool enabled);
void gobo__delete_timers(Device *device, Timers *timers);
void gobo__collect_timers(Device *device, Timers *timers);

void gobo__start_timing(Device *device, Timers *timers, uint64_t frame);
void gobo__stop_timing(Device *device, Timers *timers);
/* A pass is also a KHR_debug group. Each runs at most once in a frame. */
void gobo__begin_pass(Device *device, gobo_pass pass, const char *name);
void gobo__end_pass(Device *device, Timers *timers, gobo_pass pass);
/* Once in a frame, before its last pass. */
void gobo__begin_counting(Device *device, Timers *timers);
void gobo__end_counting(Device *device, Timers *timers);

#endif
