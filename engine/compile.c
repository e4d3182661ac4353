/* Compiling ahead of time the shader variants that a frame can need. */
#include "passes/passes.h"
#include "resources/cutouts.h"

typedef ARRAY(Features) FeatureSet;

typedef struct Variants {
    Pipeline *pipeline;
    FeatureSet lights, beams, forward_objects;
    Features traits; /* of all lights */
    bool decals, low_lights, shadows, skipped, out_of_memory;
} Variants;

static void include(Variants *variants, FeatureSet *set, Features features)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->items[i] == features)
            return;
    variants->out_of_memory |= !ARRAY_PUSH(variants->pipeline->device->hooks, set, features);
}

static void collect_lights(Variants *variants)
{
    Pipeline *pipeline = variants->pipeline;
    for (size_t i = 0; i < pipeline->setup.frame->light_count; i++) {
        const gobo_light *light = &pipeline->setup.frame->lights[i];
        LightKind kind;
        if (!gobo__describe_kind(pipeline->setup.renderer, pipeline->setup.frame, i, &kind)) {
            variants->skipped = true;
            continue;
        }
        if (reads_copy(&kind))
            gobo__use_shader(variants->pipeline, SHADER_ATLAS_COPY, 0);
        variants->shadows |= light->shadow;
        variants->low_lights |= light->importance == GOBO_IMPORTANCE_LOW;
        /* A light that asks for a shadow may have to do without. */
        for (int shadow = 0; shadow <= light->shadow; shadow++) {
            Features features = kind.traits | (shadow ? gobo__shadow_trait(light) : 0);
            include(variants, &variants->lights, features);
            variants->traits |= features;
            if (light->beam)
                include(variants, &variants->beams, features);
        }
    }
}

static void compile_objects(Variants *variants)
{
    Pipeline *pipeline = variants->pipeline;
    for (size_t i = 0; i < pipeline->setup.frame->draw_count; i++) {
        Object object;
        if (!gobo__find_object(&pipeline->world, &pipeline->setup, i, &object)) {
            variants->skipped = true;
            continue;
        }
        if (variants->shadows)
            gobo__use_shader(pipeline, SHADER_SHADOW, gobo__caster_features(&object));
        if (gobo__is_deferred(&object, pipeline->setup.path))
            for (int decals = 0; decals <= variants->decals; decals++)
                gobo__use_shader(pipeline, SHADER_GBUFFER,
                                 gbuffer_features(&pipeline->setup, object.features, decals));
        else
            include(variants, &variants->forward_objects,
                    object.features | gobo__side_features(&object));
    }
}

static void compile_in_passes(Pipeline *pipeline, Features object, const FeatureSet *lights)
{
    gobo__use_shader(pipeline, SHADER_FORWARD,
                     forward_features(&pipeline->setup, object, WITH(LOWER_TIERS), true));
    for (size_t i = 0; i < lights->count; i++) {
        Features light = lights->items[i];
        gobo__use_shader(pipeline, SHADER_FORWARD,
                         forward_features(&pipeline->setup, object, light, false));
        if (light & TRAIT_DIRECTIONAL)
            gobo__use_shader(
                pipeline, SHADER_FORWARD,
                forward_features(&pipeline->setup, object, light | WITH(LOWER_TIERS), true));
    }
}

static void compile_atlas_copies(Pipeline *pipeline, Features traits)
{
    if (traits & (TRAIT_FLAT_COOKIE | TRAIT_PROFILE))
        gobo__use_shader(pipeline, SHADER_ATLAS_COPY, 0);
    if (traits & TRAIT_CUBE_COOKIE)
        gobo__use_shader(pipeline, SHADER_ATLAS_COPY, TRAIT_CUBE_COOKIE);
}

/* With no light in view there is no grid, and a low light may or may not reach the object. */
static void compile_one_pass(const Variants *variants, Features object)
{
    Pipeline *pipeline = variants->pipeline;
    bool lit = !(object & WITH(UNLIT)) && variants->traits;
    for (int grid = 0; grid <= lit; grid++)
        for (int low = 0; low <= (lit && variants->low_lights); low++) {
            Features lighting =
                (grid ? WITH(LIGHT_GRID) | variants->traits : 0) | WITH_IF(LOWER_TIERS, low);
            gobo__use_shader(pipeline, SHADER_FORWARD,
                             forward_features(&pipeline->setup, object, lighting, true));
        }
    compile_atlas_copies(pipeline, lit ? variants->traits : 0);
}

/* Both ways, unless pixel_lights holds any number: later frames may have more lights, or fewer. */
static void compile_forward(const Variants *variants, Features object)
{
    const gobo_frame *frame = variants->pipeline->setup.frame;
    bool tiers = frame->debug_view == GOBO_VIEW_TIERS;
    bool may_overflow = frame->pixel_lights < GOBO_ALL_LIGHTS && !(object & WITH(UNLIT));
    if (object & WITH(TRANSMISSION))
        gobo__use_shader(variants->pipeline, SHADER_TINT,
                         tint_features(&variants->pipeline->setup, object));
    if (tiers || may_overflow || object & WITH(PER_VERTEX))
        compile_in_passes(variants->pipeline, object & ~WITH(HIDDEN_SIDES), &variants->lights);
    if (!tiers && !(object & WITH(PER_VERTEX)))
        compile_one_pass(variants, object);
}

