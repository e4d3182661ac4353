/* A mesh's skin and morph targets, made ready for pose.glsl and for finding a pose's bounds. */
#ifndef GOBO_RESOURCES_DEFORMATION_H
#define GOBO_RESOURCES_DEFORMATION_H

#include "base/vector.h"
#include "gl/device.h"

typedef struct Deformation {
    uint32_t joint_count; /* the joints that a pose must have: 1 + the highest with a weight */
    uint32_t morph_count;
    uint32_t morph_texels; /* for a vertex of a target: position, then normal, then tangent */
    uint32_t vertex_count;
    uint32_t more_joint_sets; /* in its description, after the first */
    /* Texels of weights, which follow the targets in its table: see pose.glsl. */
    uint32_t weight_texels;
    bool faceted;
    Box *bounds; /* of the vertices that each joint moves; then of each target's offsets */
} Deformation;

/* Each array has four floats a vertex, but for `positions`. */
typedef struct DeformedVertices {
    const float *positions;
    float *joints, *weights; /* or NULL */
    float *table;            /* target by target, then the weights that no attribute holds */
} DeformedVertices;

/* Checks the description, and fills in all but `joint_count`, `weight_texels` and `bounds`. */
gobo_result gobo__size_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   Deformation *deformation);
/* Sorts each vertex's weights from the largest, makes them sum to 1, and reads the targets. */
gobo_result gobo__pack_deformation(Device *device, const gobo_mesh_desc *desc, const char *name,
                                   DeformedVertices vertices, Deformation *deformation);
void gobo__bound_deformation(DeformedVertices vertices, const Deformation *deformation);

/* The floats that DeformedVertices.table needs, which includes room to work in. */
size_t gobo__deformation_floats(const Deformation *deformation);

static inline size_t morph_texels_of(const Deformation *deformation)
{
    return (size_t)deformation->morph_count * deformation->vertex_count * deformation->morph_texels;
}

static inline size_t mesh_table_texels(const Deformation *deformation)
{
    return morph_texels_of(deformation) + deformation->weight_texels;
}

#endif
