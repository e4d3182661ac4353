#include "resources/upload.h"

gobo_result gobo_create_sky(gobo_renderer *renderer, const gobo_image *image, const char *label,
                            gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, image, sky);
    if (result)
        return result;
    Device *device = &renderer->device;
    const char *name = label ? label : "sky";
    gobo_cookie_options as_light = {.channel = GOBO_CHANNEL_RGB};
    CookieSource source;
    gobo_hooks reporting = gobo__reporting_hooks(&device->reporter);
    result = gobo__inspect_cookie(&reporting, image, 1, &as_light, name, &source);
    if (result)
        return result;
    Sky made = {0};
    gobo_sh_add_equirectangular(&made.sh, image); /* fails only for what was just checked */
    result = gobo__upload_cookie_source(device, &source, name, &(Image){0}, &made.owned);
    return gobo__keep_resource(renderer, result, RESOURCE_SKY, &made, sizeof made, &sky->id);
}

gobo_result gobo_load_sky(gobo_renderer *renderer, const char *path, gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, sky);
    if (result)
        return result;
    gobo_image image;
    result = gobo_load_image(renderer->device.hooks, path, &image);
    if (result)
        return result;
    result = gobo_create_sky(renderer, &image, path, sky);
    gobo_free_image(renderer->device.hooks, &image);
    return result;
}
