#include "scene/assimp/obj_fbx.h"

#include "scene/assimp/materials.h"
#include "scene/assimp/meshes.h"
#include "scene/assimp/sources.h"

#include <assimp/cimport.h>
#include <string.h>

static bool check_size(const ImportedModel *imported)
{
    uint64_t vertices = 0, faces = 0;
    for (unsigned i = 0; i < imported->scene->mNumMeshes; i++) {
        vertices += imported->scene->mMeshes[i]->mNumVertices;
        faces += imported->scene->mMeshes[i]->mNumFaces;
    }
    return gobo__check_model_size(&imported->file, vertices, faces);
}

static bool add_surface(ImportedModel *imported, const struct aiMesh *mesh)
{
    const Place *file = &imported->file;
    Model *model = imported->model;
    model->omitted[OMIT_SKINNING] |= mesh->mNumBones > 0;
    model->omitted[OMIT_MORPH_TARGETS] |= mesh->mNumAnimMeshes > 0;
    Surface surface = {.material = gobo_default_material_desc()};
    const struct aiMaterial *material = imported->scene->mMaterials[mesh->mMaterialIndex];
    return gobo__convert_mesh(file, mesh, model, &surface) &&
           gobo__convert_material(imported, material, &surface.material) &&
           (ARRAY_PUSH(file->loader->hooks, &model->surfaces, surface) || NO_MEMORY(file));
}

static bool add_light(ImportedModel *imported, const struct aiLight *source, mat4s transform)
{
    gobo_light light;
    if (source->mType == aiLightSource_DIRECTIONAL)
        light = gobo_default_light(GOBO_LIGHT_DIRECTIONAL);
    else if (source->mType == aiLightSource_POINT)
        light = gobo_default_light(GOBO_LIGHT_POINT);
    else if (source->mType == aiLightSource_SPOT)
        light = gobo_default_light(GOBO_LIGHT_SPOT);
    else
        return imported->model->omitted[OMIT_LIGHT_TYPES] = true;
    const struct aiColor3D *color = &source->mColorDiffuse; /* has the intensity in it */
    float channels[3] = {color->r, color->g, color->b};
    for (int i = 0; i < 3; i++)
        light.color[i] = clamp_to(channels[i], 0, 1e12f);
    vec3_store((vec3s){{0, -1, 0}}, light.direction); /* as all FBX lights shine */
    vec3_store((vec3s){{0, 0, -1}}, light.up);
    if (light.type != GOBO_LIGHT_DIRECTIONAL)
        light.range = ENDLESS_RANGE;
    if (light.type == GOBO_LIGHT_SPOT) { /* FBX gives whole angles */
        light.outer_angle = clamp_to(source->mAngleOuterCone / 2, 0.001f, GLM_PI_2f);
        light.inner_angle = clamp_to(source->mAngleInnerCone / 2, 0, light.outer_angle);
    }
    return gobo__add_model_light(&imported->file, imported->model, light, transform);
}

static bool add_node(ImportedModel *imported, const struct aiNode *node, mat4s parent, int depth)
{
    const struct aiScene *scene = imported->scene;
    mat4s by_rows;
    memcpy(by_rows.raw, &node->mTransformation, sizeof by_rows.raw);
    mat4s transform = glms_mat4_mul(parent, glms_mat4_transpose(by_rows));
    bool added = gobo__check_depth(&imported->file, depth);
    for (unsigned i = 0; added && i < node->mNumMeshes; i++)
        added = gobo__add_part(&imported->file, imported->model, node->mMeshes[i], transform);
    for (unsigned i = 0; added && i < scene->mNumLights; i++)
        if (strcmp(scene->mLights[i]->mName.data, node->mName.data) == 0)
            added = add_light(imported, scene->mLights[i], transform);
    for (unsigned i = 0; added && i < node->mNumChildren; i++)
        added = add_node(imported, node->mChildren[i], transform, depth + 1);
    return added;
}

/* An FBX file may have +Z up. Assimp 5.2 only reports that; one that turns the root has done it. */
static mat4s upright_turn(const struct aiScene *scene)
{
    const struct aiMetadata *settings = scene->mMetaData;
    const struct aiMatrix4x4 *root = &scene->mRootNode->mTransformation;
    for (unsigned i = 0; settings && i < settings->mNumProperties; i++)
        if (strcmp(settings->mKeys[i].data, "UpAxis") == 0 &&
            settings->mValues[i].mType == AI_INT32 && *(int32_t *)settings->mValues[i].mData == 2 &&
            fabsf(root->b2) > fabsf(root->b3)) /* later versions turn the root themselves */
            return (mat4s){{{1, 0, 0, 0}, {0, 0, -1, 0}, {0, 1, 0, 0}, {0, 0, 0, 1}}};
    return glms_mat4_identity();
}

/* FBX intensities have no unit, and exporters differ a thousandfold. So the lights keep their
 * ratios as seen from the model's origin, where the strongest at most lights white to white. */
static void calibrate_lights(Model *model)
{
    float strongest = 1;
    for (size_t i = 0; i < model->lights.count; i++)
        strongest = max_of(strongest, glms_vec3_max(vec3_of(model->lights.items[i].color)));
    for (size_t i = 0; i < model->lights.count; i++) {
        gobo_light *light = &model->lights.items[i];
        light->intensity = GLM_PIf / strongest;
        if (light->type != GOBO_LIGHT_DIRECTIONAL)
            light->intensity *= max_of(glms_vec3_norm2(vec3_of(light->position)), 1);
    }
}

static bool convert_scene(ImportedModel *imported)
{
    const struct aiScene *scene = imported->scene;
    imported->model->omitted[OMIT_ANIMATION] = scene->mNumAnimations > 0;
    if (!ARRAY_ZEROED(imported->file.loader->hooks, &imported->embedded,
                      2 * (size_t)scene->mNumTextures))
        return NO_MEMORY(&imported->file);
    bool converted = check_size(imported);
    for (unsigned i = 0; converted && i < scene->mNumMeshes; i++)
        converted = add_surface(imported, scene->mMeshes[i]);
    if (!converted || !add_node(imported, scene->mRootNode, upright_turn(scene), 0))
        return false;
    calibrate_lights(imported->model);
    return true;
}

bool gobo__read_obj_or_fbx(const Place *asker, Path *path, Model *model)
{
    const gobo_hooks *hooks = asker->loader->hooks;
    ImportedModel imported = {.file = gobo__file_place(asker, path->text), .model = model};
    bool read = gobo__import_file(&imported.file, path, &imported.scene);
    model->omitted[OMIT_POINTS] = !imported.scene;
    read = read && (!imported.scene || convert_scene(&imported));
    aiReleaseImport(imported.scene);
    ARRAY_FREE(hooks, &imported.embedded);
    gobo__table_free(hooks, &imported.missing);
    return read;
}
