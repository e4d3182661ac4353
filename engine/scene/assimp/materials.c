#include "scene/assimp/materials.h"

#include "image/image.h"
#include "scene/load/assets.h"

#include <assimp/material.h>
#include <stdlib.h>
#include <string.h>

/* Each of Assimp's key macros is three arguments. These two functions leave the output alone where
 * the material lacks the key. */
static void get_number(const struct aiMaterial *material, const char *key, unsigned type,
                       unsigned index, float high, float *number)
{
    float value;
    if (aiGetMaterialFloatArray(material, key, type, index, &value, NULL) == aiReturn_SUCCESS)
        *number = clamp_to(value, 0, high);
}

static void get_color(const struct aiMaterial *material, const char *key, unsigned type,
                      unsigned index, float high, float color[3])
{
    struct aiColor4D value;
    if (aiGetMaterialColor(material, key, type, index, &value) != aiReturn_SUCCESS)
        return;
    color[0] = clamp_to(value.r, 0, high);
    color[1] = clamp_to(value.g, 0, high);
    color[2] = clamp_to(value.b, 0, high);
}

/* The index of the texture that the model holds under this name, or -1. */
static long find_embedded(const struct aiScene *scene, const char *name)
{
    if (name[0] == '*') {
        long index = strtol(name + 1, NULL, 10);
        return index >= 0 && index < (long)scene->mNumTextures ? index : -1;
    }
    for (unsigned i = 0; i < scene->mNumTextures; i++)
        if (strcmp(gobo__file_name(scene->mTextures[i]->mFilename.data), gobo__file_name(name)) ==
            0)
            return (long)i;
    return -1;
}

/* These formats often name a folder on their author's machine, so look beside the model too. */
static bool find_texture(ImportedModel *imported, const char *name, bool srgb,
                         gobo_texture *texture)
{
    const Place *file = &imported->file;
    long index = find_embedded(imported->scene, name);
    if (index >= 0) {
        const struct aiTexture *source = imported->scene->mTextures[index];
        gobo_texture *kept = &imported->embedded.items[2 * index + srgb];
        /* FBX embeds whole image files, whose size Assimp keeps in mWidth. */
        Span bytes = {(const char *)source->pcData, source->mWidth};
        bool decoded = kept->id || gobo__share_encoded_texture(file, bytes, name, srgb, kept);
        *texture = *kept;
        return decoded;
    }
    const char *candidates[] = {name, gobo__file_name(name)};
    for (size_t i = 0; i < COUNT_OF(candidates) && *candidates[1]; i++) {
        Path path;
        if (!gobo__join_path(file, candidates[i], &path))
            return false;
        if (gobo__find_file(&path))
            return gobo__share_texture(file, &path, srgb, texture);
    }
    WARN(file, GOBO_ERROR_FILE, "%s: missing or empty, so that texture is left out", name);
    return false;
}

/* A texture that cannot be loaded gets one warning, however many materials use it. */
static bool load_texture(ImportedModel *imported, const char *name, bool srgb,
                         gobo_texture *texture)
{
    const Place *file = &imported->file;
    uint64_t unused;
    if (gobo__table_find(&imported->missing, name, strlen(name), &unused) ||
        TRY(file, UNREADABLE_TEXTURE, find_texture(imported, name, srgb, texture)))
        return true;
    return is_loading(file) &&
           (gobo__table_add(file->loader->hooks, &imported->missing, name, strlen(name), 0) ||
            NO_MEMORY(file));
}

static gobo_wrap wrap_of(enum aiTextureMapMode mode)
{
    if (mode == aiTextureMapMode_Mirror)
        return GOBO_WRAP_MIRROR;
    return mode == aiTextureMapMode_Wrap ? GOBO_WRAP_REPEAT : GOBO_WRAP_CLAMP;
}

/* Assimp's transform scales and shifts coordinates that start at the bottom left. */
static void read_transform(const struct aiMaterial *material, enum aiTextureType type,
                           gobo_map *map)
{
    float values[5]; /* an aiUVTransform: shift, scale and a rotation that FBX leaves at 0 */
    unsigned count = COUNT_OF(values);
    if (aiGetMaterialFloatArray(material, AI_MATKEY_UVTRANSFORM(type, 0), values, &count) !=
            aiReturn_SUCCESS ||
        count < 4 || !all_finite(values, 4))
        return;
    map->transform[0] = values[2];
    map->transform[3] = values[3];
    map->transform[4] = values[0];
    map->transform[5] = 1 - values[3] - values[1];
}

static bool has_texture(const struct aiMaterial *material, enum aiTextureType type)
{
    return aiGetMaterialTextureCount(material, type) > 0;
}

