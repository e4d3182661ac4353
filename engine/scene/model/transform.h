/* Where things stand. */
#ifndef GOBO_SCENE_MODEL_TRANSFORM_H
#define GOBO_SCENE_MODEL_TRANSFORM_H

#include "base/affine.h"
#include "scene/load/place.h"

#include <cglm/struct.h>

/* Metres from the origin. Squares of distances must stay well within a float. */
#define FARTHEST 1e12f

typedef struct Pose {
    float scale[3], rotation[4], position[3];
} Pose;

#define REST_POSE ((Pose){.scale = {1, 1, 1}, .rotation = {0, 0, 0, 1}})

/* For arrays: a mat4s needs more alignment than the hooks promise. */
typedef struct Matrix {
    float values[16];
} Matrix;

static inline Matrix matrix_of(mat4s transform)
{
    Matrix matrix;
    memcpy(matrix.values, transform.raw, sizeof matrix);
    return matrix;
}

static inline mat4s mat4_of(Matrix matrix)
{
    mat4s transform;
    memcpy(transform.raw, matrix.values, sizeof matrix);
    return transform;
}

static inline void vec3_store(vec3s vector, float values[3])
{
    glm_vec3_copy(vector.raw, values);
}

static inline bool is_mirroring(mat4s transform)
{
    return surface_scale_of(matrix_of(transform).values).mirrors;
}

mat4s gobo__matrix_of_pose(const Pose *pose);
/* `owner` is the object whose "rotation" is to blame, if that has no length. */
bool gobo__pose_matrix(const Place *owner, const Pose *pose, mat4s *matrix);
/* Models hide a node by scaling it to nothing, or next to that. A flattened one still shows. */
bool gobo__has_vanished(mat4s transform);
float gobo__mean_scale(mat4s transform); /* of its three axes, geometrically */
mat4s gobo__speck_at(vec3s position);    /* too small to see, and yet a sound transform */
void gobo__transform_camera(mat4s transform,
                            gobo_camera *camera); /* places it, and keeps its lens */
/* Moves and aims a light, and keeps its range and intensity, as glTF does. */
void gobo__transform_light(mat4s transform, gobo_light *light);
bool gobo__makes_view(const gobo_camera *camera); /* whether the core takes it */

#endif
