#include "resources/upload.h"

enum { LARGEST_COPY = 1024 }; /* texels along a side */

gobo_cookie_options gobo_default_cookie_options(void)
{
    return (gobo_cookie_options){.channel = GOBO_CHANNEL_AUTO};
}

gobo_result gobo_create_cookie(gobo_renderer *renderer, const gobo_image *images,
                               size_t image_count, const gobo_cookie_options *options,
                               gobo_cookie *cookie)
{
    gobo_result result = gobo__check_creation(renderer, __func__, images, cookie);
    if (result)
        return result;
    Device *device = &renderer->device;
    gobo_cookie_options chosen = options ? *options : gobo_default_cookie_options();
    const char *name = chosen.label ? chosen.label : "cookie";
    CookieSource source;
    gobo_hooks reporting = gobo__reporting_hooks(&device->reporter);
    result = gobo__inspect_cookie(&reporting, images, image_count, &chosen, name, &source);
    if (result)
        return result;
    Cookie made = {
        .image.mipmapped = true, .info = source.info, .shader_channel = GOBO_CHANNEL_RGB};
    result = gobo__upload_cookie_source(device, &source, name, &made.image, &made.owned);
    return gobo__keep_resource(renderer, result, RESOURCE_COOKIE, &made, sizeof made, &cookie->id);
}

static gobo_result load(gobo_renderer *renderer, const char *const *paths, size_t count,
                        const gobo_cookie_options *options, gobo_cookie *cookie)
{
    gobo_cookie_options chosen = options ? *options : gobo_default_cookie_options();
    Labelled labelled;
    gobo__label_hooks(&labelled, renderer->device.hooks, chosen.label);
    gobo_image images[CUBE_FACES] = {0};
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < count && !result; i++)
        result = gobo__load_upright_image(&labelled.hooks, paths[i], &images[i]);
    if (!result) {
        char name[MESSAGE_BYTES];
        chosen.label = gobo__join_name(name, chosen.label, paths[0]);
        result = gobo_create_cookie(renderer, images, count, &chosen, cookie);
    }
    for (size_t i = 0; i < count; i++)
        gobo_free_image(&labelled.hooks, &images[i]);
    return result;
}

gobo_result gobo_load_cookie(gobo_renderer *renderer, const char *path,
                             const gobo_cookie_options *options, gobo_cookie *cookie)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, cookie);
    return result ? result : load(renderer, &path, 1, options, cookie);
}

gobo_result gobo_load_cookie_faces(gobo_renderer *renderer, const char *const paths[6],
                                   const gobo_cookie_options *options, gobo_cookie *cookie)
{
    gobo_result result = gobo__check_creation(renderer, __func__, paths, cookie);
    return result ? result : load(renderer, paths, CUBE_FACES, options, cookie);
}

gobo_result gobo_wrap_cookie(gobo_renderer *renderer, const gobo_gl_texture *source,
                             gobo_cookie_channel channel, gobo_cookie *cookie)
{
    gobo_result result = gobo__check_creation(renderer, __func__, source, cookie);
    if (result)
        return result;
    if (channel == GOBO_CHANNEL_STENCIL)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT,
                      "%s: a stencil's rim is found in its pixels, so it cannot be wrapped",
                      __func__);
    if ((unsigned)channel > GOBO_CHANNEL_RGBA)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: %d is not a cookie channel",
                      __func__, (int)channel);
    Cookie made = {.shader_channel = channel == GOBO_CHANNEL_AUTO ? GOBO_CHANNEL_RGB : channel};
    made.info =
        (gobo_cookie_info){source->cube ? GOBO_LAYOUT_SIX_IMAGES : GOBO_LAYOUT_FLAT,
                           made.shader_channel, source->width, source->height, ASKED_CHANNEL};
    result = gobo__wrap_image(&renderer->device, __func__, source, &made.image);
    made.copy = made.image;
    made.copy.name = 0;
    made.copy.mipmapped = true;
    while (made.copy.width > LARGEST_COPY || made.copy.height > LARGEST_COPY) {
        made.copy.width = made.copy.width / 2 + made.copy.width % 2;
        made.copy.height = made.copy.height / 2 + made.copy.height % 2;
    }
    return gobo__keep_resource(renderer, result, RESOURCE_COOKIE, &made, sizeof made, &cookie->id);
}

gobo_result gobo_get_cookie_info(gobo_renderer *renderer, gobo_cookie cookie,
                                 gobo_cookie_info *info)
{
    return gobo__copy_info(renderer, __func__, RESOURCE_COOKIE, cookie.id, offsetof(Cookie, info),
                           info, sizeof *info);
}
