#include "scene/gltf/camera.h"

static bool read_lens(const Place *source, gobo_camera *camera)
{
    bool flat = json_object_get(source->json, "orthographic");
    Place lens = gobo__member(source, flat ? "orthographic" : "perspective");
    Place size = gobo__member(&lens, flat ? "ymag" : "yfov");
    camera->far_plane = flat ? camera->far_plane : INFINITY;
    if (!gobo__require(lens) || !gobo__require(size) ||
        !gobo__read_numbers(size, &gobo__any, flat ? &camera->ortho_height : &camera->fov, 1) ||
        !gobo__read_numbers(gobo__member(&lens, "znear"), &gobo__any, &camera->near_plane, 1) ||
        !gobo__read_numbers(gobo__member(&lens, "zfar"), &gobo__any, &camera->far_plane, 1))
        return false;
    camera->ortho_height = 2 * fabsf(camera->ortho_height);
    return true;
}

static bool is_wanted(const Place *source)
{
    const char *wanted = source->loader->camera;
    const char *name = json_string_value(json_object_get(source->json, "name"));
    return !wanted ||
           (strcmp(wanted, NO_CAMERA) != 0 &&
            (gobo__spells_index(wanted, source->index) || (name && strcmp(wanted, name) == 0)));
}

bool gobo__gltf_add_camera(Gltf *gltf, const Place *node, mat4s transform)
{
    Model *model = gltf->model;
    Place source;
    if (!gobo__gltf_follow(gobo__member(node, "camera"), &gltf->cameras, &source))
        return false;
    model->camera_count = json_array_size(gltf->cameras.json);
    if (!source.json || model->has_camera || !is_wanted(&source))
        return true;
    gobo_camera camera = gobo_default_camera();
    if (!read_lens(&source, &camera))
        return false;
    gobo__transform_camera(transform, &camera);
    model->camera_node = node->index;
    model->has_camera = gobo__makes_view(&camera);
    model->camera = camera;
    if (!model->has_camera)
        WARN(&source, GOBO_ERROR_FORMAT, "its values make no view, so it is not used");
    return true;
}
