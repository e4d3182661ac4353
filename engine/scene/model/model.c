#include "scene/model/model.h"

static const char *const omission_warnings[OMIT_COUNT] = {
    [OMIT_ANIMATION] = "animation is not played",
    [OMIT_SKINNING] = "skinning is not applied, so meshes keep their bind pose",
    [OMIT_MORPH_TARGETS] = "morph targets are not applied",
    [OMIT_LINES] = "lines are not drawn",
    [OMIT_POINTS] = "points are not drawn",
    [OMIT_OCCLUSION_MAPS] = "occlusion maps and light maps are not used",
    [OMIT_HEIGHT_MAPS] = "bump and displacement maps are not used",
    [OMIT_SPECULAR_MAPS] = "specular and shininess maps are not used",
    [OMIT_OPACITY_MAPS] = "separate opacity maps are not used, only the colour texture's alpha",
    [OMIT_SEPARATE_PBR_MAPS] = "separate metalness and roughness maps are not used",
    [OMIT_UV_SETS] = "maps on a third or later set of texture coordinates are not used",
    [OMIT_LIGHT_TYPES] = "area and ambient lights are not drawn",
};

bool gobo__check_depth(const Place *node, int depth)
{
    return depth < GOBO_MAX_MODEL_DEPTH ||
           REFUSE(node, GOBO_ERROR_LIMIT, "nodes are nested more than %d deep",
                  GOBO_MAX_MODEL_DEPTH);
}

bool gobo__check_model_size(const Place *asker, uint64_t vertices, uint64_t triangles)
{
    return (vertices <= GOBO_MAX_MODEL_VERTICES && triangles <= GOBO_MAX_MODEL_VERTICES) ||
           REFUSE(asker, GOBO_ERROR_LIMIT, "the model has more than %d vertices or triangles",
                  GOBO_MAX_MODEL_VERTICES);
}

bool gobo__add_part(const Place *asker, Model *model, size_t surface, mat4s transform)
{
    if (gobo__has_vanished(transform))
        return true;
    if (model->parts.count == GOBO_MAX_SCENE_DRAWS)
        return REFUSE(asker, GOBO_ERROR_LIMIT, "a model can place at most %d meshes",
                      GOBO_MAX_SCENE_DRAWS);
    model->draw_count += model->surfaces.items[surface].mesh.id != 0;
    Part part = {matrix_of(transform), surface};
    return ARRAY_PUSH(asker->loader->hooks, &model->parts, part) || NO_MEMORY(asker);
}

bool gobo__add_model_light(const Place *asker, Model *model, gobo_light light, mat4s transform)
{
    gobo__transform_light(transform, &light);
    return ARRAY_PUSH(asker->loader->hooks, &model->lights, light) || NO_MEMORY(asker);
}

bool gobo__add_model_node(const Place *asker, Model *model, ModelNode node, const char *name)
{
    const gobo_hooks *hooks = asker->loader->hooks;
    size_t size = name ? strlen(name) + 1 : 1;
    node.name = model->names.count;
    node.end = model->nodes.count + 1;
    if (!ARRAY_RESIZE(hooks, &model->names, node.name + size) ||
        !ARRAY_PUSH(hooks, &model->nodes, node))
        return NO_MEMORY(asker);
    memcpy(model->names.items + node.name, name ? name : "", size);
    return true;
}

bool gobo__finish_model(const Place *file, const Model *model)
{
    if (model->surfaces.count == 0 && model->lights.count == 0 && !model->omitted[OMIT_LINES] &&
        !model->omitted[OMIT_POINTS] && !model->has_hidden_nodes)
        return REJECT(file, "the model has no meshes and no lights");
    for (int i = 0; i < OMIT_COUNT; i++)
        if (model->omitted[i])
            WARN(file, GOBO_ERROR_UNSUPPORTED, "%s", omission_warnings[i]);
    return true;
}

void gobo__free_model(const gobo_hooks *hooks, Model *model)
{
    ARRAY_FREE(hooks, &model->surfaces);
    ARRAY_FREE(hooks, &model->parts);
    ARRAY_FREE(hooks, &model->lights);
    ARRAY_FREE(hooks, &model->nodes);
    ARRAY_FREE(hooks, &model->names);
    ARRAY_FREE(hooks, &model->mounts);
    ARRAY_FREE(hooks, &model->light_nodes);
    gobo__free_rig(hooks, &model->rig);
}
