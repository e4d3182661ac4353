#include "scene/gltf/materials.h"

#include "scene/gltf/layers.h"
#include "scene/gltf/spec_gloss.h"
#include "scene/gltf/textures.h"

static bool read_metallic_roughness(Gltf *gltf, const Place *base, gobo_material_desc *desc)
{
    float color[4] = {1, 1, 1, 1}, roughness = 1;
    desc->metallic = 1;
    if (!gobo__check_object(base) ||
        !gobo__gltf_read_fractions(gobo__member(base, "baseColorFactor"), color, 4) ||
        !gobo__gltf_read_fractions(gobo__member(base, "metallicFactor"), &desc->metallic, 1) ||
        !gobo__gltf_read_fractions(gobo__member(base, "roughnessFactor"), &roughness, 1))
        return false;
    vec3_store(vec3_of(color), desc->color);
    desc->opacity = color[3];
    desc->gloss = 1 - roughness;
    return gobo__gltf_read_map(gltf, gobo__member(base, "baseColorTexture"), true,
                               &desc->texture) &&
           gobo__gltf_read_map(gltf, gobo__member(base, "metallicRoughnessTexture"), false,
                               &desc->metallic_roughness_map);
}

static bool read_base(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    Place extensions, base = gobo__member(material, "pbrMetallicRoughness");
    Place older =
        gobo__gltf_extension(material, "KHR_materials_pbrSpecularGlossiness", &extensions);
    if (!older.json || (desc->unlit && base.json))
        return read_metallic_roughness(gltf, &base, desc);
    if (!base.json)
        return gobo__gltf_read_spec_gloss(gltf, &older, desc);
    return TRY(material, "pbrMetallicRoughness is used instead",
               gobo__gltf_read_spec_gloss(gltf, &older, desc)) ||
           (is_loading(material) && read_metallic_roughness(gltf, &base, desc));
}

static bool read_emission(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    static const Limits strengths = {0, 1e12f, "from 0 to 1e12"};
    Place extensions;
    Place boost = gobo__gltf_extension(material, "KHR_materials_emissive_strength", &extensions);
    float strength = 1;
    if (!gobo__read_numbers(gobo__member(material, "emissiveFactor"), &strengths, desc->emissive,
                            3) ||
        !gobo__read_numbers(gobo__member(&boost, "emissiveStrength"), &strengths, &strength, 1))
        return false;
    glm_vec3_scale(desc->emissive, strength, desc->emissive);
    Place map = gobo__member(material, "emissiveTexture");
    if (!gobo__gltf_read_map(gltf, map, true, &desc->emissive_map))
        return false;
    if (map.json &&
        !desc->emissive_map.texture.id) /* most maps that are left out are nearly black */
        glm_vec3_zero(desc->emissive);
    return true;
}

static bool read_occlusion(Gltf *gltf, Place use, gobo_material_desc *desc)
{
    return gobo__gltf_read_fractions(gobo__member(&use, "strength"), &desc->occlusion_strength,
                                     1) &&
           gobo__gltf_read_map(gltf, use, false, &desc->occlusion_map);
}

static bool read_glass(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    Place extensions,
        glass = gobo__gltf_extension(material, "KHR_materials_transmission", &extensions);
    return gobo__gltf_read_fractions(gobo__member(&glass, "transmissionFactor"),
                                     &desc->transmission, 1) &&
           gobo__gltf_read_map(gltf, gobo__member(&glass, "transmissionTexture"), false,
                               &desc->transmission_map);
}

static bool read_lit(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    Place normals = gobo__member(material, "normalTexture");
    return read_emission(gltf, material, desc) &&
           gobo__gltf_read_map(gltf, normals, false, &desc->normal_map) &&
           gobo__read_numbers(gobo__member(&normals, "scale"), &gobo__normal_scale,
                              &desc->normal_scale, 1) &&
           OPTIONALLY(material, "it is left out",
                      read_occlusion(gltf, gobo__member(material, "occlusionTexture"), desc)) &&
           OPTIONALLY(material, "it is left out", read_glass(gltf, material, desc)) &&
           gobo__gltf_read_layers(gltf, material, desc);
}

static bool read_material(Gltf *gltf, const Place *material, gobo_material_desc *desc)
{
    static const char *const alpha_modes[] = {"OPAQUE", "MASK", "BLEND", NULL};
    Place extensions;
    int alpha_mode = GOBO_ALPHA_OPAQUE;
    *desc = gobo_default_material_desc();
    desc->unlit = gobo__gltf_extension(material, "KHR_materials_unlit", &extensions).json;
    if (!gobo__read_choice(gobo__member(material, "alphaMode"), alpha_modes, &alpha_mode) ||
        !gobo__read_numbers(gobo__member(material, "alphaCutoff"), &gobo__any, &desc->alpha_cutoff,
                            1) ||
        !gobo__read_flag(gobo__member(material, "doubleSided"), &desc->double_sided))
        return false;
    desc->alpha_mode = (gobo_alpha_mode)alpha_mode;
    desc->alpha_cutoff = max_of(desc->alpha_cutoff, 0); /* above 1, it hides everything */
    return read_base(gltf, material, desc) && (desc->unlit || read_lit(gltf, material, desc));
}

bool gobo__gltf_share_material(Gltf *gltf, Place reference, Surface *surface)
{
    Place material;
    if (!gobo__gltf_follow(reference, &gltf->materials, &material))
        return false;
    KeptMaterial plain = {0},
                 *kept = material.json ? &gltf->kept_materials.items[material.index] : &plain;
    kept->read = kept->read || read_material(gltf, &material, &kept->desc);
    surface->material = kept->desc;
    return kept->read;
}
