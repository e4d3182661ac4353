/* Takes occluders to the screen: their boxes to rectangles, and their faces to clipped polygons. */
#ifndef GOBO_FRAME_VISIBILITY_PROJECTOR_H
#define GOBO_FRAME_VISIBILITY_PROJECTOR_H

#include "frame/view/view.h"

/* The lanes of a projected point: homogeneous pixel coordinates, the metres ahead of the eye, and
 * the metres inside the near plane. A perspective view divides by the third. */
typedef enum Lane { LANE_X, LANE_Y, LANE_AHEAD, LANE_INSIDE, LANES } Lane;

typedef struct ViewPoint {
    float lanes[LANES];
} ViewPoint;

/* An affine map from positions to ViewPoints. */
typedef struct Projector {
    ViewPoint columns[4];
} Projector;

/* The projector for positions that are relative to the view's origin. */
Projector gobo__view_projector(const View *view);
/* The projector for a mesh's own positions. `shift` is its translation, less the view's origin. */
Projector gobo__mesh_projector(const Projector *view, const float transform[16], vec3s shift);

/* The pixels that a box may cover, which are none if it is out of view; and its least LANE_AHEAD.
 */
Rect gobo__box_on_screen(const View *view, const Projector *projector, Box box, float *nearest);

enum { MOST_CORNERS = 4 + 5 }; /* a quad's, and one for each plane that clips it */

/* A convex polygon. Each corner is pixel x, pixel y and nearness: see coverage.h. */
typedef struct ScreenPolygon {
    int count;
    vec3s corners[MOST_CORNERS];
} ScreenPolygon;

/* Clips and projects a flat, convex face of three or four corners. False when none is in view. */
bool gobo__face_on_screen(const View *view, const ViewPoint *corners, int count,
                          ScreenPolygon *polygon);

static inline ViewPoint project_point(const Projector *projector, vec3s point)
{
    const ViewPoint *columns = projector->columns;
    ViewPoint result;
    for (int i = 0; i < LANES; i++)
        result.lanes[i] = (columns[0].lanes[i] * point.x + columns[1].lanes[i] * point.y) +
                          (columns[2].lanes[i] * point.z + columns[3].lanes[i]);
    return result;
}

/* Above 0 for a triangle that is counter-clockwise on screen, even if it reaches behind the eye. */
static inline float winding_of(const View *view, const ViewPoint corners[3])
{
    vec3s first = vec3_of(corners[0].lanes);
    vec3s normal = glms_vec3_cross(glms_vec3_sub(vec3_of(corners[1].lanes), first),
                                   glms_vec3_sub(vec3_of(corners[2].lanes), first));
    return view->orthographic ? normal.z : glms_vec3_dot(normal, first);
}

#endif
