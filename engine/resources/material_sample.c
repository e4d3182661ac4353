#include "resources/material_sample.h"

#include "light/light.h"

#include <string.h>

MaterialValues gobo__material_values(const gobo_material_desc *desc)
{
    bool from_alpha = desc->gloss_source == GOBO_GLOSS_ALPHA;
    bool from_inverse = desc->gloss_source == GOBO_GLOSS_INVERSE_ALPHA;
    bool blends = desc->alpha_mode == GOBO_ALPHA_BLEND || desc->alpha_mode == GOBO_ALPHA_ADD;
    return (MaterialValues){
        .color = vec3_of(desc->color),
        .opacity = desc->opacity,
        .specular = vec3_of(desc->specular),
        .shininess = desc->shininess,
        .emissive = glms_vec3_minv(vec3_of(desc->emissive), glms_vec3_broadcast(MAX_LENGTH)),
        .metallic = desc->metallic,
        .gloss = from_alpha ? 0 : desc->gloss,
        .gloss_per_alpha = desc->gloss * (float)(from_alpha - from_inverse),
        .alpha_cutoff = desc->alpha_cutoff,
        .normal_scale = desc->normal_scale,
        .mirrored_axes = (float)mirrored_axes(&desc->normal_map),
        .light_map_scale = desc->light_map_scale,
        .occlusion_strength = desc->occlusion_strength,
        .transmission = is_glass(desc) ? desc->transmission : 0,
        .least_alpha = blends ? 0.0f : 1.0f,
    };
}

const gobo_map *gobo__sampled_map(const gobo_material_desc *desc, int map)
{
    const gobo_map *of_layers[] = {&desc->translucency_map, &desc->translucency_color_map,
                                   &desc->thickness_map};
    return map < MATERIAL_MAPS ? material_map(desc, map) : of_layers[map - MATERIAL_MAPS];
}

void gobo__describe_material(const gobo_material_desc *desc, gobo_shading shading,
                             MaterialSource *source)
{
    memset(source, 0, sizeof *source);
    source->values = gobo__material_values(desc);
    source->unlit = desc->unlit;
    source->masked = desc->alpha_mode == GOBO_ALPHA_MASK;
    source->glass = is_glass(desc);
    source->physical = shading == GOBO_SHADING_PBR;
    source->translucency = source->physical ? desc->translucency : 0;
    memcpy(source->translucency_color, desc->translucency_color, sizeof desc->translucency_color);
    source->optical_depth = glms_vec3_scale(vec3_of(desc->absorption), desc->thickness);
    for (int i = 0; i < SAMPLED_MAPS; i++) {
        const gobo_map *map = gobo__sampled_map(desc, i);
        MapSource *copy = &source->maps[i];
        memcpy(copy->transform, map->transform, sizeof copy->transform);
        copy->uv_set = map->uv_set != 0;
        copy->wrap_u = (uint8_t)map->wrap_u;
        copy->wrap_v = (uint8_t)map->wrap_v;
        copy->nearest =
            map->filter == GOBO_FILTER_NEAREST || map->filter == GOBO_FILTER_NEAREST_MIPMAP;
    }
}

static Rgba read_map(const MapSource *map, const DrawLook *look, const Mesh *mesh, MeshPoint point)
{
    if (!map->image)
        return (Rgba){{1, 1, 1, 1}};
    static const float NO_UV[2] = {0, 0}; /* as a vertex shader reads a stream that is absent */
    float(*uvs)[2] = mesh->uvs[map->uv_set];
    const uint32_t *corners = mesh->pieces.triangles[point.triangle];
    const float *a = uvs ? uvs[corners[0]] : NO_UV, *b = uvs ? uvs[corners[1]] : NO_UV,
                *c = uvs ? uvs[corners[2]] : NO_UV;
    const float *t = map->transform;
    float u = a[0] + (b[0] - a[0]) * point.second + (c[0] - a[0]) * point.third;
    float v = a[1] + (b[1] - a[1]) * point.second + (c[1] - a[1]) * point.third;
    float area = 0.5f * ((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0]));
    if (map->uv_set == 0) {
        const float *rect = look->uv_rect;
        u = u * rect[2] + rect[0], v = v * rect[3] + rect[1];
        area *= rect[2] * rect[3];
    }
    float footprint = sqrtf(fabsf(area * (t[0] * t[3] - t[1] * t[2])) * point.share);
    float place[2] = {t[0] * u + t[2] * v + t[4], t[1] * u + t[3] * v + t[5]};
    const float sides[2] = {(float)map->image->width, (float)map->image->height};
    for (int k = 0; map->nearest && k < 2; k++)
        place[k] = (floorf(place[k] * sides[k]) + 0.5f) / sides[k];
    return gobo__sample_texture_copy(map->image, place[0], place[1], footprint, map->wrap_u,
                                     map->wrap_v);
}

