/* Exposure, tone mapping and dithered sRGB, or linear light, into the host's framebuffer. */
#include "passes/passes.h"

/* Queries the bound framebuffer's first colour attachment; 0 when it has none. */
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

/* Whether the bound framebuffer is multisampled. */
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
    const gobo_target *target = &pipeline->setup.frame->target;
    return pipeline->device->trusting ? GOBO_OK : inspect_target(pipeline, target);
}

static Variant output_variant(const Pipeline *pipeline, bool stretched)
{
    static const uint32_t TONE_MAPS[] = {OUTPUT_NEUTRAL, OUTPUT_ACES, 0, OUTPUT_AGX};
    const gobo_frame *frame = pipeline->setup.frame;
    const gobo_target *target = &frame->target;
    bool debug = shows_gbuffer(frame->debug_view);
    const struct {
        bool holds;
        uint32_t trait;
    } rules[] = {
        {shows_light(frame->debug_view) && !target->linear, TONE_MAPS[frame->tone_map]},
        {target->linear, OUTPUT_LINEAR},
        {blooms(frame), OUTPUT_BLOOM},
        {pipeline->setup.smoothing == GOBO_ANTI_ALIASING_EDGES, OUTPUT_MLAA},
        {samples_across(frame) > 1 && !stretched, OUTPUT_SUPERSAMPLED},
        {stretched, OUTPUT_STRETCHED},
        {pipeline->output.encodes, OUTPUT_TARGET_ENCODES},
        {target->write_depth, OUTPUT_DEPTH},
        {debug, OUTPUT_DEBUG},
    };
    Features features = debug ? pipeline->setup.shading | indirect_features(frame) : 0;
    Variant variant = {SHADER_OUTPUT, features | WITH_IF(OVERLAY, target->overlay), 0};
    for (size_t i = 0; i < COUNT_OF(rules); i++)
        variant.traits |= rules[i].holds ? rules[i].trait : 0;
    return variant;
}

static bool may_stretch(const Setup *setup)
{
    return shows_light(setup->frame->debug_view) && !is_temporal(setup);
}

Variant gobo__output_variant(const Pipeline *pipeline)
{
    const Setup *setup = &pipeline->setup;
    return output_variant(pipeline, may_stretch(setup) && setup->frame->render_scale < 1);
}

/* The scale is a power of two, so that a change of exposure rescales what is kept with no
 * rounding. */
float gobo__half_float_scale(const Pipeline *pipeline)
{
    const float for_real_units = 1.0f / 64;
    const gobo_frame *frame = pipeline->setup.frame;
    if (!pipeline->targets.float_color)
        return pipeline->light_scale;
    if (frame->target.linear)
        return pipeline->plan.may_clip ? for_real_units : 1;
    return exp2f(roundf(log2f(max_of(frame->exposure, 1 / MAX_LENGTH))));
}

void gobo__bind_picture(Pipeline *pipeline)
{
    const gobo_frame *frame = pipeline->setup.frame;
    const gobo_target *target = &frame->target;
    const int *shaded = pipeline->setup.view.size;
    bool exposed = !target->linear &&
                   (shows_light(frame->debug_view) || frame->debug_view == GOBO_VIEW_BOUNCE);
    const float settings[4] = {(float)target->x, (float)target->y,
                               (exposed ? frame->exposure : 1) / pipeline->picture.light_scale,
                               (float)frame->debug_view};
    gobo__set_vectors(pipeline, UNIFORM_SETTINGS, settings, 1);
    const float limits[4] = {pipeline->output.whole_floats ? MAX_BRIGHTNESS : HALF_FLOAT_MAX,
                             pipeline->plan.may_overflow ? light_limit(pipeline) : 0};
    gobo__set_vectors(pipeline, UNIFORM_COLOR, limits, 1);
    OutputBlock block = {.shaded_per_pixel = {(float)shaded[0] / (float)target->width,
                                              (float)shaded[1] / (float)target->height}};
    if (blooms(frame))
        gobo__describe_bloom(pipeline, &block);
    gobo__set_vectors(pipeline, UNIFORM_PASS, &block, ROWS_OF(block));
    gobo__sample_surface(pipeline->device, SAMPLER_SOURCE, pipeline->picture.surface);
}

/* An overlay's colour and depth cover different pixels, so its depth takes a draw of its own. Gives
 * how many draws there are. */
static int split_draws(Variant output, Variant draws[2])
{
    draws[0] = draws[1] = output;
    if (!(output.features & WITH(OVERLAY) && output.traits & OUTPUT_DEPTH))
        return 1;
    draws[0].traits &= ~(uint32_t)OUTPUT_DEPTH;
    draws[1].features = WITH(OVERLAY);
    draws[1].traits &= OUTPUT_DEPTH | OUTPUT_SUPERSAMPLED;
    return 2;
}

static void draw_variant(Pipeline *pipeline, Variant variant)
{
    const gobo_target *target = &pipeline->setup.frame->target;
    if (!gobo__use_variant(pipeline, variant))
        return;
    gobo__bind_picture(pipeline);
    Raster raster = {
        .framebuffer = &(Framebuffer){.name = target->framebuffer},
        .viewport = {{target->x, target->y},
                     {target->x + target->width, target->y + target->height}},
        .depth = variant.traits & OUTPUT_DEPTH ? DEPTH_OVERWRITE : DEPTH_OFF,
        .blending = target->overlay ? BLEND_OVER : BLEND_OFF,
        .raw_srgb = !target->linear,
    };
    gobo__draw_fullscreen(pipeline, &raster);
}

static bool writes_target(const Pipeline *pipeline)
{
    return !pipeline->metered_light;
}

static void draw_output(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    if (pipeline->output.multisampled)
        gobo__borrow(device, EXTRA_SAMPLES);
    gobo__sample_surface(device, SAMPLER_DEPTH, &pipeline->targets.depth);
    gobo__sample_surface(device, SAMPLER_ALBEDO, &pipeline->targets.albedo);
    gobo__sample_surface(device, SAMPLER_NORMALS, &pipeline->targets.normals);
    gobo__sample_surface(device, SAMPLER_MOTION, &pipeline->targets.motion);
    gobo__sample_surface(device, SAMPLER_EDGES, &pipeline->targets.edges);
    Variant draws[2];
    for (int i = 0, count = split_draws(gobo__output_variant(pipeline), draws); i < count; i++)
        draw_variant(pipeline, draws[i]);
}

/* A game that lowers its render_scale when frames run late must not wait for a shader then. */
static void compile_output(Pipeline *pipeline, const Foresight *foresight)
{
    (void)foresight;
    for (int stretched = 0; stretched <= may_stretch(&pipeline->setup); stretched++) {
        Variant draws[2];
        for (int i = split_draws(output_variant(pipeline, stretched), draws); i-- > 0;)
            gobo__use_variant(pipeline, draws[i]);
    }
}

const Pass gobo__output_pass = {
    .timer = GOBO_PASS_OUTPUT,
    .name = "output",
    .has_work = writes_target,
    .draw = draw_output,
    .compile = compile_output,
};
