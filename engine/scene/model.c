#include "scene/model.h"

#include <string.h>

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
    [OMIT_UNLIT_VERTEX_COLORS] = "KHR_materials_unlit is not applied to meshes with vertex colours",
    [OMIT_LIGHT_TYPES] = "area and ambient lights are not drawn",
};

static bool is_gltf(const char *path)
{
    return gobo__has_extension(path, ".gltf") || gobo__has_extension(path, ".glb");
}

bool gobo__is_model(const char *path)
{
    return is_gltf(path) || gobo__has_extension(path, ".obj") || gobo__has_extension(path, ".fbx");
}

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
    if (glms_mat3_det(glms_mat4_pick3(transform)) == 0)
        return true; /* a scale of zero is how models hide a node */
    if (model->parts.count == GOBO_MAX_SCENE_DRAWS)
        return REFUSE(asker, GOBO_ERROR_LIMIT, "a model can place at most %d meshes",
                      GOBO_MAX_SCENE_DRAWS);
    Part part = {.surface = surface};
    memcpy(part.transform, transform.raw, sizeof part.transform);
    return ARRAY_PUSH(asker->loader->hooks, &model->parts, part) || NO_MEMORY(asker);
}

bool gobo__add_model_light(const Place *asker, Model *model, gobo_light light, mat4s transform)
{
    gobo__transform_light(transform, &light);
    return ARRAY_PUSH(asker->loader->hooks, &model->lights, light) || NO_MEMORY(asker);
}

static bool read_model(const Place *asker, Path *path, Model *model)
{
    Place file = gobo__file_place(asker, path->text);
    if (!gobo__is_model(path->text))
        return REJECT(&file, "a model's name must end in .gltf, .glb, .obj or .fbx");
    if (!(is_gltf(path->text) ? gobo__read_gltf : gobo__read_obj_or_fbx)(asker, path, model))
        return false;
    if (model->surfaces.count == 0 && model->lights.count == 0 && !model->omitted[OMIT_LINES] &&
        !model->omitted[OMIT_POINTS])
        return REJECT(&file, "the model has no meshes and no lights");
    for (int i = 0; i < OMIT_COUNT; i++)
        if (model->omitted[i])
            WARN(&file, GOBO_ERROR_UNSUPPORTED, "%s", omission_warnings[i]);
    return true;
}

const Model *gobo__share_model(const Place *asker, Path *path)
{
    Loader *loader = asker->loader;
    size_t length = strlen(path->text);
    uint64_t index = loader->models.count;
    if (gobo__table_find(&loader->model_indices, path->text, length, &index))
        return &loader->models.items[index];
    if (!ARRAY_PUSH(loader->hooks, &loader->models, (Model){0}) ||
        !gobo__table_add(loader->hooks, &loader->model_indices, path->text, length, index)) {
        gobo__report_at(asker, GOBO_LOG_ERROR, GOBO_ERROR_MEMORY, "%s: out of memory", path->text);
        return NULL;
    }
    Model *model = &loader->models.items[index];
    return read_model(asker, path, model) ? model : NULL;
}

bool gobo__add_model(const Place *asker, const Model *model, const Placement *placement)
{
    for (size_t i = 0; i < model->parts.count; i++) {
        const Part *part = &model->parts.items[i];
        const Surface *surface = &model->surfaces.items[part->surface];
        Placement placed = *placement;
        memcpy(placed.transform.raw, part->transform, sizeof part->transform);
        placed.transform = glms_mat4_mul(placement->transform, placed.transform);
        if (surface->mesh.id && !gobo__add_surface(asker, surface, &placed))
            return false;
    }
    for (size_t i = 0; i < model->lights.count; i++) {
        gobo_light light = model->lights.items[i];
        gobo__transform_light(placement->transform, &light);
        if (!gobo__add_light(asker, &light))
            return false;
    }
    return true;
}

void gobo__free_models(Loader *loader)
{
    for (size_t i = 0; i < loader->models.count; i++) {
        Model *model = &loader->models.items[i];
        ARRAY_FREE(loader->hooks, &model->surfaces);
        ARRAY_FREE(loader->hooks, &model->parts);
        ARRAY_FREE(loader->hooks, &model->lights);
    }
    ARRAY_FREE(loader->hooks, &loader->models);
    gobo__table_free(loader->hooks, &loader->model_indices);
}
