/* What a material is at a point of a mesh: the CPU's one twin of material.glsl. The CPU keeps no
 * normals and follows only matte light, so it reads no normal map, reflectance, sheen or coat. */
#ifndef GOBO_RESOURCES_MATERIAL_SAMPLE_H
#define GOBO_RESOURCES_MATERIAL_SAMPLE_H

#include "base/hash.h"
#include "image/thumbnail.h"
#include "resources/store.h"

/* The numbers that both twins start from. Those that describe its textures are left 0. */
MaterialValues gobo__material_values(const gobo_material_desc *desc);

typedef struct MapSource {
    const TextureCopy *image; /* NULL leaves the map out */
    float transform[6];
    uint8_t uv_set, wrap_u, wrap_v;
    bool nearest; /* its texels are not blended */
} MapSource;

/* After a material's own maps come those of its layers that change its matte light or its tint. */
enum {
    SAMPLED_TRANSLUCENCY = MATERIAL_MAPS,
    SAMPLED_THROUGH_COLOR,
    SAMPLED_THICKNESS,
    SAMPLED_MAPS
};
const gobo_map *gobo__sampled_map(const gobo_material_desc *desc, int map);

/* A copy of a material, which outlasts it. */
typedef struct MaterialSource {
    MaterialValues values;
    MapSource maps[SAMPLED_MAPS];
    float translucency, translucency_color[4];
    vec3s optical_depth; /* of glass: its absorption times its thickness */
    bool unlit, masked, glass, physical;
} MaterialSource;

/* The caller sets the images. */
void gobo__describe_material(const gobo_material_desc *desc, gobo_shading shading,
                             MaterialSource *source);

/* What a draw does to its material. */
typedef struct DrawLook {
    float tint[4], uv_rect[4];
} DrawLook;

static inline DrawLook look_of_draw(const gobo_draw *draw)
{
    DrawLook look;
    memcpy(look.tint, draw->tint, sizeof look.tint);
    memcpy(look.uv_rect, draw->uv_rect, sizeof look.uv_rect);
    return look;
}

static inline uint64_t hash_draw_look(uint64_t hash, const gobo_draw *draw)
{
    DrawLook look = look_of_draw(draw);
    return hash_bytes(hash, &look, sizeof look);
}

/* Of the part that decides where it is cut out. */
static inline uint64_t hash_draw_holes(uint64_t hash, const gobo_draw *draw)
{
    return hash_bytes(hash_bytes(hash, &draw->tint[3], sizeof(float)), draw->uv_rect,
                      sizeof draw->uv_rect);
}

/* A part of a mesh's triangle. */
typedef struct MeshPoint {
    uint32_t triangle;   /* of its pieces */
    float second, third; /* the weights of those corners */
    float share;         /* of its area, which maps are averaged over */
} MeshPoint;

/* As GoboSurface and Finish have them. */
typedef struct MaterialSample {
    vec3s albedo, emissive;
    float gloss, metallic;
    float alpha; /* before it is cut out or made opaque */
    bool cut_out;
    float occlusion;     /* how much of the ambient light reaches it */
    vec3s baked;         /* light that is added to that */
    float clear;         /* the share of its matte light that glass lets through instead */
    float translucency;  /* the share of its matte light that leaves by the other side */
    vec3s through_color; /* which has this colour in place of the albedo */
    vec3s unabsorbed;    /* the share of light that gets through thick glass */
} MaterialSample;

MaterialSample gobo__sample_material(const MaterialSource *source, const DrawLook *look,
                                     const Mesh *mesh, MeshPoint point);
/* Of a blended surface: the share of a light that passes it, as in glass.frag. */
vec3s gobo__transmittance(const MaterialSource *source, const MaterialSample *sample);

#endif
