#include "scene/assets.h"
#include "scene/importer.h"

typedef struct Vertex {
    vec3s position, normal;
    float tangent[4], uvs[2 * 2], color[4];
} Vertex;

typedef struct Triangles {
    ARRAY(Vertex) vertices;
    ARRAY(uint32_t) indices;
} Triangles;

static vec3s vector_of(struct aiVector3D vector)
{
    return (vec3s){{vector.x, vector.y, vector.z}};
}

static bool is_direction(vec3s vector)
{
    return isnormal(glms_vec3_norm2(vector));
}

static vec3s unit_or(vec3s vector, vec3s otherwise)
{
    return is_direction(vector) ? glms_vec3_divs(vector, glms_vec3_norm(vector)) : otherwise;
}

/* Assimp turns glTF's sign into a bitangent; this turns it back. */
static void read_tangent(const struct aiMesh *mesh, unsigned index, Vertex *vertex)
{
    vec3s tangent = vector_of(mesh->mTangents[index]);
    vec3s right_handed = glms_vec3_cross(vertex->normal, tangent);
    bool mirrored = glms_vec3_dot(right_handed, vector_of(mesh->mBitangents[index])) < 0;
    vec3_store(unit_or(tangent, GLMS_XUP), vertex->tangent);
    vertex->tangent[3] = mirrored ? -1 : 1;
}

static Vertex read_vertex(const struct aiMesh *mesh, unsigned index, MeshOptions options)
{
    Vertex vertex = {.position = vector_of(mesh->mVertices[index])};
    if (mesh->mNormals)
        vertex.normal = vector_of(mesh->mNormals[index]);
    if (options.use_tangents)
        read_tangent(mesh, index, &vertex);
    for (size_t set = 0; set < 2; set++)
        if (mesh->mTextureCoords[set]) { /* Assimp's start at the bottom left */
            vertex.uvs[2 * set] = mesh->mTextureCoords[set][index].x;
            vertex.uvs[2 * set + 1] = 1 - mesh->mTextureCoords[set][index].y;
        }
    if (mesh->mColors[0]) {
        struct aiColor4D color = mesh->mColors[0][index];
        float channels[4] = {color.r, color.g, color.b, options.opaque_colors ? 1 : color.a};
        for (int i = 0; i < 4; i++)
            vertex.color[i] = clamp_to(channels[i], 0, 1);
    }
    return vertex;
}

static bool gather_indices(const Place *asker, const struct aiMesh *mesh, Model *model,
                           Triangles *triangles)
{
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        model->omitted[OMIT_POINTS] |= face->mNumIndices == 1;
        model->omitted[OMIT_LINES] |= face->mNumIndices == 2;
        for (int corner = 0; face->mNumIndices == 3 && corner < 3; corner++) {
            if (face->mIndices[corner] >= mesh->mNumVertices)
                return REJECT(asker, "a triangle uses vertex %u, and there are only %u",
                              face->mIndices[corner], mesh->mNumVertices);
            if (!ARRAY_PUSH(asker->loader->hooks, &triangles->indices, face->mIndices[corner]))
                return NO_MEMORY(asker);
        }
    }
    return true;
}

/* With no normals, each triangle gets vertices of its own, to be shaded flat as glTF asks. */
static bool gather_vertices(const Place *asker, const struct aiMesh *mesh, MeshOptions options,
                            Triangles *triangles)
{
    size_t count = mesh->mNormals ? mesh->mNumVertices : triangles->indices.count;
    if (!ARRAY_RESIZE(asker->loader->hooks, &triangles->vertices, count))
        return NO_MEMORY(asker);
    for (uint32_t i = 0; i < count; i++) {
        uint32_t source = i;
        if (!mesh->mNormals) {
            source = triangles->indices.items[i];
            triangles->indices.items[i] = i;
        }
        Vertex vertex = read_vertex(mesh, source, options);
        if (!all_within(vertex.position.raw, 3, -FARTHEST, FARTHEST) ||
            !all_within(vertex.uvs, COUNT_OF(vertex.uvs), -FARTHEST, FARTHEST))
            return REJECT(asker, "the position or UV of vertex %lu is not finite, or is huge",
                          (unsigned long)source);
        triangles->vertices.items[i] = vertex;
    }
    return true;
}

