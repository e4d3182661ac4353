/* Triangles as a model file gives them, on their way to the renderer. */
#ifndef GOBO_SCENE_MODEL_GEOMETRY_H
#define GOBO_SCENE_MODEL_GEOMETRY_H

#include "scene/model/model.h"

typedef struct Vertex {
    vec3s position, normal;
    float tangent[4], uvs[2][2], color[4];
} Vertex;

enum { MOST_JOINT_SETS = GOBO_MAX_VERTEX_WEIGHTS / 4 };

typedef struct Influence {
    float joints[4], weights[4];
} Influence;

/* What a morph target adds to a vertex. */
typedef struct Offset {
    float position[3], normal[3], tangent[3];
} Offset;

typedef struct Geometry {
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) indices; /* each below the count of vertices */
    bool has_normals, has_tangents, has_uvs[2], has_colors;
    /* For a mesh that is posed on the GPU; either may be empty. */
    ARRAY(Influence) influences; /* set by set */
    ARRAY(Offset) offsets;       /* target by target */
    bool morphs_normals, morphs_tangents;
} Geometry;

/* Checks and mends the geometry, and fills all of the surface but its material. */
bool gobo__upload_geometry(const Place *asker, Geometry *geometry, Surface *surface);
void gobo__free_geometry(const gobo_hooks *hooks, Geometry *geometry);

#endif
