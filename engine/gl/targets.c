#include "gl/targets.h"

#include "base/vector.h"
#include "gl/host_blending.h"

static const TexelFormat FLOAT_COLOR = {GL_RGBA32F, GL_RGBA, GL_FLOAT, 16};
static const TexelFormat SRGB_COLOR = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
static const TexelFormat TWO_BYTES = {GL_RG8, GL_RG, GL_UNSIGNED_BYTE, 2};
static const TexelFormat TWO_HALVES = {GL_RG16F, GL_RG, GL_HALF_FLOAT, 4};
static const TexelFormat SHORT_DEPTH = {GL_DEPTH_COMPONENT16, GL_DEPTH_COMPONENT, GL_UNSIGNED_SHORT,
                                        2};
static const TexelFormat ONE_BYTE = {GL_R8, GL_RED, GL_UNSIGNED_BYTE, 1};

static void bind_own(Device *device, Framebuffer *framebuffer)
{
    if (!framebuffer->name)
        device->gl.GenFramebuffers(1, &framebuffer->name);
    gobo__bind_framebuffer(device, framebuffer->name);
}

void gobo__attach_level(Device *device, Framebuffer *framebuffer, GLenum target, GLuint texture,
                        int level)
{
    bind_own(device, framebuffer);
    device->gl.FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, target, texture, level);
    framebuffer->colors[0] = texture;
}

void gobo__attach_surfaces(Device *device, Framebuffer *framebuffer, Attachments attachments)
{
    const Gl *gl = &device->gl;
    bool changed = !framebuffer->name;
    bind_own(device, framebuffer);
    GLenum draw_buffers[COUNT_OF(attachments.colors)];
    for (GLenum i = 0; i < COUNT_OF(attachments.colors); i++) {
        GLuint color = attachments.colors[i] ? attachments.colors[i]->name : 0;
        draw_buffers[i] = color ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
        if (color)
            gobo__borrow_draw_buffer(device, (int)i);
        if (color == framebuffer->colors[i])
            continue;
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0 + i, GL_TEXTURE_2D, color, 0);
        framebuffer->colors[i] = color;
        changed = true;
    }

    if (changed) {
        gl->DrawBuffers(COUNT_OF(draw_buffers), draw_buffers);
        gl->ReadBuffer(draw_buffers[0]);
    }
    GLuint depth = attachments.depth ? attachments.depth->name : 0;
    unsigned allocations = depth ? attachments.depth->allocations : 0;
    /* Qualcomm's drivers go on drawing to a depth texture's old storage. */
    if (depth == framebuffer->depth && allocations != framebuffer->depth_allocations)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D,
                                 framebuffer->depth = 0, 0);
    if (depth != framebuffer->depth)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth, 0);
    framebuffer->depth = depth;
    framebuffer->depth_allocations = allocations;
}

void gobo__invalidate(Device *device, const Framebuffer *framebuffer, bool colors, bool depth)
{
    GLenum dead[COUNT_OF(framebuffer->colors) + 1];
    GLsizei count = 0;
    for (GLenum i = 0; colors && i < COUNT_OF(framebuffer->colors); i++)
        if (framebuffer->colors[i])
            dead[count++] = GL_COLOR_ATTACHMENT0 + i;
    if (depth && framebuffer->depth)
        dead[count++] = GL_DEPTH_ATTACHMENT;
    if (count == 0 || !device->can.invalidation)
        return;
    gobo__bind_framebuffer(device, framebuffer->name);
    device->gl.InvalidateFramebuffer(GL_FRAMEBUFFER, count, dead);
}

void gobo__delete_framebuffer(Device *device, Framebuffer *framebuffer)
{
    gobo__leave_framebuffer(device);
    device->gl.DeleteFramebuffers(1, &framebuffer->name);
    gobo__forget_framebuffer(device);
    *framebuffer = (Framebuffer){0};
}

static bool can_render_to(Device *device, Attachments attachments)
{
    Framebuffer trial = {0};
    gobo__attach_surfaces(device, &trial, attachments);
    bool complete = device->gl.CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    gobo__delete_framebuffer(device, &trial);
    return complete;
}

typedef struct Target {
    Surface *surface;
    TexelFormat format;
    unsigned group;
    const char *label;
} Target;

typedef struct TargetList {
    Target items[16];
} TargetList;

static TargetList list_targets(Targets *targets)
{
    return (TargetList){{
        {&targets->hdr, targets->hdr_format, 0, "HDR target"},
        {&targets->depth, FLOAT_DEPTH, 0, "depth target"},
        {&targets->albedo, PLAIN_COLOR, NEEDS_GBUFFER, "G-buffer albedo"},
        {&targets->normals, TWO_WORDS, NEEDS_GBUFFER, "G-buffer normals"},
        {&targets->depth_copy, FLOAT_DEPTH, NEEDS_DEPTH_COPY, "depth copy"},
        {&targets->bare_albedo, PLAIN_COLOR, NEEDS_DECALS, "albedo before decals"},
        {&targets->bare_normals, TWO_WORDS, NEEDS_DECALS, "normals before decals"},
        {&targets->indirect, targets->held.groups & NEEDS_OWN_RADIANCE ? FOUR_WORDS : TWO_WORDS,
         NEEDS_INDIRECT, "indirect light"},
        {&targets->decal_albedo, SRGB_COLOR, NEEDS_DECALS, "decal albedo"},
        {&targets->decal_normals, HALF_COLOR, NEEDS_DECALS, "decal normals"},
        {&targets->decal_gloss, TWO_BYTES, NEEDS_DECALS, "decal gloss"},
        {&targets->decal_occlusion, ONE_BYTE, NEEDS_DECALS, "decal occlusion"},
        {&targets->edge_mask, SHORT_DEPTH, NEEDS_EDGES, "edge mask"},
        {&targets->edges, targets->hdr_format, NEEDS_EDGES, "edges"},
        {&targets->motion, TWO_HALVES, NEEDS_MOTION, "motion vectors"},
        {&targets->outlines, HALF_COLOR, NEEDS_OUTLINES, "blended outlines"},
    }};
}

