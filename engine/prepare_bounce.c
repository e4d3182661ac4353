/* Working on bounce light with nothing drawn, as behind a loading screen. */
#include "passes/passes.h"

static gobo_result prepare_for(Pipeline *pipeline, double milliseconds, float *progress)
{
    const Setup *setup = &pipeline->setup;
    Lights *lights = &pipeline->plan.lights;
    if (!gobo__gather_world(&pipeline->world, setup) ||
        !gobo__gather_lights(lights, &pipeline->plan.light_parts, setup))
        return REFUSE(pipeline->device, GOBO_ERROR_MEMORY, "out of memory for a frame");
    HostState saved;
    gobo_result result = gobo__enter(pipeline->device, STATE_DRAW, &saved);
    if (result)
        return result;
    result = gobo__wait_for_bounce(pipeline, milliseconds, progress);
    gobo__leave(pipeline->device, &saved);
    if (result)
        *progress = 0;
    return result                                       ? result
           : pipeline->world.skipped || lights->skipped ? GOBO_ERROR_SKIPPED
                                                        : GOBO_OK;
}

gobo_result gobo_prepare_bounce(gobo_renderer *renderer, const gobo_frame *frame,
                                double milliseconds, float *progress)
{
    if (progress)
        *progress = 0;
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    Pipeline *pipeline = renderer->pipeline;
    const char *fault = !progress              ? "its output is NULL"
                        : !(milliseconds >= 0) ? "its time is negative, or not a number"
                        : pipeline->call       ? "a custom draw is running"
                                               : NULL;
    if (fault)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: %s", __func__, fault);
    gobo_result result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred);
    if (result)
        return result;
    *progress = !frame->bounce_light;
    return frame->bounce_light ? prepare_for(pipeline, milliseconds, progress) : GOBO_OK;
}
