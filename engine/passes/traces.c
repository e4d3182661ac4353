/* Gives the G-buffer's glossy pixels their reflections of the scene, once all that is opaque is
 * lit: traces them at ambient occlusion's resolution, blurs them by their roughness, and adds them.
 */
#include "passes/passes.h"

static bool may_trace(const Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    return pipeline->scene.is_wanted && setup->path == GOBO_PATH_DEFERRED &&
           setup->inner.kind != INNER_PROBE;
}

static bool shows_traces(const Setup *setup)
{
    return setup->frame->debug_view == GOBO_VIEW_REFLECTIONS;
}

/* The pixels that the G-buffer's glossy draws may cover. A custom draw may cover any pixel. */
static Rect glossy_pixels(const Pipeline *pipeline)
{
    const Plan *plan = &pipeline->plan;
    const View *view = &pipeline->setup.view;
    Rect whole = rect_of_size(view->size[0], view->size[1]), pixels = {0};
    if (has_stage(&plan->callbacks, GOBO_STAGE_GBUFFER) ||
        has_stage(&plan->callbacks, GOBO_STAGE_DECALS))
        return whole;
    for (size_t i = 0; i < plan->draws.deferred.count && !same_rect(pixels, whole); i++) {
        const Object *object = &pipeline->world.objects.items[plan->draws.deferred.items[i].index];
        if (object->features & WITH(SCENE_REFLECTIONS))
            pixels = rect_union(
                pixels, gobo__project_box(view->view_projection, 1e-4f,
                                          box_relative_to(object->bounds, view->origin), whole, 1));
    }
    return pixels;
}

static bool has_traces(const Pipeline *pipeline)
{
    return may_trace(pipeline) && !is_empty_rect(glossy_pixels(pipeline));
}

static bool is_under_forward(const Pipeline *pipeline)
{
    return pipeline->plan.forward.opaque.count > 0 && !shows_traces(&pipeline->setup);
}

static unsigned trace_targets(const Pipeline *pipeline)
{
    if (!may_trace(pipeline))
        return 0;
    return NEEDS_TRACES | (is_under_forward(pipeline) ? NEEDS_GBUFFER_DEPTH : 0);
}

/* The traces stay as large as any view has needed, for as long as their targets are held. */
static gobo_result allocate_traces(Pipeline *pipeline)
{
    SceneReflections *scene = &pipeline->scene;
    TargetNeeds held = pipeline->targets.held;
    bool kept = held.groups & NEEDS_TRACES, keeps_depth = held.groups & NEEDS_GBUFFER_DEPTH;
    int size[2] = {kept ? scene->traces[0].width : 0, kept ? scene->traces[0].height : 0};
    for (int axis = 0; axis < 2 && may_trace(pipeline); axis++)
        size[axis] = greatest_of(size[axis], divide_up(pipeline->setup.steady.size[axis],
                                                       gobo__occlusion_scale(pipeline)));
    gobo_result result = gobo__resize_surface(pipeline->device, &scene->gbuffer_depth, FLOAT_DEPTH,
                                              keeps_depth ? held.width : 0,
                                              keeps_depth ? held.height : 0, "G-buffer depth");
    for (size_t i = 0; i < COUNT_OF(scene->traces) && !result; i++)
        result = gobo__resize_surface(pipeline->device, &scene->traces[i], FOUR_WORDS, size[0],
                                      size[1], "traced reflections");
    return result ? result
                  : gobo__resize_surface(pipeline->device, &scene->trace_mask, FLOAT_DEPTH, size[0],
                                         size[1], "glossy texels");
}

/* ---- Forward draws hide the G-buffer's surfaces but leave them in it, so its depth is kept */

static bool keeps_gbuffer_depth(const Pipeline *pipeline)
{
    return is_under_forward(pipeline) && has_traces(pipeline);
}

static void keep_gbuffer_depth(Pipeline *pipeline)
{
    gobo__copy_depth_to(pipeline, &pipeline->scene.gbuffer_depth);
}

const Pass gobo__gbuffer_depth_pass = {
    .has_work = keeps_gbuffer_depth,
    .draw = keep_gbuffer_depth,
};

/* ---- The steps. `inputs` are STORED_INDIRECT and DECALS, and `switches` the TRACES_ ones */

static Variant marking_variant(Features inputs, uint32_t switches, Layering table)
{
    Variant variant = {SHADER_FIND_GLOSSY, inputs & WITH(STORED_INDIRECT),
                       switches & TRACES_UNDER_FORWARD};
    return with_layering(variant, table);
}

