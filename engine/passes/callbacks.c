/* Calling the host's custom draws, each in the state that its stage promises. */
#include "passes/passes.h"

static Attachments attachments_of(const Pipeline *pipeline, gobo_stage stage, FramebufferUse *use)
{
    const Targets *targets = &pipeline->targets;
    const Surface *depth = &targets->depth;
    if (stage == GOBO_STAGE_GBUFFER && pipeline->setup.path == GOBO_PATH_DEFERRED) {
        *use = FRAMEBUFFER_GBUFFER;
        if (has_stage(&pipeline->plan.callbacks, GOBO_STAGE_DECALS))
            return (Attachments){
                {&targets->hdr, &targets->bare_albedo, &targets->bare_normals, &targets->indirect},
                depth};
        return (Attachments){{&targets->hdr, &targets->albedo, &targets->normals}, depth};
    }
    if (stage == GOBO_STAGE_DECALS) {
        *use = FRAMEBUFFER_DECALS;
        return (Attachments){{&targets->decal_albedo, &targets->decal_normals,
                              &targets->decal_gloss, &targets->decal_occlusion},
                             depth};
    }
    *use = stage == GOBO_STAGE_HDR ? FRAMEBUFFER_HDR : FRAMEBUFFER_FORWARD;
    return (Attachments){{&targets->hdr}, stage == GOBO_STAGE_HDR ? NULL : depth};
}

GLuint gobo__set_up_stage(Pipeline *pipeline, gobo_stage stage)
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
    FramebufferUse use;
    Attachments attachments = attachments_of(pipeline, stage, &use);
    gobo__draw_to(pipeline, use, attachments);
    gobo__set_raster(pipeline, RASTERS[stage].depth, RASTERS[stage].blending);
    gobo__set_culling(pipeline, stage == GOBO_STAGE_HDR ? GL_NONE : GL_BACK, false);
    return pipeline->framebuffers[use].name;
}

/* None of them is attached, but for the HDR target. */
static gobo_textures readable_in(const Pipeline *pipeline, gobo_stage stage)
{
    const Targets *targets = &pipeline->targets;
    gobo_textures textures = gobo__textures_of(pipeline);
    textures.depth = stage == GOBO_STAGE_HDR ? textures.depth : targets->depth_copy.name;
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

/* The G-buffer's include reads no texture but the sky, and a host may keep its own on these units.
 */
void gobo__bind_for_call(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Call *call = pipeline->call;
    const gobo_custom_draw *custom = call->callback.custom;
    const gobo_textures *scene = &call->context.textures;
    gobo__start_drawing(pipeline);
    gobo__bind_block(pipeline, call->callback.block);
    if (custom->stage != GOBO_STAGE_GBUFFER) {
        gobo__bind_grid(pipeline);
        gobo__bind_shadows(pipeline, true);
        if (call->context.shadow) { /* the atlas is drawn to */
            gobo__bind_texture(device, UNIT_SHADOW_ATLAS, GL_TEXTURE_2D, 0, 0);
            gobo__bind_texture(device, UNIT_SHADOW_DEPTHS, GL_TEXTURE_2D, 0, 0);
        }
        gobo__bind_texture(device, UNIT_SCENE_DEPTH, GL_TEXTURE_2D, scene->depth, 0);
    }
    if (custom->stage == GOBO_STAGE_DECALS || custom->stage == GOBO_STAGE_HDR) {
        gobo__bind_texture(device, UNIT_SCENE_ALBEDO, GL_TEXTURE_2D, scene->albedo, 0);
        gobo__bind_texture(device, UNIT_SCENE_NORMALS, GL_TEXTURE_2D, scene->normals, 0);
    } else {
        const Sky *own = find_resource(pipeline->setup.renderer, RESOURCE_SKY, custom->sky.id);
        gobo__bind_reflected(pipeline, own ? own : pipeline->setup.around.sky);
    }
    device->gl.ActiveTexture(GL_TEXTURE0);
}

static void run(Pipeline *pipeline, Call call, const float matrix[16], vec3s origin)
{
    Device *device = pipeline->device;
    memcpy(call.context.view_projection, matrix, sizeof call.context.view_projection);
    memcpy(call.context.origin, origin.raw, sizeof call.context.origin);
    pipeline->call = &call;
    gobo__bind_for_call(pipeline);
    device->gl.BindVertexArray(0);
    /* A host that uses no sampler objects would not think to unbind gobo's. */
    for (GLuint unit = 0; unit < GOBO_FIRST_TEXTURE_UNIT; unit++)
        device->gl.BindSampler(unit, 0);
    gobo__call_audited(device, &pipeline->audit, pipeline->setup.frame, call.callback.custom,
                       &call.context);
    pipeline->call = NULL;
    gobo__reset_draw_state(device);
    gobo__start_drawing(pipeline);
}

void gobo__call_for_shadow(Pipeline *pipeline, const gobo_custom_draw *custom, const ShadowMap *map)
{
    Call call = {
        {custom, custom->stage == GOBO_STAGE_OPAQUE ? pipeline->plan.callbacks.shadow_block : 0},
        {.shadow = true, .framebuffer = pipeline->framebuffers[FRAMEBUFFER_SHADOWS].name}};
    run(pipeline, call, map->matrix, map->origin);
}

void gobo__call_in_view(Pipeline *pipeline, const Callback *callback)
{
    const View *view = &pipeline->setup.view;
    gobo_stage stage = callback->custom->stage;
    Call call = {*callback, {.framebuffer = gobo__set_up_stage(pipeline, stage)}};
    if (stage != GOBO_STAGE_GBUFFER)
        call.context.textures = readable_in(pipeline, stage);
    run(pipeline, call, view->view_projection, view->origin);
}

void gobo__call_stage(Pipeline *pipeline, gobo_stage stage)
{
    const Callbacks *callbacks = &pipeline->plan.callbacks;
    for (size_t i = 0; i < callbacks->stages[stage].count; i++)
        gobo__call_in_view(pipeline, &callbacks->stages[stage].items[i]);
}

static void draw_custom_pass(Pipeline *pipeline, gobo_stage stage, gobo_pass pass)
{
    if (!has_stage(&pipeline->plan.callbacks, stage))
        return;
    gobo__begin_pass(pipeline->device, pass);
    if (stage != GOBO_STAGE_HDR)
        gobo__copy_depth(pipeline);
    gobo__call_stage(pipeline, stage);
    gobo__end_pass(pipeline->device, &pipeline->timers, pass);
}

void gobo__draw_custom_opaque(Pipeline *pipeline)
{
    draw_custom_pass(pipeline, GOBO_STAGE_OPAQUE, GOBO_PASS_CUSTOM_OPAQUE);
}

void gobo__draw_custom_hdr(Pipeline *pipeline)
{
    draw_custom_pass(pipeline, GOBO_STAGE_HDR, GOBO_PASS_CUSTOM_HDR);
}
