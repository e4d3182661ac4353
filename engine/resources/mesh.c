#include "light/light.h"
#include "resources/store.h"
#include "resources/streams.h"

#include <string.h>

enum { STREAM_COUNT = ATTRIBUTE_INSTANCE_0, MAX_ELEMENTS = 1 << 28, SHORT_INDEX_VERTICES = 65535 };

static const int WIDTHS[STREAM_COUNT] = {3, 3, 2, 2, 4, 4, 4, 4};
static const char *const STREAM_NAMES[STREAM_COUNT] = {"position", "normal", "uv",    "second uv",
                                                       "tangent",  "color",  "joint", "weight"};
static const TableLayout MORPH_TABLE = {
    "morph targets and weights", {FOUR_WORD_FIELDS}, 1, POSE_TEXELS_IN_ROW};

/* One run of floats for each attribute, so that shadow passes read only the positions. */
typedef struct Packed {
    const gobo_mesh_desc *desc;
    const char *name;
    gobo_typed_stream streams[STREAM_COUNT];
    Deformation deformation;
    size_t starts[STREAM_COUNT], floats;
    size_t index_count, index_size;
    float *vertices; /* in the renderer's scratch, with the indices and room to sort behind them */
    float *table;    /* behind those in the scratch: see DeformedVertices */
} Packed;

gobo_mesh_desc gobo_default_mesh_desc(void)
{
    return (gobo_mesh_desc){.index_size = sizeof(uint32_t)};
}

static size_t index_at(const gobo_mesh_desc *desc, size_t i)
{
    if (!desc->indices)
        return i;
    return desc->index_size == sizeof(uint16_t) ? ((const uint16_t *)desc->indices)[i]
                                                : ((const uint32_t *)desc->indices)[i];
}

static gobo_result check_counts(Device *device, const Packed *packed)
{
    const gobo_mesh_desc *desc = packed->desc;
    const char *name = packed->name;
    if (!packed->streams[ATTRIBUTE_POSITION].data || desc->vertex_count == 0)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: it has no positions", name);
    if (desc->indices && desc->index_size != 2 && desc->index_size != 4)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: index_size is %zu, not 2 or 4", name,
                      desc->index_size);
    if (!desc->indices && desc->index_count)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: it has an index_count but no indices",
                      name);
    if (desc->vertex_count > MAX_ELEMENTS || packed->index_count > MAX_ELEMENTS)
        return REFUSE(device, GOBO_ERROR_LIMIT, "%s: it has more than %d vertices or indices", name,
                      MAX_ELEMENTS);
    if (packed->index_count % 3)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: %zu corners are not whole triangles", name,
                      packed->index_count);
    return GOBO_OK;
}

static void lay_out(Packed *packed)
{
    for (int i = 0; i < STREAM_COUNT; i++) {
        bool stored = packed->streams[i].data || i <= ATTRIBUTE_UV0;
        packed->starts[i] = stored ? packed->floats : packed->starts[ATTRIBUTE_UV0];
        packed->floats += stored ? WIDTHS[i] * packed->desc->vertex_count : 0;
    }
    /* Index 65535 restarts the primitive on OpenGL ES. */
    packed->index_size = packed->desc->vertex_count <= SHORT_INDEX_VERTICES ? 2 : 4;
}

static gobo_result pack_streams(Device *device, const Packed *packed)
{
    gobo_result result = GOBO_OK;
    memset(packed->vertices, 0, packed->floats * sizeof(float));
    memset(packed->table, 0, morph_texels_of(&packed->deformation) * sizeof(Vec4));
    for (int i = 0; i < STREAM_COUNT && !result; i++) {
        StreamShape shape = {packed->desc->vertex_count, WIDTHS[i], packed->name, STREAM_NAMES[i]};
        result = gobo__read_stream(device, packed->streams[i], shape,
                                   packed->vertices + packed->starts[i], WIDTHS[i]);
    }
    return result;
}

static DeformedVertices deformed_vertices(const Packed *packed)
{
    bool skinned = packed->streams[ATTRIBUTE_JOINTS].data;
    return (DeformedVertices){packed->vertices,
                              skinned ? packed->vertices + packed->starts[ATTRIBUTE_JOINTS] : NULL,
                              packed->vertices + packed->starts[ATTRIBUTE_WEIGHTS], packed->table};
}

