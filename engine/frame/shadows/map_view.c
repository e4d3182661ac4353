#include "frame/shadows/map_view.h"

enum { ROUNDING_TEXELS = 1 };

static bool takes(const MapView *map, const Caster *caster)
{
    return takes_layers(map->layers, caster->layers) && (map->tinted || !caster->glass);
}

bool gobo__is_near_lamp(const MapView *map, const Caster *caster)
{
    return takes(map, caster) && boxes_overlap(caster->bounds, map->reach_bounds) &&
           gobo__reach_touches(&map->reach, caster->bounds);
}

/* A cascade sees what is over it, however far toward the light. */
bool gobo__map_sees(const MapView *map, const Caster *caster)
{
    if (!map->square)
        return is_before_face(map, caster) && gobo__is_near_lamp(map, caster);
    LightBox box = box_in_light(&map->axes, caster->bounds);
    return takes(map, caster) &&
           fabs(box.centre[0] - map->square->centre[0]) <=
               box.half_size[0] + cascade_reach(map->square) &&
           fabs(box.centre[1] - map->square->centre[1]) <=
               box.half_size[1] + cascade_reach(map->square);
}

Rect gobo__caster_rect(const MapView *map, const Caster *caster)
{
    if (glms_vec3_max(box_half_size(caster->bounds)) > UNBOUNDED)
        return map->viewport;
    return gobo__project_box(map->matrix, 0.99f * map->near_plane,
                             box_relative_to(caster->bounds, map->origin), map->viewport,
                             ROUNDING_TEXELS);
}

Frustum gobo__frustum_of_part(const MapView *map, Rect part)
{
    float zoomed[16];
    memcpy(zoomed, map->matrix, sizeof zoomed);
    for (int axis = 0; axis < 2; axis++) {
        float side = (float)rect_side(map->viewport, axis);
        float centre =
            (float)(part.low[axis] + part.high[axis] - 2 * map->viewport.low[axis]) / side - 1;
        float zoom = side / (float)(rect_side(part, axis) + 2 * ROUNDING_TEXELS);
        for (int column = 0; column < 4; column++)
            zoomed[4 * column + axis] =
                (map->matrix[4 * column + axis] - centre * map->matrix[4 * column + 3]) * zoom;
    }
    Frustum frustum = gobo__frustum_of(zoomed);
    if (!map->square) /* what is out of range shades nothing that is lit */
        set_frustum_plane(&frustum, FAR_PLANE,
                          (Plane){glms_vec3_negate(map->axes.forward), 1.1f * map->reach.range});
    return frustum;
}
