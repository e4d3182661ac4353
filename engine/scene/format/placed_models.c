#include "scene/format/placed_models.h"

bool gobo__add_placed_model(const Place *asker, const Model *model, size_t object, mat4s placement)
{
    gobo_scene *scene = asker->loader->scene;
    if (model->nodes.count == 0)
        return true;
    PlacedModel placed = {
        .object = object,
        .model = (size_t)(model - scene->models.items),
        .actor = scene->actors.count - 1,
        .placement = matrix_of(placement),
        .first_node = scene->node_count,
        .first_draw = scene->draws.count - model->draw_count,
        .first_light = scene->lights.count - model->lights.count,
    };
    scene->node_count += model->nodes.count;
    return ARRAY_PUSH(&scene->hooks, &scene->placed_models, placed) || NO_MEMORY(asker);
}

void gobo__free_placed_models(gobo_scene *scene)
{
    for (size_t i = 0; i < scene->placed_models.count; i++)
        ARRAY_FREE(&scene->hooks, &scene->placed_models.items[i].hidden);
    ARRAY_FREE(&scene->hooks, &scene->placed_models);
}
