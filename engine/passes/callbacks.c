/* Calling the host's custom draws, each in the state that its stage promises. */
#include "passes/passes.h"

static Attachments attachments_of(const Pipeline *pipeline, gobo_stage stage)
{
    const Targets *targets = &pipeline->targets;
    const Surface *depth = &targets->depth;
    if (stage == GOBO_STAGE_GBUFFER && pipeline->setup.path == GOBO_PATH_DEFERRED) {
        bool bare = has_decals(pipeline);
        return (Attachments){{&targets->hdr, bare ? &targets->bare_albedo : &targets->albedo,
                              bare ? &targets->bare_normals : &targets->normals,
                              pipeline->stores_indirect ? &targets->indirect : NULL},
                             depth};
    }
    if (stage == GOBO_STAGE_DECALS) {
        return (Attachments){{&targets->decal_albedo, &targets->decal_normals,
                              &targets->decal_gloss, &targets->decal_occlusion},
                             depth};
    }
    return (Attachments){{&targets->hdr}, stage == GOBO_STAGE_HDR ? NULL : depth};
}

Raster gobo__stage_raster(Pipeline *pipeline, gobo_stage stage)
{
    static const struct {
        DepthUse depth;
        Blending blending;
    } RASTERS[STAGES] = {
        [GOBO_STAGE_GBUFFER] = {DEPTH_WRITE, BLEND_OFF},
        [GOBO_STAGE_DECALS] = {DEPTH_VISIBLE, BLEND_OVER},
        [GOBO_STAGE_OPAQUE] = {DEPTH_REPLACE, BLEND_OFF},
        [GOBO_STAGE_TRANSPARENT] = {DEPTH_VISIBLE, BLEND_OVER},
        [GOBO_STAGE_HDR] = {DEPTH_OFF, BLEND_OFF},
    };
    Raster raster = gobo__view_raster(pipeline, attachments_of(pipeline, stage),
                                      RASTERS[stage].depth, RASTERS[stage].blending);
    return with_culling(raster, stage == GOBO_STAGE_HDR ? CULL_NONE : CULL_BACK, false);
}

bool gobo__may_reflect_scene(const Pipeline *pipeline, const gobo_custom_draw *custom)
{
    if (custom->stage <= GOBO_STAGE_DECALS && pipeline->setup.path == GOBO_PATH_DEFERRED)
        return true;
    return custom->stage != GOBO_STAGE_HDR && has_sampler(pipeline->host_samplers, SAMPLER_PROBES);
}

/* The textures that a stage's callbacks may read. None of them is attached, but for the HDR
 * target. */
static gobo_textures readable_in(const Pipeline *pipeline, gobo_stage stage)
{
    const Targets *targets = &pipeline->targets;
    gobo_textures textures = gobo__textures_of(pipeline);
    textures.depth = stage == GOBO_STAGE_HDR ? textures.depth : targets->depth_copy.name;
    textures.motion = stage < GOBO_STAGE_TRANSPARENT ? 0 : textures.motion;
    if (stage == GOBO_STAGE_DECALS) {
        textures.albedo = targets->bare_albedo.name;
        textures.normals = targets->bare_normals.name;
    }
    return textures;
}

typedef struct Call {
    Callback callback;
    gobo_draw_context context;
} Call;

static void bind_scene_texture(Device *device, Sampler sampler, GLuint name)
{
    gobo__bind_for_host(device, sampler, (TextureBinding){GL_TEXTURE_2D, name, 0});
}

/* The G-buffer's include reads no texture but the sky, and a host may keep its own on these units.
 */
