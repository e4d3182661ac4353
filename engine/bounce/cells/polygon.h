/* Convex polygons, cut by planes as Sutherland and Hodgman do (1974). */
#ifndef GOBO_BOUNCE_CELLS_POLYGON_H
#define GOBO_BOUNCE_CELLS_POLYGON_H

#include "frame/view/view.h"

enum { MOST_POLYGON_CORNERS = 12 };
enum { LIES_BEHIND = 1, LIES_IN_FRONT = 2 };

/* A polygon with fewer than 3 corners is empty. */
typedef struct ConvexPolygon {
    int count;
    vec3s corners[MOST_POLYGON_CORNERS];
} ConvexPolygon;

/* The LIES_* bits of the sides of a plane that a polygon reaches into by more than `tolerance`. */
unsigned gobo__polygon_sides(const ConvexPolygon *polygon, Plane plane, float tolerance);
/* Leaves what is behind the plane in `polygon`. `front` may be NULL. */
void gobo__cut_polygon(ConvexPolygon *polygon, Plane plane, ConvexPolygon *front);
/* Clips a polygon to the cube around the origin whose side is 1. */
void gobo__clip_to_cell(ConvexPolygon *polygon);
float gobo__polygon_area(const ConvexPolygon *polygon, vec3s *centroid);

static inline Plane flipped_plane(Plane plane)
{
    return (Plane){glms_vec3_negate(plane.normal), -plane.offset};
}

/* The plane that faces along a side's axis, and lies `distance` along it from the origin. */
static inline Plane plane_across(int side, float distance)
{
    Plane plane = {.offset = -distance};
    plane.normal.raw[side / 2] = side % 2 ? -1.0f : 1.0f;
    return plane;
}

#endif
