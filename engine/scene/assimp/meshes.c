#include "scene/assimp/meshes.h"

#include "image/image.h"
#include "scene/model/geometry.h"

static vec3s vector_of(struct aiVector3D vector)
{
    return (vec3s){{vector.x, vector.y, vector.z}};
}

static Vertex read_vertex(const struct aiMesh *mesh, unsigned index)
{
    Vertex vertex = {.position = vector_of(mesh->mVertices[index])};
    if (mesh->mNormals)
        vertex.normal = vector_of(mesh->mNormals[index]);
    for (size_t set = 0; set < 2; set++)
        if (mesh->mTextureCoords[set]) { /* Assimp's UVs start at the bottom left */
            vertex.uvs[set][0] = mesh->mTextureCoords[set][index].x;
            vertex.uvs[set][1] = 1 - mesh->mTextureCoords[set][index].y;
        }
    if (mesh->mColors[0])
        memcpy(vertex.color, &mesh->mColors[0][index], sizeof vertex.color);
    return vertex;
}

static bool gather_indices(const Place *asker, const struct aiMesh *mesh, Model *model,
                           Geometry *geometry)
{
    for (unsigned i = 0; i < mesh->mNumFaces; i++) {
        const struct aiFace *face = &mesh->mFaces[i];
        model->omitted[OMIT_POINTS] |= face->mNumIndices == 1;
        model->omitted[OMIT_LINES] |= face->mNumIndices == 2;
        for (int corner = 0; face->mNumIndices == 3 && corner < 3; corner++) {
            if (face->mIndices[corner] >= mesh->mNumVertices)
                return REJECT(asker, "a triangle uses vertex %u, and there are only %u",
                              face->mIndices[corner], mesh->mNumVertices);
            if (!ARRAY_PUSH(asker->loader->hooks, &geometry->indices, face->mIndices[corner]))
                return NO_MEMORY(asker);
        }
    }
    return true;
}

bool gobo__convert_mesh(const Place *asker, const struct aiMesh *mesh, Model *model,
                        Surface *surface)
{
    const gobo_hooks *hooks = asker->loader->hooks;
    Geometry geometry = {.has_normals = mesh->mNormals,
                         .has_uvs = {mesh->mTextureCoords[0], mesh->mTextureCoords[1]},
                         .has_colors = mesh->mColors[0]};
    bool converted =
        ARRAY_RESIZE(hooks, &geometry.vertices, mesh->mNumVertices) || NO_MEMORY(asker);
    for (unsigned i = 0; converted && i < mesh->mNumVertices; i++) {
        geometry.vertices.items[i] = read_vertex(mesh, i);
        if (geometry.has_colors && asker->loader->srgb_colors)
            gobo__decode_srgb_color(geometry.vertices.items[i].color);
    }
    converted = converted && gather_indices(asker, mesh, model, &geometry) &&
                gobo__upload_geometry(asker, &geometry, surface);
    gobo__free_geometry(hooks, &geometry);
    return converted;
}
