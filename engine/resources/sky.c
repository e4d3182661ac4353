#include "resources/upload.h"

static const float MOST_SCALE = 1024; /* any more, and half floats would lose the rest of the sky */

/* Makes a sky from a panorama, or from six faces. */
static gobo_result create(gobo_renderer *renderer, const gobo_image *images, size_t count,
                          const char *label, gobo_sky *sky)
{
    Device *device = &renderer->device;
    const char *name = label ? label : "sky";
    gobo_cookie_options as_light = {.channel = GOBO_CHANNEL_RGB};
    CookieSource source;
    gobo_hooks reporting = gobo__reporting_hooks(&device->reporter);
    gobo_result result = gobo__inspect_cookie(&reporting, images, count, &as_light, name, &source);
    if (result)
        return result;
    Sky made = {0};
    /* These calls can fail only for what was just checked. */
    (count == 1 ? gobo_sh_add_equirectangular : gobo_sh_add_cube)(&made.sh, images);
    float peak;
    made.sun = gobo__take_sky_sun(images, count, &made.sh, &peak);
    made.scale = exp2f(ceilf(log2f(clamp_to(peak / HALF_FLOAT_MAX, 1, MOST_SCALE))));
    source.scale = 1 / made.scale;
    result = gobo__upload_cookie_source(device, &source, name, &made.image, &made.owned);
    return gobo__keep_resource(renderer, result, RESOURCE_SKY, &made, sizeof made, &sky->id);
}

static gobo_result load(gobo_renderer *renderer, const char *const *paths, size_t count,
                        gobo_sky *sky)
{
    gobo_image images[CUBE_FACES] = {0};
    gobo_result result = GOBO_OK;
    for (size_t i = 0; i < count && !result; i++)
        result = gobo__load_upright_image(renderer->device.hooks, paths[i], &images[i]);
    if (!result)
        result = create(renderer, images, count, paths[0], sky);
    for (size_t i = 0; i < count; i++)
        gobo_free_image(renderer->device.hooks, &images[i]);
    return result;
}

gobo_result gobo_create_sky(gobo_renderer *renderer, const gobo_image *image, const char *label,
                            gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, image, sky);
    return result ? result : create(renderer, image, 1, label, sky);
}

gobo_result gobo_create_sky_faces(gobo_renderer *renderer, const gobo_image faces[6],
                                  const char *label, gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, faces, sky);
    return result ? result : create(renderer, faces, CUBE_FACES, label, sky);
}

gobo_result gobo_load_sky(gobo_renderer *renderer, const char *path, gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, path, sky);
    return result ? result : load(renderer, &path, 1, sky);
}

gobo_result gobo_load_sky_faces(gobo_renderer *renderer, const char *const paths[6], gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, paths, sky);
    return result ? result : load(renderer, paths, CUBE_FACES, sky);
}
