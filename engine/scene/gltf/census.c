#include "scene/gltf/census.h"

#include "scene/gltf/corners.h"
#include "scene/gltf/surfaces.h"

typedef struct Census {
    const Gltf *gltf;
    ARRAY(bool) visited; /* by node */
    Table meshes;
    uint64_t vertices, triangles;
} Census;

/* The index that a reference holds, or else a value past the end of any list. */
static size_t index_in(const json_t *reference)
{
    double index = json_is_number(reference) ? json_number_value(reference) : -1;
    return index >= 0 && index < UINT32_MAX ? (size_t)index : UINT32_MAX;
}

static uint64_t count_of(const Gltf *gltf, const json_t *reference)
{
    const json_t *accessor = json_array_get(gltf->accessors.json, index_in(reference));
    size_t count = index_in(json_object_get(accessor, "count"));
    /* The reader of primitives refuses one so long, so it counts for nothing here. */
    return count > 3 * (size_t)GOBO_MAX_MODEL_VERTICES ? 0 : count;
}

/* Lines and points are left out: one that is too large is only a warning. */
static void count_primitive(Census *census, const json_t *primitive)
{
    const json_t *mode = json_object_get(primitive, "mode"),
                 *indices = json_object_get(primitive, "indices");
    const json_t *positions = json_object_get(json_object_get(primitive, "attributes"), "POSITION");
    if (!positions || (mode && json_number_value(mode) < MODE_TRIANGLES))
        return;
    uint64_t corners = count_of(census->gltf, indices ? indices : positions);
    bool is_list = !mode || json_number_value(mode) == MODE_TRIANGLES;
    census->vertices += count_of(census->gltf, positions);
    census->triangles += is_list || corners < 2 ? corners / 3 : corners - 2;
}

static bool count_mesh(Census *census, const Place *node)
{
    size_t index = index_in(json_object_get(node->json, "mesh"));
    const json_t *primitives =
        json_object_get(json_array_get(census->gltf->meshes.json, index), "primitives");
    MeshKey key = gobo__gltf_mesh_key(node, index);
    uint64_t unused;
    if (!primitives || gobo__table_find(&census->meshes, &key, sizeof key, &unused))
        return true;
    for (size_t i = 0; i < json_array_size(primitives); i++)
        count_primitive(census, json_array_get(primitives, i));
    return gobo__check_model_size(node, census->vertices, census->triangles) &&
           (gobo__table_add(node->loader->hooks, &census->meshes, &key, sizeof key, 0) ||
            NO_MEMORY(node));
}

static bool count_nodes(Census *census, const json_t *references, int depth)
{
    for (size_t i = 0; depth < GOBO_MAX_MODEL_DEPTH && i < json_array_size(references); i++) {
        size_t index = index_in(json_array_get(references, i));
        if (index >= census->visited.count || census->visited.items[index])
            continue;
        census->visited.items[index] = true;
        Place node = gobo__element(&census->gltf->nodes, index);
        if (!gobo__gltf_is_hidden(&node) &&
            !(count_mesh(census, &node) &&
              count_nodes(census, json_object_get(node.json, "children"), depth + 1)))
            return false;
    }
    return true;
}

bool gobo__gltf_check_size(const Gltf *gltf, const Place *scene)
{
    const gobo_hooks *hooks = scene->loader->hooks;
    Census census = {.gltf = gltf};
    size_t nodes = json_array_size(gltf->nodes.json);
    bool fits = ARRAY_ZEROED(hooks, &census.visited, nodes)
                    ? count_nodes(&census, json_object_get(scene->json, "nodes"), 0)
                    : NO_MEMORY(scene);
    ARRAY_FREE(hooks, &census.visited);
    gobo__table_free(hooks, &census.meshes);
    return fits;
}
