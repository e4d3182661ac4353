/* Exposure, tone mapping and dithered sRGB, or linear light, into the host's framebuffer. */
#include "passes/passes.h"

/* Of the bound framebuffer's first colour attachment; 0 when it has none. */
static GLint ask_of_color(const Device *device, GLuint framebuffer, GLenum question)
{
    const Gl *gl = &device->gl;
    GLint attachment = device->can.es ? GL_BACK : GL_BACK_LEFT;
    GLint answer = GL_NONE;
    if (framebuffer)
        gl->GetIntegerv(GL_DRAW_BUFFER0, &attachment);
    if (attachment != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment,
                                                GL_FRAMEBUFFER_ATTACHMENT_OBJECT_TYPE, &answer);
    if (answer != GL_NONE)
        gl->GetFramebufferAttachmentParameteriv(GL_DRAW_FRAMEBUFFER, attachment, question, &answer);
    return answer;
}

bool gobo__knows_target(const Pipeline *pipeline)
{
    const gobo_target *last = &pipeline->output.target, *target = &pipeline->setup.frame->target;
    return last->framebuffer == target->framebuffer && last->width == target->width &&
           last->height == target->height && last->linear == target->linear;
}

/* Of the bound framebuffer. */
static bool is_multisampled(Device *device, bool warns)
{
    GLint samples = 0;
    device->gl.GetIntegerv(GL_SAMPLES, &samples);
    if (samples > 1 && warns)
        gobo__report_state(&device->reporter, GOBO_LOG_WARNING, GOBO_ERROR_UNSUPPORTED,
                           "the target is multisampled, which smooths nothing that gobo draws: "
                           "every sample of a pixel gets the same colour and depth");
    return samples > 0;
}

static gobo_result inspect_target(Pipeline *pipeline, const gobo_target *target)
{
    Device *device = pipeline->device;
    bool known = gobo__knows_target(pipeline);
    bool exists = !target->framebuffer || device->gl.IsFramebuffer(target->framebuffer);
    pipeline->output = (OutputFacts){0};
    if (exists)
        gobo__bind_framebuffer(device, target->framebuffer);
    if (!exists ||
        device->gl.CheckFramebufferStatus(GL_DRAW_FRAMEBUFFER) != GL_FRAMEBUFFER_COMPLETE)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "the frame is refused: framebuffer %u %s",
                      (unsigned)target->framebuffer, exists ? "is incomplete" : "does not exist");
    bool multisampled = is_multisampled(device, !known);
    pipeline->output = (OutputFacts){
        .target = *target,
        .multisampled = multisampled,
        .encodes = !target->linear && !device->can.srgb_switch &&
                   ask_of_color(device, target->framebuffer,
                                GL_FRAMEBUFFER_ATTACHMENT_COLOR_ENCODING) == GL_SRGB,
        .whole_floats = target->linear && ask_of_color(device, target->framebuffer,
                                                       GL_FRAMEBUFFER_ATTACHMENT_RED_SIZE) == 32,
    };
    return GOBO_OK;
}

gobo_result gobo__inspect_output(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    const gobo_target *target = &frame->target;
    gobo_result result = pipeline->device->trusting ? GOBO_OK : inspect_target(pipeline, target);
    if (result)
        return result;
    bool tone_maps = shows_light(frame->debug_view) && !target->linear;
    pipeline->output_features =
        WITH_IF(TONE_NEUTRAL, tone_maps && frame->tone_map == GOBO_TONE_MAP_NEUTRAL) |
        WITH_IF(TONE_ACES, tone_maps && frame->tone_map == GOBO_TONE_MAP_ACES) |
        WITH_IF(LINEAR_OUTPUT, target->linear) | WITH_IF(WRITE_DEPTH, target->write_depth) |
        WITH_IF(OVERLAY, target->overlay) | WITH_IF(SUPERSAMPLED, samples_across(frame) > 1) |
        WITH_IF(MLAA, smooths_by(frame, GOBO_ANTI_ALIASING_EDGES)) |
        WITH_IF(TARGET_ENCODES, pipeline->output.encodes);
    if (shows_gbuffer(frame->debug_view))
        pipeline->output_features |=
            WITH(DEBUG_VIEW) | pipeline->setup.shading | indirect_features(frame);
    return GOBO_OK;
}

void gobo__set_output_uniforms(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    const gobo_target *target = &frame->target;
    bool exposed = !target->linear &&
                   (shows_light(frame->debug_view) || frame->debug_view == GOBO_VIEW_BOUNCE);
    const float settings[4] = {(float)target->x, (float)target->y,
                               (exposed ? frame->exposure : 1) / pipeline->light_scale,
                               (float)frame->debug_view};
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    const float limits[4] = {pipeline->output.whole_floats ? MAX_BRIGHTNESS : HALF_FLOAT_MAX,
                             pipeline->plan.may_overflow ? light_limit(pipeline) : 0};
    gobo__set_vectors(pipeline, UNIFORM_COLOR, limits, 1);
}

static void draw_variant(Pipeline *pipeline, Features features)
{
    const gobo_target *target = &pipeline->setup.frame->target;
    if (!gobo__use_shader(pipeline, SHADER_OUTPUT, features))
        return;
    gobo__set_output_uniforms(pipeline);
    Raster raster = {
        .framebuffer = &(Framebuffer){.name = target->framebuffer},
        .viewport = {{target->x, target->y},
                     {target->x + target->width, target->y + target->height}},
        .depth = features & WITH(WRITE_DEPTH) ? DEPTH_OVERWRITE : DEPTH_OFF,
        .blending = target->overlay ? BLEND_OVER : BLEND_OFF,
        .raw_srgb = !target->linear,
    };
    gobo__draw_fullscreen(pipeline, &raster);
}

/* An overlay's colour and depth cover different pixels, so its depth takes a draw of its own. */
static Features color_output(Features output)
{
    return output & WITH(OVERLAY) ? output & ~WITH(WRITE_DEPTH) : output;
}

static Features depth_output(Features output)
{
    return WITH(OVERLAY) | WITH(WRITE_DEPTH) | (output & WITH(SUPERSAMPLED));
}

static bool writes_target(const Pipeline *pipeline)
{
    return !pipeline->metered_light;
}

static void draw_output(Pipeline *pipeline)
{
    Features features = pipeline->output_features;
    Device *device = pipeline->device;
    if (pipeline->output.multisampled)
        gobo__borrow(device, EXTRA_SAMPLES);
    gobo__sample_surface(device, SAMPLER_SOURCE, &pipeline->targets.hdr);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__sample_surface(device, SAMPLER_ALBEDO, &pipeline->targets.albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &pipeline->targets.normals);
    gobo__sample_surface(device, SAMPLER_EDGES, &pipeline->targets.edges);
    draw_variant(pipeline, color_output(features));
    if (color_output(features) != features)
        draw_variant(pipeline, depth_output(features));
}

static void compile_output(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    Features features = pipeline->output_features;
    gobo__use_shader(pipeline, SHADER_OUTPUT, color_output(features));
    if (color_output(features) != features)
        gobo__use_shader(pipeline, SHADER_OUTPUT, depth_output(features));
}

const Pass gobo__output_pass = {
    .timer = GOBO_PASS_OUTPUT,
    .name = "output",
    .has_work = writes_target,
    .draw = draw_output,
    .compile = compile_output,
};
