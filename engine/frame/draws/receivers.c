#include "frame/draws/receivers.h"

/* The part of a range where value + slope x depth is not below 0. */
static DepthRange where_positive(DepthRange range, double value, double slope)
{
    if (slope > 0)
        range.nearest = max_of(range.nearest, (float)fmin(-value / slope, MAX_LENGTH));
    else if (slope < 0)
        range.farthest = min_of(range.farthest, (float)fmax(-value / slope, -MAX_LENGTH));
    else if (value < 0)
        range.farthest = -INFINITY;
    return range;
}

/* The middle and half the spread, over the screen, of a vector's part along `axis`. */
static void measure(const View *view, ScreenVector vector, vec3s axis, double *middle,
                    double *spread)
{
    double x = 0.5 * view->size[0] * glms_vec3_dot(vector.per_x, axis);
    double y = 0.5 * view->size[1] * glms_vec3_dot(vector.per_y, axis);
    *middle = glms_vec3_dot(vector.at_zero, axis) + x + y;
    *spread = fabs(x) + fabs(y);
}

/* A box is three slabs. At each depth the view is a rectangle, which must meet them all. */
static DepthRange depths_of_box(const View *view, vec3s centre, const vec3s axes[3],
                                vec3s half_size)
{
    float depth = glms_vec3_dot(centre, view->forward), reach = 0;
    for (int k = 0; k < 3; k++)
        reach += fabsf(glms_vec3_dot(axes[k], view->forward)) * half_size.raw[k];
    DepthRange range = {depth - reach, depth + reach};
    for (int k = 0; k < 3; k++) {
        vec3s normal = glms_vec3_cross(glms_vec3_normalize(axes[(k + 1) % 3]),
                                       glms_vec3_normalize(axes[(k + 2) % 3]));
        double start, width, drift, widening;
        measure(view, view->ray_origin, normal, &start, &width);
        measure(view, view->ray_direction, normal, &drift, &widening);
        start -= glms_vec3_dot(centre, normal);
        width += fabsf(glms_vec3_dot(axes[k], normal)) * half_size.raw[k];
        range = where_positive(range, width - start, widening - drift);
        range = where_positive(range, width + start, widening + drift);
    }
    return range;
}

static void include(DepthRange *all, DepthRange one)
{
    if (one.nearest <= one.farthest)
        *all = (DepthRange){min_of(all->nearest, one.nearest), max_of(all->farthest, one.farthest)};
}

static DepthRange depths_of_object(const View *view, const Object *object)
{
    const float *transform = object->draw->transform;
    const vec3s axes[3] = {vec3_of(transform), vec3_of(transform + 4), vec3_of(transform + 8)};
    return depths_of_box(view, glms_vec3_sub(box_centre(object->bounds), view->origin), axes,
                         box_half_size(object->mesh->bounds));
}

static bool receives_light(const gobo_custom_draw *custom)
{
    return custom->stage == GOBO_STAGE_GBUFFER || may_read_grid(custom);
}

DepthRange gobo__receiver_depths(const View *view, const World *world, const Draws *draws,
                                 const Callbacks *callbacks)
{
    static const vec3s WORLD_AXES[3] = {{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}};
    const SortList *lists[] = {&draws->deferred, &draws->opaque, &draws->blended};
    DepthRange all = {INFINITY, -INFINITY};
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++)
            include(&all,
                    depths_of_object(view, &world->objects.items[lists[list]->items[i].index]));
    for (gobo_stage stage = GOBO_STAGE_GBUFFER; stage <= GOBO_STAGE_TRANSPARENT; stage++)
        for (size_t i = 0; i < callbacks->stages[stage].count; i++) {
            const gobo_custom_draw *custom = callbacks->stages[stage].items[i].custom;
            Box box = box_relative_to(gobo__custom_bounds(custom), view->origin);
            if (receives_light(custom))
                include(&all, depths_of_box(view, box_centre(box), WORLD_AXES, box_half_size(box)));
        }
    return all;
}

Box gobo__receiver_bounds(const World *world, const Draws *draws, const Callbacks *callbacks)
{
    const SortList *lists[] = {&draws->deferred, &draws->opaque, &draws->blended};
    Box all = EMPTY_BOX;
    for (size_t list = 0; list < COUNT_OF(lists); list++)
        for (size_t i = 0; i < lists[list]->count; i++)
            all = box_union(all, world->objects.items[lists[list]->items[i].index].bounds);
    for (gobo_stage stage = GOBO_STAGE_GBUFFER; stage <= GOBO_STAGE_TRANSPARENT; stage++)
        for (size_t i = 0; i < callbacks->stages[stage].count; i++)
            if (receives_light(callbacks->stages[stage].items[i].custom))
                all = box_union(all, gobo__custom_bounds(callbacks->stages[stage].items[i].custom));
    return all;
}