static gobo_result resize(Device *device, Targets *targets, TargetNeeds needs)
{
    TargetList list = list_targets(targets);
    gobo_result result = GOBO_OK;
    targets->bytes = 0;
    for (const Target *one = list.items; one < list.items + COUNT_OF(list.items); one++) {
        bool needed = (one->group & ~needs.groups) == 0;
        if (!result)
            result =
                gobo__resize_surface(device, one->surface, one->format, needed ? needs.width : 0,
                                     needed ? needs.height : 0, one->label);
        targets->bytes += one->surface->bytes;
    }
    return result;
}

gobo_result gobo__create_targets(Device *device, Targets *targets, uint64_t patience)
{
    targets->size.patience = patience;
    for (int i = 0; i < TARGET_GROUPS; i++)
        targets->groups[i].patience = patience;
    targets->color_format = HALF_COLOR;
    Targets trial = {.hdr_format = HALF_COLOR};
    gobo_result result = resize(device, &trial, (TargetNeeds){1, 1, NEEDS_GBUFFER});
    if (!result) {
        Attachments forward = {{&trial.hdr}, .depth = &trial.depth};
        Attachments gbuffer = {{&trial.hdr, &trial.albedo, &trial.normals}, .depth = &trial.depth};
        targets->float_color = can_render_to(device, forward);
        targets->deferred = can_render_to(device, gbuffer);
        targets->color_format = targets->float_color ? HALF_COLOR : SRGB_COLOR;
    }
    if (!result && targets->float_color && device->can.float_sums) {
        trial.hdr_format = FLOAT_COLOR;
        result = resize(device, &trial, (TargetNeeds){1, 1, NEEDS_GBUFFER});
        Attachments all = {{&trial.hdr, &trial.albedo, &trial.normals}, .depth = &trial.depth};
        targets->float_sums =
            !result &&
            can_render_to(device, targets->deferred
                                      ? all
                                      : (Attachments){{&trial.hdr}, .depth = &trial.depth});
    }
    gobo__delete_targets(device, &trial);
    return result;
}

static void learn_patience(Lease *lease, uint64_t absence)
{
    enum { LONGEST_ABSENCE = 4096 }; /* frames */
    if (absence >= lease->patience && absence < LONGEST_ABSENCE)
        lease->patience = 2 * absence;
}

static void lease_groups(Targets *targets, unsigned needed, uint64_t frame)
{
    for (int i = 0; i < TARGET_GROUPS; i++) {
        Lease *lease = &targets->groups[i];
        if (needed >> i & 1) {
            learn_patience(lease, lease->needed_at ? frame - lease->needed_at : 0);
            lease->needed_at = frame;
        } else if (frame - lease->needed_at >= lease->patience) {
            targets->held.groups &= ~(1u << i);
        }
    }
    targets->held.groups |= needed;
}

static void lease_size(Targets *targets, int width, int height, uint64_t frame)
{
    TargetNeeds *held = &targets->held;
    Lease *lease = &targets->size;
    int *lately = targets->lately;
    if (targets->shrunk_after && (width > held->width || height > held->height)) {
        learn_patience(lease, frame - targets->shrunk_after);
        targets->shrunk_after = 0;
    }
    held->width = greatest_of(held->width, width);
    held->height = greatest_of(held->height, height);
    lately[0] = greatest_of(lately[0], width);
    lately[1] = greatest_of(lately[1], height);
    bool spare = lately[0] < held->width || lately[1] < held->height;
    if (spare && frame - lease->needed_at < lease->patience)
        return;
    if (spare && !targets->shrunk_after)
        targets->shrunk_after = lease->needed_at;
    held->width = lately[0];
    held->height = lately[1];
    lately[0] = lately[1] = 0;
    lease->needed_at = frame;
}

gobo_result gobo__fit_targets(Device *device, Targets *targets, TargetNeeds needs, uint64_t frame)
{
    TargetNeeds before = targets->held;
    lease_groups(targets, needs.groups, frame + 1); /* 0 stands for never */
    lease_size(targets, needs.width, needs.height, frame + 1);
    bool sums = targets->held.groups & NEEDS_FLOAT_SUMS && targets->float_sums;
    targets->hdr_format = sums ? FLOAT_COLOR : targets->color_format;
    gobo_result result = resize(device, targets, targets->held);
    if (result) { /* a size that cannot be had must not fail the next views too */
        targets->held = before;
        targets->lately[0] = targets->lately[1] = 0;
    }
    return result;
}

void gobo__delete_targets(Device *device, Targets *targets)
{
    TargetList list = list_targets(targets);
    for (size_t i = 0; i < COUNT_OF(list.items); i++)
        gobo__delete_surface(device, list.items[i].surface);
}
