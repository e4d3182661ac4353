/* A material's layers and its own shading, as the GPU reads them. */
#ifndef GOBO_LAYOUTS_LAYERS_H
#define GOBO_LAYOUTS_LAYERS_H

#include "layouts/types.h"

/* In the order of their samplers. Where there are too few of those, the last maps go first. */
typedef enum LayerMap {
    MAP_CLEARCOAT,
    MAP_TRANSLUCENCY,
    MAP_SHEEN,
    MAP_THICKNESS,
    MAP_TRANSLUCENCY_COLOR,
    MAP_REFLECTANCE,
    MAP_CLEARCOAT_NORMAL,
    MAP_CLEARCOAT_ROUGHNESS,
    MAP_REFLECTANCE_COLOR,
    MAP_SHEEN_ROUGHNESS,
    LAYER_MAPS
} LayerMap;

/* The bits of a variant's layering. Below these, bit n says that it reads LayerMap n. */
enum {
    HAS_REFLECTANCE = 1 << 10, /* or an ior other than 1.5 */
    HAS_TRANSLUCENCY = 1 << 11,
    HAS_SHEEN = 1 << 12,
    HAS_CLEARCOAT = 1 << 13,
    HAS_EACH_LIGHT = 1 << 14, /* its shader defines that function */
    HAS_AFTER_LIGHTS = 1 << 15,
    REFRACTS = 1 << 16,
    READS_TABLE = 1 << 17,       /* it serves every material of the G-buffer, by their entries */
    MEETS_OWN_SHADING = 1 << 18, /* some of the G-buffer's pixels are not for the stock shading */
    HAS_THICKNESS = 1 << 19,     /* of glass */
    SHADER_SHIFT = 20,           /* above this: 1 + the slot of its shader, or 0 */

    ANY_LAYER_MAP = (1 << LAYER_MAPS) - 1,
    ANY_LAYER = HAS_REFLECTANCE | HAS_TRANSLUCENCY | HAS_SHEEN | HAS_CLEARCOAT,
    THICK_GLASS = HAS_THICKNESS | 1 << MAP_THICKNESS,
    OWN_SHADING = HAS_EACH_LIGHT | HAS_AFTER_LIGHTS
};

/* As GoboSurface has them. */
typedef struct LayerValues {
    float ior, translucency, clearcoat, clearcoat_gloss;
    vec3s reflectance_color;
    float reflectance;
    Vec4 translucency_color;
    vec3s sheen;
    float sheen_gloss;
} LayerValues;

typedef struct OwnValues {
    Vec4 first_numbers, last_numbers;
    vec3s specular; /* this and the next for Phong and Blinn, whose pixels have no room for them */
    float shininess;
    float ramp;         /* 0 for none, 1, or -1 if it is upside down */
    float srgb_ramp;    /* 1 if the shader must decode it */
    float after_lights; /* 1 with HAS_AFTER_LIGHTS */
    float group;        /* of the entries that one draw call shades */
} OwnValues;

/* What only a material's own draws need. */
typedef struct LayerExtras {
    vec3s absorption;
    float thickness;
    float coat_normal_scale, coat_normal_sign, coat_mirrored_axes; /* as in MaterialValues */
    float srgb_layer_maps; /* a bit for each LayerMap that the shader must decode */
} LayerExtras;

/* Refracting glass reads a pyramid of what is behind it. Level 0 is sharp, and level n is blurred
 * by about 2^n x FROST_OF_LEVEL pixels. Blurs are standard deviations. */
enum { FROST_LEVELS = 10 };
#define FROST_OF_LEVEL 0.8f
/* The blur of glass, in heights of the view, for each unit of GGX alpha x (ior - 1). A thin prism
 * turns a ray by its angle times that ior - 1, which stops at MOST_BENDING. */
#define FROST_OF_ALPHA 0.25f
#define MOST_BENDING 1.5f

/* Where a level lies in its texture. A pixel of the view is at pixel x scale + offset. */
typedef struct FrostLevel {
    Vec4 rect; /* the low and the high corner of what it holds */
    Vec2 offset;
    float scale, unused;
} FrostLevel;

/* An entry of the material table is a LayerValues and an OwnValues. A pixel of the G-buffer has an
 * index: twice its entry's place, plus 1 if that has a shader. Entry 0 is of a plain material. */
enum { INDEX_BITS = 10, MOST_ENTRIES = 1 << (INDEX_BITS - 1), ENTRIES_IN_ROW = 16 };

#endif
