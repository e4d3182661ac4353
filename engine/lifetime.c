/* Making and destroying a renderer. */
#include "gl/read_back.h"
#include "passes/passes.h"

#define QUOTED(value) #value
#define TEXT_OF(macro) QUOTED(macro)

const char *gobo_version(void)
{
    return TEXT_OF(GOBO_VERSION_MAJOR) "." TEXT_OF(GOBO_VERSION_MINOR) "." TEXT_OF(
        GOBO_VERSION_PATCH);
}

const char *gobo_result_name(gobo_result result)
{
    static const char *const NAMES[] = {
        "GOBO_OK",           "GOBO_ERROR_ARGUMENT", "GOBO_ERROR_HANDLE", "GOBO_ERROR_FILE",
        "GOBO_ERROR_FORMAT", "GOBO_ERROR_LIMIT",    "GOBO_ERROR_MEMORY", "GOBO_ERROR_UNSUPPORTED",
        "GOBO_ERROR_DRIVER", "GOBO_ERROR_SKIPPED"};
    return (unsigned)result < COUNT_OF(NAMES) ? NAMES[result] : "not a gobo_result";
}

gobo_renderer_desc gobo_default_renderer_desc(void)
{
    return (gobo_renderer_desc){.shadow_budget = (size_t)64 << 20,
                                .anisotropy = 8,
                                .restore_state = true,
                                .callback_bindings = TEXTURE_UNITS,
                                .timers = true,
                                .cookie_budget = (size_t)128 << 20,
                                .bounce_budget = (size_t)64 << 20,
                                .probe_budget = (size_t)24 << 20};
}

static const char *desc_fault(const gobo_renderer_desc *desc)
{
    if (!desc->get_proc_address)
        return "get_proc_address is NULL";
    if (!desc->hooks.allocate != !desc->hooks.release)
        return "the hooks have only one of allocate and release";
    if (desc->callback_bindings < 0 || desc->callback_bindings > TEXTURE_UNITS)
        return "callback_bindings is not from 0 to 32";
    if (!desc->threads.start != !desc->threads.wait)
        return "the threads have only one of start and wait";
    return desc->anisotropy < 1 || desc->anisotropy > 16 ? "anisotropy is not 1 to 16" : NULL;
}

/* The renderer and its pipeline share one allocation. */
typedef struct WholeRenderer {
    gobo_renderer renderer;
    Pipeline pipeline;
} WholeRenderer;

static gobo_result start(WholeRenderer *whole, const gobo_renderer_desc *desc)
{
    gobo_renderer *renderer = &whole->renderer;
    Device *device = &renderer->device;
    HostState saved;
    renderer->workers.threads = desc->threads;
    gobo__init_store(renderer);
    gobo_result result = gobo__open_device(device, desc);
    if (!result)
        result = gobo__enter(device, STATE_DRAW, &saved);
    if (result)
        return result;
    renderer->pipeline = &whole->pipeline;
    result = gobo__create_pipeline(renderer->pipeline, renderer, desc);
    renderer->float_mipmaps = renderer->pipeline->targets.float_color;
    if (!result)
        result = gobo__probe_srgb_mipmaps(device, &renderer->srgb_mipmaps);
    if (!result)
        result = gobo__probe_subpixel_bits(renderer->pipeline);
    gobo__leave(device, &saved);
    return result;
}

gobo_result gobo_create_renderer(const gobo_renderer_desc *desc, gobo_renderer **renderer)
{
    if (renderer)
        *renderer = NULL;
    if (!desc)
        return GOBO_ERROR_ARGUMENT;
    const char *fault = renderer ? desc_fault(desc) : "its output is NULL";
    if (fault)
        return FAIL(&desc->hooks, GOBO_ERROR_ARGUMENT, "%s: %s", __func__, fault);
    WholeRenderer *whole = gobo__allocate(&desc->hooks, 1, sizeof *whole);
    if (!whole)
        return FAIL(&desc->hooks, GOBO_ERROR_MEMORY, "out of memory for a renderer");
    memset(whole, 0, sizeof *whole);
    gobo_result result = start(whole, desc);
    if (result)
        gobo_destroy_renderer(&whole->renderer);
    else
        *renderer = &whole->renderer;
    return result;
}

void gobo_destroy_renderer(gobo_renderer *renderer)
{
    if (!renderer)
        return;
    if (renderer->pipeline) {
        bool context_alive = gobo__has_context(&renderer->device);
        gobo__finish_tasks(&renderer->workers, &renderer->mesh_readers);
        gobo__free_store(renderer, context_alive);
        gobo__delete_pipeline(renderer->pipeline, context_alive);
        if (context_alive)
            gobo__close_device(&renderer->device);
    }
    gobo_hooks hooks = gobo_get_hooks(renderer);
    gobo__release(&hooks, renderer);
}

void gobo_forget_context(gobo_renderer *renderer)
{
    if (renderer)
        renderer->device.lost = true;
}

gobo_hooks gobo_get_hooks(const gobo_renderer *renderer)
{
    return renderer ? *renderer->device.hooks : (gobo_hooks){0};
}
