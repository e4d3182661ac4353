#include "scene/gltf/surfaces.h"

#include "scene/gltf/corners.h"
#include "scene/gltf/materials.h"
#include "scene/gltf/pose.h"
#include "scene/model/wires.h"

#define IN_BIND_POSE "the mesh keeps its bind pose"

typedef struct MeshPose {
    Place weights;
    Matrices joints;
} MeshPose;

static bool read_vertices(const Primitive *primitive, Geometry *geometry)
{
    if (!ARRAY_RESIZE(primitive->place->loader->hooks, &geometry->vertices,
                      primitive->vertex_count))
        return NO_MEMORY(primitive->place);
    Vertex *first = geometry->vertices.items;
    for (size_t i = 0; i < primitive->vertex_count; i++)
        first[i] = (Vertex){.color[3] = 1};
    bool has_positions;
    const struct {
        const char *name;
        Shape shape;
        float *values;
        bool *present;
    } attributes[] = {
        {"POSITION", SHAPE(3), first->position.raw, &has_positions},
        {"NORMAL", SHAPE(3), first->normal.raw, &geometry->has_normals},
        {"TANGENT", SHAPE(4), first->tangent, &geometry->has_tangents},
        /* A mesh that has only the second set uses it for both. */
        {has_attribute(primitive, "TEXCOORD_0") ? "TEXCOORD_0" : "TEXCOORD_1", SHAPE(2),
         first->uvs[0], &geometry->has_uvs[0]},
        {"TEXCOORD_1", SHAPE(2), first->uvs[1], &geometry->has_uvs[1]},
        {"COLOR_0", {3, 4, false}, first->color, &geometry->has_colors},
    };
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        *attributes[i].present = has_attribute(primitive, attributes[i].name);
        if (*attributes[i].present &&
            !gobo__gltf_read_attribute(primitive, attributes[i].name, attributes[i].shape,
                                       attributes[i].values, sizeof(Vertex)))
            return false;
    }
    return true;
}

static bool copy_geometry(const Place *place, const Geometry *geometry, Geometry *copy)
{
    const gobo_hooks *hooks = place->loader->hooks;
    *copy = *geometry;
    copy->vertices.capacity = copy->vertices.count, copy->indices.capacity = copy->indices.count;
    copy->vertices.items = gobo__allocate(hooks, copy->vertices.count + 1, sizeof(Vertex));
    copy->indices.items = gobo__allocate(hooks, copy->indices.count + 1, sizeof(uint32_t));
    if (!copy->vertices.items || !copy->indices.items)
        return NO_MEMORY(place);
    memcpy(copy->vertices.items, geometry->vertices.items, copy->vertices.count * sizeof(Vertex));
    memcpy(copy->indices.items, geometry->indices.items, copy->indices.count * sizeof(uint32_t));
    return true;
}

/* `posable` is NULL, or a copy of the geometry. */
static bool apply_pose(const Primitive *primitive, const MeshPose *pose, Geometry *geometry,
                       Geometry *posable, Surface *surface)
{
    const Place *place = primitive->place;
    if (TRY(place, "the morph targets from there on are not applied",
            gobo__gltf_morph(primitive, &pose->weights, geometry)) &&
        posable)
        TRY(place, "the morph targets stay still", gobo__gltf_read_targets(primitive, posable));
    surface->skinned =
        is_loading(place) && pose->joints.count > 0 && has_attribute(primitive, "JOINTS_0") &&
        TRY(place, IN_BIND_POSE, gobo__gltf_skin(primitive, &pose->joints, geometry, posable));
    Surface uploaded = {0};
    if (is_loading(place) && posable && posable->influences.count + posable->offsets.count > 0)
        TRY(place, "the mesh is not animated", gobo__upload_geometry(place, posable, &uploaded));
    surface->posable = uploaded.mesh;
    return is_loading(place);
}

static bool pose_mesh(const Primitive *primitive, PrimitiveMode mode, const MeshPose *pose,
                      Geometry *geometry, Surface *surface)
{
    const Place *place = primitive->place;
    if (!is_animated(primitive->gltf) || mode < MODE_TRIANGLES ||
        (!pose->joints.count && !json_object_get(place->json, "targets")))
        return apply_pose(primitive, pose, geometry, NULL, surface);
    Geometry posable;
    bool posed = copy_geometry(place, geometry, &posable) &&
                 apply_pose(primitive, pose, geometry, &posable, surface);
    gobo__free_geometry(place->loader->hooks, &posable);
    return posed;
}

