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
    const LightBox *square; /* of a cascade, with `axes`; or NULL */
    LightAxes axes;
    LightReach reach; /* of a lamp, from here on */
    Box reach_bounds;
    Frustum frustum;
    float near_plane;
} MapView;

/* Of a lamp: whether any of its maps may see it. */
bool gobo__is_near_lamp(const MapView *map, const Caster *caster);
bool gobo__map_sees(const MapView *map, const Caster *caster);
/* All texels that it may cover. */
Rect gobo__caster_rect(const MapView *map, const Caster *caster);
/* What can cast into a part of the map. */
Frustum gobo__frustum_of_part(const MapView *map, Rect part);

/* Of one face of a lamp, whether or not the caster is within reach. */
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
