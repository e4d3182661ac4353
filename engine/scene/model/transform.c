#include "scene/model/transform.h"

static float length_of(const float q[4])
{
    return hypotf(hypotf(q[0], q[1]), hypotf(q[2], q[3]));
}

/* With an axis of exactly 0, a matrix cannot tell a mirror from a half turn, and the two show
 * opposite sides. So that axis keeps a thickness too small to see. */
static vec3s with_thickness(const float scale[3])
{
    const float thinnest = 1e-9f; /* a share of the shorter of the other axes */
    vec3s kept = vec3_of(scale);
    for (int k = 0; k < 3; k++)
        if (scale[k] == 0)
            kept.raw[k] = thinnest * min_of(fabsf(scale[(k + 1) % 3]), fabsf(scale[(k + 2) % 3]));
    return kept;
}

mat4s gobo__matrix_of_pose(const Pose *pose)
{
    const float *q = pose->rotation;
    float length = length_of(q);
    versors turn = isnormal(length)
                       ? glms_quat_init(q[0] / length, q[1] / length, q[2] / length, q[3] / length)
                       : glms_quat_identity();
    mat4s matrix = glms_scale(glms_quat_mat4(turn), with_thickness(pose->scale));
    matrix.col[3] = glms_vec4(vec3_of(pose->position), 1);
    return matrix;
}

bool gobo__pose_matrix(const Place *owner, const Pose *pose, mat4s *matrix)
{
    Place rotation = gobo__member(owner, "rotation");
    *matrix = gobo__matrix_of_pose(pose);
    return isnormal(length_of(pose->rotation)) ||
           EXPECTED(&rotation, "a quaternion [x, y, z, w] with some length");
}

bool gobo__has_vanished(mat4s transform)
{
    return surface_scale_of(matrix_of(transform).values).area < 1e-20;
}

float gobo__mean_scale(mat4s transform)
{
    return cbrtf(fabsf(glms_mat3_det(glms_mat4_pick3(transform))));
}

mat4s gobo__speck_at(vec3s position)
{
    return glms_scale_uni(glms_translate_make(position), 1e-6f);
}

void gobo__transform_camera(mat4s transform, gobo_camera *camera)
{
    vec3s position = glms_vec3(transform.col[3]);
    vec3s back = glms_vec3_normalize(glms_vec3(transform.col[2]));
    float reach = 1 + glms_vec3_norm(position); /* far enough that rounding cannot turn it */
    vec3_store(position, camera->position);
    vec3_store(vec3_along(position, back, -reach), camera->target);
    vec3_store(glms_vec3_normalize(glms_vec3(transform.col[1])), camera->up);
}

/* Keeps the old direction where the transform flattens it. */
static void turn_direction(mat4s transform, float direction[3])
{
    vec3s turned = glms_mat4_mulv3(transform, vec3_of(direction), 0);
    float length = glms_vec3_norm(turned);
    if (isnormal(length))
        vec3_store(glms_vec3_divs(turned, length), direction);
}

void gobo__transform_light(mat4s transform, gobo_light *light)
{
    vec3_store(glms_mat4_mulv3(transform, vec3_of(light->position), 1), light->position);
    turn_direction(transform, light->direction);
    turn_direction(transform, light->up);
}

bool gobo__makes_view(const gobo_camera *camera)
{
    gobo_frame frame = gobo_default_frame(1, 1);
    return gobo_set_camera(&frame, camera) == GOBO_OK;
}
