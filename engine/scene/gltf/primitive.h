/* A primitive's attributes and indices, which lie in accessors or in a Draco mesh. */
#ifndef GOBO_SCENE_GLTF_PRIMITIVE_H
#define GOBO_SCENE_GLTF_PRIMITIVE_H

#include "scene/gltf/accessors.h"
#include "scene/gltf/draco.h"

typedef struct Primitive {
    Gltf *gltf;
    const Place *place;
    Place attributes;
    Place extensions, compression, streams; /* of Draco */
    DracoMesh *draco;                       /* or NULL */
    size_t vertex_count, index_count;
} Primitive;

/* Holds a primitive to the model's limits, and decodes it. Close it even when this fails; it must
 * not move. */
bool gobo__gltf_open_primitive(Gltf *gltf, const Place *place, Primitive *primitive);
void gobo__gltf_close_primitive(Primitive *primitive);

static inline bool has_attribute(const Primitive *primitive, const char *name)
{
    return json_object_get(primitive->attributes.json, name);
}

/* Opens an accessor that must have an element for each vertex. */
bool gobo__gltf_open_per_vertex(const Primitive *primitive, Place reference, Shape shape,
                                Accessor *accessor);
/* `stride` is in bytes. */
bool gobo__gltf_read_attribute(const Primitive *primitive, const char *name, Shape shape,
                               void *floats, size_t stride);
/* Reads the primitive's indices. Where it has none, they count up from 0. */
bool gobo__gltf_read_corners(const Primitive *primitive, uint32_t *indices);

#endif
