/* Working on bounce light with nothing drawn, as behind a loading screen. */
#include "passes/passes.h"

/* Checks what all the calls in this file take. `fault` is NULL, or what is wrong with the call's
 * own arguments. */
static gobo_result check_bounce_call(gobo_renderer *renderer, const char *function,
                                     const char *fault)
{
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    fault = !fault && renderer->pipeline->call ? "a custom draw is running" : fault;
    return fault ? REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: %s", function, fault)
                 : GOBO_OK;
}

static gobo_result enter_with_level(Pipeline *pipeline, HostState *saved)
{
    const Setup *setup = &pipeline->setup;
    if (!gobo__gather_world(&pipeline->world, setup) ||
        !gobo__gather_lights(&pipeline->plan.lights, &pipeline->plan.light_parts, setup))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    return gobo__enter(pipeline->device, STATE_DRAW, saved);
}

static gobo_result leave_level(Pipeline *pipeline, HostState *saved, gobo_result result)
{
    gobo__leave(pipeline->device, saved);
    bool skipped = pipeline->world.skipped || pipeline->plan.lights.skipped;
    return !result && skipped ? GOBO_ERROR_SKIPPED : result;
}

gobo_result gobo_prepare_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                double milliseconds, float *progress)
{
    if (progress)
        *progress = 0;
    const char *fault = !progress              ? "its output is NULL"
                        : !(milliseconds >= 0) ? "its time is negative, or not a number"
                                               : NULL;
    gobo_result result = check_bounce_call(renderer, __func__, fault);
    if (result || !progress)
        return result;
    Pipeline *pipeline = renderer->pipeline;
    if ((result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred)))
        return result;
    *progress = !frame->bounce_light;
    HostState saved;
    if (!frame->bounce_light || (result = enter_with_level(pipeline, &saved)))
        return result;
    if ((result = gobo__wait_for_bounce(pipeline, milliseconds, progress)))
        *progress = 0;
    return leave_level(pipeline, &saved, result);
}

gobo_result gobo_save_bounce(gobo_renderer *renderer, void *bytes, size_t capacity, size_t *size)
{
    if (size)
        *size = 0;
    const char *fault = !size                    ? "its output is NULL"
                        : !bytes && capacity > 0 ? "its bytes are NULL"
                                                 : NULL;
    gobo_result result = check_bounce_call(renderer, __func__, fault);
    return result ? result : gobo__save_bounce(renderer->pipeline, bytes, capacity, size);
}

gobo_result gobo_load_bounce(gobo_renderer *renderer, const gobo_frame *frame, const void *bytes,
                             size_t size, bool *used)
{
    if (used)
        *used = false;
    const char *fault = !used                ? "its output is NULL"
                        : !bytes && size > 0 ? "its bytes are NULL"
                                             : NULL;
    gobo_result result = check_bounce_call(renderer, __func__, fault);
    if (result)
        return result;
    Pipeline *pipeline = renderer->pipeline;
    HostState saved;
    if ((result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred)) ||
        !frame->bounce_light || size == 0 || (result = enter_with_level(pipeline, &saved)))
        return result;
    return leave_level(pipeline, &saved, gobo__load_bounce(pipeline, bytes, size, used));
}
