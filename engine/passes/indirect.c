/* Ambient, reflected, bounced and baked light on the G-buffer. indirect_light.glsl has the one
 * formula for it. The geometry pass calls that itself, which saves a target and a pass over the
 * screen, unless decals are still to change the surfaces or the light is dear to find. */
#include "passes/passes.h"
#include "passes/thumbnails.h"

/* Whether the HDR target may hold emitted or baked light, which ambient occlusion must leave
 * alone. */
static bool has_own_light(const Pipeline *pipeline)
{
    const Draws *draws = &pipeline->plan.draws;
    bool found = has_stage(&pipeline->plan.callbacks, GOBO_STAGE_GBUFFER);
    for (size_t i = 0; i < draws->batch_order.count && !found; i++) {
        const Object *object = draws->batches.items[draws->batch_order.items[i].index].object;
        found = object->features & (WITH(UNLIT) | WITH(LIGHT_MAP)) ||
                !glms_vec3_eq(vec3_of(object->material->desc.emissive), 0);
    }
    return found;
}

/* A surface that takes other than the frame's indirect light, or less of it. */
bool gobo__has_own_ambient(const Object *object)
{
    return object->features & (WITH(UNLIT) | WITH(LIGHT_MAP) | WITH(OCCLUSION_MAP)) ||
           object->draw->sh || object->sky;
}

/* Draws that are out of view count too, so that turning the camera allocates nothing. */
static bool has_own_ambient(const Pipeline *pipeline)
{
    const ObjectList *objects = &pipeline->world.objects;
    const gobo_frame *frame = pipeline->setup.frame;
    bool found = false;
    for (size_t i = 0; i < pipeline->world.customs.count && !found; i++)
        found = frame->custom_draws[pipeline->world.customs.items[i]].stage == GOBO_STAGE_GBUFFER;
    for (size_t i = 0; i < objects->count && !found; i++)
        found = gobo__has_own_ambient(&objects->items[i]);
    return found;
}

static bool has_own_surroundings(const Pipeline *pipeline)
{
    const World *world = &pipeline->world;
    bool found = false;
    for (size_t i = 0; i < world->customs.count && !found; i++) {
        const gobo_custom_draw *custom =
            &pipeline->setup.frame->custom_draws[world->customs.items[i]];
        found = custom->stage == GOBO_STAGE_GBUFFER && (custom->sh || custom->sky.id);
    }
    for (size_t i = 0; i < world->objects.count && !found; i++)
        found = world->objects.items[i].draw->sh || world->objects.items[i].sky;
    return found;
}

void gobo__place_indirect_light(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    bool decals = has_decals(pipeline);
    pipeline->defers_indirect =
        pipeline->setup.path == GOBO_PATH_DEFERRED &&
        (decals || frame->bounce_light || pipeline->plan.draws.materials.may_finish ||
         (occludes(frame) && has_own_light(pipeline)) ||
         (pipeline->scene.is_wanted && has_own_ambient(pipeline)));
    pipeline->stores_indirect = pipeline->defers_indirect && (decals || has_own_ambient(pipeline));
    pipeline->defers_own_reflection =
        decals && has_reflections(frame) && has_own_surroundings(pipeline);
}

static bool has_indirect_light(const Pipeline *pipeline)
{
    return pipeline->defers_indirect ||
           (pipeline->setup.path == GOBO_PATH_DEFERRED && occludes(pipeline->setup.frame));
}

static unsigned indirect_targets(const Pipeline *pipeline)
{
    return (pipeline->stores_indirect ? NEEDS_INDIRECT : 0) |
           (pipeline->defers_own_reflection ? NEEDS_OWN_RADIANCE : 0);
}

Features gobo__sample_deferred_indirect(Pipeline *pipeline)
{
    gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, &pipeline->targets.indirect);
    gobo__sample_surface(pipeline->device, SAMPLER_DECAL_OCCLUSION,
                         &pipeline->targets.decal_occlusion);
    return WITH_IF(STORED_INDIRECT, pipeline->stores_indirect) |
           WITH_IF(DECALS, has_decals(pipeline));
}

/* `inputs` are STORED_INDIRECT and DECALS. */
static Variant indirect_variant(const Setup *setup, bool defers, Features inputs, Layering table)
{
    bool reflects = has_reflections(setup->frame);
    if (!defers)
        return (Variant){SHADER_OCCLUDE, WITH(OCCLUSION) | WITH(FULLSCREEN), 0};
    return with_layering((Variant){SHADER_INDIRECT,
                                   setup->shading | indirect_features(setup->frame) | inputs |
                                       WITH(FULLSCREEN) |
                                       WITH_IF(SCENE_REFLECTIONS, setup->reflects_scene) |
                                       WITH_IF(REFLECTIONS, reflects) |
                                       WITH_IF(SKY_MAP, reflects && setup->around.sky),
                                   0},
                         table);
}

static void draw_indirect_light(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    Features inputs = gobo__sample_deferred_indirect(pipeline);
    if (!gobo__use_variant(pipeline,
                           indirect_variant(&pipeline->setup, pipeline->defers_indirect, inputs,
                                            pipeline->plan.draws.materials.layering)))
        return;
    Raster raster = hdr_raster(pipeline, pipeline->defers_indirect ? BLEND_ADD : BLEND_FILTER);
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->normals);
    gobo__sample_surface(device, SAMPLER_DEPTH, &targets->depth);
    gobo__set_texture(device, SAMPLER_REFLECTED,
                      gobo__reflected_texture(device, pipeline->setup.around.sky));
    gobo__draw_fullscreen(pipeline, &raster);
}

static void compile_for_table(Pipeline *pipeline, const Foresight *foresight, Layering table)
{
    const Setup *setup = &pipeline->setup;
    if (foresight->decals)
        gobo__use_variant(
            pipeline, indirect_variant(setup, true, WITH(STORED_INDIRECT) | WITH(DECALS), table));
    if (setup->path != GOBO_PATH_DEFERRED ||
        !(indirect_features(setup->frame) || foresight->finishes || foresight->glossy))
        return;
    if (occludes(setup->frame) && !setup->frame->bounce_light && !foresight->finishes)
        gobo__use_variant(pipeline, indirect_variant(setup, false, 0, table));
    gobo__use_variant(pipeline, indirect_variant(setup, true, 0, table));
    gobo__use_variant(pipeline, indirect_variant(setup, true, WITH(STORED_INDIRECT), table));
}

static void compile_indirect_light(Pipeline *pipeline, const Foresight *foresight)
{
    if (pipeline->setup.frame->bounce_light)
        gobo__compile_thumbnails(pipeline);
    compile_for_table(pipeline, foresight, 0);
    if (foresight->table)
        compile_for_table(pipeline, foresight, foresight->table);
}

const Pass gobo__indirect_pass = {
    .timer = GOBO_PASS_INDIRECT,
    .name = "indirect",
    .targets = indirect_targets,
    .has_work = has_indirect_light,
    .draw = draw_indirect_light,
    .compile = compile_indirect_light,
};
