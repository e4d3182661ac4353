#include "gl/targets.h"

static const TexelFormat HALF_COLOR = {GL_RGBA16F, GL_RGBA, GL_HALF_FLOAT, 8};
static const TexelFormat SRGB_COLOR = {GL_SRGB8_ALPHA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
static const TexelFormat PLAIN_COLOR = {GL_RGBA8, GL_RGBA, GL_UNSIGNED_BYTE, 4};
static const TexelFormat PACKED_NORMALS = {GL_RG32UI, GL_RG_INTEGER, GL_UNSIGNED_INT, 8};

void gobo__bind_framebuffer(Device *device, Framebuffer *framebuffer, Attachments attachments,
                            int width, int height)
{
    const Gl *gl = &device->gl;
    bool changed = !framebuffer->name;
    if (!framebuffer->name)
        gl->GenFramebuffers(1, &framebuffer->name);
    gl->BindFramebuffer(GL_FRAMEBUFFER, framebuffer->name);
    gl->Viewport(0, 0, width, height);

    GLenum draw_buffers[COUNT_OF(attachments.colors)];
    for (GLenum i = 0; i < COUNT_OF(attachments.colors); i++) {
        GLuint color = attachments.colors[i] ? attachments.colors[i]->name : 0;
        draw_buffers[i] = color ? GL_COLOR_ATTACHMENT0 + i : GL_NONE;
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
    if (depth != framebuffer->depth)
        gl->FramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, depth, 0);
    framebuffer->depth = depth;
}

void gobo__delete_framebuffer(Device *device, Framebuffer *framebuffer)
{
    device->gl.DeleteFramebuffers(1, &framebuffer->name);
    *framebuffer = (Framebuffer){0};
}

static bool can_render_to(Device *device, Attachments attachments)
{
    Framebuffer trial = {0};
    gobo__bind_framebuffer(device, &trial, attachments, 1, 1);
    bool complete = device->gl.CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE;
    gobo__delete_framebuffer(device, &trial);
    return complete;
}

static gobo_result resize(Device *device, Targets *targets, TargetNeeds needs)
{
    const struct {
        Surface *surface;
        TexelFormat format;
        bool needed;
        const char *label;
    } all[] = {
        {&targets->hdr, targets->hdr_format, true, "HDR target"},
        {&targets->depth, FLOAT_DEPTH, true, "depth target"},
        {&targets->albedo, PLAIN_COLOR, needs.gbuffer, "G-buffer albedo"},
        {&targets->normals, PACKED_NORMALS, needs.gbuffer, "G-buffer normals"},
        {&targets->depth_copy, FLOAT_DEPTH, needs.depth_copy, "depth copy"},
    };
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < COUNT_OF(all) && !result; i++)
        result = gobo__resize_surface(device, all[i].surface, all[i].format,
                                      all[i].needed ? needs.width : 0,
                                      all[i].needed ? needs.height : 0, all[i].label);
    return result;
}

gobo_result gobo__create_targets(Device *device, Targets *targets)
{
    Targets trial = {.hdr_format = HALF_COLOR};
    gobo_result result = resize(device, &trial, (TargetNeeds){1, 1, .gbuffer = true});
    if (!result) {
        Attachments forward = {{&trial.hdr}, .depth = &trial.depth};
        Attachments gbuffer = {{&trial.hdr, &trial.albedo, &trial.normals}, .depth = &trial.depth};
        targets->float_color = can_render_to(device, forward);
        targets->deferred = can_render_to(device, gbuffer);
        targets->hdr_format = targets->float_color ? HALF_COLOR : SRGB_COLOR;
    }
    gobo__delete_targets(device, &trial);
    return result;
}

gobo_result gobo__fit_targets(Device *device, Targets *targets, TargetNeeds needs)
{
    TargetNeeds all = needs;
    TargetNeeds *slot = &targets->recent[targets->views++ % REMEMBERED_VIEWS];
    *slot = needs;
    for (size_t i = 0; i < REMEMBERED_VIEWS; i++) {
        const TargetNeeds *view = &targets->recent[i];
        all.width = view->width > all.width ? view->width : all.width;
        all.height = view->height > all.height ? view->height : all.height;
        all.gbuffer |= view->gbuffer;
        all.depth_copy |= view->depth_copy;
    }
    gobo_result result = resize(device, targets, all);
    if (result) /* a size that cannot be had must not fail the next views too */
        *slot = (TargetNeeds){0};
    return result;
}

size_t gobo__target_bytes(const Targets *targets)
{
    return targets->hdr.bytes + targets->depth.bytes + targets->albedo.bytes +
           targets->normals.bytes + targets->depth_copy.bytes;
}

void gobo__delete_targets(Device *device, Targets *targets)
{
    gobo__delete_surface(device, &targets->hdr);
    gobo__delete_surface(device, &targets->depth);
    gobo__delete_surface(device, &targets->albedo);
    gobo__delete_surface(device, &targets->normals);
    gobo__delete_surface(device, &targets->depth_copy);
}
