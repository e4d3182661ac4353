/* The calls that find, read and hide the nodes of a scene's models. */
#include "scene/format/actors.h"
#include "scene/format/placed_models.h"

#include <stdlib.h>

/* A node of the scene, as one of a model's. */
typedef struct PlacedNode {
    PlacedModel *placed;
    const Model *model;
    size_t index; /* in Model.nodes */
} PlacedNode;

static int compare_object(const void *wanted, const void *entry)
{
    size_t object = *(const size_t *)wanted, other = ((const PlacedModel *)entry)->object;
    return (object > other) - (object < other);
}

static const char *name_of(const Model *model, size_t node)
{
    return model->names.items + model->nodes.items[node].name;
}

static gobo_result refuse_name(const gobo_scene *scene, const Model *model, size_t object,
                               const char *name)
{
    char known[300] = "";
    for (size_t i = 0; i < model->nodes.count; i++)
        if (*name_of(model, i))
            gobo__append(known, sizeof known, "%s\"%s\"", *known ? ", " : "", name_of(model, i));
    return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                "gobo_find_node: object %zu has no node \"%.60s\": it has %s%s", object, name,
                *known ? known : "none with a name",
                strlen(known) + 1 == sizeof known ? "..." : "");
}

gobo_result gobo_find_node(const gobo_scene *scene, size_t object, const char *name, size_t *index)
{
    if (index)
        *index = GOBO_NO_NODE;
    if (!scene)
        return GOBO_ERROR_ARGUMENT;
    if (!name || !index)
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT, "gobo_find_node: %s is NULL",
                    name ? "index" : "name");
    const PlacedModel *placed =
        scene->node_count ? bsearch(&object, scene->placed_models.items, scene->placed_models.count,
                                    sizeof *placed, compare_object)
                          : NULL;
    if (!placed)
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                    "gobo_find_node: the scene has no object %zu that is a glTF model", object);
    const Model *model = &scene->models.items[placed->model];
    size_t found = GOBO_NO_NODE;
    for (size_t i = 0; i < model->nodes.count; i++) {
        if (strcmp(name_of(model, i), name) != 0)
            continue;
        if (found != GOBO_NO_NODE)
            return FAIL(&scene->hooks, GOBO_ERROR_FORMAT,
                        "gobo_find_node: nodes %zu and %zu of object %zu are both named \"%.60s\"; "
                        "rename one, or take it by its index",
                        found, placed->first_node + i, object, name);
        found = placed->first_node + i;
    }
    *index = found;
    return found == GOBO_NO_NODE ? refuse_name(scene, model, object, name) : GOBO_OK;
}

static gobo_result locate_node(const gobo_scene *scene, size_t index, const char *call,
                               PlacedNode *node)
{
    if (!scene)
        return GOBO_ERROR_ARGUMENT;
    if (index >= scene->node_count)
        return FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT,
                    "%s: there is no node %zu: the scene has %zu", call, index, scene->node_count);
    size_t low = 0, high = scene->placed_models.count;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        *(scene->placed_models.items[middle].first_node <= index ? &low : &high) = middle;
    }
    PlacedModel *placed = &scene->placed_models.items[low];
    *node = (PlacedNode){placed, &scene->models.items[placed->model], index - placed->first_node};
    return GOBO_OK;
}

static bool is_hidden(PlacedNode node)
{
    const ModelNode *nodes = node.model->nodes.items;
    bool hidden = nodes[node.index].left_out;
    for (size_t next = node.index + 1; next && node.placed->hidden.count;
         next = nodes[next - 1].parent)
        hidden |= node.placed->hidden.items[next - 1];
    return hidden;
}

static mat4s world_transform(const gobo_scene *scene, PlacedNode node)
{
    const ModelNode *entry = &node.model->nodes.items[node.index];
    const Actor *actor =
        node.model->rig.animations.count ? &scene->actors.items[node.placed->actor] : NULL;
    return glms_mat4_mul(mat4_of(node.placed->placement),
                         actor && actor->state.animation != GOBO_NO_ANIMATION
                             ? gobo__posed_node(scene, actor, entry->source)
                             : mat4_of(entry->transform));
}

gobo_result gobo_get_node(const gobo_scene *scene, size_t index, gobo_node *node)
{
    if (!node)
        return scene ? FAIL(&scene->hooks, GOBO_ERROR_ARGUMENT, "gobo_get_node: node is NULL")
                     : GOBO_ERROR_ARGUMENT;
    *node = (gobo_node){0};
    PlacedNode found;
    gobo_result result = locate_node(scene, index, "gobo_get_node", &found);
    if (result)
        return result;
    const ModelNode *entry = &found.model->nodes.items[found.index];
    *node = (gobo_node){
        .name = name_of(found.model, found.index),
        .object = found.placed->object,
        .parent = entry->parent ? found.placed->first_node + entry->parent - 1 : GOBO_NO_NODE,
        .hidden = is_hidden(found),
        .first_draw = found.placed->first_draw + entry->draws.first,
        .draw_count = entry->draws.count,
        .first_light = found.placed->first_light + entry->lights.first,
        .light_count = entry->lights.count,
    };
    memcpy(node->transform, matrix_of(world_transform(scene, found)).values,
           sizeof node->transform);
    return GOBO_OK;
}

static void update_visibility(gobo_scene *scene, PlacedNode node)
{
    const ModelNode *entry = &node.model->nodes.items[node.index];
    bool hidden = is_hidden(node);
    for (size_t i = entry->draws.first; i < entry->draws.first + entry->draws.count; i++)
        scene->draws.items[node.placed->first_draw + i].hidden = hidden;
    for (size_t i = entry->lights.first; i < entry->lights.first + entry->lights.count; i++)
        scene->lights.items[node.placed->first_light + i].intensity =
            hidden ? 0 : node.model->lights.items[i].intensity;
}

gobo_result gobo_set_node_hidden(gobo_scene *scene, size_t index, bool hidden)
{
    PlacedNode node;
    gobo_result result = locate_node(scene, index, "gobo_set_node_hidden", &node);
    if (result)
        return result;
    const ModelNode *entry = &node.model->nodes.items[node.index];
    if (entry->left_out && !hidden)
        return FAIL(&scene->hooks, GOBO_ERROR_UNSUPPORTED,
                    "gobo_set_node_hidden: its file hides node %zu, so its meshes were not loaded; "
                    "export it visible, and hide it with this call",
                    index);
    if (node.placed->hidden.count == 0 &&
        !ARRAY_ZEROED(&scene->hooks, &node.placed->hidden, node.model->nodes.count))
        return FAIL(&scene->hooks, GOBO_ERROR_MEMORY, "gobo_set_node_hidden: out of memory");
    node.placed->hidden.items[node.index] = hidden;
    for (; node.index < entry->end; node.index++)
        update_visibility(scene, node);
    return GOBO_OK;
}
