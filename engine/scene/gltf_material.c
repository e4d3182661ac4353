#include "scene/assets.h"
#include "scene/gltf.h"

/* glTF's samplers use OpenGL's numbers. */
enum { NEAREST = 9728, LINEAR = 9729, CLAMP_TO_EDGE = 33071, MIRRORED_REPEAT = 33648 };

static gobo_wrap wrap_of(const Place *sampler, const char *key)
{
    json_int_t mode = json_integer_value(json_object_get(sampler->json, key));
    if (mode == CLAMP_TO_EDGE)
        return GOBO_WRAP_CLAMP;
    return mode == MIRRORED_REPEAT ? GOBO_WRAP_MIRROR : GOBO_WRAP_REPEAT;
}

static gobo_filter filter_of(const Place *sampler)
{
    if (json_integer_value(json_object_get(sampler->json, "magFilter")) == NEAREST)
        return GOBO_FILTER_NEAREST;
    json_int_t distant = json_integer_value(json_object_get(sampler->json, "minFilter"));
    return distant == NEAREST || distant == LINEAR ? GOBO_FILTER_LINEAR : GOBO_FILTER_MIPMAP;
}

static bool load_image(Gltf *gltf, const Place *image, bool srgb, gobo_texture *texture)
{
    static const char name[] = "the embedded image";
    Place uri = gobo__member(image, "uri");
    if (!uri.json) {
        View view;
        return gobo__gltf_read_view(gltf, gobo__member(image, "bufferView"), &view) &&
               gobo__decode_texture(image, gobo__gltf_view_data(gltf, view), view.size, name, srgb,
                                    texture);
    }
    Path path;
    Bytes bytes;
    if (!gobo__gltf_read_uri(&uri, &path, &bytes))
        return false;
    bool loaded = bytes.data
                      ? gobo__decode_texture(&uri, bytes.data, bytes.size, name, srgb, texture)
                      : gobo__share_texture(&uri, &path, srgb, texture);
    gobo__release(uri.loader->hooks, bytes.data);
    return loaded;
}

static bool read_coordinates(const Place *use, size_t *uv_set, gobo_map *map)
{
    Place extensions, source = gobo__gltf_extension(use, "KHR_texture_transform", &extensions);
    float scale[2] = {1, 1}, rotation = 0;
    if (!gobo__read_integer(gobo__member(use, "texCoord"), 0, UINT16_MAX, uv_set) ||
        !gobo__read_integer(gobo__member(&source, "texCoord"), 0, UINT16_MAX, uv_set) ||
        !gobo__read_numbers(gobo__member(&source, "scale"), &gobo__any, scale, 2) ||
        !gobo__read_numbers(gobo__member(&source, "rotation"), &gobo__any, &rotation, 1) ||
        !gobo__read_numbers(gobo__member(&source, "offset"), &gobo__any, &map->transform[4], 2))
        return false;
    /* Anticlockwise as the image is seen, in which v runs down. */
    map->transform[0] = scale[0] * cosf(rotation);
    map->transform[1] = 0 - scale[0] * sinf(rotation);
    map->transform[2] = scale[1] * sinf(rotation);
    map->transform[3] = scale[1] * cosf(rotation);
    return true;
}

static bool read_map(Gltf *gltf, Place use, bool srgb, gobo_map *map)
{
    if (!use.json)
        return true;
    Place reference = gobo__member(&use, "index"), texture, sampler, image;
    size_t uv_set = 0;
    if (!gobo__check_object(&use) || !gobo__require(reference) ||
        !gobo__gltf_follow(reference, &gltf->textures, &texture) ||
        !gobo__gltf_follow(gobo__member(&texture, "sampler"), &gltf->samplers, &sampler) ||
        !gobo__gltf_follow(gobo__member(&texture, "source"), &gltf->images, &image) ||
        !read_coordinates(&use, &uv_set, map))
        return false;
    if (uv_set > 1)
        return gltf->model->omitted[OMIT_UV_SETS] = true;
    if (!image.json)
        return true; /* only an extension has the image, and that gets a warning */
    gobo_texture *kept = &gltf->image_textures.items[2 * image.index + srgb];
    if (!kept->id && !load_image(gltf, &image, srgb, kept))
        return false;
    map->texture = *kept;
    map->uv_set = (int)uv_set;
    map->wrap_u = wrap_of(&sampler, "wrapS");
    map->wrap_v = wrap_of(&sampler, "wrapT");
    map->filter = filter_of(&sampler);
    return true;
}

