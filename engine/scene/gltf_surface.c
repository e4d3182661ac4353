#include "scene/gltf.h"

#include <assimp/cimport.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DOCUMENT_NAME "geometry.gltf"
#define DRACO "KHR_draco_mesh_compression"

/* A primitive's place, with the parents that it points at. */
typedef struct PrimitivePlace {
    Place mesh, list, primitive;
} PrimitivePlace;

static const Place *find_primitive(const Gltf *gltf, const Primitive *use, PrimitivePlace *place)
{
    place->mesh = gobo__element(&gltf->meshes, use->mesh);
    place->list = gobo__member(&place->mesh, "primitives");
    place->primitive = gobo__element(&place->list, use->index);
    return &place->primitive;
}

static const struct {
    const char *name;
    size_t fewest_components, most_components;
} attributes[] = {
    {"POSITION", 3, 3},   {"NORMAL", 3, 3},     {"TANGENT", 4, 4},
    {"TEXCOORD_0", 2, 2}, {"TEXCOORD_1", 2, 2}, {"COLOR_0", 3, 4},
};

/* Assimp refuses a second set of coordinates with no first. */
static Place find_attribute(const Place *sources, const char *name)
{
    Place found = gobo__member(sources, name);
    return !found.json && strcmp(name, "TEXCOORD_0") == 0 ? gobo__member(sources, "TEXCOORD_1")
                                                          : found;
}

static bool copy_attributes(Geometry *geometry, const Place *primitive, bool compressed,
                            Primitive *use, json_t *copy, size_t *vertex_count)
{
    Place sources = gobo__member(primitive, "attributes");
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        Place reference = find_attribute(&sources, attributes[i].name);
        if (!reference.json)
            continue;
        AccessorRole role = {attributes[i].fewest_components, attributes[i].most_components,
                             compressed, 0};
        Accessor accessor;
        if (!gobo__gltf_copy_accessor(geometry, reference, role, &accessor) ||
            !gobo__gltf_set_index(&reference, json_object_get(copy, "attributes"),
                                  attributes[i].name, accessor.index))
            return false;
        if (i == 0)
            *vertex_count = accessor.count;
        if (accessor.count != *vertex_count)
            return REJECT(&reference, "has %zu elements, and POSITION has %zu", accessor.count,
                          *vertex_count);
        if (strcmp(reference.key, "COLOR_0") == 0) {
            use->colors = true;
            use->opaque_colors = accessor.components == 3;
        }
    }
    return true;
}

static bool copy_compression(Geometry *geometry, const Place *draco, json_t *copy)
{
    View view;
    size_t view_index;
    if (!gobo__gltf_read_view(geometry->gltf, gobo__member(draco, "bufferView"), &view) ||
        !gobo__gltf_copy_view(geometry, draco, view, &view_index))
        return false;
    json_t *streams = json_object();
    json_t *extensions =
        json_pack("{s{sI so}}", DRACO, "bufferView", (json_int_t)view_index, "attributes", streams);
    if (json_object_set_new(copy, "extensions", extensions) != 0)
        return NO_MEMORY(draco);
    Place sources = gobo__member(draco, "attributes");
    for (size_t i = 0; i < COUNT_OF(attributes); i++) {
        Place source = gobo__member(&sources, attributes[i].name);
        size_t stream = 0;
        if (json_object_get(json_object_get(copy, "attributes"), source.key) &&
            !(gobo__require(source) && gobo__read_integer(source, 0, UINT16_MAX, &stream) &&
              gobo__gltf_set_index(&source, streams, source.key, stream)))
            return false;
    }
    return true;
}

static bool copy_primitive(Geometry *geometry, Primitive *use)
{
    PrimitivePlace place;
    const Place *primitive = find_primitive(geometry->gltf, use, &place);
    json_t *copy = json_pack("{si s{}}", "mode", (int)use->mode, "attributes");
    if (json_array_append_new(geometry->primitives, copy) != 0)
        return NO_MEMORY(primitive);
    Place extensions, draco = gobo__gltf_extension(primitive, DRACO, &extensions);
    AccessorRole role = {1, 1, draco.json != NULL, 0};
    if (!copy_attributes(geometry, primitive, role.compressed, use, copy, &role.vertex_count))
        return false;
    Place reference = gobo__member(primitive, "indices");
    Accessor corners = {.count = role.vertex_count};
    if (reference.json && !(gobo__gltf_copy_accessor(geometry, reference, role, &corners) &&
                            gobo__gltf_set_index(primitive, copy, "indices", corners.index)))
        return false;
    if (corners.count < 3 || (use->mode == MODE_TRIANGLES && corners.count % 3 != 0))
        return REJECT(primitive, "its %zu vertices do not make whole triangles", corners.count);
    geometry->vertices += role.vertex_count;
    geometry->triangles += use->mode == MODE_TRIANGLES ? corners.count / 3 : corners.count - 2;
    return gobo__check_model_size(primitive, geometry->vertices, geometry->triangles) &&
           (!draco.json || copy_compression(geometry, &draco, copy));
}

