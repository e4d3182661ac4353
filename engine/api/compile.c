/* Compiling ahead of time the shader variants that a frame can need. */
#include "frame/reflections/inner_frames.h"
#include "passes/passes.h"
#include "resources/cutouts.h"

typedef struct Forecast {
    Pipeline *pipeline;
    Foresight found;
    bool shadows, skipped, out_of_memory;
    gobo_result uploads; /* the first failure to upload */
} Forecast;

static void include(Forecast *forecast, struct ValueSet *set, uint64_t value)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->items[i] == value)
            return;
    forecast->out_of_memory |= !ARRAY_PUSH(forecast->pipeline->device->hooks, set, value);
}

static void foresee_lights(Forecast *forecast)
{
    const Setup *setup = &forecast->pipeline->setup;
    Foresight *found = &forecast->found;
    for (size_t i = 0; i < setup->frame->light_count; i++) {
        const gobo_light *light = &setup->frame->lights[i];
        LightKind kind;
        if (!gobo__describe_kind(setup->renderer, &setup->renderer->device.reporter, setup->frame,
                                 i, &kind)) {
            forecast->skipped = true;
            continue;
        }
        forecast->shadows |= light->shadow;
        found->cookie_copies |= reads_any_copy(&kind);
        found->low_lights |= light->importance == GOBO_IMPORTANCE_LOW;
        /* A light that asks for a shadow may have to do without, or have no glass in it. */
        for (int shadow = 0; shadow <= light->shadow * (1 + light->tinted_shadow); shadow++) {
            uint32_t traits = kind.traits | (shadow ? gobo__shadow_trait(light) : 0) |
                              (shadow > 1 ? TRAIT_TINT : 0);
            include(forecast, &found->lights, traits);
            found->traits |= traits;
            if (light->beam)
                include(forecast, &found->beams, traits);
        }
    }
}

static void include_layered(Forecast *forecast, LayeredDraw draw)
{
    Foresight *found = &forecast->found;
    if (!draw.layering)
        return;
    found->table |= draw.deferred ? table_layering(draw.layering) : 0;
    found->finishes |= draw.deferred && draw.layering & HAS_AFTER_LIGHTS;
    found->grid |= draw.layering & OWN_SHADING || (!draw.deferred && draw.takes_every_light);
    for (size_t i = 0; i < found->layered.count; i++) {
        const LayeredDraw *known = &found->layered.items[i];
        if (known->features == draw.features && known->layering == draw.layering &&
            known->deferred == draw.deferred && known->custom == draw.custom &&
            known->takes_every_light == draw.takes_every_light)
            return;
    }
    forecast->out_of_memory |=
        !ARRAY_PUSH(forecast->pipeline->device->hooks, &found->layered, draw);
}

static void foresee_objects(Forecast *forecast)
{
    const Setup *setup = &forecast->pipeline->setup;
    Foresight *found = &forecast->found;
    for (size_t i = 0; i < setup->frame->draw_count; i++) {
        Object object;
        if (!gobo__find_object(&forecast->pipeline->world, setup, i, &object)) {
            forecast->skipped = true;
            continue;
        }
        found->glossy |= (object.features & WITH(SCENE_REFLECTIONS)) != 0;
        found->mirrors |= (object.features & WITH(MIRROR)) != 0;
        found->own_ambient |= gobo__has_own_ambient(&object);
        if (!forecast->uploads)
            forecast->uploads = gobo__upload_cutout(setup->renderer, &object.material->desc);
        if (forecast->shadows && !(object.features & WITH(ALPHA_ADD)))
            include(forecast, &found->casters, gobo__caster_features(&object));
        bool deferred = gobo__is_deferred(&object, setup->path);
        include_layered(
            forecast, (LayeredDraw){.features = object.features | gobo__side_features(&object),
                                    .layering = object.layering,
                                    .deferred = deferred,
                                    .takes_every_light = takes_every_light(&object, setup->path)});
        if (deferred) {
            include(forecast, &found->deferred_objects, object.features);
            continue;
        }
        include(forecast, &found->forward_objects, object.features | gobo__side_features(&object));
        found->grid |= setup->frame->debug_view != GOBO_VIEW_TIERS &&
                       !(object.features & (WITH(UNLIT) | WITH(PER_VERTEX)));
    }
}

