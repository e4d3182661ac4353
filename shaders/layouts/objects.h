/* Meshes, their instances and their materials, as the GPU reads them. */
#ifndef GOBO_LAYOUTS_OBJECTS_H
#define GOBO_LAYOUTS_OBJECTS_H

#include "layouts/types.h"

typedef enum Attribute {
    ATTRIBUTE_POSITION,
    ATTRIBUTE_NORMAL,
    ATTRIBUTE_UV0,
    ATTRIBUTE_UV1,
    ATTRIBUTE_TANGENT,
    ATTRIBUTE_COLOR,
    ATTRIBUTE_JOINTS,
    ATTRIBUTE_WEIGHTS,
    ATTRIBUTE_INSTANCE_0, /* the rows of an Instance */
    ATTRIBUTE_INSTANCE_1,
    ATTRIBUTE_INSTANCE_2,
    ATTRIBUTE_INSTANCE_3,
    ATTRIBUTE_INSTANCE_4,
    ATTRIBUTE_INSTANCE_5
} Attribute;

/* Flags above an instance's layers, to draw its back and its front in turn. */
enum { HIDES_FRONT = 256, HIDES_BACK = 512 };
enum { FACETED = 1024 }; /* another such flag: see gobo_mesh_desc.faceted */

enum { POSE_TEXELS_IN_ROW = 1024 }; /* of the pose table, and of a mesh's morph targets */

typedef struct Instance {
    Vec4 row_x, row_y, row_z; /* of the transform */
    float signed_pose;        /* 1 + its place in the pose table; negative if it is mirrored */
    float layers;
    float light, share; /* in a pass for one light */
    Vec4 tint, uv_rect;
} Instance;

/* In the order of their samplers. */
typedef enum MaterialMap {
    MAP_BASE,
    MAP_NORMAL,
    MAP_METALLIC_ROUGHNESS,
    MAP_EMISSIVE,
    MAP_OCCLUSION,
    MAP_LIGHT, /* glass has none, and keeps its transmission map here */
    MATERIAL_MAPS
} MaterialMap;

typedef struct MaterialValues {
    vec3s color;
    float opacity;
    vec3s specular;
    float shininess;
    vec3s emissive;
    float metallic;
    float gloss, gloss_per_alpha, alpha_cutoff, normal_scale;
    float normal_map_sign; /* -1 if the normal map is upside down */
    float light_map_scale;
    float srgb_maps;     /* a bit for each MaterialMap that the shader must decode */
    float mirrored_axes; /* of the normal map's wrap: 1 for u, and 2 for v */
    float occlusion_strength, transmission;
    float least_alpha; /* 1 unless its alpha_mode blends or adds */
    float index;       /* into the material table: see layouts/layers.h */
    float mip_bias;    /* of all its maps */
    float after_mip_bias;
    Vec2 padding;
} MaterialValues;

typedef struct MapPlacement {
    Vec2 per_u, per_v, offset;
    float uv_set, unused;
} MapPlacement;

enum { VERTEX_LIGHTS = 4 };

typedef struct VertexLight {
    vec3s position;
    float inverse_range_squared;
    vec3s color;  /* x intensity x share */
    float traits; /* of its falloff */
} VertexLight;

#endif
