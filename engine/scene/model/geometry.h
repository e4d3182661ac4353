/* Triangles as a model file gives them, on their way to the renderer. */
#ifndef GOBO_SCENE_MODEL_GEOMETRY_H
#define GOBO_SCENE_MODEL_GEOMETRY_H

#include "scene/model/model.h"

typedef struct Vertex {
    vec3s position, normal;
    float tangent[4], uvs[2][2], color[4];
} Vertex;

typedef struct Geometry {
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) indices; /* each below the count of vertices */
    bool has_normals, has_tangents, has_uvs[2], has_colors;
} Geometry;

/* Checks and mends it, and fills all of the surface but its material. */
bool gobo__upload_geometry(const Place *asker, Geometry *geometry, Surface *surface);
void gobo__free_geometry(const gobo_hooks *hooks, Geometry *geometry);

#endif
