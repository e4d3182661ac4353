#include "scene/gltf.h"

#include <string.h>

#define PUNCTUAL "KHR_lights_punctual"

static bool list_primitive(Gltf *gltf, const Place *primitive, size_t mesh)
{
    bool *omitted = gltf->model->omitted;
    Place attributes = gobo__member(primitive, "attributes");
    size_t mode = MODE_TRIANGLES;
    if (!gobo__check_object(primitive) || !gobo__require(attributes) ||
        !gobo__check_object(&attributes) ||
        !gobo__read_integer(gobo__member(primitive, "mode"), MODE_POINTS, MODE_FAN, &mode))
        return false;
    omitted[OMIT_MORPH_TARGETS] |= json_object_get(primitive->json, "targets") != NULL;
    if (mode < MODE_TRIANGLES)
        return omitted[mode == MODE_POINTS ? OMIT_POINTS : OMIT_LINES] = true;
    if (!json_object_get(attributes.json, "POSITION"))
        return true; /* glTF says to skip it */
    Primitive use = {.mesh = mesh, .index = primitive->index, .mode = (PrimitiveMode)mode};
    return ARRAY_PUSH(primitive->loader->hooks, &gltf->primitives, use) || NO_MEMORY(primitive);
}

static bool list_primitives(Gltf *gltf, const Place *mesh, MeshUse *use)
{
    Place list = gobo__member(mesh, "primitives");
    bool listed = gobo__require(list) && gobo__check_list(&list);
    size_t first = gltf->primitives.count;
    for (size_t i = 0; listed && i < json_array_size(list.json); i++) {
        Place primitive = gobo__element(&list, i);
        listed = list_primitive(gltf, &primitive, mesh->index);
    }
    *use = (MeshUse){true, first, gltf->primitives.count - first};
    return listed;
}

static bool add_mesh(Gltf *gltf, const Place *node, mat4s transform)
{
    Place mesh;
    if (!gobo__gltf_follow(gobo__member(node, "mesh"), &gltf->meshes, &mesh))
        return false;
    if (!mesh.json)
        return true;
    gltf->model->omitted[OMIT_SKINNING] |= json_object_get(node->json, "skin") != NULL;
    MeshUse *use = &gltf->mesh_uses.items[mesh.index];
    bool added = use->seen || list_primitives(gltf, &mesh, use);
    for (size_t i = 0; added && i < use->count; i++)
        added = gobo__add_part(node, gltf->model, use->first + i, transform);
    return added;
}

static bool read_light(const Place *source, gobo_light *light)
{
    static const char *const types[] = {"directional", "point", "spot", NULL};
    static const Range cone = {0, 3.12f, "of radians from 0 to 3.12"};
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

static bool add_light(Gltf *gltf, const Place *node, mat4s transform)
{
    Place node_extensions, use = gobo__gltf_extension(node, PUNCTUAL, &node_extensions);
    Place root_extensions, library = gobo__gltf_extension(&gltf->root, PUNCTUAL, &root_extensions);
    Place lights = gobo__member(&library, "lights"), source;
    gobo_light light;
    return gobo__gltf_follow(gobo__member(&use, "light"), &lights, &source) &&
           (!source.json || (read_light(&source, &light) &&
                             gobo__add_model_light(node, gltf->model, light, transform)));
}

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

/* The picture's proportions take the place of the camera's own. */
static bool add_camera(Gltf *gltf, const Place *node, mat4s transform)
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

static bool read_transform(const Place *node, mat4s *transform)
{
    Place matrix = gobo__member(node, "matrix");
    if (matrix.json) {
        float values[16];
        if (!gobo__read_numbers(matrix, &gobo__any, values, 16))
            return false;
        values[3] = values[7] = values[11] = 0, values[15] = 1; /* exporters leave rounding here */
        memcpy(transform->raw, values, sizeof values);
        return true;
    }
    Pose pose = REST_POSE;
    return gobo__read_numbers(gobo__member(node, "scale"), &gobo__any, pose.scale, 3) &&
           gobo__read_numbers(gobo__member(node, "rotation"), &gobo__any, pose.rotation, 4) &&
           gobo__read_numbers(gobo__member(node, "translation"), &gobo__any, pose.position, 3) &&
           gobo__pose_matrix(node, &pose, transform);
}

static bool add_nodes(Gltf *gltf, Place references, mat4s parent, int depth);

static bool add_node(Gltf *gltf, Place reference, mat4s parent, int depth)
{
    Place node;
    mat4s local;
    if (!gobo__gltf_follow(reference, &gltf->nodes, &node) || !gobo__check_depth(&node, depth) ||
        !read_transform(&node, &local))
        return false;
    if (gltf->visited.items[node.index])
        return REJECT(&reference, "nodes[%zu] is inside itself, or has two parents", node.index);
    gltf->visited.items[node.index] = true;
    mat4s transform = glms_mat4_mul(parent, local);
    return add_mesh(gltf, &node, transform) && add_light(gltf, &node, transform) &&
           add_camera(gltf, &node, transform) &&
           add_nodes(gltf, gobo__member(&node, "children"), transform, depth + 1);
}

static bool add_nodes(Gltf *gltf, Place references, mat4s parent, int depth)
{
    bool added = gobo__check_list(&references);
    for (size_t i = 0; added && i < json_array_size(references.json); i++)
        added = add_node(gltf, gobo__element(&references, i), parent, depth);
    return added;
}

bool gobo__gltf_read_nodes(Gltf *gltf)
{
    Place scenes = gobo__member(&gltf->root, "scenes"), scene;
    if (!gobo__check_list(&scenes) ||
        !gobo__gltf_follow(gobo__member(&gltf->root, "scene"), &scenes, &scene))
        return false;
    if (!scene.json)
        scene = gobo__element(&scenes, 0);
    if (!scene.json)
        return REJECT(&gltf->root, "the model has no scene to show");
    return add_nodes(gltf, gobo__member(&scene, "nodes"), glms_mat4_identity(), 0);
}
