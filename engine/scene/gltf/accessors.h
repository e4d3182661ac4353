/* Arrays of numbers in buffers. */
#ifndef GOBO_SCENE_GLTF_ACCESSORS_H
#define GOBO_SCENE_GLTF_ACCESSORS_H

#include "scene/gltf/buffers.h"

/* What an accessor must be, for some use. */
typedef struct Shape {
    size_t fewest_components, most_components;
    bool indices;
} Shape;

#define SHAPE(components) ((Shape){components, components, false})

typedef struct Elements {
    size_t component, components, count;
    bool normalized;
    View view; /* from the first element; empty when they are all zero */
} Elements;

typedef struct Accessor {
    Place place;
    Elements all;
    Elements changed, changes; /* if it is sparse: which elements, and their values */
} Accessor;

/* Follows the reference, and checks that all of the elements are there. */
bool gobo__gltf_open_accessor(Gltf *gltf, Place reference, Shape shape, Accessor *accessor);
/* `stride` is in bytes, from the place of one element to that of the next. */
void gobo__gltf_read_floats(const Accessor *accessor, void *floats, size_t stride);
bool gobo__gltf_read_indices(const Accessor *accessor, size_t vertex_count, uint32_t *indices);

#endif
