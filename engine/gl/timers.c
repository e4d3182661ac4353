#include "gl/timers.h"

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

static void read_frame(const Device *device, Timers *timers, const TimedFrame *frame)
{
    const Gl *gl = &device->gl;
    memset(timers->pass_ms, 0, sizeof timers->pass_ms);
    uint64_t start = result_of(gl, frame->stamps[0]);
    for (int i = 0; i < frame->pass_count; i++) {
        uint64_t end = device->can.clock == TIMESTAMPS ? result_of(gl, frame->stamps[i + 1])
                                                       : start + result_of(gl, frame->stamps[i]);
        if (end > start) {
            timers->pass_ms[frame->passes[i]] = (double)(end - start) * 1e-6;
            start = end;
        }
    }
    timers->fragments = frame->counted ? result_of(gl, frame->fragments) : 0;
    timers->frame = frame->frame;
}

void gobo__collect_timers(Device *device, Timers *timers)
{
    const Gl *gl = &device->gl;
    timers->unread_frames = 0;
    if (timers->collected == timers->started)
        return;
    GLint host_buffer = 0; /* results would go there, not to memory */
    if (device->can.query_buffers)
        gl->GetIntegerv(GL_QUERY_BUFFER_BINDING, &host_buffer);
    if (host_buffer)
        gl->BindBuffer(GL_QUERY_BUFFER, 0);
    for (; timers->collected < timers->started; timers->collected++) {
        const TimedFrame *oldest = &timers->frames[timers->collected % TIMED_FRAMES];
        if (!is_finished(gl, oldest))
            break;
        if (clock_jumped(device)) /* it is told once, and spoils every frame in flight */
            timers->first_trusted = timers->started;
        if (timers->collected >= timers->first_trusted)
            read_frame(device, timers, oldest);
    }
    if (host_buffer)
        gl->BindBuffer(GL_QUERY_BUFFER, host_buffer);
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

/* Ends the span before it, and starts the next. */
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
    timers->current->counted = false;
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

void gobo__end_pass(Device *device, Timers *timers, gobo_pass pass)
{
    TimedFrame *frame = timers->current;
    if (frame) {
        frame->passes[frame->pass_count++] = pass;
        stamp(device, frame);
    }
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