static Variant trace_variant(const Setup *setup, Features inputs, uint32_t switches, Layering table)
{
    Variant variant = {SHADER_TRACE,
                       (inputs & WITH(STORED_INDIRECT)) | WITH_IF(FLAT_COLOR, shows_traces(setup)),
                       switches};
    return with_layering(variant, table);
}

static Variant adding_variant(const Setup *setup, Features inputs, uint32_t switches,
                              Layering table)
{
    Variant variant = {SHADER_ADD_TRACES,
                       setup->shading | inputs | WITH(REFLECTIONS) | WITH(SCENE_REFLECTIONS) |
                           WITH_IF(SKY_MAP, setup->around.sky) |
                           WITH_IF(OCCLUSION, occludes(setup->frame)) |
                           WITH_IF(FLAT_COLOR, shows_traces(setup)),
                       switches & ~(uint32_t)TRACES_LAMPS};
    return with_layering(variant, table);
}

/* The part of the traces that is drawn, and so may be read. */
typedef struct TracedArea {
    Rect texels;
    int scale;
} TracedArea;

static bool use_trace_step(Pipeline *pipeline, Variant variant, TracedArea area)
{
    const int *low = area.texels.low, *high = area.texels.high;
    if (!gobo__use_variant(pipeline, variant))
        return false;
    gobo__set_vectors(
        pipeline, UNIFORM_SETTINGS,
        (const Vec4){(float)low[0], (float)low[1], (float)high[0] - 1, (float)high[1] - 1}, 1);
    return true;
}

/* `target` may be NULL, for the mask alone. */
static Raster masked_raster(Pipeline *pipeline, const Surface *target, DepthUse depth,
                            TracedArea area)
{
    Raster raster = gobo__view_raster(
        pipeline, (Attachments){{target}, &pipeline->scene.trace_mask}, depth, BLEND_OFF);
    raster.viewport = area.texels;
    return raster;
}

static void mark_glossy_texels(Pipeline *pipeline, TracedArea area)
{
    Raster raster = masked_raster(pipeline, NULL, DEPTH_OVERWRITE, area);
    gobo__clear_depth(pipeline->device, &raster, 0.5f);
    gobo__draw_fullscreen(pipeline, &raster);
}

/* Steps alternate between two targets, and each reads what the last wrote. The first step into each
 * target clears it. */
static void draw_trace_step(Pipeline *pipeline, size_t step, TracedArea area)
{
    const Surface *target = &pipeline->scene.traces[step % 2];
    Raster raster = masked_raster(pipeline, target, DEPTH_EQUAL, area);
    if (step < 2)
        gobo__clear_words(pipeline->device, &raster, 0);
    gobo__draw_fullscreen(pipeline, &raster);
    gobo__sample_surface(pipeline->device, SAMPLER_TRACES, target);
}

/* Whether some glossy draw in view may blur its reflection by a texel. */
static bool needs_blur(const Pipeline *pipeline, int scale)
{
    const Plan *plan = &pipeline->plan;
    float texels_in_radian = (float)pipeline->setup.view.size[1] / (float)scale;
    bool found = has_stage(&plan->callbacks, GOBO_STAGE_GBUFFER) ||
                 has_stage(&plan->callbacks, GOBO_STAGE_DECALS);
    for (size_t i = 0; i < plan->draws.batch_order.count && !found; i++) {
        const Object *object =
            plan->draws.batches.items[plan->draws.batch_order.items[i].index].object;
        const gobo_material_desc *desc = &object->material->desc;
        float roughness = desc->gloss_source == GOBO_GLOSS_CONSTANT ? 1 - desc->gloss : 1;
        roughness =
            max_of(roughness, object->layering & HAS_CLEARCOAT ? 1 - desc->clearcoat_gloss : 0);
        found = object->features & WITH(SCENE_REFLECTIONS) &&
                roughness * roughness * texels_in_radian > 0.25f;
    }
    return found;
}

static void blur_traces(Pipeline *pipeline, TracedArea area)
{
    /* For each blur: whether it runs across the stretch, its taps' spacing in blur widths, and
     * their falloff. */
    static const Vec4 BLURS[] = {
        {0, 0.2f, 0.12f}, {1, 0.2f, 0.12f}, {0, 0.95f, 0.6f}, {1, 0.95f, 0.6f}};
    if (!use_trace_step(pipeline, (Variant){SHADER_TRACE_BLUR, 0, 0}, area))
        return;
    for (size_t i = 0; i < COUNT_OF(BLURS); i++) {
        gobo__set_vectors(pipeline, UNIFORM_COLOR, BLURS[i], 1);
        draw_trace_step(pipeline, i + 1, area);
    }
}

