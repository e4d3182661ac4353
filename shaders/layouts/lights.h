/* Lights and their shadows, as the GPU reads them. */
#ifndef GOBO_LAYOUTS_LIGHTS_H
#define GOBO_LAYOUTS_LIGHTS_H

#include "layouts/types.h"

/* What decides a light's formula. With none of the falloffs, it has the inverse square. */
typedef enum LightTrait {
    TRAIT_DIRECTIONAL = 1 << 0,
    TRAIT_POINT = 1 << 1,
    TRAIT_SPOT = 1 << 2,
    TRAIT_PROJECTOR = 1 << 3,
    TRAIT_INVERSE_LINEAR = 1 << 4,
    TRAIT_SOFT_FALLOFF = 1 << 5,
    TRAIT_RANGE_SQUARED = 1 << 6,
    TRAIT_NO_FALLOFF = 1 << 7,
    TRAIT_FLAT_COOKIE = 1 << 8,
    TRAIT_CUBE_COOKIE = 1 << 9,
    TRAIT_ALPHA_COOKIE = 1 << 10,
    TRAIT_RGBA_COOKIE = 1 << 11,
    TRAIT_SRGB_COOKIE = 1 << 12,
    TRAIT_MIPMAP = 1 << 13,
    TRAIT_ANISOTROPIC = 1 << 14,
    TRAIT_PROFILE = 1 << 15,
    TRAIT_SHADOW_MAP = 1 << 16,
    TRAIT_SHADOW_CUBE = 1 << 17,
    TRAIT_CASCADES = 1 << 18,
    TRAIT_AREA = 1 << 19,
    TRAIT_RADIUS = 1 << 20,
    TRAIT_ANGULAR_RADIUS = 1 << 21,
    TRAIT_TINT = 1 << 22, /* there is glass in its shadow */
    TRAIT_BITS = 23,

    ANY_TRAIT = (1 << TRAIT_BITS) - 1,
    ANY_LAMP = TRAIT_POINT | TRAIT_SPOT | TRAIT_PROJECTOR | TRAIT_AREA,
    ANY_RADIUS = TRAIT_RADIUS | TRAIT_ANGULAR_RADIUS,
    ANY_SIZE = TRAIT_AREA | ANY_RADIUS,
    ANY_FALLOFF =
        TRAIT_INVERSE_LINEAR | TRAIT_SOFT_FALLOFF | TRAIT_RANGE_SQUARED | TRAIT_NO_FALLOFF,
    ANY_COOKIE = TRAIT_FLAT_COOKIE | TRAIT_CUBE_COOKIE,
    LOCAL_SHADOW = TRAIT_SHADOW_MAP | TRAIT_SHADOW_CUBE,
    ANY_SHADOW = LOCAL_SHADOW | TRAIT_CASCADES
} LightTrait;

enum { LIGHTS_IN_ROW = 64, DETAILS_IN_ROW = 64, COPIES_IN_ROW = 256 }; /* of their tables */
enum { LAYER_MASK = 255, LOW_IMPORTANCE = 256, DETAIL_SHIFT = 9 };

typedef struct LightRecord {
    vec3s position;
    float range;
    vec3s color;                /* x intensity */
    uint32_t layers_and_detail; /* LOW_IMPORTANCE too, and its place in the detail table */
    vec3s forward;
    /* 1 - cos of the outer angle, which floats can hold for the narrowest; a projector's, through
     * its corners */
    float cone_versine;
    vec3s right;
    float cone_scale;                 /* 1 / (cos inner - cos outer) */
    Vec2 cookie_scale, cookie_offset; /* an area light's scale is 1 / its size */
} LightRecord;

enum { CASCADES = 4 };
#define SHADOW_BORDER 2.0f /* texels around each map that only the filter reads */
enum { FEWEST_PENUMBRA_TAPS = 6, MOST_PENUMBRA_TAPS = 768 };

/* The detail table has one for each kind, and one for each light with a radius or a shadow, which a
 * directional light's cascades follow. Pairs of atlas texels are packed as x + 65536 y. */
typedef struct LightDetail {
    uint32_t cookie_corner, cookie_size;
    uint32_t face_step; /* from one face of a cube to the next, three across and two down */
    int32_t traits;     /* and above TRAIT_BITS, the cookie's last mip level */
    uint32_t profile_corner, profile_size;
    float profile_width; /* of its own table, which the atlas may have shrunk */
    float radius;        /* metres; for a directional light, at 1 m */
    Vec4 shadow_block;   /* x, y and side in atlas texels; strength */
    Vec4 shadow_lens;    /* scale of x and y, near plane, bias in metres for each of distance */
} LightDetail;

/* Maps the light's right, up and forward axes to -1..1, -1..1 and 0..1. */
typedef struct Cascade {
    Vec2 offset;
    float scale;
    float bias; /* metres */
    float depth_scale, depth_offset;
    float widest_penumbra; /* metres, each way */
    float margin; /* of -1..1, left to the next cascade so that no penumbra passes the edge */
    Vec4 block;   /* as shadow_block */
    Vec4 padding;
} Cascade;

#endif
