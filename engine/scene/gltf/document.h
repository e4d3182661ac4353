/* A glTF file that is being read: its JSON, and what has been made of its lists so far. */
#ifndef GOBO_SCENE_GLTF_DOCUMENT_H
#define GOBO_SCENE_GLTF_DOCUMENT_H

#include "scene/load/bytes.h"
#include "scene/load/fields.h"
#include "scene/load/paths.h"
#include "scene/model/model.h"

typedef struct KeptMaterial {
    bool read;
    gobo_material_desc desc;
} KeptMaterial;

typedef struct Gltf {
    Place root;
    Place accessors, buffers, views, meshes, nodes, materials, textures, images, samplers, cameras;
    Model *model;
    Bytes file, text;
    Span binary_chunk;
    /* These are indexed as the file's lists are, and each item is zero until it is needed. */
    ARRAY(Bytes) buffer_bytes;
    ARRAY(Bytes) unpacked_views; /* a size with no data: unpacking failed, or the view is plain */
    ARRAY(gobo_texture) image_textures; /* two for each image: linear, then sRGB */
    ARRAY(KeptMaterial) kept_materials;
    ARRAY(bool) visited;     /* by node */
    ARRAY(size_t) parents;   /* for each node, its parent + 1; empty until a skin needs it */
    Table mesh_surfaces;     /* a mesh in some pose -> which of the model's surfaces it became */
    Table profiles;          /* index -> gobo_ies */
    Table unreadable_images; /* by index */
    /* Totals so far, which are limited, since a small file can ask for the same data again and
     * again. */
    uint64_t vertices, triangles, morphed_vertices, animated_vertices, unpacked_bytes;
} Gltf;

static inline bool is_animated(const Gltf *gltf)
{
    return gltf->model->rig.animations.count > 0;
}

/* Close `gltf` even when this fails. It must not move, since its places point into it. */
bool gobo__gltf_open(const Place *asker, Path *path, Model *model, Gltf *gltf);
void gobo__gltf_close(Gltf *gltf);

/* The object in `list` that an index refers to. An absent index gives an absent object. */
bool gobo__gltf_follow(Place reference, const Place *list, Place *object);
/* An object's extension, or an absent place. `extensions` gets its parent, and must outlive it. */
Place gobo__gltf_extension(const Place *object, const char *name, Place *extensions);
bool gobo__gltf_is_hidden(const Place *node); /* by its own flag, whatever its parents have */
/* Reads numbers from 0 to 1. They are clamped and not refused, since exporters overshoot. */
bool gobo__gltf_read_fractions(Place value, float *numbers, size_t count);

#endif
