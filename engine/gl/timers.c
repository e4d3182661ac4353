#include "gl/timers.h"

#include "base/clock.h"

#include <math.h>
#include <string.h>

void gobo__create_timers(Device *device, Timers *timers, bool enabled)
{
    timers->enabled = enabled && device->can.clock != NO_CLOCK;
    device->timing = timers->enabled;
    for (size_t i = 0; timers->enabled && i < TIMED_FRAMES; i++) {
        device->gl.GenQueries(COUNT_OF(timers->frames[i].stamps), timers->frames[i].stamps);
        device->gl.GenQueries(1, &timers->frames[i].fragments);
    }
}

void gobo__delete_timers(Device *device, Timers *timers)
{
    for (size_t i = 0; timers->enabled && i < TIMED_FRAMES; i++) {
        device->gl.DeleteQueries(COUNT_OF(timers->frames[i].stamps), timers->frames[i].stamps);
        device->gl.DeleteQueries(1, &timers->frames[i].fragments);
    }
}

static bool is_available(const Gl *gl, GLuint query)
{
    GLuint available = 0;
    gl->GetQueryObjectuiv(query, GL_QUERY_RESULT_AVAILABLE, &available);
    return available;
}

static bool is_finished(const Gl *gl, const TimedFrame *frame)
{
    for (int i = frame->pass_count; i >= 0; i--)
        if (!is_available(gl, frame->stamps[i]))
            return false;
    return !frame->counted || is_available(gl, frame->fragments);
}

static uint64_t result_of(const Gl *gl, GLuint query)
{
    GLuint64 result = 0;
    gl->GetQueryObjectui64v(query, GL_QUERY_RESULT, &result);
    return result;
}

/* Whether a mobile GPU changed its clock since the last call. */
static bool clock_jumped(const Device *device)
{
    GLint disjoint = 0;
    if (device->can.es)
        device->gl.GetIntegerv(GL_GPU_DISJOINT_EXT, &disjoint);
    return disjoint;
}

static void read_frame(const Device *device, Timers *timers, TimedFrame *frame)
{
    const Gl *gl = &device->gl;
    memset(timers->pass_ms, 0, sizeof timers->pass_ms);
    uint64_t *times = frame->times;
    times[0] = result_of(gl, frame->stamps[0]);
    for (int i = 0; i < frame->pass_count; i++) {
        uint64_t end = device->can.clock == TIMESTAMPS ? result_of(gl, frame->stamps[i + 1])
                                                       : times[i] + result_of(gl, frame->stamps[i]);
        times[i + 1] = end > times[i] ? end : times[i];
        timers->pass_ms[frame->passes[i]] = (double)(times[i + 1] - times[i]) * 1e-6;
    }
    frame->has_times = true;
    timers->fragments = frame->counted ? result_of(gl, frame->fragments) : 0;
    timers->frame = frame->frame;
}

void gobo__collect_timers(Device *device, Timers *timers)
{
    const Gl *gl = &device->gl;
    timers->unread_frames = 0;
    if (timers->collected == timers->started)
        return;
    GLint host_buffer = 0; /* with a query buffer bound, results would go there */
    if (device->can.query_buffers)
        gl->GetIntegerv(GL_QUERY_BUFFER_BINDING, &host_buffer);
    if (host_buffer)
        gl->BindBuffer(GL_QUERY_BUFFER, 0);
    for (; timers->collected < timers->started; timers->collected++) {
        TimedFrame *oldest = &timers->frames[timers->collected % TIMED_FRAMES];
        if (!is_finished(gl, oldest))
            break;
        if (clock_jumped(device)) /* a jump is told once, and spoils every frame in flight */
            timers->first_trusted = timers->started;
        if (timers->collected >= timers->first_trusted)
            read_frame(device, timers, oldest);
    }
    if (host_buffer)
        gl->BindBuffer(GL_QUERY_BUFFER, host_buffer);
}

/* What to add to the GPU's milliseconds to get the CPU's. A delay can only make a reading too
 * large, so the least is taken. */
static double clock_offset_ms(const Gl *gl)
{
    enum { READINGS = 3 };
    double least = INFINITY;
    for (int i = 0; i < READINGS; i++) {
        GLint64 now = 0;
        gl->GetInteger64v(GL_TIMESTAMP, &now);
        least = fmin(least, gobo__milliseconds() - (double)now * 1e-6);
    }
    return least;
}

static const char *timed_part_name(int part)
{
    return part == TIMED_UPLOADS ? "uploads" : gobo_pass_name((gobo_pass)part);
}

/* Without timestamps only lengths are known, and a frame starts as early as it can have. */
static double gpu_start_ms(const Device *device, const Timers *timers, const TimedFrame *frame)
{
    double earliest = fmax(frame->submitted_ms, timers->spans_end_ms);
    return device->can.clock == TIMESTAMPS
               ? fmax(earliest, (double)frame->times[0] * 1e-6 + clock_offset_ms(&device->gl))
               : earliest;
}

