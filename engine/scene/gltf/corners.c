#include "scene/gltf/corners.h"

#include "scene/model/wires.h"

/* How many points, lines or triangles the indices make. */
static size_t count_shapes(PrimitiveMode mode, size_t indices)
{
    switch (mode) {
    case MODE_LINES:
        return indices / 2;
    case MODE_LINE_STRIP:
        return indices - 1;
    case MODE_TRIANGLES:
        return indices / 3;
    case MODE_STRIP:
    case MODE_FAN:
        return indices - 2;
    default:
        return indices;
    }
}

/* Which of the file's indices is this corner of this shape. */
static size_t source_of(PrimitiveMode mode, size_t shape, size_t corner)
{
    switch (mode) {
    case MODE_POINTS:
        return shape;
    case MODE_LINES:
        return 2 * shape + corner;
    case MODE_STRIP:
        return shape + (shape % 2 && corner < 2 ? 1 - corner : corner);
    case MODE_FAN:
        return corner ? shape + corner : 0;
    default:
        return shape + corner;
    }
}

static bool expand(const Primitive *primitive, PrimitiveMode mode, size_t shapes,
                   Geometry *geometry)
{
    const gobo_hooks *hooks = primitive->place->loader->hooks;
    size_t corners = mode < MODE_TRIANGLES ? 2 : 3;
    uint32_t *listed = gobo__allocate(hooks, primitive->index_count, sizeof *listed);
    bool read = listed && ARRAY_RESIZE(hooks, &geometry->indices, shapes * corners)
                    ? gobo__gltf_read_corners(primitive, listed)
                    : NO_MEMORY(primitive->place);
    for (size_t i = 0; read && i < shapes * corners; i++)
        geometry->indices.items[i] =
            listed[source_of(mode, i / corners, i % corners) % primitive->index_count];
    gobo__release(hooks, listed);
    return read;
}

bool gobo__gltf_list_corners(const Primitive *primitive, PrimitiveMode mode, Geometry *geometry)
{
    Gltf *gltf = primitive->gltf;
    size_t count = primitive->index_count;
    mode = primitive->draco ? MODE_TRIANGLES : mode;
    bool wires = mode < MODE_TRIANGLES;
    if (!wires && (count < 3 || (mode == MODE_TRIANGLES && count % 3 != 0)))
        return REJECT(primitive->place, "its %zu vertices do not make whole triangles", count);
    uint64_t shapes = count_shapes(mode, count);
    uint64_t vertices =
        gltf->vertices + primitive->vertex_count + (wires ? shapes * WIRE_VERTICES : 0);
    uint64_t triangles = gltf->triangles + shapes * (wires ? WIRE_TRIANGLES : 1);
    if (!gobo__check_model_size(primitive->place, vertices, triangles))
        return false;
    gltf->vertices = vertices;
    gltf->triangles = triangles;
    if (mode != MODE_TRIANGLES)
        return expand(primitive, mode, (size_t)shapes, geometry);
    return ARRAY_RESIZE(primitive->place->loader->hooks, &geometry->indices, count)
               ? gobo__gltf_read_corners(primitive, geometry->indices.items)
               : NO_MEMORY(primitive->place);
}
