#include "frame/visibility/projector.h"

#include <string.h>

enum { BOX_CORNERS = 8 };

Projector gobo__view_projector(const View *view)
{
    const Plane *w = &view->clip_rows[2];
    /* Clip w is a multiple of the distance ahead, or else a constant. */
    float per_w = 1 / (view->orthographic ? w->offset : glms_vec3_dot(w->normal, view->forward));
    Plane rows[LANES] = {[LANE_AHEAD] = {view->forward, view->orthographic ? 0 : w->offset * per_w},
                         [LANE_INSIDE] = frustum_plane(&view->frustum, NEAR_PLANE)};
    for (int axis = 0; axis < 2; axis++) {
        const Plane *clip = &view->clip_rows[axis];
        float scale = 0.5f * (float)view->size[axis] * per_w;
        rows[axis] = (Plane){glms_vec3_scale(glms_vec3_add(clip->normal, w->normal), scale),
                             (clip->offset + w->offset) * scale};
    }
    Projector projector;
    for (int lane = 0; lane < LANES; lane++)
        for (int k = 0; k < 4; k++)
            projector.columns[k].lanes[lane] = k < 3 ? rows[lane].normal.raw[k] : rows[lane].offset;
    return projector;
}

Projector gobo__mesh_projector(const Projector *view, const float transform[16], vec3s shift)
{
    Projector turn = *view, whole = {.columns[3] = project_point(view, shift)};
    turn.columns[3] = (ViewPoint){{0}};
    for (size_t k = 0; k < 3; k++)
        whole.columns[k] = project_point(&turn, vec3_of(transform + 4 * k));
    return whole;
}

/* How far a point is inside the near plane, and the left, bottom, right and top sides. */
static inline float inside_plane(const View *view, const ViewPoint *point, int plane)
{
    if (plane == 0)
        return point->lanes[LANE_INSIDE];
    int axis = (plane - 1) % 2;
    float w = view->orthographic ? 1 : point->lanes[LANE_AHEAD];
    return plane < 3 ? point->lanes[axis] : (float)view->size[axis] * w - point->lanes[axis];
}

/* A bit for each plane that the point is outside. */
static inline unsigned outcode_of(const View *view, const ViewPoint *point)
{
    return (unsigned)((inside_plane(view, point, 0) < 0) | (inside_plane(view, point, 1) < 0) << 1 |
                      (inside_plane(view, point, 2) < 0) << 2 |
                      (inside_plane(view, point, 3) < 0) << 3 |
                      (inside_plane(view, point, 4) < 0) << 4);
}

Rect gobo__box_on_screen(const View *view, const Projector *projector, Box box, float *nearest)
{
    ViewPoint corners[BOX_CORNERS] = {project_point(projector, box.min)};
    for (int k = 0; k < 3; k++) {
        float side = box.max.raw[k] - box.min.raw[k];
        for (int i = 0; i < 1 << k; i++)
            for (int lane = 0; lane < LANES; lane++)
                corners[i + (1 << k)].lanes[lane] =
                    corners[i].lanes[lane] + projector->columns[k].lanes[lane] * side;
    }
    ViewPoint low = {{INFINITY, INFINITY, INFINITY, INFINITY}},
              high = {{-INFINITY, -INFINITY, -INFINITY, -INFINITY}};
    float least = INFINITY;
    for (int i = 0; i < BOX_CORNERS; i++) {
        least = min_of(least, corners[i].lanes[LANE_AHEAD]);
        float per_w = view->orthographic ? 1 : 1 / corners[i].lanes[LANE_AHEAD];
        for (int lane = 0; lane < LANES; lane++) {
            low.lanes[lane] = min_of(low.lanes[lane], corners[i].lanes[lane] * per_w);
            high.lanes[lane] = max_of(high.lanes[lane], corners[i].lanes[lane] * per_w);
        }
    }
    *nearest = least;
    if (!view->orthographic && !(least > 0)) {
        unsigned outside = ~0u;
        for (int i = 0; i < BOX_CORNERS; i++)
            outside &= outcode_of(view, &corners[i]);
        return outside ? (Rect){0} : rect_of_size(view->size[0], view->size[1]);
    }
    Rect rect = {0};
    for (int axis = 0; axis < 2 && high.lanes[LANE_INSIDE] >= 0; axis++) {
        rect.low[axis] = (int)clamp_to(low.lanes[axis], 0, (float)view->size[axis]);
        rect.high[axis] = (int)clamp_to(high.lanes[axis] + 1, 0, (float)view->size[axis]);
    }
    return rect;
}

/* One step of Sutherland and Hodgman's clipping. Gives how many corners `kept` has. */
static int clip_to_plane(const View *view, int plane, const ViewPoint *corners, int count,
                         ViewPoint *kept)
{
    float inside[MOST_CORNERS];
    for (int i = 0; i < count; i++)
        inside[i] = inside_plane(view, &corners[i], plane);
    int size = 0;
    for (int i = 0; i < count; i++) {
        int next = i + 1 < count ? i + 1 : 0;
        if (inside[i] >= 0 && size < MOST_CORNERS)
            kept[size++] = corners[i];
        if ((inside[i] < 0) == (inside[next] < 0) || size == MOST_CORNERS)
            continue;
        /* The cut is found from the inside corner out, so that both faces of an edge find the same
         * point. */
        int in = inside[i] < 0 ? next : i, out = i + next - in;
        float part = inside[in] / (inside[in] - inside[out]);
        ViewPoint cut = corners[in];
        for (int lane = 0; lane < LANES; lane++)
            cut.lanes[lane] += (corners[out].lanes[lane] - cut.lanes[lane]) * part;
        kept[size++] = cut;
    }
    return size;
}

bool gobo__face_on_screen(const View *view, const ViewPoint *corners, int count,
                          ScreenPolygon *polygon)
{
    unsigned all_outside = ~0u, any_outside = 0;
    for (int i = 0; i < count; i++) {
        unsigned outcode = outcode_of(view, &corners[i]);
        all_outside &= outcode, any_outside |= outcode;
    }
    if (all_outside)
        return false;
    ViewPoint clipped[MOST_CORNERS], kept[MOST_CORNERS];
    for (int plane = 0; any_outside >> plane && count >= 3; plane++)
        if (any_outside >> plane & 1) {
            count = clip_to_plane(view, plane, corners, count, kept);
            corners = memcpy(clipped, kept, sizeof kept);
        }
    bool usable = count >= 3;
    for (int i = 0; i < count; i++) {
        const float *lanes = corners[i].lanes;
        float per_w = view->orthographic ? 1 : 1 / lanes[LANE_AHEAD];
        polygon->corners[i] = (vec3s){{lanes[LANE_X] * per_w, lanes[LANE_Y] * per_w,
                                       view->orthographic ? -lanes[LANE_AHEAD] : per_w}};
        usable &= per_w > 0 && all_finite(polygon->corners[i].raw, 3);
    }
    polygon->count = count;
    return usable;
}
