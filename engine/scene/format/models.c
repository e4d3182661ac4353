#include "scene/format/models.h"

#include "scene/assimp/obj_fbx.h"
#include "scene/gltf/gltf.h"

#include <stdio.h>

static bool is_gltf(const char *path)
{
    return gobo__has_extension(path, ".gltf") || gobo__is_binary_gltf(path);
}

bool gobo__is_model(const char *path)
{
    return is_gltf(path) || gobo__has_extension(path, ".obj") || gobo__has_extension(path, ".fbx");
}

static bool read_model(const Place *asker, Path *path, Model *model)
{
    Place file = gobo__file_place(asker, path->text);
    if (gobo__has_extension(path->text, ".gdtf"))
        return REJECT(
            &file, "a GDTF fixture is a ZIP archive; unzip it, and its models are in models/gltf/");
    if (!gobo__is_model(path->text))
        return REJECT(&file, "a model's name must end in .gltf, .glb, .vrm, .obj or .fbx");
    return (is_gltf(path->text) ? gobo__read_gltf : gobo__read_obj_or_fbx)(asker, path, model) &&
           gobo__finish_model(&file, model);
}

const Model *gobo__share_model(const Place *asker, Path *path)
{
    Loader *loader = asker->loader;
    char key[sizeof path->text + 1];
    size_t length = (size_t)snprintf(key, sizeof key, "%d%s",
                                     loader->srgb_colors && !is_gltf(path->text), path->text);
    uint64_t index = loader->scene->models.count;
    if (gobo__table_find(&loader->model_indices, key, length, &index))
        return &loader->scene->models.items[index];
    if (!ARRAY_PUSH(loader->hooks, &loader->scene->models, (Model){0}) ||
        !gobo__table_add(loader->hooks, &loader->model_indices, key, length, index)) {
        gobo__report_at(asker, GOBO_LOG_ERROR, GOBO_ERROR_MEMORY, "%s: out of memory", path->text);
        return NULL;
    }
    Model *model = &loader->scene->models.items[index];
    return read_model(asker, path, model) ? model : NULL;
}

void gobo__trim_still_models(gobo_scene *scene)
{
    for (size_t i = 0; i < scene->models.count; i++) {
        Model *model = &scene->models.items[i];
        if (model->rig.animations.count > 0)
            continue;
        ARRAY_FREE(&scene->hooks, &model->surfaces);
        ARRAY_FREE(&scene->hooks, &model->parts);
        gobo__free_rig(&scene->hooks, &model->rig);
    }
}

void gobo__free_models(gobo_scene *scene)
{
    for (size_t i = 0; i < scene->models.count; i++)
        gobo__free_model(&scene->hooks, &scene->models.items[i]);
    ARRAY_FREE(&scene->hooks, &scene->models);
}
