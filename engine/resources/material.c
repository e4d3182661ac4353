#include "base/hash.h"
#include "resources/cutouts.h"
#include "resources/layers.h"

#include <float.h>

static const float MAX_SHININESS = 8192; /* what the G-buffer can hold */

gobo_material_desc gobo_default_material_desc(void)
{
    gobo_map none = {.transform = {1, 0, 0, 1, 0, 0}};
    return (gobo_material_desc){
        .color = {1, 1, 1},
        .texture = none,
        .gloss = 0.5f,
        .specular = {1, 1, 1},
        .shininess = 32,
        .metallic_roughness_map = none,
        .emissive_map = none,
        .normal_map = none,
        .normal_scale = 1,
        .opacity = 1,
        .alpha_cutoff = 0.5f,
        .occlusion_map = none,
        .light_map = none,
        .light_map_scale = 1,
        .occlusion_strength = 1,
        .transmission_map = none,
        .ior = 1.5f,
        .reflectance = 1,
        .reflectance_map = none,
        .reflectance_color = {1, 1, 1},
        .reflectance_color_map = none,
        .translucency_map = none,
        .translucency_color = {1, 1, 1, 0},
        .translucency_color_map = none,
        .sheen_map = none,
        .sheen_gloss = 0.5f,
        .sheen_roughness_map = none,
        .clearcoat_map = none,
        .clearcoat_gloss = 1,
        .clearcoat_roughness_map = none,
        .clearcoat_normal_map = none,
        .clearcoat_normal_scale = 1,
        .thickness_map = none,
        .ramp_filter = GOBO_FILTER_LINEAR,
    };
}

static gobo_result check_numbers(Device *device, const gobo_material_desc *desc, const char *name)
{
    const struct {
        const char *field;
        const float *values;
        size_t count;
        float low, high;
    } ranges[] = {
        {"color", desc->color, 3, 0, 1},
        {"gloss", &desc->gloss, 1, 0, 1},
        {"specular", desc->specular, 3, 0, 1},
        {"shininess", &desc->shininess, 1, 0, MAX_SHININESS},
        {"metallic", &desc->metallic, 1, 0, 1},
        {"emissive", desc->emissive, 3, 0, FLT_MAX},
        {"normal_scale", &desc->normal_scale, 1, -1e6f, 1e6f},
        {"opacity", &desc->opacity, 1, 0, 1},
        {"alpha_cutoff", &desc->alpha_cutoff, 1, 0, FLT_MAX},
        {"light_map_scale", &desc->light_map_scale, 1, 0, 1e15f},
        {"depth_offset", &desc->depth_offset, 1, 0, 1000},
        {"occlusion_strength", &desc->occlusion_strength, 1, 0, 1},
        {"transmission", &desc->transmission, 1, 0, 1},
        {"ior", &desc->ior, 1, 0, 1000},
        {"reflectance", &desc->reflectance, 1, 0, 1},
        {"reflectance_color", desc->reflectance_color, 3, 0, 1e6f},
        {"translucency", &desc->translucency, 1, 0, 1},
        {"translucency_color", desc->translucency_color, 4, 0, 1},
        {"sheen", desc->sheen, 3, 0, 1},
        {"sheen_gloss", &desc->sheen_gloss, 1, 0, 1},
        {"clearcoat", &desc->clearcoat, 1, 0, 1},
        {"clearcoat_gloss", &desc->clearcoat_gloss, 1, 0, 1},
        {"clearcoat_normal_scale", &desc->clearcoat_normal_scale, 1, -1e6f, 1e6f},
        {"thickness", &desc->thickness, 1, 0, 1e15f},
        {"absorption", desc->absorption, 3, 0, 1e15f},
        {"shader_numbers", desc->shader_numbers, COUNT_OF(desc->shader_numbers), -FLT_MAX, FLT_MAX},
    };
    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        if (!all_within(ranges[i].values, ranges[i].count, ranges[i].low, ranges[i].high))
            return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: %s is not between %g and %g", name,
                          ranges[i].field, ranges[i].low, ranges[i].high);
    return GOBO_OK;
}

