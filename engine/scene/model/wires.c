#include "scene/model/wires.h"

/* A wire's radius, which is a few pixels when the whole mesh is in view. */
static float radius_of(const Geometry *geometry)
{
    Box bounds = EMPTY_BOX;
    for (size_t i = 0; i < geometry->vertices.count; i++)
        bounds = box_with(bounds, geometry->vertices.items[i].position);
    float diagonal = glms_vec3_distance(bounds.min, bounds.max);
    return isnormal(diagonal) ? diagonal / 180 : 0.001f;
}

/* A prism of three sides, whose first three corners are around `ends[0]`. */
static void set_corners(const Vertex ends[2], float radius, Vertex corners[WIRE_VERTICES])
{
    vec3s along = glms_vec3_normalize(glms_vec3_sub(ends[1].position, ends[0].position));
    if (glms_vec3_eq(along, 0)) {
        along = GLMS_YUP;
        radius *= 2;
    }
    vec3s right = glms_vec3_crossn(along, fabsf(along.y) < 0.7f ? GLMS_YUP : GLMS_XUP);
    vec3s up = glms_vec3_cross(along, right);
    for (int i = 0; i < WIRE_VERTICES; i++) {
        float angle = (float)(i % 3) * 2 * GLM_PIf / 3;
        vec3s offset = vec3_along(glms_vec3_scale(right, cosf(angle)), up, sinf(angle));
        corners[i] = ends[i / 3];
        corners[i].position = vec3_along(corners[i].position,
                                         vec3_along(offset, along, i < 3 ? -0.7f : 0.7f), radius);
    }
}

bool gobo__thicken_wires(const Place *asker, Geometry *geometry)
{
    static const uint32_t prism[3 * WIRE_TRIANGLES] = {0, 2, 1, 3, 4, 5, 0, 1, 4, 0, 4, 3,
                                                       1, 2, 5, 1, 5, 4, 2, 0, 3, 2, 3, 5};
    const gobo_hooks *hooks = asker->loader->hooks;
    Geometry wires = *geometry;
    size_t count = wires.indices.count / 2;
    *geometry = (Geometry){.has_normals = true,
                           .has_uvs = {wires.has_uvs[0], wires.has_uvs[1]},
                           .has_colors = wires.has_colors};
    bool made = ARRAY_RESIZE(hooks, &geometry->vertices, count * WIRE_VERTICES) &&
                ARRAY_RESIZE(hooks, &geometry->indices, count * COUNT_OF(prism));
    float radius = radius_of(&wires);
    for (size_t i = 0; made && i < count; i++) {
        const uint32_t *pair = &wires.indices.items[2 * i];
        const Vertex ends[] = {wires.vertices.items[pair[0]], wires.vertices.items[pair[1]]};
        set_corners(ends, radius, &geometry->vertices.items[i * WIRE_VERTICES]);
        for (size_t k = 0; k < COUNT_OF(prism); k++)
            geometry->indices.items[i * COUNT_OF(prism) + k] =
                (uint32_t)i * WIRE_VERTICES + prism[k];
    }
    gobo__free_geometry(hooks, &wires);
    return made || NO_MEMORY(asker);
}
