#include "scene/studio.h"

#include "scene/format/stage.h"
#include "scene/load/assets.h"

enum { SKY_WIDTH = 256, SKY_HEIGHT = 128 };

/* Radiance: grey walls over a darker floor, and three soft boxes. */
static float sky_toward(vec3s direction)
{
    static const struct {
        float azimuth, elevation, half_width, half_height; /* radians; from +Z toward +X */
        float radiance;
    } boxes[] = {
        {-0.45f, 0.75f, 0.45f, 0.25f, 2.4f},
        {1.35f, 0.25f, 0.16f, 0.4f, 1.6f},
        {-2.5f, 0.45f, 0.3f, 0.25f, 2.0f},
    };
    float azimuth = atan2f(direction.x, direction.z), elevation = asinf(direction.y);
    float radiance = 0.34f + 0.1f * glm_smoothstep(-0.06f, 0.06f, elevation) + 0.12f * direction.y;
    for (size_t i = 0; i < COUNT_OF(boxes); i++) {
        float across = fabsf(azimuth - boxes[i].azimuth) / boxes[i].half_width;
        float along = fabsf(elevation - boxes[i].elevation) / boxes[i].half_height;
        radiance += boxes[i].radiance * (1 - glm_smoothstep(0.8f, 1.2f, across)) *
                    (1 - glm_smoothstep(0.8f, 1.2f, along));
    }
    return radiance;
}

static bool add_sky(const Place *asker)
{
    gobo_scene *scene = asker->loader->scene;
    float(*pixels)[4] =
        gobo__allocate(&scene->hooks, (size_t)SKY_WIDTH * SKY_HEIGHT, sizeof *pixels);
    if (!pixels)
        return NO_MEMORY(asker);
    for (int y = 0; y < SKY_HEIGHT; y++)
        for (int x = 0; x < SKY_WIDTH; x++) {
            float around = (((float)x + 0.5f) / SKY_WIDTH - 0.5f) * 2 * GLM_PIf;
            float down = ((float)y + 0.5f) / SKY_HEIGHT * GLM_PIf;
            vec3s direction = {{sinf(down) * sinf(around), cosf(down), -sinf(down) * cosf(around)}};
            vec3_store(glms_vec3_fill(sky_toward(direction)), pixels[y * SKY_WIDTH + x]);
            pixels[y * SKY_WIDTH + x][3] = 1;
        }
    gobo_image image = {SKY_WIDTH, SKY_HEIGHT, GOBO_PIXELS_RGBA32F, pixels};
    gobo_result made = gobo_create_sky(scene->renderer, &image, "studio sky", &scene->settings.sky);
    gobo__release(&scene->hooks, pixels);
    scene->settings.hide_sky = scene->settings.reflections = true;
    return gobo__keep_asset(asker, made, NULL, (Asset){ASSET_SKY, scene->settings.sky.id});
}

bool gobo__light_studio(const Place *asker, bool with_sky)
{
    static const struct {
        float direction[3], lux;
    } key_and_fill[] = {{{0.3f, -0.7f, -0.65f}, 2.6f}, {{-0.9f, -0.15f, -0.2f}, 0.6f}};
    gobo_scene *scene = asker->loader->scene;
    scene->default_lights = true;
    for (size_t i = 0; i < COUNT_OF(key_and_fill); i++) {
        gobo_light light = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
        vec3_store(vec3_of(key_and_fill[i].direction), light.direction);
        light.intensity = key_and_fill[i].lux * (with_sky ? 0.4f : 1); /* the boxes give the rest */
        if (!gobo__add_light(asker, &light))
            return false;
    }
    vec3_store(glms_vec3_fill(with_sky ? 0 : STUDIO_AMBIENT), scene->settings.ambient);
    return !with_sky || add_sky(asker);
}