static gobo_result check_map(gobo_renderer *renderer, const gobo_map *map, const char *name,
                             const char *field)
{
    Device *device = &renderer->device;
    if (!map->texture.id)
        return GOBO_OK;
    if (!find_resource(renderer, RESOURCE_TEXTURE, map->texture.id))
        return REFUSE(device, GOBO_ERROR_HANDLE, "%s: %s is destroyed, or another renderer's", name,
                      field);
    if ((unsigned)map->uv_set > 1 || (unsigned)map->filter > GOBO_FILTER_NEAREST_MIPMAP ||
        (unsigned)map->wrap_u > GOBO_WRAP_MIRROR || (unsigned)map->wrap_v > GOBO_WRAP_MIRROR)
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: %s has no such uv_set, wrap or filter",
                      name, field);
    if (!all_finite(map->transform, COUNT_OF(map->transform)))
        return REFUSE(device, GOBO_ERROR_ARGUMENT, "%s: the transform of %s is not finite", name,
                      field);
    return GOBO_OK;
}

static gobo_result check_shader(gobo_renderer *renderer, const gobo_material_desc *desc,
                                const char *name)
{
    if (desc->shader.id && !find_resource(renderer, RESOURCE_SHADER, desc->shader.id))
        return REFUSE(&renderer->device, GOBO_ERROR_HANDLE,
                      "%s: shader is destroyed, or another renderer's", name);
    if (desc->ramp.id && desc->ramp_filter != GOBO_FILTER_LINEAR &&
        desc->ramp_filter != GOBO_FILTER_NEAREST)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT,
                      "%s: ramp_filter is neither linear nor nearest", name);
    return check_map(renderer, &(gobo_map){.texture = desc->ramp}, name, "ramp");
}

/* Checks `desc`, and only then copies it into `material`. */
static gobo_result fill(gobo_renderer *renderer, const gobo_material_desc *desc, Material *material)
{
    const char *const map_fields[MATERIAL_MAPS] = {
        "texture",      "normal_map",    "metallic_roughness_map",
        "emissive_map", "occlusion_map", is_glass(desc) ? "transmission_map" : "light_map"};
    const char *name = desc->label ? desc->label : "material";
    if ((unsigned)desc->gloss_source > GOBO_GLOSS_INVERSE_ALPHA ||
        (unsigned)desc->alpha_mode > GOBO_ALPHA_ADD ||
        (unsigned)desc->lighting > GOBO_LIGHTING_VERTEX)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT,
                      "%s: there is no such gloss_source, alpha_mode or lighting", name);
    gobo_result result = check_numbers(&renderer->device, desc, name);
    for (int i = 0; i < MATERIAL_MAPS && !result; i++)
        result = check_map(renderer, material_map(desc, i), name, map_fields[i]);
    for (LayerMap map = 0; map < LAYER_MAPS && !result; map++)
        result = check_map(renderer, gobo__layer_map(desc, map), name, gobo__layer_map_field(map));
    if (!result)
        result = check_shader(renderer, desc, name);
    if (result)
        return result;
    if (!gobo__make_cutout(renderer, desc))
        return REFUSE(&renderer->device, GOBO_ERROR_MEMORY, "%s: out of memory for its mask", name);
    /* A host may update every material in every frame. Padding that differs only costs a redraw. */
    uint64_t before = hash_long_bytes(0, &material->desc, sizeof *desc);
    material->desc = *desc;
    material->desc.label = NULL;
    material->revision += hash_long_bytes(0, &material->desc, sizeof *desc) != before;
    gobo__settle_layers(renderer, material);
    return GOBO_OK;
}

gobo_result gobo_create_material(gobo_renderer *renderer, const gobo_material_desc *desc,
                                 gobo_material *material)
{
    gobo_result result = gobo__check_creation(renderer, __func__, desc, material);
    if (result)
        return result;
    Material made = {0};
    result = fill(renderer, desc, &made);
    return gobo__keep_resource(renderer, result, RESOURCE_MATERIAL, &made, sizeof made,
                               &material->id);
}

gobo_result gobo_update_material(gobo_renderer *renderer, gobo_material material,
                                 const gobo_material_desc *desc)
{
    void *found;
    gobo_result result =
        gobo__require_resource(renderer, __func__, RESOURCE_MATERIAL, material.id, &found);
    if (result)
        return result;
    if (!desc)
        return REFUSE(&renderer->device, GOBO_ERROR_ARGUMENT, "%s: desc is NULL", __func__);
    return fill(renderer, desc, found);
}

gobo_result gobo_get_material(gobo_renderer *renderer, gobo_material material,
                              gobo_material_desc *desc)
{
    return gobo__copy_info(renderer, __func__, RESOURCE_MATERIAL, material.id,
                           offsetof(Material, desc), desc, sizeof *desc);
}
