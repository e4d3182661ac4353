#include "resources/layers.h"

#include "base/hash.h"

#define MAP_OF(field) #field, offsetof(gobo_material_desc, field)
static const struct {
    const char *field;
    size_t offset;
} LAYER_MAP_FIELDS[LAYER_MAPS] = {
    [MAP_CLEARCOAT] = {MAP_OF(clearcoat_map)},
    [MAP_TRANSLUCENCY] = {MAP_OF(translucency_map)},
    [MAP_SHEEN] = {MAP_OF(sheen_map)},
    [MAP_THICKNESS] = {MAP_OF(thickness_map)},
    [MAP_TRANSLUCENCY_COLOR] = {MAP_OF(translucency_color_map)},
    [MAP_REFLECTANCE] = {MAP_OF(reflectance_map)},
    [MAP_CLEARCOAT_NORMAL] = {MAP_OF(clearcoat_normal_map)},
    [MAP_CLEARCOAT_ROUGHNESS] = {MAP_OF(clearcoat_roughness_map)},
    [MAP_REFLECTANCE_COLOR] = {MAP_OF(reflectance_color_map)},
    [MAP_SHEEN_ROUGHNESS] = {MAP_OF(sheen_roughness_map)},
};
#undef MAP_OF

const gobo_map *gobo__layer_map(const gobo_material_desc *desc, LayerMap map)
{
    return (const gobo_map *)(const void *)((const char *)desc + LAYER_MAP_FIELDS[map].offset);
}

const char *gobo__layer_map_field(LayerMap map)
{
    return LAYER_MAP_FIELDS[map].field;
}

LayerValues gobo__layer_values(const gobo_material_desc *desc)
{
    LayerValues values = {
        .ior = desc->ior,
        .translucency = desc->translucency,
        .clearcoat = desc->clearcoat,
        .clearcoat_gloss = desc->clearcoat_gloss,
        .reflectance_color = vec3_of(desc->reflectance_color),
        .reflectance = desc->reflectance,
        .sheen = vec3_of(desc->sheen),
        .sheen_gloss = desc->sheen_gloss,
    };
    memcpy(values.translucency_color, desc->translucency_color, sizeof values.translucency_color);
    return values;
}

MaterialEntry gobo__material_entry(const gobo_renderer *renderer, const Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    MaterialEntry entry = {.layers = gobo__layer_values(desc)};
    if (!(material->layering & OWN_SHADING))
        return entry;
    const Texture *ramp = find_resource(renderer, RESOURCE_TEXTURE, desc->ramp.id);
    entry.own = (OwnValues){
        .specular = vec3_of(desc->specular),
        .shininess = desc->shininess,
        .after_lights = material->layering & HAS_AFTER_LIGHTS ? 1.0f : 0.0f,
    };
    memcpy(entry.own.first_numbers, desc->shader_numbers, sizeof(Vec4));
    memcpy(entry.own.last_numbers, desc->shader_numbers + 4, sizeof(Vec4));
    if (ramp) {
        entry.own.ramp = ramp->image.bottom_up ? -1.0f : 1.0f;
        entry.own.srgb_ramp = ramp->image.srgb;
    }
    return entry;
}

/* A map counts only where it has something to scale. */
static Layering layers_of(const gobo_material_desc *desc)
{
    bool translucent = desc->translucency > 0, coated = desc->clearcoat > 0;
    bool has_sheen = glms_vec3_max(vec3_of(desc->sheen)) > 0;
    bool thick = is_glass(desc) && desc->thickness > 0;
    const bool matters[LAYER_MAPS] = {
        [MAP_CLEARCOAT] = coated,
        [MAP_TRANSLUCENCY] = translucent,
        [MAP_SHEEN] = has_sheen,
        [MAP_THICKNESS] = thick,
        [MAP_TRANSLUCENCY_COLOR] = translucent && desc->translucency_color[3] > 0,
        [MAP_REFLECTANCE] = desc->reflectance > 0,
        [MAP_CLEARCOAT_NORMAL] = coated,
        [MAP_CLEARCOAT_ROUGHNESS] =
            coated && desc->clearcoat_gloss<1, [MAP_REFLECTANCE_COLOR] = desc->reflectance> 0,
        [MAP_SHEEN_ROUGHNESS] = has_sheen && desc->sheen_gloss < 1,
    };
    Layering maps = 0;
    for (LayerMap map = 0; map < LAYER_MAPS; map++)
        maps |= matters[map] && gobo__layer_map(desc, map)->texture.id ? 1u << map : 0;
    bool reflects = desc->ior != 1.5f || desc->reflectance < 1 ||
                    !glms_vec3_eq(vec3_of(desc->reflectance_color), 1) ||
                    maps & (1u << MAP_REFLECTANCE | 1u << MAP_REFLECTANCE_COLOR);
    return maps | (reflects ? HAS_REFLECTANCE : 0) | (translucent ? HAS_TRANSLUCENCY : 0) |
           (has_sheen ? HAS_SHEEN : 0) | (coated ? HAS_CLEARCOAT : 0) | (thick ? HAS_THICKNESS : 0);
}

void gobo__settle_layers(const gobo_renderer *renderer, Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    const OwnShader *shader = find_resource(renderer, RESOURCE_SHADER, desc->shader.id);
    material->layering = desc->unlit ? 0 : layers_of(desc) | (shader ? shader->layering : 0);
    MaterialEntry entry = gobo__material_entry(renderer, material);
    uint64_t ramp = shader ? hash_word(desc->ramp.id, desc->ramp_filter) : 0;
    material->entry_key = hash_bytes(hash_word(ramp, material->layering), &entry, sizeof entry);
}

bool gobo__has_live_layers(const gobo_renderer *renderer, const Material *material)
{
    const gobo_material_desc *desc = &material->desc;
    for (LayerMap map = 0; material->layering & ANY_LAYER_MAP && map < LAYER_MAPS; map++)
        if (material->layering >> map & 1 &&
            !find_resource(renderer, RESOURCE_TEXTURE, gobo__layer_map(desc, map)->texture.id))
            return false;
    return !(material->layering & OWN_SHADING) ||
           (find_resource(renderer, RESOURCE_SHADER, desc->shader.id) &&
            (!desc->ramp.id || find_resource(renderer, RESOURCE_TEXTURE, desc->ramp.id)));
}
