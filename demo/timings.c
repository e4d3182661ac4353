#include "timings.h"

#include <stdio.h>
#include <stdlib.h>

void record_timings(Timings *timings, gobo_renderer *renderer, double frame_milliseconds)
{
    gobo_get_stats(renderer, &timings->stats);
    float *timers = timings->milliseconds[timings->next];
    for (int place = 0; place < GOBO_PASS_COUNT; place++)
        timers[place] = (float)timings->stats.gpu_ms[gobo_pass_in_order(place)];
    timers[TIMER_CPU] = (float)timings->stats.prepare_ms;
    timers[TIMER_FRAME] = (float)frame_milliseconds;
    timings->next = (timings->next + 1) % KEPT_FRAMES;
    timings->count += timings->count < KEPT_FRAMES;
}

const float *timers_of(const Timings *timings, int age)
{
    return timings->milliseconds[(timings->next + KEPT_FRAMES - 1 - age) % KEPT_FRAMES];
}

static int compare_floats(const void *first, const void *second)
{
    float difference = *(const float *)first - *(const float *)second;
    return (difference > 0) - (difference < 0);
}

float median_timer(const Timings *timings, int timer, int newest_frames)
{
    float values[KEPT_FRAMES];
    int count = newest_frames < timings->count ? newest_frames : timings->count;
    if (count <= 0)
        return 0;
    for (int age = 0; age < count; age++)
        values[age] = timers_of(timings, age)[timer];
    qsort(values, (size_t)count, sizeof *values, compare_floats);
    return (values[(count - 1) / 2] + values[count / 2]) / 2;
}

const char *timer_name(int timer)
{
    if (timer < GOBO_PASS_COUNT)
        return gobo_pass_name(gobo_pass_in_order(timer));
    return timer == TIMER_CPU ? "gobo's CPU work" : "whole frame";
}

void print_timings(const Timings *timings)
{
    const gobo_stats *stats = &timings->stats;
    printf("%zu lights visible, %zu shadows, %zu beams, %zu draw calls, %zu shadow maps redrawn\n",
           stats->lights_visible, stats->shadows, stats->beams, stats->draw_calls,
           stats->shadow_maps_drawn);
    printf("%.2f million light fragments\n", (double)stats->light_fragments / 1e6);
    printf("Median of %d frames, in milliseconds:\n", timings->count);
    for (int timer = 0; timer < TIMER_COUNT; timer++)
        printf("  %-16s %9.2f\n", timer_name(timer), median_timer(timings, timer, KEPT_FRAMES));
}
