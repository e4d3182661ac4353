#include "scene/gltf/lights.h"

#include "scene/gltf/buffers.h"
#include "scene/load/assets.h"

/* The node's use of an extension's light, and that light, with the parents that they point at. */
typedef struct LightUse {
    Place node_extensions, use, root_extensions, library, list, source;
} LightUse;

static bool find_light(const Gltf *gltf, const Place *node, const char *extension, LightUse *found)
{
    found->use = gobo__gltf_extension(node, extension, &found->node_extensions);
    found->library = gobo__gltf_extension(&gltf->root, extension, &found->root_extensions);
    found->list = gobo__member(&found->library, "lights");
    return gobo__gltf_follow(gobo__member(&found->use, "light"), &found->list, &found->source);
}

static bool read_punctual(const Place *source, gobo_light *light)
{
    static const char *const types[] = {"directional", "point", "spot", NULL};
    static const Limits cone = {0, 3.12f, "of radians from 0 to 3.12"};
    Place type = gobo__member(source, "type"), spot = gobo__member(source, "spot");
    int type_index = 0;
    if (!gobo__require(type) || !gobo__read_choice(type, types, &type_index))
        return false;
    *light = gobo_default_light((gobo_light_type)type_index);
    float range = 0;
    if (!gobo__read_numbers(gobo__member(source, "color"), &gobo__not_negative, light->color, 3) ||
        !gobo__read_numbers(gobo__member(source, "intensity"), &gobo__not_negative,
                            &light->intensity, 1) ||
        !gobo__read_numbers(gobo__member(source, "range"), &gobo__not_negative, &range, 1) ||
        !gobo__read_numbers(gobo__member(&spot, "innerConeAngle"), &cone, &light->inner_angle, 1) ||
        !gobo__read_numbers(gobo__member(&spot, "outerConeAngle"), &cone, &light->outer_angle, 1))
        return false;
    light->outer_angle = max_of(light->outer_angle, 0.001f);
    light->inner_angle = min_of(light->inner_angle, light->outer_angle);
    if (light->type != GOBO_LIGHT_DIRECTIONAL)
        light->range = range > 0 && range <= gobo__positive.high ? range : ENDLESS_RANGE;
    return true;
}

static bool add_punctual(Gltf *gltf, const Place *node, mat4s transform)
{
    LightUse found;
    gobo_light light;
    return find_light(gltf, node, "KHR_lights_punctual", &found) &&
           (!found.source.json || (read_punctual(&found.source, &light) &&
                                   gobo__add_model_light(node, gltf->model, light, transform)));
}

static bool share_profile(Gltf *gltf, const Place *source, gobo_ies *ies)
{
    const gobo_hooks *hooks = source->loader->hooks;
    if (gobo__table_find(&gltf->profiles, &source->index, sizeof source->index, &ies->id))
        return true;
    Attachment file;
    bool made = gobo__gltf_find_attachment(gltf, source, &file) &&
                (file.bytes.data ? gobo__share_embedded_ies(&file.place, file.bytes,
                                                            "the embedded profile", ies)
                                 : gobo__share_ies(&file.place, &file.path, ies));
    gobo__release(hooks, file.owned.data);
    return made && (gobo__table_add(hooks, &gltf->profiles, &source->index, sizeof source->index,
                                    ies->id) ||
                    NO_MEMORY(source));
}

static bool add_photometric(Gltf *gltf, const Place *node, mat4s transform)
{
    LightUse found;
    if (!find_light(gltf, node, "EXT_lights_ies", &found))
        return false;
    if (!found.source.json)
        return true;
    gobo_light light = gobo_default_light(GOBO_LIGHT_POINT);
    if (!gobo__gltf_read_fractions(gobo__member(&found.use, "color"), light.color, 3) ||
        !gobo__read_numbers(gobo__member(&found.use, "multiplier"), &gobo__amount, &light.intensity,
                            1) ||
        !share_profile(gltf, &found.source, &light.ies))
        return false;
    gobo_ies_info info;
    gobo_get_ies_info(node->loader->scene->renderer, light.ies, &info);
    light.intensity = min_of(light.intensity * info.peak_candela, FLT_MAX);
    light.range = ENDLESS_RANGE;
    return gobo__add_model_light(node, gltf->model, light, transform);
}

bool gobo__gltf_add_lights(Gltf *gltf, const Place *node, mat4s transform)
{
    Model *model = gltf->model;
    bool added = add_punctual(gltf, node, transform) &&
                 OPTIONALLY(node, "the light is left out", add_photometric(gltf, node, transform));
    while (added && is_animated(gltf) && model->light_nodes.count < model->lights.count)
        added =
            ARRAY_PUSH(node->loader->hooks, &model->light_nodes, node->index) || NO_MEMORY(node);
    return added;
}
