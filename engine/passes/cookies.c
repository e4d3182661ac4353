/* Keeps the cookie atlas filled. */
#include "passes/passes.h"

gobo_result gobo__allocate_cookies(Pipeline *pipeline)
{
    const CookieAtlas *planned = &pipeline->plan.cookies;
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

static void copy_image(Pipeline *pipeline, const AtlasImage *item)
{
    Device *device = pipeline->device;
    const Image *image = item->image;
    ShelfCopy copy = gobo__shelf_copy(&pipeline->plan.cookies, item);
    if (!gobo__use_shader(pipeline, SHADER_SHELVE, image->cube ? TRAIT_CUBE_COOKIE : 0))
        return;
    gobo_filter filter = image->mipmapped ? GOBO_FILTER_MIPMAP : GOBO_FILTER_LINEAR;
    gobo__bind_texture(device, UNIT_COOKIE, image->cube ? GL_TEXTURE_CUBE_MAP : GL_TEXTURE_2D,
                       image->name,
                       gobo__sampler(device, filter, GOBO_WRAP_CLAMP, GOBO_WRAP_CLAMP));
    gobo__set_vectors(pipeline, UNIFORM_SHELF, &copy, ROWS_OF(copy));
    device->gl.DrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4,
                                   (GLsizei)copy.levels * (image->cube ? CUBE_FACES : 1));
    pipeline->stats.draw_calls++;
}

void gobo__copy_cookies(Pipeline *pipeline)
{
    Device *device = pipeline->device;
    const CookieAtlas *planned = &pipeline->plan.cookies;
    size_t stale = 0;
    for (size_t i = 0; i < planned->images.count; i++)
        stale += planned->images.items[i].stale;
    if (stale == 0)
        return;
    gobo__begin_pass(device, GOBO_PASS_COOKIES);
    gobo__bind_framebuffer(device, &pipeline->framebuffers[FRAMEBUFFER_COOKIES],
                           (Attachments){.colors = {&pipeline->cookie_atlas}}, planned->width,
                           planned->height);
    gobo__set_raster(pipeline, DEPTH_OFF, BLEND_OFF);
    gobo__set_culling(pipeline, GL_NONE, false);
    /* New storage may hold NaNs, which a filter would spread even at no weight. */
    if (planned->packed_frame == pipeline->plan.frame_number)
        device->gl.ClearBufferfv(GL_COLOR, 0, (const GLfloat[4]){0});
    device->gl.BindVertexArray(pipeline->volumes.vertex_array);
    for (size_t i = 0; i < planned->images.count; i++)
        if (planned->images.items[i].stale)
            copy_image(pipeline, &planned->images.items[i]);
    gobo__end_pass(device, &pipeline->timers, GOBO_PASS_COOKIES);
}
