/* Where each object's model stands, so that its nodes can be found after the load. */
#ifndef GOBO_SCENE_FORMAT_PLACED_MODELS_H
#define GOBO_SCENE_FORMAT_PLACED_MODELS_H

#include "scene/model/model.h"

typedef struct PlacedModel {
    size_t object;
    size_t model; /* in gobo_scene.models */
    size_t actor; /* in gobo_scene.actors, if the model has animations */
    Matrix placement;
    size_t first_node, first_draw, first_light;
    ARRAY(bool) hidden; /* by node, as the game has set it; empty until it first does */
} PlacedModel;

/* Records the placed model whose draws, lights and actor were added last. */
bool gobo__add_placed_model(const Place *asker, const Model *model, size_t object, mat4s placement);
void gobo__free_placed_models(gobo_scene *scene);

#endif
