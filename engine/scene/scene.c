#include "scene/bare_model.h"
#include "scene/format/actors.h"
#include "scene/format/models.h"
#include "scene/format/placed_models.h"
#include "scene/format/scene_file.h"
#include "scene/format/stage.h"
#include "scene/load/assets.h"
#include "scene/metering.h"
#include "scene/model_shadows.h"

#include <string.h>

static gobo_result fill_scene(gobo_scene *scene, const char *name,
                              const gobo_scene_options *options)
{
    Path path;
    size_t length = strlen(name);
    if (length >= sizeof path.text)
        return FAIL(&scene->hooks, GOBO_ERROR_LIMIT, "%.200s...: the path is longer than %zu bytes",
                    name, sizeof path.text - 1);
    memcpy(path.text, name, length + 1);
    Loader loader = {.scene = scene, .hooks = &scene->hooks};
    Place caller = {.loader = &loader};
    if (gobo__is_model(name) ? gobo__read_bare_model(&caller, &path, options)
                             : gobo__read_scene_file(&caller, &path))
        gobo__limit_ranges(scene);
    gobo__trim_still_models(scene);
    gobo__table_free(loader.hooks, &loader.model_indices);
    gobo__table_free(loader.hooks, &loader.assets);
    gobo__table_free(loader.hooks, &loader.files);
    gobo_result result = loader.result;
    if (!result && scene->bare_model && !scene->default_lights && options->light_shadows)
        result = gobo__choose_model_shadows(scene, name);
    return !result && scene->measured_exposure ? gobo__meter_scene(scene, &scene->settings.exposure)
                                               : result;
}

gobo_scene_options gobo_default_scene_options(void)
{
    return (gobo_scene_options){0};
}

gobo_result gobo_load_scene(gobo_renderer *renderer, const char *path, gobo_scene **scene)
{
    return gobo_load_scene_with(renderer, path, NULL, scene);
}

gobo_result gobo_load_scene_with(gobo_renderer *renderer, const char *path,
                                 const gobo_scene_options *options, gobo_scene **scene)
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
    gobo_scene_options defaults = gobo_default_scene_options();
    gobo_result result = fill_scene(made, path, options ? options : &defaults);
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
    gobo__free_placed_models(scene);
    gobo__free_actors(scene);
    gobo__free_models(scene);
    for (size_t i = 0; i < scene->files.count; i++)
        gobo__release(&hooks, scene->files.items[i]);
    ARRAY_FREE(&hooks, &scene->files);
    ARRAY_FREE(&hooks, &scene->lights);
    ARRAY_FREE(&hooks, &scene->draws);
    ARRAY_FREE(&hooks, &scene->haze_volumes);
    ARRAY_FREE(&hooks, &scene->reflection_probes);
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
        .measured_exposure = scene->measured_exposure,
        .actor_count = scene->actors.count,
        .camera_count = scene->bare_model ? scene->models.items[0].camera_count : 0,
        .node_count = scene->node_count,
    };
    vec3_store(scene->bounds.min, info.bounds_min);
    vec3_store(scene->bounds.max, info.bounds_max);
    return info;
}

static gobo_result check_actor(const gobo_scene *scene, size_t index, const char *call)
{
    if (!scene)
        return GOBO_ERROR_ARGUMENT;
    return index < scene->actors.count ? GOBO_OK
                                       : FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                                              "%s: there is no actor %zu: the scene has %zu", call,
                                              index, scene->actors.count);
}

gobo_result gobo_get_actor(const gobo_scene *scene, size_t index, gobo_actor *actor)
{
    if (!actor)
        return scene ? FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT, "gobo_get_actor: actor is NULL")
                     : GOBO_ERROR_ARGUMENT;
    gobo_result result = check_actor(scene, index, "gobo_get_actor");
    *actor = result ? (gobo_actor){0} : scene->actors.items[index].state;
    return result;
}

gobo_result gobo_pose_actor(gobo_scene *scene, size_t index, int animation, double time)
{
    gobo_result result = check_actor(scene, index, "gobo_pose_actor");
    if (result)
        return result;
    Actor *actor = &scene->actors.items[index];
    if (animation < GOBO_NO_ANIMATION || animation >= actor->state.animation_count)
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                    "gobo_pose_actor: there is no animation %d: actor %zu has %d", animation, index,
                    actor->state.animation_count);
    if (!isfinite(time))
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT, "gobo_pose_actor: the time is not finite");
    gobo__pose_actor(scene, actor, animation, time);
    return GOBO_OK;
}

gobo_result gobo_set_actor_loop(gobo_scene *scene, size_t index, bool loop)
{
    gobo_result result = check_actor(scene, index, "gobo_set_actor_loop");
    if (result)
        return result;
    Actor *actor = &scene->actors.items[index];
    actor->state.loop = loop;
    gobo__pose_actor(scene, actor, actor->state.animation, actor->state.time);
    return GOBO_OK;
}

gobo_result gobo_advance_scene(gobo_scene *scene, double seconds)
{
    if (!scene)
        return GOBO_ERROR_ARGUMENT;
    if (!(fabs(seconds) <= MOST_SECONDS))
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                    "gobo_advance_scene: the step is not from -1e15 to 1e15 s");
    for (size_t i = 0; i < scene->actors.count; i++) {
        Actor *actor = &scene->actors.items[i];
        if (actor->state.animation != GOBO_NO_ANIMATION)
            gobo__pose_actor(scene, actor, actor->state.animation, actor->state.time + seconds);
    }
    return GOBO_OK;
}