/* The files that Assimp may read: the document, and buffers whose names are their indices. */
typedef struct Package {
    const Gltf *gltf;
    Bytes document, repacked;
} Package;

static const Bytes *buffer_at(const Package *package, size_t index)
{
    const Gltf *gltf = package->gltf;
    return index < gltf->buffer_bytes.count ? &gltf->buffer_bytes.items[index] : &package->repacked;
}

static const Bytes *find_source(const char *name, void *user)
{
    const Package *package = user;
    name = gobo__file_name(name);
    if (strcmp(name, DOCUMENT_NAME) == 0)
        return &package->document;
    return buffer_at(package, strtoul(name, NULL, 10));
}

static json_t *list_buffers(const Package *package)
{
    json_t *buffers = json_array();
    for (size_t i = 0; i <= package->gltf->buffer_bytes.count; i++) {
        json_t *buffer = json_pack("{so sI}", "uri", json_sprintf("%zu", i), "byteLength",
                                   (json_int_t)buffer_at(package, i)->size);
        if (json_array_append_new(buffers, buffer) != 0) {
            json_decref(buffers);
            return NULL;
        }
    }
    return buffers;
}

/* All the primitives are one mesh, so that Assimp's meshes come in their order. */
static bool write_document(const Geometry *geometry, Package *package)
{
    const Place *root = &geometry->gltf->root;
    json_t *document =
        json_pack("{s{ss} s[s] so sO sO s[{sO}] s[{si}] s[{s[i]}] si}", "asset", "version", "2.0",
                  "extensionsUsed", DRACO, "buffers", list_buffers(package), "bufferViews",
                  geometry->views, "accessors", geometry->accessors, "meshes", "primitives",
                  geometry->primitives, "nodes", "mesh", 0, "scenes", "nodes", 0, "scene", 0);
    size_t size = json_dumpb(document, NULL, 0, JSON_COMPACT);
    package->document = (Bytes){size ? gobo__allocate(root->loader->hooks, size, 1) : NULL, size};
    bool written = package->document.data &&
                   json_dumpb(document, package->document.data, size, JSON_COMPACT) == size;
    json_decref(document);
    return written || NO_MEMORY(root);
}

static bool add_surface(Gltf *gltf, const Primitive *use, const struct aiMesh *mesh)
{
    PrimitivePlace place;
    const Place *primitive = find_primitive(gltf, use, &place);
    MeshOptions options = {.use_tangents = true, .opaque_colors = use->opaque_colors};
    Surface surface = {.material = gobo_default_material_desc()};
    return gobo__upload_mesh(primitive, mesh, options, gltf->model, &surface) &&
           gobo__gltf_read_material(gltf, gobo__member(primitive, "material"), use->colors,
                                    &surface.material) &&
           (ARRAY_PUSH(primitive->loader->hooks, &gltf->model->surfaces, surface) ||
            NO_MEMORY(primitive));
}

static bool import_geometry(Gltf *gltf, const Geometry *geometry)
{
    Package package = {
        .gltf = gltf,
        .repacked = {(char *)geometry->repacked.items, geometry->repacked.count * sizeof(float)},
    };
    const struct aiScene *scene = NULL;
    if (write_document(geometry, &package))
        scene = gobo__import(&gltf->root, DOCUMENT_NAME, 0, find_source, &package);
    gobo__release(gltf->root.loader->hooks, package.document.data);
    bool imported = scene && (scene->mNumMeshes == gltf->primitives.count ||
                              REJECT(&gltf->root, "some of the meshes cannot be read"));
    for (size_t i = 0; imported && i < gltf->primitives.count; i++)
        imported = add_surface(gltf, &gltf->primitives.items[i], scene->mMeshes[i]);
    aiReleaseImport(scene);
    return imported;
}

bool gobo__gltf_read_surfaces(Gltf *gltf)
{
    if (gltf->primitives.count == 0)
        return true;
    Geometry geometry = {gltf, json_array(), json_array(), .primitives = json_array()};
    bool read = true;
    for (size_t i = 0; read && i < gltf->primitives.count; i++)
        read = copy_primitive(&geometry, &gltf->primitives.items[i]);
    read = read && import_geometry(gltf, &geometry);
    json_decref(geometry.views);
    json_decref(geometry.accessors);
    json_decref(geometry.primitives);
    ARRAY_FREE(gltf->root.loader->hooks, &geometry.repacked);
    return read;
}
