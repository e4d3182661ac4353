/* Setting out draws, lights and the camera in the scene that is being loaded. */
#ifndef GOBO_SCENE_FORMAT_STAGE_H
#define GOBO_SCENE_FORMAT_STAGE_H

#include "scene/model/model.h"

typedef struct Placement {
    mat4s transform;
    const Place *material; /* keys that override the surface's own, or NULL */
    uint8_t layers;
    bool cast_shadow, cast_bounce;
    bool light_shadows; /* a model's own lights cast shadows */
    float tint[4], uv_rect[4];
    gobo_sky sky;
} Placement;

Placement gobo__plain_placement(void);
bool gobo__add_surface(const Place *asker, const Surface *surface, const Placement *placement);
bool gobo__add_light(const Place *asker, const gobo_light *light);
bool gobo__add_model(const Place *asker, const Model *model, const Placement *placement);
void gobo__limit_ranges(gobo_scene *scene); /* once every object is there */

/* Sets the position, target, near and far of a camera that sees all of `bounds`. */
void gobo__frame_bounds(Box bounds, float aspect, gobo_camera *camera);

#endif
