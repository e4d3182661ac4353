#include "passes/passes.h"

#define PASS_ADDRESS(name) &gobo__##name##_pass,
static const Pass *const PASSES[] = {PASS_NAMES(PASS_ADDRESS)};
#undef PASS_ADDRESS

const char *gobo_pass_name(gobo_pass pass)
{
    for (size_t i = 0; i < COUNT_OF(PASSES); i++)
        if (PASSES[i]->name && PASSES[i]->timer == pass)
            return PASSES[i]->name;
    return NULL;
}

gobo_pass gobo_pass_in_order(int place)
{
    for (size_t i = 0; i < COUNT_OF(PASSES) && place >= 0; i++)
        if (PASSES[i]->name && place-- == 0)
            return PASSES[i]->timer;
    return GOBO_PASS_COUNT;
}

/* How many passes a view runs. An inner view ends once its light is whole, with no
 * post-processing. */
static size_t passes_of_view(const Pipeline *pipeline)
{
    size_t count = 0;
    while (count < COUNT_OF(PASSES) &&
           !(pipeline->setup.inner.kind && PASSES[count] == &gobo__wireframe_pass))
        count++;
    return count;
}

gobo_result gobo__allocate_passes(Pipeline *pipeline)
{
    const int *size = pipeline->setup.steady.size;
    gobo__place_indirect_light(pipeline);
    TargetNeeds needs = {size[0], size[1], pipeline->plan.needs_float_sums ? NEEDS_FLOAT_SUMS : 0};
    for (size_t i = 0, count = passes_of_view(pipeline); i < count; i++)
        needs.groups |= PASSES[i]->targets ? PASSES[i]->targets(pipeline) : 0;
    gobo_result result = gobo__fit_targets(pipeline->device, &pipeline->targets, needs,
                                           pipeline->caches.timeline.frame);
    for (size_t i = 0, count = passes_of_view(pipeline); i < count && !result; i++)
        result = PASSES[i]->allocate ? PASSES[i]->allocate(pipeline) : GOBO_OK;
    return result;
}

void gobo__run_passes(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    Spans *spans = &pipeline->setup.renderer->workers.spans;
    const int *size = pipeline->setup.view.size;
    pipeline->picture =
        (Picture){&pipeline->targets.hdr, {size[0], size[1]}, pipeline->light_scale, false};
    gobo__start_drawing(pipeline);
    for (size_t i = 0, count = passes_of_view(pipeline); i < count; i++) {
        const Pass *pass = PASSES[i];
        if (!pass->draw || !pass->has_work(pipeline))
            continue;
        double start = gobo__milliseconds();
        bool is_timed = pass->name && !pipeline->setup.inner.kind;
        if (is_timed)
            gobo__begin_pass(device, pass->timer, pass->name);
        else
            gobo__settle_software_driver(device);
        pipeline->mip_bias =
            pass == &gobo__shadow_pass ? 0 : log2f(texture_footprint(&pipeline->setup));
        gobo__start_pass(pipeline);
        pass->draw(pipeline);
        if (is_timed) {
            gobo__end_pass(device, &pipeline->timers, pass->timer);
            end_span(spans, pass->name, start);
        }
    }
}

void gobo__compile_passes(Pipeline *pipeline, const Foresight *foresight)
{
    for (size_t i = 0, count = passes_of_view(pipeline); i < count; i++)
        if (PASSES[i]->compile)
            PASSES[i]->compile(pipeline, foresight);
}