/* A slot has one type of texture in classic materials, and another in physical ones. */
static bool read_map(ImportedModel *imported, const struct aiMaterial *material,
                     enum aiTextureType classic, enum aiTextureType physical, bool srgb,
                     gobo_map *map)
{
    enum aiTextureType type = has_texture(material, physical) ? physical : classic;
    struct aiString name;
    unsigned uv_set = 0;
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    if (aiGetMaterialTexture(material, type, 0, &name, NULL, &uv_set, NULL, NULL, modes, NULL) !=
            aiReturn_SUCCESS ||
        name.length == 0)
        return true;
    if (uv_set > 1)
        return imported->model->omitted[OMIT_UV_SETS] = true;
    map->uv_set = (int)uv_set;
    map->wrap_u = wrap_of(modes[0]);
    map->wrap_v = wrap_of(modes[1]);
    read_transform(material, type, map);
    return load_texture(imported, name.data, srgb, &map->texture);
}

static void note_unused_maps(const struct aiMaterial *material, Model *model)
{
    static const struct {
        enum aiTextureType type;
        Omission omission;
    } unused[] = {
        {aiTextureType_LIGHTMAP, OMIT_OCCLUSION_MAPS},
        {aiTextureType_AMBIENT_OCCLUSION, OMIT_OCCLUSION_MAPS},
        {aiTextureType_HEIGHT, OMIT_HEIGHT_MAPS},
        {aiTextureType_DISPLACEMENT, OMIT_HEIGHT_MAPS},
        {aiTextureType_SPECULAR, OMIT_SPECULAR_MAPS},
        {aiTextureType_SHININESS, OMIT_SPECULAR_MAPS},
        {aiTextureType_METALNESS, OMIT_SEPARATE_PBR_MAPS},
        {aiTextureType_DIFFUSE_ROUGHNESS, OMIT_SEPARATE_PBR_MAPS},
    };
    for (size_t i = 0; i < COUNT_OF(unused); i++)
        model->omitted[unused[i].omission] |= has_texture(material, unused[i].type);
}

static void read_alpha(const struct aiMaterial *material, Model *model, gobo_material_desc *desc)
{
    get_number(material, AI_MATKEY_OPACITY, 1, &desc->opacity);
    struct aiString cutout, color;
    if (aiGetMaterialString(material, AI_MATKEY_TEXTURE_OPACITY(0), &cutout) == aiReturn_SUCCESS) {
        desc->alpha_mode = GOBO_ALPHA_MASK;
        model->omitted[OMIT_OPACITY_MAPS] |=
            aiGetMaterialString(material, AI_MATKEY_TEXTURE_DIFFUSE(0), &color) !=
                aiReturn_SUCCESS ||
            strcmp(cutout.data, color.data) != 0;
    }
    /* Exporters disagree on whether 0 is clear or solid, and nobody models the invisible. */
    if (desc->opacity == 0)
        desc->opacity = 1;
    if (desc->opacity < 1)
        desc->alpha_mode = GOBO_ALPHA_BLEND;
}

static void read_gloss(const struct aiMaterial *material, gobo_material_desc *desc)
{
    get_color(material, AI_MATKEY_COLOR_SPECULAR, 1, desc->specular);
    float shininess = 0;
    get_number(material, AI_MATKEY_SHININESS, 8192, &shininess);
    if (shininess > 0)
        desc->shininess = shininess;
    /* The GGX lobe as wide as this Blinn one has alpha = sqrt(2 / (n + 2)). */
    desc->gloss = 1 - sqrtf(sqrtf(2 / (shininess + 2)));
    float roughness = 1;
    get_number(material, AI_MATKEY_ROUGHNESS_FACTOR, 1, &roughness);
    if (roughness > 0 && roughness < 1) /* Assimp fills in 0 or 1 where the file has none */
        desc->gloss = 1 - roughness;
    get_number(material, AI_MATKEY_METALLIC_FACTOR, 1, &desc->metallic);
}

bool gobo__convert_material(ImportedModel *imported, const struct aiMaterial *material,
                            gobo_material_desc *desc)
{
    get_color(material, AI_MATKEY_COLOR_DIFFUSE, 1, desc->color);
    get_color(material, AI_MATKEY_BASE_COLOR, 1, desc->color);
    get_color(material, AI_MATKEY_COLOR_EMISSIVE, 1e12f, desc->emissive);
    read_gloss(material, desc);
    if (imported->file.loader->srgb_colors) {
        gobo__decode_srgb_color(desc->color);
        gobo__decode_srgb_color(desc->emissive);
        gobo__decode_srgb_color(desc->specular);
    }
    read_alpha(material, imported->model, desc);
    note_unused_maps(material, imported->model);
    if (!read_map(imported, material, aiTextureType_DIFFUSE, aiTextureType_BASE_COLOR, true,
                  &desc->texture) ||
        !read_map(imported, material, aiTextureType_EMISSIVE, aiTextureType_EMISSION_COLOR, true,
                  &desc->emissive_map) ||
        !read_map(imported, material, aiTextureType_NORMALS, aiTextureType_NORMAL_CAMERA, false,
                  &desc->normal_map))
        return false;
    /* In modelling programs a texture takes the place of its colour. */
    if (desc->texture.texture.id)
        vec3_store(glms_vec3_one(), desc->color);
    if (desc->emissive_map.texture.id && glms_vec3_eq(vec3_of(desc->emissive), 0))
        vec3_store(glms_vec3_one(), desc->emissive);
    return true;
}