/* Clamped and not refused, since exporters overshoot. */
static bool read_fractions(Place value, float *numbers, size_t count)
{
    if (!gobo__read_numbers(value, &gobo__any, numbers, count))
        return false;
    for (size_t i = 0; i < count; i++)
        numbers[i] = clamp_to(numbers[i], 0, 1);
    return true;
}

static bool read_color(Gltf *gltf, Place factor, Place texture, gobo_material_desc *desc)
{
    float color[4] = {1, 1, 1, 1};
    if (!read_fractions(factor, color, 4))
        return false;
    vec3_store(vec3_of(color), desc->color);
    desc->opacity = color[3];
    return read_map(gltf, texture, true, &desc->texture);
}

static bool read_base(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    Place extensions, base = gobo__member(material, "pbrMetallicRoughness");
    Place older =
        gobo__gltf_extension(material, "KHR_materials_pbrSpecularGlossiness", &extensions);
    if (older.json && !base.json) /* its colour is a better guess than glTF's white metal */
        return read_color(gltf, gobo__member(&older, "diffuseFactor"),
                          gobo__member(&older, "diffuseTexture"), desc);
    float roughness = 1;
    desc->metallic = 1;
    if (!gobo__check_object(&base) ||
        !read_fractions(gobo__member(&base, "metallicFactor"), &desc->metallic, 1) ||
        !read_fractions(gobo__member(&base, "roughnessFactor"), &roughness, 1))
        return false;
    desc->gloss = 1 - roughness;
    return read_color(gltf, gobo__member(&base, "baseColorFactor"),
                      gobo__member(&base, "baseColorTexture"), desc) &&
           read_map(gltf, gobo__member(&base, "metallicRoughnessTexture"), false,
                    &desc->metallic_roughness_map);
}

static bool read_emission(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    static const Range strengths = {0, 1e12f, "from 0 to 1e12"};
    Place extensions;
    Place boost = gobo__gltf_extension(material, "KHR_materials_emissive_strength", &extensions);
    float strength = 1;
    if (!gobo__read_numbers(gobo__member(material, "emissiveFactor"), &strengths, desc->emissive,
                            3) ||
        !gobo__read_numbers(gobo__member(&boost, "emissiveStrength"), &strengths, &strength, 1))
        return false;
    glm_vec3_scale(desc->emissive, strength, desc->emissive);
    return read_map(gltf, gobo__member(material, "emissiveTexture"), true, &desc->emissive_map);
}

/* A rough black metal that glows in its colour. The texture stays, for its alpha. */
static void make_unlit(gobo_material_desc *desc)
{
    glm_vec3_copy(desc->color, desc->emissive);
    glm_vec3_zero(desc->color);
    glm_vec3_zero(desc->specular);
    desc->emissive_map = desc->texture;
    desc->metallic_roughness_map.texture = desc->normal_map.texture = (gobo_texture){0};
    desc->metallic = 1;
    desc->gloss = 0;
}

bool gobo__gltf_read_material(Gltf *gltf, Place reference, bool vertex_colors,
                              gobo_material_desc *desc)
{
    static const char *const alpha_modes[] = {"OPAQUE", "MASK", "BLEND", NULL};
    Place material, extensions;
    if (!gobo__gltf_follow(reference, &gltf->materials, &material))
        return false;
    Place normals = gobo__member(&material, "normalTexture");
    int alpha_mode = GOBO_ALPHA_OPAQUE;
    if (!read_base(gltf, &material, desc) || !read_emission(gltf, &material, desc) ||
        !read_map(gltf, normals, false, &desc->normal_map) ||
        !gobo__read_numbers(gobo__member(&normals, "scale"), &gobo__normal_scale,
                            &desc->normal_scale, 1) ||
        !gobo__read_choice(gobo__member(&material, "alphaMode"), alpha_modes, &alpha_mode) ||
        !read_fractions(gobo__member(&material, "alphaCutoff"), &desc->alpha_cutoff, 1) ||
        !gobo__read_flag(gobo__member(&material, "doubleSided"), &desc->double_sided))
        return false;
    desc->alpha_mode = (gobo_alpha_mode)alpha_mode;
    bool *omitted = gltf->model->omitted;
    omitted[OMIT_OCCLUSION_MAPS] |= json_object_get(material.json, "occlusionTexture") != NULL;
    bool unlit = gobo__gltf_extension(&material, "KHR_materials_unlit", &extensions).json;
    omitted[OMIT_UNLIT_VERTEX_COLORS] |= unlit && vertex_colors;
    if (unlit && !vertex_colors)
        make_unlit(desc);
    return true;
}