static bool add_surface(Gltf *gltf, const Place *place, PrimitiveMode mode, const MeshPose *pose)
{
    const gobo_hooks *hooks = place->loader->hooks;
    Primitive primitive;
    Geometry geometry = {0};
    Surface surface = {0};
    bool added = gobo__gltf_open_primitive(gltf, place, &primitive) &&
                 gobo__gltf_list_corners(&primitive, mode, &geometry) &&
                 read_vertices(&primitive, &geometry) &&
                 pose_mesh(&primitive, mode, pose, &geometry, &surface) &&
                 gobo__gltf_share_material(gltf, gobo__member(place, "material"), &surface);
    if (added && surface.skinned) /* its joints have scaled it, as a node does any other */
        surface.material.thickness *= gobo__mean_scale(mat4_of(pose->joints.items[0]));
    if (added && mode < MODE_TRIANGLES && !primitive.draco) {
        surface.material.unlit |= !geometry.has_normals; /* as glTF advises */
        added = gobo__thicken_wires(place, &geometry);
    }
    gobo__gltf_close_primitive(&primitive);
    added = added && gobo__upload_geometry(place, &geometry, &surface) &&
            (ARRAY_PUSH(hooks, &gltf->model->surfaces, surface) || NO_MEMORY(place));
    gobo__free_geometry(hooks, &geometry);
    return added;
}

static bool add_primitive(Gltf *gltf, const Place *primitive, const MeshPose *pose)
{
    Place attributes = gobo__member(primitive, "attributes");
    size_t mode = MODE_TRIANGLES;
    if (!gobo__check_object(primitive) || !gobo__require(attributes) ||
        !gobo__check_object(&attributes) ||
        !gobo__read_integer(gobo__member(primitive, "mode"), MODE_POINTS, MODE_FAN, &mode))
        return false;
    bool has_positions = json_object_get(attributes.json, "POSITION"); /* or glTF says to skip it */
    if (mode >= MODE_TRIANGLES)
        return !has_positions || add_surface(gltf, primitive, (PrimitiveMode)mode, pose);
    bool drawn =
        has_positions && primitive->loader->draws_lines &&
        TRY(primitive, "it is left out", add_surface(gltf, primitive, (PrimitiveMode)mode, pose));
    gltf->model->omitted[mode == MODE_POINTS ? OMIT_POINTS : OMIT_LINES] |= !drawn;
    return is_loading(primitive);
}

static bool add_mesh(Gltf *gltf, const Place *node, const Place *mesh)
{
    Place list = gobo__member(mesh, "primitives");
    MeshPose pose = {
        .weights = gobo__member(json_object_get(node->json, "weights") ? node : mesh, "weights")};
    bool added = gobo__require(list) && gobo__check_list(&list) &&
                 OPTIONALLY(node, IN_BIND_POSE, gobo__gltf_read_joints(gltf, node, &pose.joints));
    for (size_t i = 0; added && i < json_array_size(list.json); i++) {
        Place primitive = gobo__element(&list, i);
        added = add_primitive(gltf, &primitive, &pose);
    }
    ARRAY_FREE(node->loader->hooks, &pose.joints);
    return added;
}

MeshKey gobo__gltf_mesh_key(const Place *node, size_t mesh)
{
    const json_t *skin = json_object_get(node->json, "skin");
    return (MeshKey){(double)mesh, skin ? json_number_value(skin) : -1,
                     json_object_get(node->json, "weights") ? (double)node->index : -1};
}

bool gobo__gltf_share_surfaces(Gltf *gltf, const Place *node, SurfaceRange *range)
{
    *range = (SurfaceRange){0};
    Place mesh;
    if (!gobo__gltf_follow(gobo__member(node, "mesh"), &gltf->meshes, &mesh))
        return false;
    if (!mesh.json)
        return true;
    MeshKey key = gobo__gltf_mesh_key(node, mesh.index);
    uint64_t packed;
    if (!gobo__table_find(&gltf->mesh_surfaces, &key, sizeof key, &packed)) {
        uint64_t first = gltf->model->surfaces.count;
        if (!add_mesh(gltf, node, &mesh))
            return false;
        packed = first << 32 | (gltf->model->surfaces.count - first);
        if (!gobo__table_add(node->loader->hooks, &gltf->mesh_surfaces, &key, sizeof key, packed))
            return NO_MEMORY(node);
    }
    *range = (SurfaceRange){(uint32_t)(packed >> 32), (uint32_t)packed};
    return true;
}
