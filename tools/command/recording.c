#include "command/recording.h"

#include "common/console.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { OWN_SPANS = 2 }; /* the frame, and its wait */

/* Gives the items' new place, or NULL and leaves them be. */
static void *with_room(void *items, size_t *capacity, size_t needed, size_t item_size)
{
    if (needed <= *capacity)
        return items;
    void *grown = realloc(items, 2 * needed * item_size);
    if (grown)
        *capacity = 2 * needed;
    return grown;
}

static bool make_room(Recording *recording)
{
    gobo_span *spans = with_room(recording->spans, &recording->span_capacity,
                                 recording->span_count + GOBO_MAX_SPANS + OWN_SPANS, sizeof *spans);
    recording->spans = spans ? spans : recording->spans;
    Counters *counters = with_room(recording->counters, &recording->frame_capacity,
                                   recording->frame_count + 1, sizeof *counters);
    recording->counters = counters ? counters : recording->counters;
    return (spans && counters) || print_error("no memory for the trace");
}

bool record_late_spans(Recording *recording, gobo_renderer *renderer)
{
    size_t count;
    if (!make_room(recording) || gobo_take_spans(renderer, recording->spans + recording->span_count,
                                                 GOBO_MAX_SPANS, &count) != GOBO_OK)
        return false;
    recording->span_count += count;
    return true;
}

/* Orders spans by their start, and then the longer first: a viewer takes the later of two for the
 * inner one. */
static int compare_spans(const void *a, const void *b)
{
    const gobo_span *first = a, *second = b;
    if (first->start_ms != second->start_ms)
        return first->start_ms < second->start_ms ? -1 : 1;
    return (first->end_ms < second->end_ms) - (first->end_ms > second->end_ms);
}

bool record_frame(Recording *recording, gobo_renderer *renderer, const char *name, double frame_ms)
{
    size_t first = recording->span_count;
    gobo_stats stats;
    if (!record_late_spans(recording, renderer) || gobo_get_stats(renderer, &stats) != GOBO_OK)
        return false;
    gobo_span *spans = recording->spans;
    size_t call = first;
    while (call < recording->span_count && strcmp(spans[call].name, "gobo_render") != 0)
        call++;
    if (call == recording->span_count)
        return print_error("a frame has more spans than the library keeps");
    gobo_span render = spans[call];
    double end = fmax(render.start_ms + frame_ms, render.end_ms);
    spans[recording->span_count++] = (gobo_span){name, 0, render.frame, render.start_ms, end};
    spans[recording->span_count++] =
        (gobo_span){"wait for the GPU", 0, render.frame, render.end_ms, end};
    qsort(spans + first, recording->span_count - first, sizeof *spans, compare_spans);
    recording->counters[recording->frame_count++] =
        (Counters){render.start_ms,
                   {stats.lights_visible, stats.draw_calls, stats.shadow_maps_drawn,
                    stats.shadow_triangles, stats.light_fragments, stats.gpu_bytes}};
    return true;
}

void drop_spans(gobo_renderer *renderer)
{
    gobo_take_spans(renderer, &(gobo_span){0}, 0, &(size_t){0});
}

void free_recording(Recording *recording)
{
    free(recording->spans);
    free(recording->counters);
    *recording = (Recording){0};
}
