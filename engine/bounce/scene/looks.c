#include "bounce/scene/looks.h"

static bool affects_bounce(const gobo_material_desc *desc, int map)
{
    return map == MAP_BASE || map == MAP_EMISSIVE ||
           (map == MAP_METALLIC_ROUGHNESS && desc->metallic > 0) ||
           ((map == MAP_LIGHT || map == SAMPLED_THICKNESS) && is_glass(desc)) ||
           ((map == SAMPLED_TRANSLUCENCY || map == SAMPLED_THROUGH_COLOR) &&
            desc->translucency > 0);
}

static uint64_t hash_map_source(uint64_t hash, const MapSource *map)
{
    const uint8_t modes[] = {map->uv_set, map->wrap_u, map->wrap_v, map->nearest};
    hash = hash_word(hash, map->image ? map->image->contents : 0);
    return map->image ? hash_bytes(hash_bytes(hash, map->transform, sizeof map->transform), modes,
                                   sizeof modes)
                      : hash;
}

static void hash_looks(Looks *looks)
{
    const MaterialSource *source = &looks->material;
    const MaterialValues *values = &source->values;
    const float cutting[] = {values->opacity, source->masked ? values->alpha_cutoff : 0};
    const float numbers[] = {values->color.x,    values->color.y,      values->color.z,
                             values->emissive.x, values->emissive.y,   values->emissive.z,
                             values->metallic,   values->transmission, values->least_alpha,
                             source->unlit,      source->physical};
    looks->holes = hash_map_source(hash_bytes(0, cutting, sizeof cutting), &source->maps[MAP_BASE]);
    looks->contents = hash_bytes(looks->holes, numbers, sizeof numbers);
    looks->contents = hash_bytes(looks->contents, &source->translucency, sizeof(float));
    looks->contents = hash_bytes(looks->contents, source->translucency_color, sizeof(Vec4));
    looks->contents = hash_bytes(looks->contents, &source->optical_depth, sizeof(vec3s));
    for (int i = 0; i < SAMPLED_MAPS; i++)
        looks->contents = hash_map_source(looks->contents, &source->maps[i]);
}

/* The looks stay as they were until all the new maps have come. */
static void refresh_looks(Looks *looks, Budget *budget, Thumbnails *thumbnails, const Setup *setup,
                          const gobo_material_desc *desc)
{
    MaterialSource source;
    gobo__describe_material(desc, setup->frame->shading, &source);
    looks->whole = true;
    for (int i = 0; i < SAMPLED_MAPS; i++) {
        uint64_t id = affects_bounce(desc, i) ? gobo__sampled_map(desc, i)->texture.id : 0;
        bool glows = i == MAP_EMISSIVE || desc->unlit;
        looks->whole &= gobo__find_texture_copy(thumbnails, budget, setup->renderer, id, glows,
                                                &source.maps[i].image);
    }
    if (!looks->whole)
        return;
    looks->material = source;
    hash_looks(looks);
}

const Looks *gobo__find_looks(LooksTable *table, Budget *budget, Thumbnails *thumbnails,
                              const Setup *setup, const Object *object, uint64_t sync)
{
    uint64_t id = object->draw->material.id;
    size_t index = id ? pool_index(id) + 1 : 0;
    while (table->count <= index)
        if (!ARRAY_PUSH(&budget->hooks, table, (LooksSlot){NULL}))
            return NULL;
    LooksSlot *slot = &table->items[index];
    if (!slot->looks && !(slot->looks = gobo__allocate_zeroed(budget, 1, sizeof(Looks))))
        return NULL;
    if (slot->looks->refreshed_in != sync)
        refresh_looks(slot->looks, budget, thumbnails, setup, &object->material->desc);
    slot->looks->refreshed_in = sync;
    return slot->looks;
}

uint8_t gobo__roles_of(const Object *object, const Looks *looks)
{
    const gobo_material_desc *desc = &object->material->desc;
    const gobo_draw *draw = object->draw;
    if (object->features & WITH(ALPHA_BLEND))
        return draw->cast_shadow && !(object->features & WITH(ALPHA_ADD)) ? TINTS : 0;
    unsigned roles = (draw->cast_bounce ? BOUNCES : 0) | (draw->cast_shadow ? SHADOWS : 0);
    bool glows = desc->unlit || glms_vec3_max(vec3_of(desc->emissive)) > 0;
    if (roles & BOUNCES)
        roles |= (desc->double_sided ? TWO_SIDED : 0) | (glows ? GLOWS : 0) |
                 (looks->material.translucency > 0 && !desc->unlit ? TRANSLUCENT : 0);
    if (!roles || !(object->features & WITH(ALPHA_MASK)))
        return (uint8_t)roles;
    const TextureCopy *base = looks->material.maps[MAP_BASE].image;
    float opacity = desc->opacity * draw->tint[3];
    float least = object->mesh->has_colors ? 0 : opacity * (base ? base->least_alpha : 1);
    return opacity < desc->alpha_cutoff
               ? 0
               : (uint8_t)(roles | (least < desc->alpha_cutoff ? MASKED : 0));
}

void gobo__free_looks(LooksTable *table, Budget *budget)
{
    for (size_t i = 0; i < table->count; i++)
        gobo__release(&budget->hooks, table->items[i].looks);
    ARRAY_FREE(&budget->hooks, table);
}