void gobo__bind_for_call(Pipeline *pipeline)
{
    static const Sampler TABLES[] = {SAMPLER_LIGHT_TABLE,  SAMPLER_DETAIL_TABLE,
                                     SAMPLER_GRID,         SAMPLER_COOKIE_ATLAS,
                                     SAMPLER_SHADOW_ATLAS, SAMPLER_SHADOW_DEPTHS};
    Device *device = pipeline->device;
    const Setup *setup = &pipeline->setup;
    const Call *call = pipeline->call;
    const gobo_custom_draw *custom = call->callback.custom;
    const gobo_textures *scene = &call->context.textures;
    gobo__bind_block(pipeline, call->callback.block);
    if (custom->stage != GOBO_STAGE_GBUFFER) {
        for (size_t i = 0; i < COUNT_OF(TABLES); i++)
            gobo__bind_for_host(device, TABLES[i], device->sampled[TABLES[i]]);
        if (call->context.shadow) { /* the shadow atlas is being drawn to */
            bind_scene_texture(device, SAMPLER_SHADOW_ATLAS, pipeline->no_shadows.name);
            bind_scene_texture(device, SAMPLER_SHADOW_DEPTHS, 0);
        }
        bind_scene_texture(device, SAMPLER_SCENE_DEPTH, scene->depth);
        if (has_sampler(pipeline->host_samplers, SAMPLER_SHADOW_TINTS))
            bind_scene_texture(device, SAMPLER_SHADOW_TINTS,
                               call->context.shadow ? 0 : pipeline->shadow_tints.name);
    }
    if (has_sampler(pipeline->host_samplers, SAMPLER_BOUNCE))
        gobo__bind_for_host(device, SAMPLER_BOUNCE, device->sampled[SAMPLER_BOUNCE]);
    if (has_sampler(pipeline->host_samplers, SAMPLER_PROBES))
        gobo__bind_for_host(device, SAMPLER_PROBES, device->sampled[SAMPLER_PROBES]);
    const Sky *own = find_resource(setup->renderer, RESOURCE_SKY, custom->sky.id);
    const Sky *sky = own ? own : setup->around.sky;
    if (custom->stage == GOBO_STAGE_DECALS || custom->stage == GOBO_STAGE_HDR) {
        bind_scene_texture(device, SAMPLER_SCENE_ALBEDO, scene->albedo);
        bind_scene_texture(device, SAMPLER_SCENE_NORMALS, scene->normals);
    } else if (sky && has_reflections(setup->frame)) {
        gobo__bind_for_host(device, SAMPLER_REFLECTED, gobo__reflected_texture(device, sky));
    } else if (custom->stage != GOBO_STAGE_GBUFFER) { /* WebGL checks a sampler, read or not */
        gobo__bind_for_host(device, SAMPLER_REFLECTED,
                            (TextureBinding){.target = GL_TEXTURE_CUBE_MAP});
    }
    device->gl.ActiveTexture(GL_TEXTURE0);
}

static void set_axes(gobo_draw_context *context)
{
    const float *view = context->view;
    float *axes[] = {context->right, context->up, context->forward};
    for (size_t i = 0; i < COUNT_OF(axes); i++)
        glm_vec3_scale_as((vec3){view[i], view[4 + i], view[8 + i]}, i < 2 ? 1.0f : -1.0f, axes[i]);
}

static void run(Pipeline *pipeline, const Raster *raster, Call call, const float matrix[16],
                vec3s origin)
{
    Device *device = pipeline->device;
    memcpy(call.context.view_projection, matrix, sizeof call.context.view_projection);
    memcpy(call.context.origin, origin.raw, sizeof call.context.origin);
    set_axes(&call.context);
    call.context.framebuffer = raster->framebuffer->name;
    gobo__set_raster(device, raster);
    pipeline->stats.callbacks++;
    pipeline->call = &call;
    gobo__bind_for_call(pipeline);
    gobo__bind_vertex_array(device, 0);
    gobo__bind_buffer(device, GL_ARRAY_BUFFER, 0);
    /* A host that uses no sampler objects would not think to unbind gobo's. */
    for (int unit = 0; unit < least_of(GOBO_FIRST_TEXTURE_UNIT, device->callback_bindings); unit++)
        device->gl.BindSampler((GLuint)unit, 0);
    if (device->provoking_vertex)
        device->provoking_vertex(device->borrowed ? (GLenum)device->borrowed->provoking_vertex
                                                  : GL_LAST_VERTEX_CONVENTION);
    gobo__call_audited(device, &pipeline->audit, pipeline->setup.frame, call.callback.custom,
                       &call.context);
    pipeline->call = NULL;
    gobo__reset_draw_state(device);
    gobo__start_drawing(pipeline);
    gobo__spoil_raster(device);
}

