/* Gathers quads, lathed and swept shapes into one mesh. Texture coordinates are in metres. */
#ifndef GOBO_DEMO_BUILDER_H
#define GOBO_DEMO_BUILDER_H

#include "maths.h"

#include <gobo/gobo.h>

enum { MOST_POINTS = 49 }; /* along either side of a grid */

typedef struct Vertex {
    vec3s position, normal;
    vec2s uv;
    uint8_t joints[4], weights[4];
} Vertex;

typedef struct Builder {
    mat4s placement; /* turns and moves what is added next */
    Vertex *vertices;
    size_t vertex_count, vertex_capacity;
    uint32_t *indices;
    size_t index_count, index_capacity;
    bool skinned;
} Builder;

typedef struct Path {
    vec3s points[MOST_POINTS];
    int count;
} Path;

/* Row by row: left to right, then upwards, seen from outside. Their normals are worked out. */
void add_grid(Builder *builder, const Vertex *points, int columns, int rows);
/* Anticlockwise from outside. */
void add_quad(Builder *builder, vec3s first, vec3s second, vec3s third, vec3s fourth);
void add_box(Builder *builder, vec3s low, vec3s high);
/* `profile` lists (radius, height) from the bottom up. */
void add_lathe(Builder *builder, vec3s base, const vec2s *profile, int count, int sides);
/* The path lies in a plane that is square to `across`. */
void add_tube(Builder *builder, const Path *path, vec3s across, float radius);
void add_rod(Builder *builder, vec3s start, vec3s end, float radius);
void add_ring(Builder *builder, vec3s centre, vec3s axis, float radius, float thickness);

/* Runs `build` on an empty builder, and uploads what it added. */
bool build_mesh(gobo_renderer *renderer, void (*build)(Builder *), const char *label,
                gobo_mesh *mesh);

#endif
