#include "scene/gltf/layers.h"

#include "scene/gltf/textures.h"

static bool read_shares(const Place *layer, const char *key, float *numbers, size_t count)
{
    return gobo__gltf_read_fractions(gobo__member(layer, key), numbers, count);
}

static bool read_layer_map(Gltf *gltf, const Place *layer, const char *key, bool srgb,
                           gobo_map *map)
{
    return gobo__gltf_read_map(gltf, gobo__member(layer, key), srgb, map);
}

static bool read_roughness_as_gloss(const Place *layer, const char *key, float *gloss)
{
    float roughness = 0;
    bool read = read_shares(layer, key, &roughness, 1);
    *gloss = 1 - roughness;
    return read;
}

static bool read_ior(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    (void)gltf;
    bool read = gobo__read_numbers(gobo__member(layer, "ior"), &gobo__not_negative, &desc->ior, 1);
    desc->ior = min_of(desc->ior, 1000);
    return read;
}

static bool read_specular(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    static const Limits factors = {0, 1e6f, "from 0 to 1e6"};
    return read_shares(layer, "specularFactor", &desc->reflectance, 1) &&
           gobo__read_numbers(gobo__member(layer, "specularColorFactor"), &factors,
                              desc->reflectance_color, 3) &&
           read_layer_map(gltf, layer, "specularTexture", false, &desc->reflectance_map) &&
           read_layer_map(gltf, layer, "specularColorTexture", true, &desc->reflectance_color_map);
}

static bool read_translucency(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    desc->translucency_color[3] = 1; /* in glTF, light that comes through never has the albedo */
    return read_shares(layer, "diffuseTransmissionFactor", &desc->translucency, 1) &&
           read_shares(layer, "diffuseTransmissionColorFactor", desc->translucency_color, 3) &&
           read_layer_map(gltf, layer, "diffuseTransmissionTexture", false,
                          &desc->translucency_map) &&
           read_layer_map(gltf, layer, "diffuseTransmissionColorTexture", true,
                          &desc->translucency_color_map);
}

static bool read_sheen(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    return read_shares(layer, "sheenColorFactor", desc->sheen, 3) &&
           read_roughness_as_gloss(layer, "sheenRoughnessFactor", &desc->sheen_gloss) &&
           read_layer_map(gltf, layer, "sheenColorTexture", true, &desc->sheen_map) &&
           read_layer_map(gltf, layer, "sheenRoughnessTexture", false, &desc->sheen_roughness_map);
}

static bool read_clearcoat(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    Place normals = gobo__member(layer, "clearcoatNormalTexture");
    return read_shares(layer, "clearcoatFactor", &desc->clearcoat, 1) &&
           read_roughness_as_gloss(layer, "clearcoatRoughnessFactor", &desc->clearcoat_gloss) &&
           read_layer_map(gltf, layer, "clearcoatTexture", false, &desc->clearcoat_map) &&
           read_layer_map(gltf, layer, "clearcoatRoughnessTexture", false,
                          &desc->clearcoat_roughness_map) &&
           gobo__gltf_read_map(gltf, normals, false, &desc->clearcoat_normal_map) &&
           gobo__read_numbers(gobo__member(&normals, "scale"), &gobo__normal_scale,
                              &desc->clearcoat_normal_scale, 1);
}

/* Where both faces of a volume are drawn, each absorbs half. */
static bool read_volume(Gltf *gltf, const Place *layer, gobo_material_desc *desc)
{
    float color[3] = {1, 1, 1}, distance = INFINITY;
    if (!read_shares(layer, "attenuationColor", color, 3) ||
        !gobo__read_numbers(gobo__member(layer, "thicknessFactor"), &gobo__not_negative,
                            &desc->thickness, 1) ||
        !gobo__read_numbers(gobo__member(layer, "attenuationDistance"), &gobo__not_negative,
                            &distance, 1))
        return false;
    if (desc->transmission == 0) { /* such a volume is for subsurface light, which is not drawn */
        desc->thickness = 0;
        return true;
    }
    for (int k = 0; k < 3 && distance > 0; k++)
        desc->absorption[k] = fabsf(logf(max_of(color[k], FLT_MIN))) /
                              (max_of(distance, 1e-12f) * (desc->double_sided ? 2.0f : 1.0f));
    return read_layer_map(gltf, layer, "thicknessTexture", false, &desc->thickness_map);
}

bool gobo__gltf_read_layers(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    static const struct {
        const char *name;
        bool (*read)(Gltf *gltf, const Place *layer, gobo_material_desc *desc);
    } READERS[] = {
        {"KHR_materials_ior", read_ior},
        {"KHR_materials_specular", read_specular},
        {"KHR_materials_diffuse_transmission", read_translucency},
        {"KHR_materials_sheen", read_sheen},
        {"KHR_materials_clearcoat", read_clearcoat},
        {"KHR_materials_volume", read_volume},
    };
    for (size_t i = 0; i < COUNT_OF(READERS) && is_loading(material); i++) {
        Place extensions, layer = gobo__gltf_extension(material, READERS[i].name, &extensions);
        gobo_material_desc layered = *desc;
        if (layer.json &&
            TRY(material, "it is left out",
                gobo__check_object(&layer) && READERS[i].read(gltf, &layer, &layered)))
            *desc = layered;
    }
    return is_loading(material);
}
