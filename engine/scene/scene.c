#include "scene/assets.h"
#include "scene/model.h"
#include "scene/scene_file.h"

#include <string.h>

static bool load_bare_model(const Place *caller, Path *path)
{
    gobo_scene *scene = caller->loader->scene;
    const Model *model = gobo__share_model(caller, path);
    Place file = gobo__file_place(caller, path->text);
    Placement placement = gobo__plain_placement();
    if (!model || !gobo__add_model(&file, model, &placement))
        return false;
    scene->bare_model = true;
    scene->framed = !model->has_camera;
    if (scene->framed) {
        scene->camera.fov = GLM_PIf / 6; /* a long lens keeps a model's proportions */
        gobo__frame_bounds(scene->bounds, 1, &scene->camera);
    } else {
        scene->camera = model->camera;
    }
    /* An FBX file's lights are often leftovers, which show little of it. */
    if (scene->lights.count == 0 || gobo__has_extension(path->text, ".fbx"))
        vec3_store(glms_vec3_fill(0.2f), scene->settings.ambient);
    return scene->lights.count > 0 || gobo__add_studio_lights(&file);
}

static gobo_result fill_scene(gobo_scene *scene, const char *name)
{
    Path path;
    size_t length = strlen(name);
    if (length >= sizeof path.text)
        return FAIL(&scene->hooks, GOBO_ERROR_LIMIT, "%.200s...: the path is longer than %zu bytes",
                    name, sizeof path.text - 1);
    memcpy(path.text, name, length + 1);
    Loader loader = {.scene = scene, .hooks = &scene->hooks};
    Place caller = {.loader = &loader};
    if (gobo__is_model(name) ? load_bare_model(&caller, &path)
                             : gobo__read_scene_file(&caller, &path))
        gobo__limit_ranges(scene);
    gobo__free_models(&loader);
    gobo__table_free(loader.hooks, &loader.assets);
    gobo__table_free(loader.hooks, &loader.files);
    return loader.result;
}

gobo_result gobo_load_scene(gobo_renderer *renderer, const char *path, gobo_scene **scene)
{
    if (scene)
        *scene = NULL;
    if (!renderer)
        return GOBO_ERROR_ARGUMENT;
    gobo_hooks hooks = gobo_get_hooks(renderer);
    if (!path || !scene)
        return FAIL(&hooks, GOBO_ERROR_ARGUMENT, "gobo_load_scene: %s is NULL",
                    path ? "scene" : "path");
    gobo_scene *made = gobo__allocate(&hooks, 1, sizeof *made);
    if (!made)
        return FAIL(&hooks, GOBO_ERROR_MEMORY, "%s: out of memory", path);
    *made = (gobo_scene){
        .renderer = renderer,
        .hooks = hooks,
        .settings = gobo_default_frame(1, 1),
        .camera = gobo_default_camera(),
    };
    gobo_result result = fill_scene(made, path);
    if (result == GOBO_OK)
        *scene = made;
    else
        gobo_destroy_scene(made);
    return result;
}

void gobo_destroy_scene(gobo_scene *scene)
{
    if (!scene)
        return;
    gobo_hooks hooks = scene->hooks;
    gobo__destroy_assets(scene);
    for (size_t i = 0; i < scene->files.count; i++)
        gobo__release(&hooks, scene->files.items[i]);
    ARRAY_FREE(&hooks, &scene->files);
    ARRAY_FREE(&hooks, &scene->lights);
    ARRAY_FREE(&hooks, &scene->draws);
    gobo__release(&hooks, scene);
}

gobo_frame gobo_get_scene_frame(const gobo_scene *scene, int width, int height)
{
    gobo_frame plain = gobo_default_frame(width, height);
    if (!scene)
        return plain;
    gobo_frame frame = scene->settings;
    frame.target = plain.target;
    frame.lights = scene->lights.items;
    frame.light_count = scene->lights.count;
    frame.draws = scene->draws.items;
    frame.draw_count = scene->draws.count;
    gobo_camera camera = scene->camera;
    if (scene->framed && width > 0 && height > 0)
        gobo__frame_bounds(scene->bounds, (float)width / (float)height, &camera);
    /* The camera has been checked, so this fails only for a size that gobo_render() reports. */
    gobo_set_camera(&frame, &camera);
    return frame;
}

gobo_scene_info gobo_get_scene_info(const gobo_scene *scene)
{
    if (!scene)
        return (gobo_scene_info){.camera = gobo_default_camera()};
    gobo_scene_info info = {
        .bare_model = scene->bare_model,
        .default_lights = scene->default_lights,
        .camera = scene->camera,
        .triangles = scene->triangles,
        .files = (const char *const *)scene->files.items,
        .file_count = scene->files.count,
    };
    vec3_store(scene->bounds.min, info.bounds_min);
    vec3_store(scene->bounds.max, info.bounds_max);
    return info;
}