void gobo__call_for_shadow(Pipeline *pipeline, const Raster *raster, const gobo_custom_draw *custom,
                           const MapDraw *map)
{
    Call call = {
        {custom, custom->stage == GOBO_STAGE_GBUFFER ? 0 : pipeline->plan.callbacks.shadow_block},
        {.shadow = true}};
    call.context.view[15] = 1;
    for (size_t k = 0; k < 3; k++) {
        call.context.view[4 * k] = map->axes.right.raw[k];
        call.context.view[4 * k + 1] = map->axes.up.raw[k];
        call.context.view[4 * k + 2] = -map->axes.forward.raw[k];
    }
    run(pipeline, raster, call, map->matrix, map->origin);
}

static void run_in_view(Pipeline *pipeline, Raster raster, Call call)
{
    const View *view = &pipeline->setup.view;
    const gobo_frame *frame = pipeline->setup.frame;
    memcpy(call.context.view, frame->view, sizeof frame->view);
    for (size_t i = 0; i < 9; i++)
        call.context.view[12 + i % 3] +=
            frame->view[i / 3 * 4 + i % 3] * (view->origin.raw[i / 3] - frame->view_origin[i / 3]);
    /* A host that resets its state cache may switch the scissor test on. */
    raster.scissor = raster.viewport;
    run(pipeline, &raster, call, view->view_projection, view->origin);
}

void gobo__call_in_view(Pipeline *pipeline, const Callback *callback)
{
    gobo_stage stage = callback->custom->stage;
    Call call = {.callback = *callback};
    if (stage != GOBO_STAGE_GBUFFER)
        call.context.textures = readable_in(pipeline, stage);
    run_in_view(pipeline, gobo__stage_raster(pipeline, stage), call);
}

void gobo__call_for_motion(Pipeline *pipeline, const Raster *raster, const Callback *callback)
{
    run_in_view(pipeline, *raster, (Call){*callback, {.motion = true}});
}

void gobo__call_stage(Pipeline *pipeline, gobo_stage stage)
{
    const Callbacks *callbacks = &pipeline->plan.callbacks;
    for (size_t i = 0; i < callbacks->stages[stage].count; i++)
        gobo__call_in_view(pipeline, &callbacks->stages[stage].items[i]);
}

static bool has_custom_opaque(const Pipeline *pipeline)
{
    return has_stage(&pipeline->plan.callbacks, GOBO_STAGE_OPAQUE);
}

static unsigned custom_opaque_targets(const Pipeline *pipeline)
{
    return has_custom_opaque(pipeline) ? NEEDS_DEPTH_COPY : 0;
}

static void draw_custom_opaque(Pipeline *pipeline)
{
    gobo__copy_depth(pipeline);
    gobo__call_stage(pipeline, GOBO_STAGE_OPAQUE);
}

const Pass gobo__custom_opaque_pass = {
    .timer = GOBO_PASS_CUSTOM_OPAQUE,
    .name = "custom_opaque",
    .targets = custom_opaque_targets,
    .has_work = has_custom_opaque,
    .draw = draw_custom_opaque,
};

static bool has_custom_hdr(const Pipeline *pipeline)
{
    return has_stage(&pipeline->plan.callbacks, GOBO_STAGE_HDR);
}

static void draw_custom_hdr(Pipeline *pipeline)
{
    gobo__call_stage(pipeline, GOBO_STAGE_HDR);
}

const Pass gobo__custom_hdr_pass = {
    .timer = GOBO_PASS_CUSTOM_HDR,
    .name = "custom_hdr",
    .has_work = has_custom_hdr,
    .draw = draw_custom_hdr,
};
