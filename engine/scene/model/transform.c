#include "scene/model/transform.h"

bool gobo__pose_matrix(const Place *owner, const Pose *pose, mat4s *matrix)
{
    const float *q = pose->rotation;
    float length = hypotf(hypotf(q[0], q[1]), hypotf(q[2], q[3]));
    if (!isnormal(length)) {
        Place rotation = gobo__member(owner, "rotation");
        return EXPECTED(&rotation, "a quaternion [x, y, z, w] with some length");
    }
    versors turn = glms_quat_init(q[0] / length, q[1] / length, q[2] / length, q[3] / length);
    *matrix = glms_scale(glms_quat_mat4(turn), vec3_of(pose->scale));
    matrix->col[3] = glms_vec4(vec3_of(pose->position), 1);
    return true;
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
