/* What the views look at, found by casting a few of their rays. That is worked on first. */
#include "bounce/solver.h"

/* Finds the surface that a view shows at `across` and `down`, which are shares of its size. False
 * if the ray meets nothing. */
static bool find_seen_point(const Solver *solver, const View *view, float across, float down,
                            vec3s *point)
{
    enum { MOST_CULLED_FACES = 3 };
    float x = across * (float)view->size[0], y = down * (float)view->size[1];
    vec3s start = screen_vector_at(view->ray_origin, x, y);
    Ray ray = {.way = glms_vec3_normalize(screen_vector_at(view->ray_direction, x, y)),
               .reach = MAX_LENGTH};
    Plane near_plane = frustum_plane(&view->frustum, NEAR_PLANE);
    float to_near = -plane_distance(near_plane, start) / glms_vec3_dot(near_plane.normal, ray.way);
    ray.from =
        glms_vec3_add(view->origin, vec3_along(start, ray.way, isfinite(to_near) ? to_near : 0));
    for (int i = 0;
         i < MOST_CULLED_FACES && all_finite(ray.from.raw, 3) && all_finite(ray.way.raw, 3); i++) {
        Hit hit = gobo__trace(&solver->field.tracer, ray);
        if (!hit.instance)
            break;
        ray.from = vec3_along(ray.from, ray.way, hit.distance);
        float step = 0.01f * solver->field.spacing + 2 * rounding_at(ray.from);
        if (!is_culled_side(&hit)) {
            *point = vec3_along(ray.from, hit.normal, step);
            return true;
        }
        ray.from = vec3_along(ray.from, ray.way, step);
    }
    return false;
}

/* A focus is a point that the fine cells gather round. A camera's own place is one. So is the
 * nearest thing that it sees, if that is far off; and for an orthographic camera, whose place means
 * nothing, the thing nearest the middle of its picture. */
void gobo__find_foci(Solver *solver)
{
    enum { ACROSS = 5 };
    Foci *foci = &solver->foci;
    foci->count = 0;
    for (const View *view = solver->views; view < solver->views + solver->view_count; view++) {
        vec3s eye = glms_vec3_add(view->origin, view->eye), best = eye, point;
        float least = INFINITY;
        for (int row = 0; row < ACROSS; row++)
            for (int column = 0; column < ACROSS; column++) {
                float x = ((float)column + 0.5f) / ACROSS, y = ((float)row + 0.5f) / ACROSS;
                if (!find_seen_point(solver, view, x, y, &point))
                    continue;
                float distance = view->orthographic ? hypotf(x - 0.5f, y - 0.5f)
                                                    : glms_vec3_distance(eye, point);
                if (distance < least)
                    least = distance, best = point;
            }
        if (!view->orthographic)
            foci->points[foci->count++] = eye;
        if (view->orthographic ||
            (least < INFINITY && least > 2 * BRICK_CELLS * solver->field.spacing))
            foci->points[foci->count++] = best;
    }
}

/* Ranks as in view the bricks that the first view sees, and those around each focus. */
void gobo__rank_bricks_in_view(Solver *solver)
{
    enum { COLUMNS = 32, ROWS = 20 };
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++) {
            vec3s point;
            if (find_seen_point(solver, solver->views, (float)column / (COLUMNS - 1),
                                (float)row / (ROWS - 1), &point))
                gobo__rank_as_seen(&solver->layout, &solver->field, point);
        }
    for (int i = 0; i < solver->foci.count; i++)
        gobo__rank_as_seen(&solver->layout, &solver->field, solver->foci.points[i]);
}

/* The attention for a brick that the rays miss: 1 around a focus, and falling as its size on screen
 * would. */
static float closeness_of_brick(const Solver *solver, const Brick *brick)
{
    float side = BRICK_CELLS * brick->spacing, nearest = INFINITY;
    for (const vec3s *focus = solver->foci.points; focus < solver->foci.points + solver->foci.count;
         focus++)
        nearest =
            min_of(nearest, glms_vec3_distance2(box_nearest_point(brick->bounds, *focus), *focus));
    return 1 / (1 + nearest / (side * side));
}

void gobo__share_attention(Solver *solver)
{
    enum { COLUMNS = 10, ROWS = 6 };
    const float for_closeness = 0.004f, passed_on = 0.5f, least = 1e-5f;
    Field *field = &solver->field;
    EACH_BRICK (field, brick)
        brick->next_attention = 0;
    for (int view = 0; view < solver->view_count; view++)
        for (int row = 0; row < ROWS; row++)
            for (int column = 0; column < COLUMNS; column++) {
                vec3s point;
                Brick *brick =
                    find_seen_point(solver, &solver->views[view], ((float)column + 0.5f) / COLUMNS,
                                    ((float)row + 0.5f) / ROWS, &point)
                        ? gobo__brick_at(field, point, NULL)
                        : NULL;
                if (brick)
                    brick->next_attention += (view ? 0.5f : 1.0f) / (COLUMNS * ROWS);
            }
    EACH_BRICK (field, brick)
        brick->attention =
            brick->next_attention + least + for_closeness * closeness_of_brick(solver, brick);
    EACH_BRICK (field, brick)
        for (uint32_t i = 0;
             brick->is_cast && brick->next_attention > 0 && i < brick->sighting_count; i++)
            field->bricks[brick->sightings[i].brick].brick->attention +=
                passed_on * brick->next_attention * brick->sightings[i].share;
    solver->budget.work += 5000 + 40 * field->brick_count;
}
