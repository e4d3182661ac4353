/* Keeps the cookie atlas filled, and the copies with mip levels that area lights read. */
#include "passes/passes.h"

static gobo_result allocate_copy(Pipeline *pipeline, Cookie *cookie)
{
    Device *device = pipeline->device;
    Surface copy = {0};
    gobo_result result =
        gobo__resize_surface(device, &copy, pipeline->targets.color_format, cookie->copy.width,
                             cookie->copy.height, "cookie copy");
    if (!result) {
        device->gl.GenerateMipmap(GL_TEXTURE_2D);
        result = gobo__end_allocating(device, "cookie copy");
    }
    if (result) {
        gobo__delete_surface(device, &copy);
        return result;
    }
    cookie->owned.copies[0] = cookie->copy.name = copy.name;
    cookie->owned.bytes = copy.bytes + copy.bytes / 3;
    pipeline->setup.renderer->resource_bytes += cookie->owned.bytes;
    return GOBO_OK;
}

static gobo_result allocate_atlas(Pipeline *pipeline)
{
    const CookieAtlas *planned = &pipeline->caches.cookies;
    const Gl *gl = &pipeline->device->gl;
    Surface *atlas = &pipeline->cookie_atlas;
    if (planned->images.count == 0 ||
        (atlas->width == planned->width && atlas->height == planned->height))
        return GOBO_OK;
    gobo_result result =
        gobo__resize_surface(pipeline->device, atlas, pipeline->targets.color_format,
                             planned->width, planned->height, "cookie atlas");
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    gl->TexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    return result;
}

gobo_result gobo__allocate_cookies(Pipeline *pipeline)
{
    const Kinds *kinds = &pipeline->plan.lights.kinds;
    gobo_result result = allocate_atlas(pipeline);
    for (size_t i = 0; i < kinds->all.count && !result; i++)
        if (reads_copy(&kinds->all.items[i]) && !kinds->all.items[i].cookie->copy.name)
            result = allocate_copy(pipeline, kinds->all.items[i].cookie);
    return result;
}

static void copy_image(Pipeline *pipeline, const Image *image, AtlasCopy copy)
{
    Device *device = pipeline->device;
    if (!gobo__use_shader(pipeline, SHADER_ATLAS_COPY, image->cube ? TRAIT_CUBE_COOKIE : 0))
        return;
    gobo_filter filter = image->mipmapped ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
    gobo__bind_texture(device, UNIT_COOKIE, image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                       image->name,
                       gobo__sampler(device, filter, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP));
    gobo__set_vectors(pipeline, UNIFORM_ATLAS_COPY, &copy, ROWS_OF(copy));
    device->gl.DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4,
                                   (GLsizei)copy.levels * (image->cube ? CUBE_FACES : 1));
    pipeline->stats.draw_calls++;
}

/* As into a slot that fills the copy, with its border outside. */
static void refresh_copy(Pipeline *pipeline, Cookie *cookie)
{
    Device *device = pipeline->device;
    float width = (float)cookie->copy.width, height = (float)cookie->copy.height;
    Framebuffer framebuffer = {0};
    gobo__bind_framebuffer(device, &framebuffer,
                           (Attachments){.colors = {&(Surface){.name = cookie->copy.name}}},
                           cookie->copy.width, cookie->copy.height);
    copy_image(pipeline, &cookie->image,
               (AtlasCopy){.corner = {-ATLAS_BORDER, -ATLAS_BORDER},
                           .size = {width, height},
                           .atlas_size = {width, height},
                           .levels = 1,
                           .taps = clamp_to(floorf((float)cookie->image.width / width / 2), 1, 8)});
    gobo__delete_framebuffer(device, &framebuffer);
    gobo__bind_texture(device, UNIT_COOKIE, GL_TEXTURE_2D, cookie->copy.name, 0);
    device->gl.GenerateMipmap(GL_TEXTURE_2D);
    cookie->copied_frame = pipeline->setup.render_number;
}

static void fill_atlas(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const CookieAtlas *planned = &pipeline->caches.cookies;
    gobo__bind_framebuffer(device, &pipeline->framebuffers[FRAMEBUFFER_COOKIES],
                           (Attachments){.colors = {&pipeline->cookie_atlas}}, planned->width,
                           planned->height);
    /* New storage may hold NaNs, which a filter would spread even at no weight. */
    if (planned->packed_frame == pipeline->setup.render_number)
        device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    for (size_t i = 0; i < planned->images.count; i++) {
        const AtlasImage *item = &planned->images.items[i];
        if (item->stale)
            copy_image(pipeline, item->image, gobo__atlas_copy(planned, item));
    }
}

void gobo__copy_cookies(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const Plan *plan = &pipeline->plan;
    const Kinds *kinds = &plan->lights.kinds;
    bool stale = false, copies = false;
    for (size_t i = 0; i < pipeline->caches.cookies.images.count; i++)
        stale |= pipeline->caches.cookies.images.items[i].stale;
    for (size_t i = 0; i < kinds->all.count; i++)
        copies |= reads_copy(&kinds->all.items[i]);
    if (!stale && !copies)
        return;
    gobo__begin_pass(device, GOBO_PASS_COOKIES);
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    gobo__set_culling(pipeline, GL_NONE, false);
    device->gl.BindVertexArray(pipeline->volumes.vertex_array);
    for (const LightKind *kind = kinds->all.items; kind < kinds->all.items + kinds->all.count;
         kind++)
        if (reads_copy(kind) && kind->cookie->copied_frame != pipeline->setup.render_number)
            refresh_copy(pipeline, kind->cookie);
    if (stale)
        fill_atlas(pipeline);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_COOKIES);
}
