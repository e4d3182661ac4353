#include "scene/model/geometry.h"

#include "scene/load/assets.h"

static bool is_direction(vec3s vector)
{
    return isnormal(glms_vec3_norm2(vector));
}

static vec3s unit_or(vec3s vector, vec3s otherwise)
{
    return is_direction(vector) ? glms_vec3_divs(vector, glms_vec3_norm(vector)) : otherwise;
}

static bool check_vertices(const Place *asker, const Geometry *geometry)
{
    /* With no normals, only the vertices that a triangle uses are kept. */
    size_t count = geometry->has_normals ? geometry->vertices.count : geometry->indices.count;
    for (size_t i = 0; i < count; i++) {
        size_t index = geometry->has_normals ? i : geometry->indices.items[i];
        const Vertex *vertex = &geometry->vertices.items[index];
        if (!all_within(vertex->position.raw, 3, -FARTHEST, FARTHEST) ||
            !all_within(vertex->uvs[0], 2, -FARTHEST, FARTHEST) ||
            !all_within(vertex->uvs[1], 2, -FARTHEST, FARTHEST))
            return REJECT(asker, "the position or UV of vertex %zu is not finite, or is huge",
                          index);
    }
    return true;
}

/* Replaces runs of one item for each vertex by runs of one for each corner. */
static bool spread_to_corners(const gobo_hooks *hooks, const Geometry *geometry, void *address,
                              size_t *count, size_t size)
{
    size_t vertices = geometry->vertices.count, corners = geometry->indices.count;
    size_t total = *count / vertices * corners;
    char *items, *spread = total ? gobo__allocate(hooks, total, size) : NULL;
    if (!spread)
        return total == 0;
    memcpy(&items, address, sizeof items);
    for (size_t i = 0; i < total; i++)
        memcpy(spread + i * size,
               items + (i / corners * vertices + geometry->indices.items[i % corners]) * size,
               size);
    gobo__release(hooks, items);
    memcpy(address, &spread, sizeof spread);
    *count = total;
    return true;
}

#define SPREAD(hooks, geometry, array)                                                             \
    (spread_to_corners(hooks, geometry, &(array)->items, &(array)->count,                          \
                       sizeof *(array)->items) &&                                                  \
     ((array)->capacity = (array)->count, true))

/* Gives each triangle vertices of its own, to be shaded flat as glTF asks. */
static bool separate_triangles(const Place *asker, Geometry *geometry)
{
    const gobo_hooks *hooks = asker->loader->hooks;
    if (!SPREAD(hooks, geometry, &geometry->influences) ||
        !SPREAD(hooks, geometry, &geometry->offsets) ||
        !SPREAD(hooks, geometry, &geometry->vertices))
        return NO_MEMORY(asker);
    for (uint32_t i = 0; i < geometry->indices.count; i++) {
        geometry->vertices.items[i].normal = glms_vec3_zero();
        geometry->indices.items[i] = i;
    }
    geometry->has_tangents = false;
    return true;
}

static void mend_tangent_and_color(Vertex *vertex)
{
    vec3_store(unit_or(vec3_of(vertex->tangent), GLMS_XUP), vertex->tangent);
    vertex->tangent[3] = vertex->tangent[3] < 0 ? -1 : 1;
    for (int i = 0; i < 4; i++)
        vertex->color[i] = clamp_to(vertex->color[i], 0, 1);
}

/* A normal that is absent, zero or not finite becomes that of a triangle that uses it. */
static void mend_normals(Geometry *geometry)
{
    Vertex *vertices = geometry->vertices.items;
    for (size_t i = 0; i < geometry->indices.count; i++) {
        Vertex *vertex = &vertices[geometry->indices.items[i]];
        if (is_direction(vertex->normal))
            continue;
        const uint32_t *corners = &geometry->indices.items[i - i % 3];
        vec3s origin = vertices[corners[0]].position;
        vec3s facing = glms_vec3_cross(glms_vec3_sub(vertices[corners[1]].position, origin),
                                       glms_vec3_sub(vertices[corners[2]].position, origin));
        vertex->normal = glms_vec3_divs(facing, glms_vec3_max(glms_vec3_abs(facing)));
    }
    for (size_t i = 0; i < geometry->vertices.count; i++)
        vertices[i].normal = unit_or(vertices[i].normal, GLMS_YUP);
}