/* A normal that is absent, zero or not finite becomes that of a triangle that uses it. */
static void mend_normals(Triangles *triangles)
{
    Vertex *vertices = triangles->vertices.items;
    for (size_t i = 0; i < triangles->indices.count; i++) {
        Vertex *vertex = &vertices[triangles->indices.items[i]];
        if (is_direction(vertex->normal))
            continue;
        const uint32_t *corners = &triangles->indices.items[i - i % 3];
        vec3s origin = vertices[corners[0]].position;
        vec3s facing = glms_vec3_cross(glms_vec3_sub(vertices[corners[1]].position, origin),
                                       glms_vec3_sub(vertices[corners[2]].position, origin));
        vertex->normal = glms_vec3_divs(facing, glms_vec3_max(glms_vec3_abs(facing)));
    }
    for (size_t i = 0; i < triangles->vertices.count; i++)
        vertices[i].normal = unit_or(vertices[i].normal, GLMS_YUP);
}

static Box bounds_of(const Triangles *triangles)
{
    Box bounds = {glms_vec3_fill(INFINITY), glms_vec3_fill(-INFINITY)};
    for (size_t i = 0; i < triangles->indices.count; i++) {
        vec3s position = triangles->vertices.items[triangles->indices.items[i]].position;
        bounds = box_union(bounds, (Box){position, position});
    }
    return bounds;
}

static gobo_stream stream_if(bool present, const float *first)
{
    return (gobo_stream){present ? first : NULL, sizeof(Vertex)};
}

static bool create_mesh(const Place *asker, const struct aiMesh *mesh, MeshOptions options,
                        const Triangles *triangles, gobo_mesh *handle)
{
    const Vertex *first = triangles->vertices.items;
    Label label = gobo__label_at(asker, NULL);
    gobo_mesh_desc desc = gobo_default_mesh_desc();
    desc.vertex_count = triangles->vertices.count;
    desc.positions = stream_if(true, first->position.raw);
    desc.normals = stream_if(true, first->normal.raw);
    desc.tangents = stream_if(options.use_tangents, first->tangent);
    desc.uvs[0] = stream_if(mesh->mTextureCoords[0], first->uvs);
    desc.uvs[1] = stream_if(mesh->mTextureCoords[1], first->uvs + 2);
    desc.colors = stream_if(mesh->mColors[0], first->color);
    desc.indices = triangles->indices.items;
    desc.index_count = triangles->indices.count;
    desc.index_size = sizeof(uint32_t);
    desc.label = label.text;
    gobo_result made = gobo_create_mesh(asker->loader->scene->renderer, &desc, handle);
    return gobo__keep_asset(asker, made, NULL, (Asset){ASSET_MESH, handle->id});
}

bool gobo__upload_mesh(const Place *asker, const struct aiMesh *mesh, MeshOptions options,
                       Model *model, Surface *surface)
{
    options.use_tangents &= mesh->mNormals && mesh->mTangents && mesh->mBitangents;
    Triangles triangles = {0};
    bool uploaded = gather_indices(asker, mesh, model, &triangles) &&
                    gather_vertices(asker, mesh, options, &triangles);
    if (uploaded && triangles.indices.count > 0) {
        mend_normals(&triangles);
        surface->bounds = bounds_of(&triangles);
        surface->triangles = triangles.indices.count / 3;
        uploaded = create_mesh(asker, mesh, options, &triangles, &surface->mesh);
    }
    ARRAY_FREE(asker->loader->hooks, &triangles.vertices);
    ARRAY_FREE(asker->loader->hooks, &triangles.indices);
    return uploaded;
}
