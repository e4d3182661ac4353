#include "bounce/cells/polygon.h"

unsigned gobo__polygon_sides(const ConvexPolygon *polygon, Plane plane, float tolerance)
{
    unsigned sides = 0;
    for (int i = 0; i < polygon->count; i++) {
        float distance = plane_distance(plane, polygon->corners[i]);
        sides |=
            (distance < -tolerance ? LIES_BEHIND : 0) | (distance > tolerance ? LIES_IN_FRONT : 0);
    }
    return sides;
}

static void add_polygon_corner(ConvexPolygon *polygon, vec3s corner)
{
    if (polygon->count < MOST_POLYGON_CORNERS)
        polygon->corners[polygon->count++] = corner;
}

void gobo__cut_polygon(ConvexPolygon *polygon, Plane plane, ConvexPolygon *front)
{
    const float on_plane = 1e-6f;
    ConvexPolygon unwanted;
    front = front ? front : &unwanted;
    front->count = 0;
    unsigned sides = gobo__polygon_sides(polygon, plane, on_plane);
    if (!(sides & LIES_IN_FRONT))
        return;
    const ConvexPolygon whole = *polygon;
    polygon->count = 0;
    if (!(sides & LIES_BEHIND)) {
        *front = whole;
        return;
    }
    vec3s last = whole.corners[whole.count - 1];
    float was = plane_distance(plane, last);
    for (int i = 0; i < whole.count; i++) {
        vec3s corner = whole.corners[i];
        float now = plane_distance(plane, corner);
        if (min_of(was, now) < -on_plane && max_of(was, now) > on_plane) {
            vec3s crossing = vec3_along(last, glms_vec3_sub(corner, last), was / (was - now));
            crossing = vec3_along(crossing, plane.normal, -plane_distance(plane, crossing));
            add_polygon_corner(polygon, crossing), add_polygon_corner(front, crossing);
        }
        if (now <= on_plane)
            add_polygon_corner(polygon, corner);
        if (now >= -on_plane)
            add_polygon_corner(front, corner);
        last = corner, was = now;
    }
}

void gobo__clip_to_cell(ConvexPolygon *polygon)
{
    Box bounds = EMPTY_BOX;
    for (int i = 0; i < polygon->count; i++)
        bounds = box_with(bounds, polygon->corners[i]);
    for (int side = 0; side < 6 && polygon->count > 0; side++)
        if (side % 2 ? bounds.min.raw[side / 2] < -0.5f : bounds.max.raw[side / 2] > 0.5f)
            gobo__cut_polygon(polygon, plane_across(side, 0.5f), NULL);
}

float gobo__polygon_area(const ConvexPolygon *polygon, vec3s *centroid)
{
    const vec3s *corners = polygon->corners;
    vec3s sum = glms_vec3_zero();
    float twice_area = 0;
    for (int i = 2; i < polygon->count; i++) {
        vec3s first = glms_vec3_sub(corners[i - 1], corners[0]);
        vec3s second = glms_vec3_sub(corners[i], corners[0]);
        float part = glms_vec3_norm(glms_vec3_cross(first, second));
        sum = vec3_along(sum, glms_vec3_add(first, second), part);
        twice_area += part;
    }
    *centroid = twice_area > 1e-20f ? vec3_along(corners[0], sum, 1 / (3 * twice_area)) : sum;
    return twice_area > 1e-20f ? 0.5f * twice_area : 0;
}
