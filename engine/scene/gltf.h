/* glTF 2.0. Assimp decodes the geometry, from a checked copy that holds nothing else. The rest is
 * read from the JSON, because Assimp 5.2 loses emissive strength, the other uses of a shared light
 * and the order of materials, and alters texture transforms, samplers and cameras. */
#ifndef GOBO_SCENE_GLTF_H
#define GOBO_SCENE_GLTF_H

#include "scene/fields.h"
#include "scene/importer.h"

/* Bytes that belong to something else. */
typedef struct Span {
    const char *data;
    size_t size;
} Span;

/* Part of a buffer. */
typedef struct View {
    size_t buffer, offset, size;
    size_t stride; /* 0 when the elements are packed */
} View;

/* Lines lie between the first two. */
typedef enum PrimitiveMode { MODE_POINTS, MODE_TRIANGLES = 4, MODE_STRIP, MODE_FAN } PrimitiveMode;

/* One that is made of triangles. Each becomes the model's surface with the same index. */
typedef struct Primitive {
    size_t mesh, index; /* where the file has it */
    PrimitiveMode mode;
    bool colors, opaque_colors;
} Primitive;

typedef struct MeshUse {
    bool seen;
    size_t first, count; /* in Gltf.primitives */
} MeshUse;

typedef struct Gltf {
    Place root;
    Place accessors, buffers, views, meshes, nodes, materials, textures, images, samplers, cameras;
    Model *model;
    Span binary_chunk;
    ARRAY(Bytes) buffer_bytes;          /* by buffer; empty until it is needed */
    ARRAY(gobo_texture) image_textures; /* two for each image: linear, then sRGB */
    ARRAY(MeshUse) mesh_uses;           /* by mesh */
    ARRAY(bool) visited;                /* by node */
    ARRAY(Primitive) primitives;
} Gltf;

/* The object in `list` that an index refers to. An absent index gives an absent object. */
bool gobo__gltf_follow(Place reference, const Place *list, Place *object);
/* An object's extension, or an absent place; `extensions` is the parent that this needs. */
Place gobo__gltf_extension(const Place *object, const char *name, Place *extensions);

/* What a "uri" holds or names. With `bytes` left empty, it is the file at `path`. */
bool gobo__gltf_read_uri(const Place *uri, Path *path, Bytes *bytes);
/* Follows a "bufferView", and loads its buffer. */
bool gobo__gltf_read_view(Gltf *gltf, Place reference, View *view);
const char *gobo__gltf_view_data(const Gltf *gltf, View view);

/* In this order: the nodes list the primitives that are in use, which then become surfaces. */
bool gobo__gltf_read_nodes(Gltf *gltf);
bool gobo__gltf_read_surfaces(Gltf *gltf);
bool gobo__gltf_read_material(Gltf *gltf, Place reference, bool vertex_colors,
                              gobo_material_desc *desc);

/* The glTF that Assimp is given. */
typedef struct Geometry {
    Gltf *gltf;
    json_t *views, *accessors, *primitives;
    ARRAY(float) repacked; /* a buffer after the file's own: attributes as packed floats */
    uint64_t vertices, triangles;
} Geometry;

typedef struct Accessor {
    size_t index; /* in Geometry.accessors */
    size_t count, components;
} Accessor;

typedef struct AccessorRole {
    size_t fewest_components, most_components;
    bool compressed;     /* Draco holds the data */
    size_t vertex_count; /* for indices, which must be below it; 0 for an attribute */
} AccessorRole;

/* Each checks what a reference leads to, and copies it into the geometry. */
bool gobo__gltf_copy_view(Geometry *geometry, const Place *asker, View view, size_t *index);
bool gobo__gltf_copy_accessor(Geometry *geometry, Place reference, AccessorRole role,
                              Accessor *accessor);
bool gobo__gltf_set_index(const Place *asker, json_t *object, const char *key, size_t index);

#endif
