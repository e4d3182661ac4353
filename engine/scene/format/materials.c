#include "scene/format/materials.h"

#include "scene/load/assets.h"
#include "scene/load/fields.h"

#define MATERIAL(member) MEMBER(gobo_material_desc, member)
static const Limits shininess = {0, 8192, "from 0 to 8192"};
static const Limits depth_offset = {0, 1000, "from 0 to 1000"};
static const Limits refractive_index = {0, 1000, "from 0 to 1000"};
static const Limits reflectance_color = {0, 1e6f, "from 0 to 1e6"};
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
    {"mirror", FIELD_FLAG, MATERIAL(mirror)},
    {"occlusion_map", FIELD_OTHER, MATERIAL(occlusion_map)},
    {"light_map", FIELD_OTHER, MATERIAL(light_map)},
    {"light_map_scale", FIELD_NUMBERS, MATERIAL(light_map_scale), &gobo__amount},
    {"depth_offset", FIELD_NUMBERS, MATERIAL(depth_offset), &depth_offset},
    {"occlusion_strength", FIELD_NUMBERS, MATERIAL(occlusion_strength), &gobo__fraction},
    {"transmission", FIELD_NUMBERS, MATERIAL(transmission), &gobo__fraction},
    {"transmission_map", FIELD_OTHER, MATERIAL(transmission_map)},
    {"ior", FIELD_NUMBERS, MATERIAL(ior), &refractive_index},
    {"reflectance", FIELD_NUMBERS, MATERIAL(reflectance), &gobo__fraction},
    {"reflectance_map", FIELD_OTHER, MATERIAL(reflectance_map)},
    {"reflectance_color", FIELD_NUMBERS, MATERIAL(reflectance_color), &reflectance_color},
    {"reflectance_color_map", FIELD_OTHER, MATERIAL(reflectance_color_map)},
    {"translucency", FIELD_NUMBERS, MATERIAL(translucency), &gobo__fraction},
    {"translucency_map", FIELD_OTHER, MATERIAL(translucency_map)},
    {"translucency_color", FIELD_NUMBERS, MATERIAL(translucency_color), &gobo__fraction},
    {"translucency_color_map", FIELD_OTHER, MATERIAL(translucency_color_map)},
    {"sheen", FIELD_NUMBERS, MATERIAL(sheen), &gobo__fraction},
    {"sheen_map", FIELD_OTHER, MATERIAL(sheen_map)},
    {"sheen_gloss", FIELD_NUMBERS, MATERIAL(sheen_gloss), &gobo__fraction},
    {"sheen_roughness_map", FIELD_OTHER, MATERIAL(sheen_roughness_map)},
    {"clearcoat", FIELD_NUMBERS, MATERIAL(clearcoat), &gobo__fraction},
    {"clearcoat_map", FIELD_OTHER, MATERIAL(clearcoat_map)},
    {"clearcoat_gloss", FIELD_NUMBERS, MATERIAL(clearcoat_gloss), &gobo__fraction},
    {"clearcoat_roughness_map", FIELD_OTHER, MATERIAL(clearcoat_roughness_map)},
    {"clearcoat_normal_map", FIELD_OTHER, MATERIAL(clearcoat_normal_map)},
    {"clearcoat_normal_scale", FIELD_NUMBERS, MATERIAL(clearcoat_normal_scale),
     &gobo__normal_scale},
    {"thickness", FIELD_NUMBERS, MATERIAL(thickness), &gobo__amount},
    {"thickness_map", FIELD_OTHER, MATERIAL(thickness_map)},
    {"absorption", FIELD_NUMBERS, MATERIAL(absorption), &gobo__amount},
    {"shader", FIELD_OTHER, MATERIAL(shader)},
    {"shader_numbers", FIELD_OTHER, MATERIAL(shader_numbers)},
    {"ramp", FIELD_OTHER, MATERIAL(ramp)},
    {"ramp_filter", FIELD_OTHER, MATERIAL(ramp_filter)},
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

/* A map is a file's name, or an object with that name and how to lay it on. */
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

static bool read_maps(const Place *value, gobo_material_desc *desc)
{
#define NAMED(field) #field, &desc->field
    const struct {
        const char *key;
        gobo_map *map;
        bool srgb;
    } maps[] = {
        {NAMED(texture), true},
        {NAMED(emissive_map), true},
        {NAMED(light_map), true},
        {NAMED(occlusion_map), false},
        {NAMED(transmission_map), false},
        {NAMED(normal_map), false},
        {NAMED(metallic_roughness_map), false},
        {NAMED(reflectance_map), false},
        {NAMED(reflectance_color_map), true},
        {NAMED(translucency_map), false},
        {NAMED(translucency_color_map), true},
        {NAMED(sheen_map), true},
        {NAMED(sheen_roughness_map), false},
        {NAMED(clearcoat_map), false},
        {NAMED(clearcoat_roughness_map), false},
        {NAMED(clearcoat_normal_map), false},
        {NAMED(thickness_map), false},
    };
#undef NAMED
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        if (!read_map(gobo__member(value, maps[i].key), maps[i].srgb, maps[i].map))
            return false;
    return true;
}

/* A list may be short, and the rest are then 0. */
static bool read_shader_numbers(Place list, gobo_material_desc *desc)
{
    size_t count = json_array_size(list.json);
    if (!gobo__check_list(&list))
        return false;
    if (count > COUNT_OF(desc->shader_numbers))
        return EXPECTED(&list, "a list of up to 8 numbers");
    for (size_t i = 0; i < count; i++)
        if (!gobo__read_numbers(gobo__element(&list, i), &gobo__any, &desc->shader_numbers[i], 1))
            return false;
    return true;
}

static bool read_own_shading(const Place *value, gobo_material_desc *desc)
{
    static const char *const filters[] = {"linear", "nearest", NULL};
    Place shader = gobo__member(value, "shader"), ramp = gobo__member(value, "ramp");
    int nearest = desc->ramp_filter == GOBO_FILTER_NEAREST;
    if (!gobo__read_choice(gobo__member(value, "ramp_filter"), filters, &nearest))
        return false;
    desc->ramp_filter = nearest ? GOBO_FILTER_NEAREST : GOBO_FILTER_LINEAR;
    Path path;
    return read_shader_numbers(gobo__member(value, "shader_numbers"), desc) &&
           (!shader.json || gobo__share_shader(&shader, &desc->shader)) &&
           (!ramp.json || (gobo__read_path(&ramp, &path) &&
                           gobo__share_texture(&ramp, &path, true, &desc->ramp)));
}

bool gobo__read_material(const Place *value, gobo_material_desc *desc)
{
    return gobo__read_fields(value, material_fields, desc) && read_maps(value, desc) &&
           read_own_shading(value, desc);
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
