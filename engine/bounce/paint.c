#include "bounce/paint.h"

#include "base/hash.h"

static const float WHITEST = 0.97f; /* any whiter, and a closed room would never settle */

uint64_t gobo__looks_key(const Object *object)
{
    uint64_t key = hash_word(hash_word(0, object->draw->material.id), object->material->revision);
    return hash_bytes(key, object->draw->tint, sizeof object->draw->tint) | 1;
}

static bool find_map(const gobo_map *map, const Mesh *mesh, Thumbnails *thumbnails, Ledger *ledger,
                     SmallMap *found)
{
    memcpy(found->transform, map->transform, sizeof found->transform);
    found->texture = map->texture.id;
    found->has_uvs = mesh->uvs && map->uv_set == 0;
    return gobo__find_thumbnail(thumbnails, ledger, RESOURCE_TEXTURE, map->texture.id, false,
                                &found->thumbnail);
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
    if (looks->color[3] < desc->alpha_cutoff)
        return 0;
    bool has_holes =
        looks->base.thumbnail && thumbnail_mean(looks->base.thumbnail).values[3] < 0.98f;
    return roles | (has_holes ? MASKED : 0);
}

bool gobo__find_looks(const Object *object, Thumbnails *thumbnails, Ledger *ledger, Looks *looks)
{
    const gobo_material_desc *desc = &object->material->desc;
    const gobo_map none = {0};
    *looks = (Looks){
        .key = gobo__looks_key(object),
        .unlit = desc->unlit,
        .emissive = glms_vec3_minv(vec3_of(desc->emissive), glms_vec3_broadcast(MAX_LENGTH)),
        .metallic = desc->metallic,
        .transmission = is_glass(desc) ? desc->transmission : 0,
        .least_alpha = desc->alpha_mode == GOBO_ALPHA_OPAQUE ? 1.0f : 0.0f,
    };
    for (int k = 0; k < 4; k++)
        looks->color[k] = (k < 3 ? desc->color[k] : desc->opacity) * object->draw->tint[k];
    const gobo_map *metal = desc->metallic > 0 ? &desc->metallic_roughness_map : &none;
    bool whole = find_map(&desc->texture, object->mesh, thumbnails, ledger, &looks->base);
    whole &= find_map(&desc->emissive_map, object->mesh, thumbnails, ledger, &looks->glow);
    whole &= find_map(metal, object->mesh, thumbnails, ledger, &looks->metal);
    looks->roles = whole ? roles_of(object, looks) : 0;
    return whole;
}

static uint64_t hash_looks(const Looks *looks)
{
    const float numbers[] = {looks->metallic, looks->transmission, looks->least_alpha, looks->unlit,
                             looks->roles};
    const SmallMap *maps[] = {&looks->base, &looks->glow, &looks->metal};
    uint64_t hash =
        hash_bytes(hash_bytes(0, numbers, sizeof numbers), looks->color, sizeof looks->color);
    for (size_t i = 0; i < COUNT_OF(maps); i++)
        hash = hash_bytes(hash_word(hash, 2 * maps[i]->texture + maps[i]->has_uvs),
                          maps[i]->transform, sizeof maps[i]->transform);
    return hash_bytes(hash, &looks->emissive, sizeof looks->emissive);
}

bool gobo__same_looks(const Looks *one, const Looks *other)
{
    return hash_looks(one) == hash_looks(other);
}

static Rgba read_small_map(const SmallMap *map, const Mesh *mesh, Spot spot)
{
    if (!map->thumbnail)
        return (Rgba){{1, 1, 1, 1}};
    if (!map->has_uvs)
        return thumbnail_mean(map->thumbnail);
    const uint32_t *corners = mesh->pieces.triangles[spot.triangle];
    const float *a = mesh->uvs[corners[0]], *b = mesh->uvs[corners[1]], *c = mesh->uvs[corners[2]];
    const float *t = map->transform;
    float u = a[0] + (b[0] - a[0]) * spot.second + (c[0] - a[0]) * spot.third;
    float v = a[1] + (b[1] - a[1]) * spot.second + (c[1] - a[1]) * spot.third;
    float area = 0.5f * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    float footprint = sqrtf(fabsf(area * (t[0] * t[3] - t[1] * t[2])) * spot.share);
    return gobo__sample_thumbnail(map->thumbnail, t[0] * u + t[2] * v + t[4],
                                  t[1] * u + t[3] * v + t[5], footprint, true);
}

static float vertex_color(const Mesh *mesh, Spot spot, int channel)
{
    const uint32_t *corners = mesh->pieces.triangles[spot.triangle];
    return (mesh->colors[corners[0]][channel] * (1 - spot.second - spot.third) +
            mesh->colors[corners[1]][channel] * spot.second +
            mesh->colors[corners[2]][channel] * spot.third) /
           255;
}

Paint gobo__paint_at(const Looks *looks, const Mesh *mesh, Spot spot)
{
    Rgba color = read_small_map(&looks->base, mesh, spot);
    for (int k = 0; k < 4; k++)
        color.values[k] = clamp_to(color.values[k] * looks->color[k] *
                                       (mesh->colors ? vertex_color(mesh, spot, k) : 1),
                                   0, 1);
    vec3s albedo = vec3_of(color.values);
    vec3s glow =
        glms_vec3_mul(looks->emissive, vec3_of(read_small_map(&looks->glow, mesh, spot).values));
    float alpha = max_of(color.values[3], looks->least_alpha);
    if (looks->unlit)
        return (Paint){glms_vec3_zero(), glms_vec3_add(glow, albedo), alpha};
    float metallic =
        looks->metallic * min_of(read_small_map(&looks->metal, mesh, spot).values[2], 1);
    albedo = glms_vec3_minv(glms_vec3_scale(albedo, 1 - metallic), glms_vec3_broadcast(WHITEST));
    return (Paint){albedo, glow, alpha};
}
