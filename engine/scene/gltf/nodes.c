#include "scene/gltf/nodes.h"

#include "scene/gltf/camera.h"
#include "scene/gltf/census.h"
#include "scene/gltf/lights.h"
#include "scene/gltf/surfaces.h"
#include "scene/gltf/transforms.h"

/* What a node has from those above it. */
typedef struct Ancestry {
    mat4s transform;
    int depth;
    bool hidden;
    size_t parent; /* in Model.nodes, plus 1 */
} Ancestry;

/* A part that has vanished is kept as a speck, since an animation may bring it out. */
static bool mount_part(Model *model, const Place *node, size_t surface, mat4s transform,
                       mat4s instance)
{
    bool skinned = model->surfaces.items[surface].skinned;
    Mount mount = {node->index,
                   skinned ? (size_t)json_number_value(json_object_get(node->json, "skin")) : 0,
                   matrix_of(instance)};
    return gobo__add_part(node, model, surface,
                          gobo__has_vanished(transform)
                              ? gobo__speck_at(glms_vec3(transform.col[3]))
                              : transform) &&
           (ARRAY_PUSH(node->loader->hooks, &model->mounts, mount) || NO_MEMORY(node));
}

static bool add_parts(Gltf *gltf, const Place *node, SurfaceRange range, mat4s transform,
                      mat4s instance)
{
    bool added = true;
    for (size_t i = range.first; added && i < range.first + range.count; i++) {
        mat4s placed =
            gltf->model->surfaces.items[i].skinned ? instance : glms_mat4_mul(transform, instance);
        added = is_animated(gltf) ? mount_part(gltf->model, node, i, placed, instance)
                                  : gobo__add_part(node, gltf->model, i, placed);
    }
    return added;
}

static bool add_mesh(Gltf *gltf, const Place *node, mat4s transform)
{
    SurfaceRange range;
    if (!gobo__gltf_share_surfaces(gltf, node, &range))
        return false;
    Matrices instances = {0};
    bool added = range.count == 0 || OPTIONALLY(node, "the mesh is placed once",
                                                gobo__gltf_read_instances(gltf, node, &instances));
    if (added && instances.count == 0)
        added = add_parts(gltf, node, range, transform, glms_mat4_identity());
    for (size_t i = 0; added && i < instances.count; i++)
        added = add_parts(gltf, node, range, transform, mat4_of(instances.items[i]));
    ARRAY_FREE(node->loader->hooks, &instances);
    return added;
}

static const char *name_of(const Gltf *gltf, size_t node)
{
    return json_string_value(json_object_get(json_array_get(gltf->nodes.json, node), "name"));
}

/* The node's own meshes and lights, and then its entry in Model.nodes. */
static bool add_contents(Gltf *gltf, const Place *node, ModelNode entry)
{
    Model *model = gltf->model;
    size_t draws = model->draw_count, lights = model->lights.count;
    mat4s transform = mat4_of(entry.transform);
    if (!entry.left_out &&
        !(add_mesh(gltf, node, transform) && gobo__gltf_add_lights(gltf, node, transform)))
        return false;
    entry.draws = (Range){draws, model->draw_count - draws};
    entry.lights = (Range){lights, model->lights.count - lights};
    return gobo__add_model_node(node, model, entry, name_of(gltf, node->index));
}

static bool add_nodes(Gltf *gltf, Place references, const Ancestry *above);

static bool add_node(Gltf *gltf, Place reference, const Ancestry *above)
{
    Place node;
    mat4s local;
    if (!gobo__gltf_follow(reference, &gltf->nodes, &node) ||
        !gobo__check_depth(&node, above->depth) || !gobo__gltf_local_transform(&node, &local))
        return false;
    if (gltf->visited.items[node.index])
        return REJECT(&reference, "nodes[%zu] is inside itself, or has two parents", node.index);
    gltf->visited.items[node.index] = true;
    Model *model = gltf->model;
    Ancestry own = {glms_mat4_mul(above->transform, local), above->depth + 1,
                    above->hidden || gobo__gltf_is_hidden(&node), model->nodes.count + 1};
    model->has_hidden_nodes |= own.hidden;
    ModelNode entry = {.source = node.index,
                       .parent = above->parent,
                       .transform = matrix_of(own.transform),
                       .left_out = own.hidden};
    if (!add_contents(gltf, &node, entry) || !gobo__gltf_add_camera(gltf, &node, own.transform) ||
        !add_nodes(gltf, gobo__member(&node, "children"), &own))
        return false;
    model->nodes.items[own.parent - 1].end = model->nodes.count;
    return true;
}

static bool add_nodes(Gltf *gltf, Place references, const Ancestry *above)
{
    bool added = gobo__check_list(&references);
    for (size_t i = 0; added && i < json_array_size(references.json); i++)
        added = add_node(gltf, gobo__element(&references, i), above);
    return added;
}

/* Some exporters leave the skeleton out of the scene that its mesh is in. */
static bool add_stray_joints(Gltf *gltf)
{
    const Rig *rig = &gltf->model->rig;
    bool added = true;
    for (size_t i = 0; added && is_animated(gltf) && i < rig->joints.count; i++) {
        size_t node = rig->joints.items[i].node;
        if (gltf->visited.items[node])
            continue;
        gltf->visited.items[node] = true;
        ModelNode entry = {.source = node,
                           .transform = matrix_of(gobo__node_transform(rig, node, (Range){0}, 0))};
        added = gobo__add_model_node(&gltf->root, gltf->model, entry, name_of(gltf, node));
    }
    return added;
}

bool gobo__gltf_read_nodes(Gltf *gltf)
{
    Place scenes = gobo__member(&gltf->root, "scenes"), scene;
    if (!gobo__check_list(&scenes) ||
        !gobo__gltf_follow(gobo__member(&gltf->root, "scene"), &scenes, &scene))
        return false;
    if (!scene.json)
        scene = gobo__element(&scenes, 0);
    if (!scene.json)
        return REJECT(&gltf->root, "the model has no scene to show");
    return gobo__gltf_check_size(gltf, &scene) &&
           add_nodes(gltf, gobo__member(&scene, "nodes"),
                     &(Ancestry){.transform = glms_mat4_identity()}) &&
           add_stray_joints(gltf);
}
