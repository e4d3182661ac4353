/* Setting out draws, lights and the camera in the scene that is being loaded. */
#ifndef GOBO_SCENE_STAGE_H
#define GOBO_SCENE_STAGE_H

#include "scene/place.h"

#include <cglm/struct.h>

/* Metres from the origin. Squares of distances must stay well within a float. */
#define FARTHEST 1e12f
/* The range of a light that has none, until gobo__limit_ranges(). */
#define ENDLESS_RANGE INFINITY

typedef struct Pose {
    float scale[3], rotation[4], position[3];
} Pose;

#define REST_POSE ((Pose){.scale = {1, 1, 1}, .rotation = {0, 0, 0, 1}})

/* A mesh, with the material that it came with. */
typedef struct Surface {
    gobo_mesh mesh; /* none, when it had no triangles */
    Box bounds;
    size_t triangles;
    gobo_material_desc material;
} Surface;

typedef struct Placement {
    mat4s transform;
    const Place *material; /* keys that override the surface's own, or NULL */
    uint8_t layers;
    bool cast_shadow;
    float tint[4];
    gobo_sky sky;
} Placement;

static inline void vec3_store(vec3s vector, float values[3])
{
    glm_vec3_copy(vector.raw, values);
}

Placement gobo__plain_placement(void);
/* `owner` is the object whose "rotation" is to blame, if that has no length. */
bool gobo__pose_matrix(const Place *owner, const Pose *pose, mat4s *matrix);
/* Moves and aims a light, and keeps its range and intensity, as glTF does. */
void gobo__transform_light(mat4s transform, gobo_light *light);

bool gobo__add_surface(const Place *asker, const Surface *surface, const Placement *placement);
bool gobo__add_light(const Place *asker, const gobo_light *light);
bool gobo__add_studio_lights(const Place *asker); /* for a bare model with none of its own */
void gobo__limit_ranges(gobo_scene *scene);       /* once every object is there */

/* Sets the position, target, near and far of a camera that sees all of `bounds`. */
void gobo__frame_bounds(Box bounds, float aspect, gobo_camera *camera);
bool gobo__makes_view(const gobo_camera *camera); /* whether the core takes it */

#endif