static void compile_for_callbacks(Variants *variants)
{
    Pipeline *pipeline = variants->pipeline;
    for (size_t i = 0; i < pipeline->setup.frame->custom_draw_count; i++) {
        const gobo_custom_draw *custom = &pipeline->setup.frame->custom_draws[i];
        variants->decals |=
            custom->stage == GOBO_STAGE_DECALS && pipeline->setup.path == GOBO_PATH_DEFERRED;
        if (may_read_grid(custom))
            compile_atlas_copies(pipeline, variants->traits);
    }
    if (variants->decals) {
        gobo__use_shader(pipeline, SHADER_MERGE_DECALS, pipeline->setup.shading);
        gobo__use_shader(pipeline, SHADER_INDIRECT, indirect_features(&pipeline->setup));
    }
}

static void compile_all_lights(Pipeline *pipeline, Features traits)
{
    if (traits)
        gobo__use_shader(pipeline, SHADER_ALL_LIGHTS,
                         all_lights_features(&pipeline->setup, traits));
    compile_atlas_copies(pipeline, traits);
}

static void compile_volumes(Pipeline *pipeline, const FeatureSet *lights)
{
    const Setup *setup = &pipeline->setup;
    gobo__use_shader(pipeline, SHADER_HI_Z, 0);
    gobo__use_shader(pipeline, SHADER_HI_Z, WITH(FROM_LEVEL));
    gobo__use_shader(pipeline, SHADER_FIT_STRIPS, 0);
    bool overdraw = setup->frame->debug_view == GOBO_VIEW_OVERDRAW;
    Shader shader = overdraw ? SHADER_FLAT_VOLUME : SHADER_LIGHT;
    for (size_t i = 0; i < lights->count; i++) {
        Features light = overdraw ? 0 : lights->items[i];
        gobo__use_shader(pipeline, shader, deferred_light_features(setup, light, VOLUME_QUAD));
        if (setup->frame->light_geometry == GOBO_GEOMETRY_MESHES && !(light & TRAIT_DIRECTIONAL))
            gobo__use_shader(pipeline, shader,
                             deferred_light_features(setup, light, VOLUME_SPHERE));
    }
}

static void compile_beams(const Variants *variants)
{
    Pipeline *pipeline = variants->pipeline;
    const FeatureSet *beams = &variants->beams;
    bool any_glass = false;
    for (size_t i = 0; beams->count && i < variants->forward_objects.count; i++) {
        Features object = variants->forward_objects.items[i];
        if (!dims_beams(pipeline, object))
            continue;
        any_glass = true;
        gobo__use_shader(pipeline, SHADER_BEAM_OCCLUDER, glass_features(object));
    }
    for (size_t i = 0; i < beams->count; i++)
        for (int glass = 0; glass <= any_glass; glass++) {
            Features light = beams->items[i];
            gobo__use_shader(pipeline, SHADER_BEAM,
                             beam_features(&pipeline->setup, light, VOLUME_QUAD, glass));
            if (!(light & TRAIT_DIRECTIONAL))
                gobo__use_shader(pipeline, SHADER_BEAM,
                                 beam_features(&pipeline->setup, light, VOLUME_SPHERE, glass));
        }
    for (Shader filter = SHADER_BEAM_CLEAR; beams->count && filter <= SHADER_BEAM_ADD; filter++)
        gobo__use_shader(pipeline, filter, 0);
}

static gobo_result compile_all(Pipeline *pipeline, Features output, bool waits)
{
    const Setup *setup = &pipeline->setup;
    Device *device = pipeline->device;
    Variants variants = {.pipeline = pipeline};
    pipeline->programs.failure = GOBO_OK;
    pipeline->programs.ahead = true;
    collect_lights(&variants);
    compile_for_callbacks(&variants);
    compile_objects(&variants);
    for (size_t i = 0; i < variants.forward_objects.count; i++)
        compile_forward(&variants, variants.forward_objects.items[i]);
    if (defers_to_grid(setup))
        compile_all_lights(pipeline, variants.traits);
    else if (setup->path == GOBO_PATH_DEFERRED)
        compile_volumes(pipeline, &variants.lights);
    compile_beams(&variants);
    if (setup->frame->debug_view == GOBO_VIEW_VOLUMES)
        gobo__use_shader(pipeline, SHADER_FLAT_VOLUME, WITH(VOLUME_MESH));
    if (setup->fog.density > 0)
        gobo__use_shader(pipeline, SHADER_FOG, 0);
    if (shows_sky(setup))
        gobo__use_shader(pipeline, SHADER_SKY, sky_traits(setup->around.sky));
    if (output & WITH(MLAA)) {
        gobo__use_shader(pipeline, SHADER_FIND_EDGES, 0);
        gobo__use_shader(pipeline, SHADER_MLAA, smoothing_features(output));
    }
    gobo__use_shader(pipeline, SHADER_OUTPUT, color_output(output));
    if (color_output(output) != output)
        gobo__use_shader(pipeline, SHADER_OUTPUT, depth_output(output));
    pipeline->programs.ahead = false;
    if (waits)
        gobo__finish_programs(device, &pipeline->programs, true);

    ARRAY_FREE(device->hooks, &variants.lights);
    ARRAY_FREE(device->hooks, &variants.beams);
    ARRAY_FREE(device->hooks, &variants.forward_objects);
    if (pipeline->programs.failure)
        return pipeline->programs.failure;
    if (variants.out_of_memory)
        return REFUSE(device, GOBO_ERROR_MEMORY, "out of memory for a shader");
    return variants.skipped || setup->bad_fog ? GOBO_ERROR_SKIPPED : GOBO_OK;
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
    Features output = 0;
    result = gobo__inspect_output(pipeline, &output);
    if (!result)
        result = gobo__make_cutouts(renderer);
    if (!result)
        result = gobo__prepare_reflections(pipeline);
    if (!result)
        result = compile_all(pipeline, output, waits);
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
