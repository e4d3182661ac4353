#include "scene/bare_model.h"

#include "scene/format/actors.h"
#include "scene/format/models.h"
#include "scene/format/placed_models.h"
#include "scene/format/stage.h"
#include "scene/studio.h"

static bool check_options(const Place *file, const Model *model, const gobo_scene_options *options)
{
    if (!isfinite(options->time))
        return REFUSE(file, GOBO_ERROR_ARGUMENT, "the time is not finite");
    return !options->camera || model->has_camera || strcmp(options->camera, NO_CAMERA) == 0 ||
           REJECT(file, "its scene has no camera \"%.60s\"; the model lists %zu", options->camera,
                  model->camera_count);
}

static void frame_model(gobo_scene *scene)
{
    scene->framed = true;
    scene->camera.fov = GLM_PIf / 6; /* a long lens keeps a model's proportions */
    gobo__frame_bounds(scene->bounds, 1, &scene->camera);
}

/* A model may be a town, or be drawn in centimetres. A tall picture is framed from farther off. */
static void extend_shadows(gobo_scene *scene)
{
    float farthest =
        glms_vec3_distance(vec3_of(scene->camera.position), box_centre(scene->bounds)) +
        glms_vec3_norm(box_half_size(scene->bounds));
    scene->settings.shadow_distance = max_of(scene->settings.shadow_distance, 2 * farthest);
}

bool gobo__read_bare_model(const Place *caller, Path *path, const gobo_scene_options *options)
{
    gobo_scene *scene = caller->loader->scene;
    caller->loader->draws_lines = options->lines;
    caller->loader->camera = options->camera;
    caller->loader->srgb_colors = options->srgb_colors;
    const Model *model = gobo__share_model(caller, path);
    Place file = gobo__file_place(caller, path->text);
    Placement placement = gobo__plain_placement();
    placement.light_shadows = options->light_shadows;
    if (!model || !check_options(&file, model, options) ||
        !gobo__add_model(&file, model, &placement))
        return false;
    scene->bare_model = true;
    if (model->has_camera)
        scene->camera = model->camera;
    if (!gobo__add_actor(&file, model, 0, placement.transform,
                         (Playback){options->animation, options->time, true}) ||
        !gobo__add_placed_model(&file, model, 0, placement.transform))
        return false;
    if (!model->has_camera)
        frame_model(scene);
    if (scene->lights.count == 0)
        return gobo__light_studio(&file, options->studio_sky);
    if (!model->real_units) /* an FBX file's lights are often leftovers, which show little of it */
        vec3_store(glms_vec3_fill(STUDIO_AMBIENT), scene->settings.ambient);
    if (options->light_shadows)
        extend_shadows(scene);
    scene->measured_exposure = options->auto_exposure && model->real_units;
    return true;
}
