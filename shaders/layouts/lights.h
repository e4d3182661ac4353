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
    /* A sun's cookie is turned; a spot has Wheels and Blades. A sun's traits must fit a float. */
    TRAIT_OPTICS = 1 << 23,
    TRAIT_SECOND_COOKIE = 1 << 24,
    TRAIT_BLUR = 1 << 25,
    TRAIT_BITS = 26,

    ANY_TRAIT = (1 << TRAIT_BITS) - 1,
    ANY_LAMP = TRAIT_POINT | TRAIT_SPOT | TRAIT_PROJECTOR | TRAIT_AREA,
    ANY_RADIUS = TRAIT_RADIUS | TRAIT_ANGULAR_RADIUS,
    ANY_SIZE = TRAIT_AREA | ANY_RADIUS,
    ANY_FALLOFF =
        TRAIT_INVERSE_LINEAR | TRAIT_SOFT_FALLOFF | TRAIT_RANGE_SQUARED | TRAIT_NO_FALLOFF,
    ANY_COOKIE = TRAIT_FLAT_COOKIE | TRAIT_CUBE_COOKIE,
    ANY_OPTICS = TRAIT_OPTICS | TRAIT_SECOND_COOKIE | TRAIT_BLUR,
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
    float cone_scale; /* 1 / (cos inner - cos outer); for a sun, tan(cookie_rotation / 2) */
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

/* A gate has one tap, or rings of 4, 12 and 20 that have equal areas. A blur takes all three, and a
 * sharp second cookie takes the first, to sweep a pixel's longer side. */
enum { SWEEP_TAPS = 4, BLUR_TAPS = 36 };
/* A tap's own blur is the whole radius times this, over the root of the count of taps. */
#define TAP_SOFTNESS 2.5f
/* A smooth step that reaches this many radii each way blurs an edge as much as a disc does. */
#define STEP_FOR_DISC 1.118f
#define WIDE_OPEN 1e4f /* in the gate: the edge of an iris or a shutter that is not there */

/* These two follow the detail of a spot with optics, or of each of its prism's facets. A turn is
 * a cosine and a sine. A mirrored cookie is in the sign of the record's cookie_scale. */
typedef struct Wheels {
    Vec2 turn, second_turn;
    Vec2 second_offset;
    float second_flip;     /* 1 where v runs up, or -1 */
    int32_t second_traits; /* this and the next two as LightDetail has them for the first cookie */
    uint32_t second_corner, second_size;
    float pixel_share; /* 0 where cookies are read at their top level, or 1 */
    float taps;
    float blur;
    float defocus; /* more blur for each dioptre from the focus */
    float inverse_focus;
    float setback; /* metres from the record's position to the lens */
} Wheels;

typedef struct Blades {
    Vec4 shutter_x, shutter_y, shutter_edge; /* each blocks where place . (x, y) > edge */
    Vec2 tilt;         /* x and y of the facet's axis, along the axes of its shadow map */
    float map_setback; /* metres from that map's eye to the lens */
    float iris_radius;
} Blades;

/* Maps the light's right, up and forward axes to -1..1, -1..1 and 0..1. */
typedef struct Cascade {
    Vec2 offset;
    float scale;
    float bias; /* metres */
    float depth_scale, depth_offset;
    float widest_penumbra; /* metres, each way */
    float margin; /* of -1..1, left to the next cascade so that no penumbra passes the edge */
    Vec4 block;   /* as LightDetail.shadow_block */
    vec3s turn;   /* a small rotation vector, to the axes that the sun had when it was drawn */
    float padding;
} Cascade;

#endif