static gobo_result pack_indices(Device *device, const Packed *packed)
{
    void *indices = packed->vertices + packed->floats;
    for (size_t i = 0; i < packed->index_count; i++) {
        size_t index = index_at(packed->desc, i);
        if (index >= packed->desc->vertex_count)
            return REFUSE(device, GOBO_ERROR_ARGUMENT,
                          "%s: index %zu is %zu, and there are only %zu vertices", packed->name, i,
                          index, packed->desc->vertex_count);
        if (packed->index_size == sizeof(uint16_t))
            ((uint16_t *)indices)[i] = (uint16_t)index;
        else
            ((uint32_t *)indices)[i] = (uint32_t)index;
    }
    return GOBO_OK;
}

/* Each triangle counts by its area. The vertex shader makes the normals unit length, at any
 * scale. */
static void average_normals(const Packed *packed)
{
    const float *positions = packed->vertices;
    float *normals = packed->vertices + packed->starts[ATTRIBUTE_NORMAL];
    for (size_t first = 0; first < packed->index_count; first += 3) {
        size_t corners[3];
        for (int i = 0; i < 3; i++)
            corners[i] = 3 * index_at(packed->desc, first + i);
        vec3s origin = vec3_of(positions + corners[0]);
        vec3s normal = glms_vec3_cross(glms_vec3_sub(vec3_of(positions + corners[1]), origin),
                                       glms_vec3_sub(vec3_of(positions + corners[2]), origin));
        for (int i = 0; i < 3; i++)
            glm_vec3_add(normals + corners[i], normal.raw, normals + corners[i]);
    }
}

static gobo_result pack(gobo_renderer *renderer, const gobo_mesh_desc *desc, Packed *packed)
{
    Device *device = &renderer->device;
    *packed = (Packed){
        .desc = desc,
        .name = desc->label ? desc->label : "mesh",
        .streams = {either_stream(desc->positions, desc->typed.positions),
                    either_stream(desc->normals, desc->typed.normals),
                    either_stream(desc->uvs[0], desc->typed.uvs[0]),
                    either_stream(desc->uvs[1], desc->typed.uvs[1]),
                    either_stream(desc->tangents, desc->typed.tangents),
                    either_stream(desc->colors, desc->typed.colors), desc->joints, desc->weights},
        .index_count = desc->indices ? desc->index_count : desc->vertex_count,
    };
    gobo_result result = check_counts(device, packed);
    if (!result)
        result = gobo__size_deformation(device, desc, packed->name, &packed->deformation);
    if (result)
        return result;
    lay_out(packed);
    size_t before_table = packed->floats + packed->index_count +
                          packed->index_count / 3 * (sizeof(TriangleCentre) / sizeof(float));
    if (!ARRAY_RESERVE(device->hooks, &renderer->mesh_scratch,
                       before_table + gobo__deformation_floats(&packed->deformation)))
        return REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", packed->name);
    packed->vertices = renderer->mesh_scratch.items;
    packed->table = packed->vertices + before_table;
    result = pack_streams(device, packed);
    if (!result)
        result = pack_indices(device, packed);
    if (!result)
        result = gobo__pack_deformation(device, desc, packed->name, deformed_vertices(packed),
                                        &packed->deformation);
    if (!result && !packed->streams[ATTRIBUTE_NORMAL].data)
        average_normals(packed);
    return result;
}

static Box bounds_of(const Packed *packed)
{
    Box bounds = {vec3_of(packed->vertices), vec3_of(packed->vertices)};
    for (size_t vertex = 1; vertex < packed->desc->vertex_count; vertex++) {
        vec3s position = vec3_of(packed->vertices + 3 * vertex);
        bounds = box_union(bounds, (Box){position, position});
    }
    return bounds;
}

static void point_attributes(const Gl *gl, const Packed *packed)
{
    for (GLuint i = 0; i < STREAM_COUNT; i++) {
        bool present = packed->streams[i].data || i <= ATTRIBUTE_UV1;
        (present ? gl->EnableVertexAttribArray : gl->DisableVertexAttribArray)(i);
        gl->VertexAttribPointer(i, WIDTHS[i], GL_FLOAT, GL_FALSE, 0,
                                buffer_offset(packed->starts[i] * sizeof(float)));
    }
    for (GLuint i = ATTRIBUTE_INSTANCE_0; i < ATTRIBUTE_INSTANCE_0 + ROWS_OF(Instance); i++) {
        gl->EnableVertexAttribArray(i);
        gl->VertexAttribDivisor(i, 1);
    }
}

