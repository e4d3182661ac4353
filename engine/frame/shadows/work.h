/* What the shadow pass has to do for one view, in the order that it does it. */
#ifndef GOBO_FRAME_SHADOWS_WORK_H
#define GOBO_FRAME_SHADOWS_WORK_H

#include "frame/draws/draws.h"

/* A copy from one place of the atlas to another. It is no larger than a tile. */
typedef struct TexelCopy {
    uint16_t from[2], to[2], size[2];
    uint16_t relay[2]; /* where the shadow pass parks the texels on their way */
} TexelCopy;

typedef ARRAY(TexelCopy) TexelCopies;

typedef struct CustomCaster {
    uint32_t index;
    Rect scissor;
} CustomCaster;

/* Casters to draw into part of a map. */
typedef struct MapDraw {
    Rect viewport, scissor;
    float matrix[16]; /* from positions relative to `origin` */
    vec3s origin;
    LightAxes axes;
    Range batches, customs;
} MapDraw;

typedef ARRAY(MapDraw) MapDraws;

typedef struct ShadowWork {
    TexelCopies restores; /* still casters, back over where moving ones were */
    MapDraws still;       /* each clears its scissor first */
    MapDraws tints;       /* glass, into the tint atlas */
    TexelCopies saves;    /* still casters, from under where moving ones will be */
    MapDraws moving;
    ARRAY(CustomCaster) customs;
    /* How many maps change, and how many of those keep their still casters. */
    size_t maps, moving_maps;
    size_t triangles, moving_triangles;
} ShadowWork;

#endif
