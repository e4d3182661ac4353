#include "scene/format/materials.h"

#include "scene/load/assets.h"
#include "scene/load/fields.h"

#define MATERIAL(member) MEMBER(gobo_material_desc, member)
static const Limits shininess = {0, 8192, "from 0 to 8192"};
static const Limits depth_offset = {0, 1000, "from 0 to 1000"};
/* Lists every member but the label, so it also says when two materials are equal. */
static const Field material_fields[] = {
    {"color", FIELD_NUMBERS, MATERIAL(color), &gobo__fraction},
    {"texture", FIELD_OTHER, MATERIAL(texture)},
    {"gloss", FIELD_NUMBERS, MATERIAL(gloss), &gobo__fraction},
    {"gloss_source", FIELD_CHOICE, MATERIAL(gloss_source),
     NAMES("constant", "alpha", "inverse_alpha")},
    {"specular", FIELD_NUMBERS, MATERIAL(specular), &gobo__fraction},
    {"shininess", FIELD_NUMBERS, MATERIAL(shininess), &shininess},
    {"metallic", FIELD_NUMBERS, MATERIAL(metallic), &gobo__fraction},
    {"metallic_roughness_map", FIELD_OTHER, MATERIAL(metallic_roughness_map)},
    {"emissive", FIELD_NUMBERS, MATERIAL(emissive), &gobo__not_negative},
    {"emissive_map", FIELD_OTHER, MATERIAL(emissive_map)},
    {"normal_map", FIELD_OTHER, MATERIAL(normal_map)},
    {"normal_scale", FIELD_NUMBERS, MATERIAL(normal_scale), &gobo__normal_scale},
    {"double_sided", FIELD_FLAG, MATERIAL(double_sided)},
    {"alpha_mode", FIELD_CHOICE, MATERIAL(alpha_mode), NAMES("opaque", "mask", "blend", "add")},
    {"opacity", FIELD_NUMBERS, MATERIAL(opacity), &gobo__fraction},
    {"alpha_cutoff", FIELD_NUMBERS, MATERIAL(alpha_cutoff), &gobo__fraction},
    {"lighting", FIELD_CHOICE, MATERIAL(lighting), NAMES("pixel", "forward", "vertex")},
    {"unlit", FIELD_FLAG, MATERIAL(unlit)},
    {"occlusion_map", FIELD_OTHER, MATERIAL(occlusion_map)},
    {"light_map", FIELD_OTHER, MATERIAL(light_map)},
    {"light_map_scale", FIELD_NUMBERS, MATERIAL(light_map_scale), &gobo__amount},
    {"depth_offset", FIELD_NUMBERS, MATERIAL(depth_offset), &depth_offset},
    {"occlusion_strength", FIELD_NUMBERS, MATERIAL(occlusion_strength), &gobo__fraction},
    {"transmission", FIELD_NUMBERS, MATERIAL(transmission), &gobo__fraction},
    {"transmission_map", FIELD_OTHER, MATERIAL(transmission_map)},
    {0},
};

typedef struct MapKeys {
    int uv_set;
    gobo_wrap wrap;
    gobo_filter filter;
    float scale[2], offset[2];
} MapKeys;

#define MAP(member) MEMBER(MapKeys, member)
static const Field map_fields[] = {
    {"file", .kind = FIELD_OTHER},
    {"uv_set", FIELD_INTEGER, MAP(uv_set), &gobo__fraction},
    {"wrap", FIELD_CHOICE, MAP(wrap), NAMES("repeat", "clamp", "mirror")},
    {"filter", FIELD_CHOICE, MAP(filter), NAMES("mipmap", "linear", "nearest", "nearest_mipmap")},
    {"scale", FIELD_NUMBERS, MAP(scale), &gobo__any},
    {"offset", FIELD_NUMBERS, MAP(offset), &gobo__any},
    {0},
};

/* A file's name, or an object with that and how to lay it on. */
static bool read_map(Place value, bool srgb, gobo_map *map)
{
    if (!value.json)
        return true;
    MapKeys keys = {.scale = {1, 1}};
    bool detailed = json_is_object(value.json);
    Place file = detailed ? gobo__member(&value, "file") : value;
    if (detailed && !(gobo__read_fields(&value, map_fields, &keys) && gobo__require(file)))
        return false;
    *map = (gobo_map){
        .uv_set = keys.uv_set,
        .wrap_u = keys.wrap,
        .wrap_v = keys.wrap,
        .filter = keys.filter,
        .transform = {keys.scale[0], 0, 0, keys.scale[1], keys.offset[0], keys.offset[1]},
    };
    Path path;
    return gobo__read_path(&file, &path) && gobo__share_texture(&file, &path, srgb, &map->texture);
}

bool gobo__read_material(const Place *value, gobo_material_desc *desc)
{
    return gobo__read_fields(value, material_fields, desc) &&
           read_map(gobo__member(value, "texture"), true, &desc->texture) &&
           read_map(gobo__member(value, "emissive_map"), true, &desc->emissive_map) &&
           read_map(gobo__member(value, "light_map"), true, &desc->light_map) &&
           read_map(gobo__member(value, "occlusion_map"), false, &desc->occlusion_map) &&
           read_map(gobo__member(value, "transmission_map"), false, &desc->transmission_map) &&
           read_map(gobo__member(value, "normal_map"), false, &desc->normal_map) &&
           read_map(gobo__member(value, "metallic_roughness_map"), false,
                    &desc->metallic_roughness_map);
}

bool gobo__share_material(const Place *asker, const gobo_material_desc *desc,
                          gobo_material *material)
{
    AssetKey key;
    gobo__start_key(&key, ASSET_MATERIAL);
    for (const Field *field = material_fields; field->key; field++)
        gobo__extend_key(&key, (const char *)desc + field->offset, field->size);
    if (gobo__find_asset(asker, &key, &material->id))
        return true;
    Label label = gobo__label_at(asker, NULL);
    gobo_material_desc labelled = *desc;
    labelled.label = label.text;
    gobo_result made = gobo_create_material(asker->loader->scene->renderer, &labelled, material);
    return gobo__keep_asset(asker, made, &key, (Asset){ASSET_MATERIAL, material->id});
}