/* Drawing some of a mesh's pieces needs the triangles in the pieces' order, and all else needs them
 * in the host's. Gives where in the indices the pieces' order starts, after appending it if the two
 * differ. */
static size_t add_piece_order(const Packed *packed, const Pieces *pieces)
{
    void *indices = packed->vertices + packed->floats;
    const uint32_t *ordered = pieces->triangles[0];
    size_t count = packed->index_count;
    if (!pieces->reordered)
        return 0;
    if (packed->index_size == sizeof *ordered)
        memcpy((uint32_t *)indices + count, ordered, count * sizeof *ordered);
    else
        for (size_t i = 0; i < count; i++)
            ((uint16_t *)indices)[count + i] = (uint16_t)ordered[i];
    return count * packed->index_size;
}

/* glBufferData gives new storage, so frames in flight keep the old. */
static gobo_result upload(Device *device, const Packed *packed, Mesh *mesh)
{
    const Gl *gl = &device->gl;
    HostState saved;
    gobo_result result = gobo__enter(device, STATE_UPLOAD, &saved);
    if (result)
        return result;
    Owned *owned = &mesh->owned;
    size_t vertex_bytes = packed->floats * sizeof(float);
    bool is_posed = packed->deformation.joint_count || mesh_table_texels(&packed->deformation);
    mesh->piece_offset =
        device->can.multi_draw && !is_posed ? add_piece_order(packed, &mesh->pieces) : 0;
    size_t index_bytes = mesh->piece_offset + packed->index_count * packed->index_size;
    bool grows = vertex_bytes + index_bytes + mesh->morph_table.bytes > owned->bytes;
    GLenum usage = mesh->revision ? GL_DYNAMIC_DRAW : GL_STATIC_DRAW;
    if (grows)
        gobo__begin_allocating(device);
    if (!owned->vertex_array) {
        gl->GenVertexArrays(1, &owned->vertex_array);
        gl->GenBuffers(COUNT_OF(owned->buffers), owned->buffers);
    }
    gl->BindVertexArray(owned->vertex_array);
    gobo__label(device, GL_VERTEX_ARRAY, owned->vertex_array, packed->name);
    gobo__bind_buffer(device, GL_ARRAY_BUFFER, owned->buffers[0]);
    gl->BufferData(GL_ARRAY_BUFFER, (GLsizeiptr)vertex_bytes, packed->vertices, usage);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, owned->buffers[1]);
    gl->BufferData(GL_ELEMENT_ARRAY_BUFFER, (GLsizeiptr)index_bytes,
                   packed->vertices + packed->floats, usage);
    point_attributes(gl, packed);
    if (grows)
        result = gobo__end_allocating(device, packed->name);
    if (!result)
        result = gobo__write_table(device, &mesh->morph_table, &MORPH_TABLE, packed->table,
                                   mesh_table_texels(&packed->deformation));
    gobo__leave(device, &saved);

    owned->texture = mesh->morph_table.name;
    owned->bytes = result ? 0 : vertex_bytes + index_bytes + mesh->morph_table.bytes;
    mesh->index_count = result ? 0 : (GLsizei)packed->index_count;
    mesh->index_type = packed->index_size == 2 ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    mesh->bounds = bounds_of(packed);
    mesh->has_tangents = packed->streams[ATTRIBUTE_TANGENT].data;
    mesh->has_colors = packed->streams[ATTRIBUTE_COLOR].data;
    mesh->revision++;
    return result;
}

/* A mesh that is updated every few frames is being animated, and is not worth sorting. */
static bool is_animated(const gobo_renderer *renderer, const Mesh *mesh)
{
    enum { RECENT_RENDERS = 32 };
    return mesh->updated_at && renderer->device.reporter.frame < mesh->updated_at + RECENT_RENDERS;
}

static size_t paint_bytes(const Packed *packed)
{
    return packed->desc->vertex_count *
           ((packed->streams[ATTRIBUTE_UV0].data ? sizeof(float[2]) : 0) +
            (packed->streams[ATTRIBUTE_UV1].data ? sizeof(float[2]) : 0) +
            (packed->streams[ATTRIBUTE_COLOR].data ? sizeof(uint8_t[4]) : 0));
}

