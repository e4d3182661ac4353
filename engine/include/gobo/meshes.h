/* Part of gobo.h: meshes, their skins and their morph targets. */
#ifndef GOBO_MESHES_API_H
#define GOBO_MESHES_API_H

#include "renderer.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct gobo_stream {
    const float *data; /* NULL when the mesh has none */
    size_t stride;     /* bytes from one vertex to the next; 0 when they are packed */
} gobo_stream;

/* How a stream stores its numbers. In the NORM types, the largest integer stands for 1. */
typedef enum gobo_number {
    GOBO_FLOAT,
    GOBO_HALF,
    GOBO_INT8,
    GOBO_UINT8,
    GOBO_INT16,
    GOBO_UINT16,
    GOBO_SNORM8,
    GOBO_UNORM8,
    GOBO_SNORM16,
    GOBO_UNORM16
} gobo_number;

typedef struct gobo_typed_stream {
    const void *data; /* NULL when the mesh has none */
    size_t stride;    /* as in gobo_stream */
    gobo_number type;
} gobo_typed_stream;

/* Offsets, as x y z, that are added to each vertex times the target's weight. Any stream may be
 * absent. */
typedef struct gobo_morph_target {
    gobo_typed_stream positions, normals, tangents;
} gobo_morph_target;

/* Four more joints and weights for each vertex, as in glTF's JOINTS_1 and WEIGHTS_1. */
typedef struct gobo_joint_set {
    gobo_typed_stream joints, weights;
} gobo_joint_set;

/* Triangles, counter-clockwise from outside. The streams may share one interleaved array. */
typedef struct gobo_mesh_desc {
    size_t vertex_count;
    gobo_stream positions; /* x y z; required */
    gobo_stream normals;   /* x y z; averaged from the triangles when absent */
    gobo_stream tangents;  /* x y z w as in glTF; derived for each pixel when absent */
    gobo_stream uvs[2];    /* u v; (0, 0) is an image's top left */
    gobo_stream colors;    /* r g b a, linear, 0 to 1; multiplies albedo and alpha */
    const void *indices;   /* NULL takes the vertices three at a time */
    size_t index_count;
    size_t index_size; /* 4 bytes, or 2 */
    const char *label; /* optional: starts messages, and names the object in a GPU debugger */
    /* Streams whose numbers are not floats. Each takes the place of its namesake above. */
    struct {
        gobo_typed_stream positions, normals, tangents, uvs[2], colors;
    } typed;
    /* Four joint indices and four weights for each vertex, for skinning. Weights are scaled to sum
     * to 1. */
    gobo_typed_stream joints, weights;
    const gobo_morph_target *morph_targets;
    size_t morph_target_count;
    bool faceted; /* false. True keeps a posed mesh's triangles flat, however they are bent */
    /* NULL. For vertices that follow more than four joints; only those vertices cost more. */
    const gobo_joint_set *more_joints;
    size_t more_joint_set_count;
} gobo_mesh_desc;

typedef enum gobo_shape {
    GOBO_SHAPE_PLANE, /* 1 x 1 in XZ, facing +Y */
    GOBO_SHAPE_BOX,   /* 1 x 1 x 1 */
    GOBO_SHAPE_SPHERE /* diameter 1, 32 x 16 segments */
} gobo_shape;

GOBO_API gobo_mesh_desc gobo_default_mesh_desc(void);
GOBO_API gobo_result gobo_create_mesh(gobo_renderer *renderer, const gobo_mesh_desc *desc,
                                      gobo_mesh *mesh);
/* Centred on the origin. `subdivisions` is the plane's quads a side: pass 1 for the others. */
GOBO_API gobo_result gobo_create_shape(gobo_renderer *renderer, gobo_shape shape, int subdivisions,
                                       gobo_mesh *mesh);
/* Replaces the whole mesh, at any size, without waiting for frames in flight. */
GOBO_API gobo_result gobo_update_mesh(gobo_renderer *renderer, gobo_mesh mesh,
                                      const gobo_mesh_desc *desc);
GOBO_API gobo_result gobo_destroy_mesh(gobo_renderer *renderer, gobo_mesh mesh);

#ifdef __cplusplus
}
#endif

#endif