static void sample_gbuffer(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Targets *targets = &pipeline->targets;
    gobo__sample_surface(device, SAMPLER_ALBEDO, &targets->albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &targets->normals);
    gobo__sample_surface(device, SAMPLER_DEPTH, &targets->depth);
    gobo__sample_surface(device, SAMPLER_SCENE_DEPTH, &pipeline->scene.gbuffer_depth);
    gobo__set_texture(device, SAMPLER_REFLECTED,
                      gobo__reflected_texture(device, pipeline->setup.around.sky));
}

static void draw_traces(Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    const SceneReflections *scene = &pipeline->scene;
    Features inputs = gobo__sample_deferred_indirect(pipeline);
    Layering table = pipeline->plan.draws.materials.layering;
    uint32_t switches = (scene->mirrors.count ? TRACES_MIRRORS : 0) |
                        (scene->lamps.all.count ? TRACES_LAMPS : 0) |
                        (is_under_forward(pipeline) ? TRACES_UNDER_FORWARD : 0);
    Rect pixels = glossy_pixels(pipeline);
    TracedArea area = {.scale = gobo__occlusion_scale(pipeline)};
    for (int axis = 0; axis < 2; axis++) {
        area.texels.low[axis] = pixels.low[axis] / area.scale;
        area.texels.high[axis] = divide_up(pixels.high[axis], area.scale);
    }
    sample_gbuffer(pipeline);
    gobo__sample_surface(pipeline->device, SAMPLER_LIT, &pipeline->targets.hdr);
    if (!use_trace_step(pipeline, marking_variant(inputs, switches, table), area))
        return;
    mark_glossy_texels(pipeline, area);
    if (!use_trace_step(pipeline, trace_variant(setup, inputs, switches, table), area))
        return;
    gobo__set_shown_lamps(pipeline);
    draw_trace_step(pipeline, 0, area);
    if (needs_blur(pipeline, area.scale) && !shows_traces(setup))
        blur_traces(pipeline, area);
    if (!use_trace_step(pipeline, adding_variant(setup, inputs, switches, table), area))
        return;
    Raster raster = hdr_raster(pipeline, shows_traces(setup) ? BLEND_OFF : BLEND_ADD);
    raster.viewport = pixels;
    gobo__draw_fullscreen(pipeline, &raster);
}

/* ---- The debug view is black wherever nothing is traced */

static void draw_reflections(Pipeline *pipeline)
{
    Raster raster = hdr_raster(pipeline, BLEND_OFF);
    if (shows_traces(&pipeline->setup))
        gobo__clear_color(pipeline->device, &raster, 0, (const float[4]){0});
    if (has_traces(pipeline))
        draw_traces(pipeline);
}

static bool has_reflections_to_draw(const Pipeline *pipeline)
{
    return shows_traces(&pipeline->setup) || has_traces(pipeline);
}

static void compile_traces(Pipeline *pipeline, const Foresight *foresight)
{
    const Setup *setup = &pipeline->setup;
    if (!foresight->glossy || setup->path != GOBO_PATH_DEFERRED || setup->inner.kind)
        return;
    uint32_t possible = (foresight->mirrors ? TRACES_MIRRORS : 0) |
                        (foresight->traits & TRAIT_AREA ? TRACES_LAMPS : 0);
    for (size_t i = 0; i < foresight->forward_objects.count; i++)
        possible |=
            foresight->forward_objects.items[i] & WITH(ALPHA_BLEND) ? 0 : TRACES_UNDER_FORWARD;
    const Features inputs[] = {WITH_IF(STORED_INDIRECT, foresight->own_ambient),
                               WITH(STORED_INDIRECT) | WITH(DECALS)};
    for (uint32_t switches = 0; switches <= possible; switches++)
        for (int i = 0; i < (foresight->decals ? 4 : 2) && !(switches & ~possible); i++) {
            Layering table = i % 2 ? foresight->table : 0;
            gobo__use_variant(pipeline, marking_variant(inputs[i / 2], switches, table));
            gobo__use_variant(pipeline, trace_variant(setup, inputs[i / 2], switches, table));
            gobo__use_variant(pipeline, adding_variant(setup, inputs[i / 2], switches, table));
        }
    gobo__use_shader(pipeline, SHADER_TRACE_BLUR, 0);
}

const Pass gobo__reflection_pass = {
    .timer = GOBO_PASS_REFLECTIONS,
    .name = "reflections",
    .targets = trace_targets,
    .allocate = allocate_traces,
    .has_work = has_reflections_to_draw,
    .draw = draw_reflections,
    .compile = compile_traces,
};