static void keep_paint(const Packed *packed, Mesh *mesh)
{
    size_t count = packed->desc->vertex_count;
    float(*uvs)[2] = mesh->owned.memory;
    for (int set = 0; set < 2; set++) {
        const float *given = packed->vertices + packed->starts[ATTRIBUTE_UV0 + set];
        mesh->uvs[set] = packed->streams[ATTRIBUTE_UV0 + set].data
                             ? memcpy(uvs, given, count * sizeof *uvs)
                             : NULL;
        uvs += mesh->uvs[set] ? count : 0;
    }
    mesh->colors = packed->streams[ATTRIBUTE_COLOR].data ? (void *)uvs : NULL;
    const float *colors = packed->vertices + packed->starts[ATTRIBUTE_COLOR];
    for (size_t i = 0; mesh->colors && i < 4 * count; i++)
        mesh->colors[i / 4][i % 4] = (uint8_t)(UINT8_MAX * clamp_to(colors[i], 0, 1) + 0.5f);
}

/* Leaves the mesh as it was when there is no memory. */
static gobo_result keep_pieces(gobo_renderer *renderer, const Packed *packed, Mesh *mesh)
{
    Device *device = &renderer->device;
    float *indices = packed->vertices + packed->floats;
    PieceSource source = {
        .positions = packed->vertices,
        .indices = indices,
        .vertex_count = packed->desc->vertex_count,
        .triangle_count = packed->index_count / 3,
        .index_size = packed->index_size,
        .scratch = (void *)(indices + packed->index_count),
        .sorts = !is_animated(renderer, mesh),
    };
    size_t boxes = (size_t)packed->deformation.joint_count + packed->deformation.morph_count;
    size_t bytes = gobo__pieces_bytes(source.vertex_count, source.triangle_count);
    size_t in_front = paint_bytes(packed) + boxes * sizeof(Box);
    bytes = bytes < SIZE_MAX - in_front ? bytes + in_front : SIZE_MAX;
    if (bytes > mesh->memory_bytes) {
        void *memory = gobo__allocate(device->hooks, bytes, 1);
        if (!memory)
            return REFUSE(device, GOBO_ERROR_MEMORY, "%s: out of memory", packed->name);
        gobo__release(device->hooks, mesh->owned.memory);
        mesh->owned.memory = memory;
        mesh->memory_bytes = bytes;
    }
    mesh->deformation = packed->deformation;
    keep_paint(packed, mesh);
    mesh->deformation.bounds = (void *)((char *)mesh->owned.memory + paint_bytes(packed));
    gobo__bound_deformation(deformed_vertices(packed), &mesh->deformation);
    mesh->pieces = gobo__cut_into_pieces(&source, mesh->deformation.bounds + boxes);
    return GOBO_OK;
}

gobo_result gobo_create_mesh(gobo_renderer *renderer, const gobo_mesh_desc *desc, gobo_mesh *mesh)
{
    gobo_result result = gobo__check_creation(renderer, __func__, desc, mesh);
    if (result)
        return result;
    Packed packed;
    Mesh made = {0};
    result = pack(renderer, desc, &packed);
    if (!result)
        result = keep_pieces(renderer, &packed, &made);
    if (!result)
        result = upload(&renderer->device, &packed, &made);
    if (!renderer->updates_meshes)
        ARRAY_FREE(renderer->device.hooks, &renderer->mesh_scratch);
    return gobo__keep_resource(renderer, result, RESOURCE_MESH, &made, sizeof made, &mesh->id);
}

gobo_result gobo_update_mesh(gobo_renderer *renderer, gobo_mesh mesh, const gobo_mesh_desc *desc)
{
    void *found;
    gobo_result result = gobo__require_resource(renderer, __func__, RESOURCE_MESH, mesh.id, &found);
    if (result)
        return result;
    if (!desc)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: desc is NULL", __func__);
    renderer->updates_meshes = true;
    Packed packed;
    result = pack(renderer, desc, &packed);
    Mesh *updated = found;
    reclaim_mesh(renderer, updated);
    if (!result)
        result = gobo__check_context(&renderer->device);
    if (!result)
        result = keep_pieces(renderer, &packed, updated);
    if (result)
        return result;
    updated->updated_at = renderer->device.reporter.frame + 1;
    renderer->resource_bytes -= updated->owned.bytes;
    result = upload(&renderer->device, &packed, updated);
    renderer->resource_bytes += updated->owned.bytes;
    return result;
}
