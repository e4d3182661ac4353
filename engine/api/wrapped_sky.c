/* Skies that are the host's own cube maps, whose light only the GPU can measure. */
#include "passes/drawing.h"
#include "resources/upload.h"

static gobo_result take_light(gobo_renderer *renderer, Sky *sky)
{
    HostState saved;
    gobo_result result = gobo__enter(&renderer->device, STATE_DRAW, &saved);
    if (result)
        return result;
    result = gobo__prefilter_sky(renderer->pipeline, sky, true);
    gobo__leave(&renderer->device, &saved);
    return result;
}

gobo_result gobo_wrap_sky(gobo_renderer *renderer, const gobo_gl_texture *source, gobo_sky *sky)
{
    gobo_result result = gobo__check_creation(renderer, __func__, source, sky);
    if (result)
        return result;
    if (!source->cube)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: the texture is not a cube map",
                      __func__);
    Sky made = {.scale = 1};
    result = gobo__wrap_image(&renderer->device, __func__, source, &made.image);
    if (!result)
        result = take_light(renderer, &made);
    return gobo__keep_resource(renderer, result, RESOURCE_SKY, &made, sizeof made, &sky->id);
}

gobo_result gobo_refresh_sky(gobo_renderer *renderer, gobo_sky sky)
{
    void *found;
    gobo_result result = gobo__require_resource(renderer, __func__, RESOURCE_SKY, sky.id, &found);
    if (result)
        return result;
    if (((Sky *)found)->owned.texture)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: the sky is not a wrapped one",
                      __func__);
    return take_light(renderer, found);
}