static Box bounds_of(const Geometry *geometry)
{
    Box bounds = EMPTY_BOX;
    for (size_t i = 0; i < geometry->indices.count; i++) {
        vec3s position = geometry->vertices.items[geometry->indices.items[i]].position;
        bounds = box_union(bounds, (Box){position, position});
    }
    return bounds;
}

static gobo_stream stream_if(bool present, const float *first)
{
    return (gobo_stream){present ? first : NULL, sizeof(Vertex)};
}

static gobo_morph_target describe_target(const Geometry *geometry, size_t index)
{
    const Offset *first = &geometry->offsets.items[index * geometry->vertices.count];
    return (gobo_morph_target){
        {first->position, sizeof *first, GOBO_FLOAT},
        {geometry->morphs_normals ? first->normal : NULL, sizeof *first, GOBO_FLOAT},
        {geometry->morphs_tangents ? first->tangent : NULL, sizeof *first, GOBO_FLOAT}};
}

static void describe_skin(const Geometry *geometry, gobo_joint_set sets[MOST_JOINT_SETS],
                          gobo_mesh_desc *desc)
{
    size_t count = 0;
    for (size_t i = 0; i < geometry->influences.count; i += geometry->vertices.count) {
        const Influence *first = &geometry->influences.items[i];
        sets[count++] = (gobo_joint_set){{first->joints, sizeof *first, GOBO_FLOAT},
                                         {first->weights, sizeof *first, GOBO_FLOAT}};
    }
    if (count == 0)
        return;
    desc->joints = sets[0].joints, desc->weights = sets[0].weights;
    desc->more_joints = sets + 1, desc->more_joint_set_count = count - 1;
}

static bool create_mesh(const Place *asker, const Geometry *geometry, gobo_mesh *handle)
{
    const Vertex *first = geometry->vertices.items;
    Label label = gobo__label_at(asker, NULL);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = geometry->vertices.count;
    desc.positions = stream_if(true, first->position.raw);
    desc.normals = stream_if(true, first->normal.raw);
    desc.tangents = stream_if(geometry->has_tangents, first->tangent);
    desc.uvs[0] = stream_if(geometry->has_uvs[0], first->uvs[0]);
    desc.uvs[1] = stream_if(geometry->has_uvs[1], first->uvs[1]);
    desc.colors = stream_if(geometry->has_colors, first->color);
    desc.indices = geometry->indices.items;
    desc.index_count = geometry->indices.count;
    desc.index_size = sizeof(uint32_t);
    desc.label = label.text;
    gobo_joint_set sets[MOST_JOINT_SETS];
    describe_skin(geometry, sets, &desc);
    desc.faceted = !geometry->has_normals;
    ARRAY(gobo_morph_target) targets = {0};
    size_t target_count = desc.vertex_count ? geometry->offsets.count / desc.vertex_count : 0;
    if (!ARRAY_RESIZE(asker->loader->hooks, &targets, target_count))
        return NO_MEMORY(asker);
    for (size_t i = 0; i < targets.count; i++)
        targets.items[i] = describe_target(geometry, i);
    desc.morph_targets = targets.items, desc.morph_target_count = targets.count;
    gobo_result made = gobo_create_mesh(asker->loader->scene->renderer, &desc, handle);
    ARRAY_FREE(asker->loader->hooks, &targets);
    return gobo__keep_asset(asker, made, NULL, (Asset){ASSET_MESH, handle->id});
}

bool gobo__upload_geometry(const Place *asker, Geometry *geometry, Surface *surface)
{
    if (geometry->indices.count == 0)
        return true;
    if (!check_vertices(asker, geometry) ||
        (!geometry->has_normals && !separate_triangles(asker, geometry)))
        return false;
    mend_normals(geometry);
    for (size_t i = 0; i < geometry->vertices.count; i++)
        mend_tangent_and_color(&geometry->vertices.items[i]);
    surface->bounds = bounds_of(geometry);
    surface->triangles = geometry->indices.count / 3;
    return create_mesh(asker, geometry, &surface->mesh);
}

void gobo__free_geometry(const gobo_hooks *hooks, Geometry *geometry)
{
    ARRAY_FREE(hooks, &geometry->vertices);
    ARRAY_FREE(hooks, &geometry->indices);
    ARRAY_FREE(hooks, &geometry->influences);
    ARRAY_FREE(hooks, &geometry->offsets);
}
