#include "bounce/paint.h"

#include "base/hash.h"

static const float WHITEST = 0.97f; /* any whiter, and a closed room would never settle */

uint64_t gobo__looks_key(const Object *object, gobo_shading shading)
{
    uint64_t key =
        hash_word(hash_word(shading, object->draw->material.id), object->material->revision);
    return hash_bytes(key, object->draw->tint, sizeof object->draw->tint) | 1;
}

static uint8_t roles_of(const Object *object, const Looks *looks)
{
    const gobo_material_desc *desc = &object->material->desc;
    const gobo_draw *draw = object->draw;
    if (object->features & WITH(ALPHA_BLEND))
        return draw->cast_shadow && !(object->features & WITH(ALPHA_ADD)) ? TINTS : 0;
    uint8_t roles = (draw->cast_bounce ? BOUNCES : 0) | (draw->cast_shadow ? SHADOWS : 0) |
                    (desc->double_sided ? TWO_SIDED : 0);
    if (!(object->features & WITH(ALPHA_MASK)))
        return roles;
    if (looks->material.values.opacity < desc->alpha_cutoff)
        return 0;
    const Thumbnail *base = looks->material.maps[MAP_BASE].image;
    bool has_holes = base && thumbnail_mean(base).values[3] < 0.98f;
    return roles | (has_holes ? MASKED : 0);
}

static bool affects_bounce(const gobo_material_desc *desc, MaterialMap map)
{
    return map == MAP_BASE || map == MAP_EMISSIVE ||
           (map == MAP_METALLIC_ROUGHNESS && desc->metallic > 0) ||
           (map == MAP_LIGHT && is_glass(desc));
}

static uint64_t hash_values(const Looks *looks)
{
    const MaterialSource *source = &looks->material;
    const MaterialValues *values = &source->values;
    const float numbers[] = {values->opacity,      values->metallic,
                             values->transmission, values->least_alpha,
                             source->unlit,        source->glass && source->physical,
                             looks->roles};
    uint64_t hash =
        hash_bytes(hash_bytes(0, numbers, sizeof numbers), &values->color, sizeof(vec3s));
    return hash_bytes(hash, &values->emissive, sizeof(vec3s));
}

bool gobo__find_looks(const Object *object, gobo_shading shading, Thumbnails *thumbnails,
                      Ledger *ledger, Looks *looks)
{
    const gobo_material_desc *desc = &object->material->desc;
    gobo__describe_material(desc, object->draw->tint, shading, &looks->material);
    bool whole = true;
    uint64_t maps = 0;
    for (MaterialMap i = 0; i < MATERIAL_MAPS; i++) {
        MapSource *map = &looks->material.maps[i];
        uint64_t texture = affects_bounce(desc, i) ? material_map(desc, i)->texture.id : 0;
        whole &=
            gobo__find_thumbnail(thumbnails, ledger, RESOURCE_TEXTURE, texture, false, &map->image);
        maps = texture ? hash_bytes(hash_word(maps, texture + i), map, sizeof *map) : maps;
    }
    looks->key = gobo__looks_key(object, shading);
    looks->roles = whole ? roles_of(object, looks) : 0;
    looks->contents = hash_word(hash_values(looks), maps);
    return whole;
}

Paint gobo__paint_at(const Looks *looks, const Mesh *mesh, MeshPoint point)
{
    const MaterialSource *source = &looks->material;
    MaterialSample sample = gobo__sample_material(source, mesh, point);
    float alpha = source->masked ? sample.alpha : max_of(sample.alpha, source->values.least_alpha);
    if (source->unlit)
        return (Paint){glms_vec3_zero(), glms_vec3_add(sample.emissive, sample.albedo), alpha};
    vec3s matte = glms_vec3_scale(sample.albedo, 1 - sample.metallic);
    return (Paint){glms_vec3_minv(matte, glms_vec3_broadcast(WHITEST)), sample.emissive, alpha};
}
