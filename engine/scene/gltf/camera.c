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

bool gobo__gltf_add_camera(Gltf *gltf, const Place *node, mat4s transform)
{
    Model *model = gltf->model;
    Place source;
    if (!gobo__gltf_follow(gobo__member(node, "camera"), &gltf->cameras, &source))
        return false;
    if (!source.json || model->has_camera)
        return true;
    gobo_camera camera = gobo_default_camera();
    if (!read_lens(&source, &camera))
        return false;
    vec3s position = glms_vec3(transform.col[3]);
    vec3s back = glms_vec3_normalize(glms_vec3(transform.col[2]));
    float reach = 1 + glms_vec3_norm(position); /* far enough that rounding cannot turn it */
    vec3_store(position, camera.position);
    vec3_store(vec3_along(position, back, -reach), camera.target);
    vec3_store(glms_vec3_normalize(glms_vec3(transform.col[1])), camera.up);
    model->has_camera = gobo__makes_view(&camera);
    model->camera = camera;
    if (!model->has_camera)
        WARN(&source, GOBO_ERROR_FORMAT, "its values make no view, so it is not used");
    return true;
}
