#include "scene/gltf/transforms.h"

#include "scene/gltf/accessors.h"

bool gobo__gltf_read_pose(const Place *node, Pose *pose)
{
    *pose = REST_POSE;
    return gobo__read_numbers(gobo__member(node, "scale"), &gobo__any, pose->scale, 3) &&
           gobo__read_numbers(gobo__member(node, "rotation"), &gobo__any, pose->rotation, 4) &&
           gobo__read_numbers(gobo__member(node, "translation"), &gobo__any, pose->position, 3);
}

bool gobo__gltf_local_transform(const Place *node, mat4s *transform)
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
    Pose pose;
    return gobo__gltf_read_pose(node, &pose) && gobo__pose_matrix(node, &pose, transform);
}

static bool find_parents(Gltf *gltf)
{
    size_t count = json_array_size(gltf->nodes.json);
    if (!ARRAY_ZEROED(gltf->root.loader->hooks, &gltf->parents, count))
        return NO_MEMORY(&gltf->root);
    for (size_t parent = 0; parent < count; parent++) {
        const json_t *children =
            json_object_get(json_array_get(gltf->nodes.json, parent), "children");
        for (size_t i = 0; i < json_array_size(children); i++) {
            double child = json_number_value(json_array_get(children, i));
            if (child >= 0 && child < (double)count)
                gltf->parents.items[(size_t)child] = parent + 1;
        }
    }
    return true;
}

bool gobo__gltf_global_transform(Gltf *gltf, const Place *node, mat4s *transform)
{
    if (gltf->parents.count == 0 && !find_parents(gltf))
        return false;
    *transform = glms_mat4_identity();
    int depth = 0;
    for (size_t next = node->index + 1; next > 0; next = gltf->parents.items[next - 1]) {
        Place ancestor = gobo__element(&gltf->nodes, next - 1);
        mat4s local;
        if (!gobo__check_depth(node, depth++) || !gobo__gltf_local_transform(&ancestor, &local))
            return false;
        *transform = glms_mat4_mul(local, *transform);
    }
    return true;
}

typedef ARRAY(Pose) Poses;

/* Reads one attribute of the instances. The first that is read says how many there are. */
static bool read_poses(Gltf *gltf, Place reference, size_t components, size_t offset, Poses *poses)
{
    Accessor accessor;
    if (!reference.json)
        return true;
    if (!gobo__gltf_open_accessor(gltf, reference, SHAPE(components), &accessor))
        return false;
    size_t count = accessor.all.count;
    if (count > GOBO_MAX_SCENE_DRAWS)
        return REFUSE(&reference, GOBO_ERROR_LIMIT, "a model can place at most %d meshes",
                      GOBO_MAX_SCENE_DRAWS);
    if (poses->count > 0 && poses->count != count)
        return REJECT(&reference, "has %zu instances, and the attribute before it %zu", count,
                      poses->count);
    if (!ARRAY_RESERVE(reference.loader->hooks, poses, count))
        return NO_MEMORY(&reference);
    while (poses->count < count)
        poses->items[poses->count++] = REST_POSE;
    gobo__gltf_read_floats(&accessor, (char *)poses->items + offset, sizeof(Pose));
    return true;
}

static bool convert_poses(const Place *attributes, const Poses *poses, Matrices *instances)
{
    if (!ARRAY_RESERVE(attributes->loader->hooks, instances, poses->count))
        return NO_MEMORY(attributes);
    for (size_t i = 0; i < poses->count; i++) {
        const Pose *pose = &poses->items[i];
        mat4s transform;
        if (!all_finite(pose->position, 3) || !all_finite(pose->scale, 3))
            return REJECT(attributes, "instance %zu is not finite", i);
        if (!gobo__pose_matrix(attributes, pose, &transform))
            return false;
        instances->items[i] = matrix_of(transform);
    }
    instances->count = poses->count;
    return true;
}

bool gobo__gltf_read_instances(Gltf *gltf, const Place *node, Matrices *instances)
{
    Place extensions, source = gobo__gltf_extension(node, "EXT_mesh_gpu_instancing", &extensions);
    Place list = gobo__member(&source, "attributes");
    Poses poses = {0};
    bool read =
        read_poses(gltf, gobo__member(&list, "TRANSLATION"), 3, offsetof(Pose, position), &poses) &&
        read_poses(gltf, gobo__member(&list, "ROTATION"), 4, offsetof(Pose, rotation), &poses) &&
        read_poses(gltf, gobo__member(&list, "SCALE"), 3, offsetof(Pose, scale), &poses) &&
        convert_poses(&list, &poses, instances);
    ARRAY_FREE(node->loader->hooks, &poses);
    return read;
}