static void foresee_callbacks(Forecast *forecast)
{
    const Setup *setup = &forecast->pipeline->setup;
    for (size_t i = 0; i < setup->frame->custom_draw_count; i++) {
        const gobo_custom_draw *custom = &setup->frame->custom_draws[i];
        forecast->found.decals |=
            custom->stage == GOBO_STAGE_DECALS && setup->path == GOBO_PATH_DEFERRED;
        forecast->found.grid |= may_read_grid(custom);
        LayeredDraw layered = {.deferred = true, .custom = true};
        if (setup->path == GOBO_PATH_DEFERRED &&
            gobo__custom_material(setup, custom, &layered.layering))
            include_layered(forecast, layered);
        forecast->found.glossy |=
            setup->reflects_scene && gobo__may_reflect_scene(forecast->pipeline, custom);
        forecast->found.own_ambient |= custom->stage == GOBO_STAGE_GBUFFER;
    }
}

/* A probe's view has no air and no ambient occlusion, and so has variants of its own. */
static void compile_for_probes(Pipeline *pipeline, const Foresight *foresight)
{
    const Setup outer = pipeline->setup;
    gobo_frame frame = gobo__probe_frame(outer.frame, &(Probe){.near_plane = 1}, (ProbeFace){0});
    if (gobo__accept_frame(&pipeline->setup, &frame, pipeline->targets.deferred) == GOBO_OK) {
        pipeline->setup.inner.kind = INNER_PROBE;
        gobo__compile_passes(pipeline, foresight);
    }
    pipeline->setup = outer;
}

static gobo_result compile_all(Pipeline *pipeline, bool waits)
{
    Device *device = pipeline->device;
    Forecast forecast = {pipeline, .found = {.grid = defers_to_grid(&pipeline->setup)}};
    foresee_lights(&forecast);
    foresee_callbacks(&forecast);
    foresee_objects(&forecast);

    pipeline->programs.failure = GOBO_OK;
    pipeline->programs.ahead = true;
    gobo__compile_passes(pipeline, &forecast.found);
    if (forecast.found.glossy)
        compile_for_probes(pipeline, &forecast.found);
    pipeline->programs.ahead = false;
    if (waits)
        gobo__finish_programs(device, &pipeline->programs, true);

    Foresight *found = &forecast.found;
    struct ValueSet *sets[] = {&found->lights, &found->beams, &found->casters,
                               &found->deferred_objects, &found->forward_objects};
    for (size_t i = 0; i < COUNT_OF(sets); i++)
        ARRAY_FREE(device->hooks, sets[i]);
    ARRAY_FREE(device->hooks, &found->layered);
    if (forecast.uploads || pipeline->programs.failure)
        return forecast.uploads ? forecast.uploads : pipeline->programs.failure;
    if (forecast.out_of_memory)
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a shader");
    return forecast.skipped || pipeline->setup.air.skipped ? GOBO_ERROR_SKIPPED : GOBO_OK;
}

static gobo_result compile(gobo_renderer *renderer, const gobo_frame *frame, bool waits)
{
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    Pipeline *pipeline = renderer->pipeline;
    HostState saved;
    gobo_result result = gobo__accept_frame(&pipeline->setup, frame, pipeline->targets.deferred);
    if (!result)
        result = gobo__enter(pipeline->device, STATE_DRAW, &saved);
    if (result)
        return result;
    result = gobo__inspect_output(pipeline);
    if (!result)
        result = gobo__prepare_reflections(pipeline);
    if (!result)
        result = compile_all(pipeline, waits);
    gobo__leave(pipeline->device, &saved);
    return result;
}

gobo_result gobo_compile_shaders(gobo_renderer *renderer, const gobo_frame *frame)
{
    return compile(renderer, frame, true);
}

gobo_result gobo_start_shaders(gobo_renderer *renderer, const gobo_frame *frame)
{
    return compile(renderer, frame, false);
}

gobo_result gobo_poll_shaders(gobo_renderer *renderer, size_t *left)
{
    if (left)
        *left = 0;
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    Device *device = &renderer->device;
    if (!left)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: its output is NULL", __func__);
    gobo_result result = gobo__check_context(device);
    if (result)
        return result;
    Programs *programs = &renderer->pipeline->programs;
    GLint current = 0;
    device->gl.GetIntegerv(GL_CURRENT_PROGRAM, &current);
    programs->failure = GOBO_OK;
    size_t unfinished = gobo__finish_programs(device, programs, false);
    gobo__restore_program(&device->gl, current);
    *left = programs->failure ? 0 : unfinished;
    return programs->failure;
}
