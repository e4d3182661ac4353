/* Where one shadow map looks, and which casters it sees. */
#ifndef GOBO_FRAME_SHADOWS_MAP_VIEW_H
#define GOBO_FRAME_SHADOWS_MAP_VIEW_H

#include "frame/shadows/cascades.h"
#include "frame/shadows/casters.h"

#define UNBOUNDED 1e7f /* metres: a caster this large did not say where it is */

typedef struct MapView {
    Rect viewport;
    float matrix[16]; /* from positions relative to `origin` */
    vec3s origin;
    uint8_t layers;
    bool tinted;            /* it sees glass too */
    const LightBox *square; /* a cascade's square, along `axes`; NULL for a lamp */
    LightAxes axes;
    LightReach reach; /* this and the fields after it are for lamps */
    Box reach_bounds;
    Frustum frustum;
    float near_plane;
} MapView;

/* Whether any of a lamp's maps may see the caster. */
bool gobo__is_near_lamp(const MapView *map, const Caster *caster);
bool gobo__map_sees(const MapView *map, const Caster *caster);
/* All texels of the atlas that the caster may cover in this map. */
Rect gobo__caster_rect(const MapView *map, const Caster *caster);
/* The frustum that holds whatever can cast into a part of the map. */
Frustum gobo__frustum_of_part(const MapView *map, Rect part);

/* Whether the caster is in the frustum of a lamp's face, within the lamp's reach or not. */
static inline bool is_before_face(const MapView *map, const Caster *caster)
{
    return frustum_touches_box(&map->frustum, box_relative_to(caster->bounds, map->origin));
}

/* A map's depths need not change until they could be this many times finer. */
enum { DEPTH_SLACK = 4 };

/* The part of a viewport's side that lies inside the border. */
static inline float inner_part(int side)
{
    return ((float)side - 2 * SHADOW_BORDER) / (float)side;
}

static inline void set_row(float matrix[16], int row, vec3s axis, float scale, float offset)
{
    for (int k = 0; k < 3; k++)
        matrix[4 * k + row] = axis.raw[k] * scale;
    matrix[12 + row] = offset;
}

/* Half the side of a cascade with its border. */
static inline double cascade_reach(const LightBox *square)
{
    return square->half_size[0] * 1.1;
}

#endif
