/* The timers of the newest frames. */
#ifndef GOBO_DEMO_TIMINGS_H
#define GOBO_DEMO_TIMINGS_H

#include <gobo/gobo.h>

enum { KEPT_FRAMES = 1024 };

/* The passes come first, in the order that they run. */
enum { TIMER_CPU = GOBO_PASS_COUNT, TIMER_FRAME, TIMER_COUNT };

typedef struct Timings {
    float milliseconds[KEPT_FRAMES][TIMER_COUNT]; /* a ring */
    int count, next;
    gobo_stats stats; /* the newest */
} Timings;

void record_timings(Timings *timings, gobo_renderer *renderer, double frame_milliseconds);
/* `age` is 0 for the newest frame, and below `count`. */
const float *timers_of(const Timings *timings, int age);
float median_timer(const Timings *timings, int timer, int newest_frames);
const char *timer_name(int timer);
void print_timings(const Timings *timings);

#endif
