/* What a host can ask of the last frame, and how its own programs get at it. */
#include "embedded_shaders.h"
#include "passes/drawing.h"

static gobo_result check_output(gobo_renderer *renderer, const char *function, void *output,
                                size_t size)
{
    if (output)
        memset(output, 0, size);
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    if (!output)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: its output is NULL", function);
    return GOBO_OK;
}

static gobo_result check_drawn(gobo_renderer *renderer, const char *function)
{
    if (!renderer->pipeline->drawn.hdr)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT,
                      "%s: there has been no gobo_render(), or the last one failed", function);
    return gobo__check_context(&renderer->device);
}

gobo_result gobo_get_stats(gobo_renderer *renderer, gobo_stats *stats)
{
    gobo_result result = check_output(renderer, __func__, stats, sizeof *stats);
    if (result)
        return result;
    Pipeline *pipeline = renderer->pipeline;
    if (gobo__has_context(&renderer->device))
        gobo__collect_timers(&renderer->device, &pipeline->timers);
    *stats = pipeline->stats;
    stats->gpu_frame = pipeline->timers.frame;
    memcpy(stats->gpu_ms, pipeline->timers.pass_ms, GOBO_PASS_COUNT * sizeof *stats->gpu_ms);
    stats->gpu_upload_ms = pipeline->timers.pass_ms[TIMED_UPLOADS];
    stats->light_fragments = pipeline->timers.fragments;
    gobo__count_bytes(pipeline, stats);
    stats->gpu_bytes += renderer->resource_bytes;
    const Pool *skies = &renderer->pools[RESOURCE_SKY];
    for (size_t i = 0; i < skies->slots.count; i++) {
        const Sky *sky = skies->slots.items[i].item;
        stats->reflection_bytes += sky ? sky->prefiltered_bytes : 0;
    }
    stats->programs = pipeline->programs.compiled.count;
    stats->programs_loaded = pipeline->programs.cache.loaded;
    return GOBO_OK;
}

_Static_assert(MOST_SPANS + TIMED_FRAMES * TIMED_PARTS <= GOBO_MAX_SPANS, "all can be taken");

gobo_result gobo_take_spans(gobo_renderer *renderer, gobo_span *spans, size_t capacity,
                            size_t *count)
{
    gobo_result result = check_output(renderer, __func__, count, sizeof *count);
    if (!result)
        result = check_output(renderer, __func__, spans, 0);
    if (result)
        return result;
    Pipeline *pipeline = renderer->pipeline;
    Spans *cpu = &renderer->workers.spans;
    for (; *count < cpu->count && *count < capacity; ++*count) {
        const Span *span = &cpu->items[*count];
        spans[*count] = (gobo_span){span->name, span->thread, pipeline->stats.frame, span->start_ms,
                                    span->end_ms};
    }
    cpu->count = 0;
    if (gobo__has_context(&renderer->device)) {
        gobo__collect_timers(&renderer->device, &pipeline->timers);
        *count += gobo__take_gpu_spans(&renderer->device, &pipeline->timers, spans + *count,
                                       capacity - *count);
    }
    return GOBO_OK;
}

gobo_result gobo_get_textures(gobo_renderer *renderer, gobo_textures *textures)
{
    gobo_result result = check_output(renderer, __func__, textures, sizeof *textures);
    if (!result)
        result = check_drawn(renderer, __func__);
    if (!result)
        *textures = renderer->pipeline->drawn;
    return result;
}

const char *gobo_get_glsl(gobo_glsl which)
{
    static const char *const INCLUDES[] = {
        [GOBO_GLSL_WRITE_GBUFFER] = gobo__host_write_glsl,
        [GOBO_GLSL_READ_GBUFFER] = gobo__host_read_glsl,
        [GOBO_GLSL_LIGHT] = gobo__host_light_glsl,
        [GOBO_GLSL_DECAL] = gobo__host_decal_glsl,
        [GOBO_GLSL_TINT] = gobo__host_tint_glsl,
        [GOBO_GLSL_MOTION] = gobo__host_motion_glsl,
    };
    return (unsigned)which < COUNT_OF(INCLUDES) ? INCLUDES[which] : NULL;
}

gobo_result gobo_attach_program(gobo_renderer *renderer, uint32_t program)
{
    gobo_result result = renderer ? gobo__check_context(&renderer->device) : GOBO_ERROR_ARGUMENT;
    if (result)
        return result;
    const Gl *gl = &renderer->device.gl;
    GLint linked = 0;
    if (gl->IsProgram(program))
        gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    if (!linked)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: %u is not a linked program",
                      __func__, (unsigned)program);
    GLint current = 0;
    gl->GetIntegerv(GL_CURRENT_PROGRAM, &current);
    renderer->pipeline->host_samplers |= gobo__attach(gl, program);
    gobo__restore_program(gl, current);
    return GOBO_OK;
}

gobo_result gobo_rebind_includes(gobo_renderer *renderer)
{
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    if (!renderer->pipeline->call)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: no custom draw is running",
                      __func__);
    gobo__bind_for_call(renderer->pipeline);
    return GOBO_OK;
}

gobo_result gobo_bind_frame_block(gobo_renderer *renderer)
{
    gobo_result result = renderer ? check_drawn(renderer, __func__) : GOBO_ERROR_ARGUMENT;
    if (!result)
        gobo__bind_block(renderer->pipeline, 0);
    return result;
}