size_t gobo__take_gpu_spans(Device *device, Timers *timers, gobo_span *spans, size_t capacity)
{
    size_t count = 0;
    for (size_t slot = 0; slot < TIMED_FRAMES; slot++) { /* from the oldest */
        TimedFrame *frame = &timers->frames[(timers->started + slot) % TIMED_FRAMES];
        if (!frame->has_times)
            continue;
        frame->has_times = false;
        double start = timers->spans_end_ms = gpu_start_ms(device, timers, frame);
        for (int i = 0; i < frame->pass_count && count < capacity; i++) {
            double end = start + (double)(frame->times[i + 1] - frame->times[0]) * 1e-6;
            spans[count++] = (gobo_span){timed_part_name(frame->passes[i]), GOBO_GPU_THREAD,
                                         frame->frame, timers->spans_end_ms, end};
            timers->spans_end_ms = end;
        }
    }
    return count;
}

static bool is_running(const Gl *gl, GLenum kind)
{
    GLint query = 0;
    gl->GetQueryiv(kind, GL_CURRENT_QUERY, &query);
    return query != 0;
}

/* Only one query of a kind can run at a time. */
static void look_for_host_queries(const Device *device, Timers *timers)
{
    const Gl *gl = &device->gl;
    timers->host_is_timing = device->can.clock == ELAPSED_TIME && is_running(gl, GL_TIME_ELAPSED);
    timers->host_is_counting =
        !device->can.es &&
        (is_running(gl, GL_SAMPLES_PASSED) || is_running(gl, GL_ANY_SAMPLES_PASSED) ||
         (gl->ARB_ES3_compatibility && is_running(gl, GL_ANY_SAMPLES_PASSED_CONSERVATIVE)));
}

/* Issues a time stamp, which ends one timed part and starts the next. */
static void stamp(const Device *device, const TimedFrame *frame)
{
    const Gl *gl = &device->gl;
    if (device->can.clock == TIMESTAMPS) {
        gl->QueryCounter(frame->stamps[frame->pass_count], GL_TIMESTAMP);
        return;
    }
    if (frame->pass_count > 0)
        gl->EndQuery(GL_TIME_ELAPSED);
    gl->BeginQuery(GL_TIME_ELAPSED, frame->stamps[frame->pass_count]);
}

void gobo__start_timing(Device *device, Timers *timers, uint64_t frame)
{
    timers->current = NULL;
    if (!timers->enabled)
        return;
    if (!device->trusting)
        look_for_host_queries(device, timers);
    /* Asking whether results are ready waits for a threaded driver, so a frame never does. When the
     * host has not asked for long either, the oldest are dropped. */
    bool full = timers->started - timers->collected == TIMED_FRAMES;
    bool unread = timers->unread_frames++ >= TIMED_FRAMES;
    if (timers->host_is_timing || (full && !unread))
        return;
    timers->collected += full;
    timers->current = &timers->frames[timers->started++ % TIMED_FRAMES];
    timers->current->frame = frame;
    timers->current->pass_count = 0;
    timers->current->counted = timers->current->has_times = false;
    timers->current->submitted_ms = gobo__milliseconds();
    stamp(device, timers->current);
}

void gobo__stop_timing(Device *device, Timers *timers)
{
    if (timers->current && device->can.clock == ELAPSED_TIME)
        device->gl.EndQuery(GL_TIME_ELAPSED);
}

void gobo__begin_pass(Device *device, gobo_pass pass, const char *name)
{
    gobo__settle_software_driver(device);
    if (device->can.debug_labels)
        device->gl.PushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, pass, -1, name);
}

static void end_timed_part(const Device *device, TimedFrame *frame, int part)
{
    if (!frame)
        return;
    frame->passes[frame->pass_count++] = part;
    stamp(device, frame);
}

void gobo__end_uploads(Device *device, Timers *timers)
{
    end_timed_part(device, timers->current, TIMED_UPLOADS);
}

void gobo__end_pass(Device *device, Timers *timers, gobo_pass pass)
{
    end_timed_part(device, timers->current, (int)pass);
    if (device->can.debug_labels)
        device->gl.PopDebugGroup();
}

void gobo__begin_counting(Device *device, Timers *timers)
{
    if (!timers->current || device->can.es || timers->host_is_counting)
        return;
    timers->current->counted = true;
    device->gl.BeginQuery(GL_SAMPLES_PASSED, timers->current->fragments);
}

void gobo__end_counting(Device *device, Timers *timers)
{
    if (timers->current && timers->current->counted)
        device->gl.EndQuery(GL_SAMPLES_PASSED);
}