static float vertex_color(const Mesh *mesh, MeshPoint point, int channel)
{
    if (!mesh->colors)
        return 1;
    const uint32_t *corners = mesh->pieces.triangles[point.triangle];
    return (mesh->colors[corners[0]][channel] * (1 - point.second - point.third) +
            mesh->colors[corners[1]][channel] * point.second +
            mesh->colors[corners[2]][channel] * point.third) /
           255;
}

static void sample_translucency(const MaterialSource *source, const DrawLook *look,
                                const Mesh *mesh, MeshPoint point, MaterialSample *sample)
{
    Rgba share = read_map(&source->maps[SAMPLED_TRANSLUCENCY], look, mesh, point);
    Rgba texel = read_map(&source->maps[SAMPLED_THROUGH_COLOR], look, mesh, point);
    vec3s own = glms_vec3_mul(vec3_of(source->translucency_color),
                              glms_vec3_minv(vec3_of(texel.values), GLMS_VEC3_ONE));
    sample->translucency = source->translucency * min_of(share.values[3], 1);
    sample->through_color = glms_vec3_lerp(sample->albedo, own, source->translucency_color[3]);
}

static vec3s sample_absorption(const MaterialSource *source, const DrawLook *look, const Mesh *mesh,
                               MeshPoint point)
{
    float share =
        min_of(read_map(&source->maps[SAMPLED_THICKNESS], look, mesh, point).values[1], 1);
    vec3s depth = glms_vec3_scale(source->optical_depth, share);
    return (vec3s){{expf(-depth.x), expf(-depth.y), expf(-depth.z)}};
}

MaterialSample gobo__sample_material(const MaterialSource *source, const DrawLook *look,
                                     const Mesh *mesh, MeshPoint point)
{
    const MaterialValues *values = &source->values;
    const MapSource *maps = source->maps;
    Rgba texel = read_map(&maps[MAP_BASE], look, mesh, point), color;
    for (int k = 0; k < 4; k++) {
        float factor = (k < 3 ? values->color.raw[k] : values->opacity) * look->tint[k];
        color.values[k] =
            min_of(min_of(texel.values[k], 1) * factor * vertex_color(mesh, point, k), 1);
    }
    MaterialSample sample = {
        .albedo = vec3_of(color.values),
        .emissive = glms_vec3_mul(values->emissive,
                                  vec3_of(read_map(&maps[MAP_EMISSIVE], look, mesh, point).values)),
        .gloss = values->gloss + values->gloss_per_alpha * min_of(texel.values[3], 1),
        .alpha = color.values[3],
        .cut_out = source->masked && color.values[3] < values->alpha_cutoff,
        .unabsorbed = GLMS_VEC3_ONE,
    };
    if (source->unlit) {
        sample.baked = GLMS_VEC3_ONE;
        return sample;
    }
    Rgba factors = read_map(&maps[MAP_METALLIC_ROUGHNESS], look, mesh, point);
    sample.gloss = 1 - (1 - sample.gloss) * min_of(factors.values[1], 1);
    sample.metallic = values->metallic * min_of(factors.values[2], 1);
    float open = min_of(read_map(&maps[MAP_OCCLUSION], look, mesh, point).values[0], 1);
    sample.occlusion = glm_lerp(1, open, values->occlusion_strength);
    if (source->translucency > 0)
        sample_translucency(source, look, mesh, point, &sample);
    if (source->glass && !glms_vec3_eq(source->optical_depth, 0))
        sample.unabsorbed = sample_absorption(source, look, mesh, point);
    Rgba last = read_map(&maps[MAP_LIGHT], look, mesh, point);
    if (source->glass)
        sample.clear = values->transmission * (source->physical ? 1 - sample.metallic : 1) *
                       min_of(last.values[0], 1);
    else if (maps[MAP_LIGHT].image)
        sample.baked = glms_vec3_scale(vec3_of(last.values), values->light_map_scale);
    return sample;
}

vec3s gobo__transmittance(const MaterialSource *source, const MaterialSample *sample)
{
    float cover = sample->cut_out ? 0 : max_of(sample->alpha, source->values.least_alpha);
    vec3s tint = glms_vec3_mul(sample->albedo, sample->unabsorbed);
    return glms_vec3_lerp(GLMS_VEC3_ONE, glms_vec3_scale(tint, sample->clear), cover);
}
