#include "scene/model_shadows.h"

#include "scene/metering.h"

#include <stdlib.h>

/* The budget for all lights' maps together, in meshes. A thousand triangles count as one more. */
static const float MOST_WORK = 50000;
enum { LEAST_SHADOWS = 8 };

typedef struct RankedLight {
    float strength;
    gobo_light *light;
} RankedLight;

static int strongest_first(const void *first, const void *second)
{
    const RankedLight *one = first, *other = second;
    if (one->strength != other->strength)
        return one->strength > other->strength ? -1 : 1;
    return (one->light > other->light) - (one->light < other->light);
}

/* Sorts the lights, and gives how many of their shadows fit the budget. Lights with no range each
 * see every mesh, so thousands of both would take minutes and gigabytes. */
static size_t rank_lights(gobo_scene *scene, RankedLight *ranked)
{
    for (size_t i = 0; i < scene->lights.count; i++) {
        gobo_light *light = &scene->lights.items[i];
        float strength = light->intensity * glms_vec3_max(vec3_of(light->color));
        ranked[i] =
            (RankedLight){light->type == GOBO_LIGHT_DIRECTIONAL ? INFINITY : strength, light};
    }
    qsort(ranked, scene->lights.count, sizeof *ranked, strongest_first);
    float whole = (float)scene->draws.count + (float)scene->triangles / 1000, work = 0;
    float radius = glms_vec3_norm(box_half_size(scene->bounds));
    for (size_t i = 0; i < scene->lights.count; i++) {
        const gobo_light *light = ranked[i].light;
        float reach = light->type == GOBO_LIGHT_DIRECTIONAL || light->range > radius
                          ? 1
                          : light->range / radius;
        work += whole * reach * reach; /* squared, since levels are flat */
        if (work > MOST_WORK && i >= LEAST_SHADOWS)
            return i;
    }
    return scene->lights.count;
}

static void set_shadows(const gobo_scene *scene, const RankedLight *ranked, size_t count)
{
    for (size_t i = 0; i < scene->lights.count; i++)
        ranked[i].light->shadow = i < count;
}

/* A model that was made without shadows may have its bulb in a closed lamp, or its sun outside a
 * closed room. Shadows would then leave almost nothing of it to see. */
static gobo_result try_shadows(gobo_scene *scene, const char *name, const RankedLight *ranked,
                               size_t count)
{
    const float most_loss = 32, all_black = 1;
    float shadowed, open;
    set_shadows(scene, ranked, count);
    gobo_result result = gobo__meter_scene(scene, &shadowed);
    set_shadows(scene, ranked, 0);
    if (result || (result = gobo__meter_scene(scene, &open)))
        return result;
    if (shadowed > most_loss * open || (shadowed == all_black && open != all_black)) {
        gobo__log(&scene->hooks, GOBO_LOG_INFO, GOBO_OK,
                  "%s: its own meshes would shut out its lights, so those cast no shadows", name);
        return GOBO_OK;
    }
    set_shadows(scene, ranked, count);
    if (count < scene->lights.count)
        gobo__log(
            &scene->hooks, GOBO_LOG_INFO, GOBO_OK,
            "%s: its %zu lights reach too many meshes, so only the strongest %zu cast shadows; "
            "give them shorter ranges",
            name, scene->lights.count, count);
    return GOBO_OK;
}

gobo_result gobo__choose_model_shadows(gobo_scene *scene, const char *name)
{
    RankedLight *ranked = gobo__allocate(&scene->hooks, scene->lights.count + 1, sizeof *ranked);
    if (!ranked)
        return FAIL(&scene->hooks, GOBO_ERROR_MEMORY, "%s: out of memory", name);
    gobo_result result = try_shadows(scene, name, ranked, rank_lights(scene, ranked));
    gobo__release(&scene->hooks, ranked);
    return result;
}
