#include "frame/view/timeline.h"

#include "base/hash.h"

#include <stdlib.h>

enum { LONGEST_FRAME = 1024 }; /* renders, after which a frame is taken to have ended */

KnownView gobo__describe_view(const Setup *setup)
{
    const gobo_target *target = &setup->frame->target;
    const uint32_t place[] = {target->framebuffer, (uint32_t)target->x, (uint32_t)target->y,
                              target->overlay, setup->frame->layers};
    KnownView view = {
        .id = setup->frame->view_id,
        .target = hash_bytes(setup->frame->view_id, place, sizeof place),
        .size = {target->width, target->height},
        .origin = setup->view.origin,
        .forward = setup->view.forward,
    };
    view.exact = hash_bytes(view.target, view.size, sizeof view.size);
    view.exact = hash_bytes(view.exact, &view.origin, sizeof view.origin);
    view.exact = hash_bytes(view.exact, &view.forward, sizeof view.forward);
    return view;
}

/* A view's size may drift, as under a dragged window or a dynamic resolution. */
bool gobo__same_target(const KnownView *a, const KnownView *b)
{
    if (a->id || b->id)
        return a->id == b->id;
    return a->target == b->target && 8 * abs(a->size[0] - b->size[0]) <= a->size[0] &&
           8 * abs(a->size[1] - b->size[1]) <= a->size[1];
}

/* The two must look within 45 degrees of each other: a player turns by less in a frame, and a
 * cube's faces are twice that apart. */
bool gobo__resembles(const KnownView *a, const KnownView *b)
{
    return gobo__same_target(a, b) &&
           (a->id || glms_vec3_dot(a->forward, b->forward) > GLM_SQRT1_2f);
}

static void start_frame(Timeline *timeline)
{
    timeline->frame++;
    timeline->frame_start = timeline->render;
}

void gobo__end_frame(Timeline *timeline)
{
    timeline->host_ends_frames = true;
    start_frame(timeline);
}

static void guess_frame(Timeline *timeline, const KnownView *view)
{
    bool overlong = timeline->render - timeline->frame_start > LONGEST_FRAME, again = false;
    timeline->host_ends_frames &= !overlong;
    for (int i = 0; i < timeline->count && !timeline->host_ends_frames; i++)
        again |= timeline->views[i].last_frame == timeline->frame &&
                 gobo__resembles(&timeline->views[i], view);
    if (again || overlong)
        start_frame(timeline);
}

static bool was_drawn_lately(const Timeline *timeline, uint64_t exact)
{
    bool found = false;
    for (int i = 0; i < KNOWN_VIEWS; i++)
        found |= timeline->exact_views[i] == exact;
    return found;
}

/* Gives a view's index, or -1 for a new view. A camera that comes back to the very same place was
 * taken for another view moving on, and is a view of its own. */
static int find_view(const Timeline *timeline, const KnownView *view)
{
    int nearest = -1;
    float least = INFINITY;
    for (int i = 0; i < timeline->count; i++) {
        const KnownView *known = &timeline->views[i];
        if (view->id ? known->id == view->id : known->exact == view->exact)
            return i;
        float distance = glms_vec3_distance2(known->origin, view->origin);
        bool awaited = known->last_frame < timeline->frame &&
                       (known->alive || known->last_frame + 1 == timeline->frame);
        if (awaited && gobo__resembles(known, view) && distance < least) {
            nearest = i;
            least = distance;
        }
    }
    return was_drawn_lately(timeline, view->exact) ? -1 : nearest;
}

static int make_room(Timeline *timeline)
{
    if (timeline->count < KNOWN_VIEWS)
        return timeline->count++;
    int oldest = 0;
    for (int i = 1; i < KNOWN_VIEWS; i++)
        oldest = timeline->views[i].last_render < timeline->views[oldest].last_render ? i : oldest;
    return oldest;
}

/* `before` is the current view's last render, or 0. A new view on an old one's target is a cut, and
 * ends that one. */
static bool is_alive(const Timeline *timeline, const KnownView *other, uint64_t before)
{
    if (other->last_render == timeline->render ||
        timeline->render - other->last_render < other->rhythm)
        return true;
    if (before)
        return other->last_render > before;
    return other->last_frame + 1 >= timeline->frame &&
           !gobo__same_target(other, current_view(timeline));
}

/* `view` as it will be known in that render. `before` is zero for a new one. */
static KnownView continued(const Timeline *timeline, KnownView view, const KnownView *before,
                           uint64_t render)
{
    view.renders = before->renders + 1;
    view.first_render = before->renders ? before->first_render : render;
    view.last_render = render;
    view.last_frame = timeline->frame;
    view.gap = before->renders ? render - before->last_render : 0;
    if (view.gap <= 2 * before->gap && before->gap <= 2 * view.gap)
        view.rhythm = view.gap > before->gap ? view.gap : before->gap;
    return view;
}

KnownView gobo__expect_view(Timeline *timeline, const Setup *setup)
{
    KnownView view = gobo__describe_view(setup);
    guess_frame(timeline, &view);
    int found = find_view(timeline, &view);
    return continued(timeline, view, found < 0 ? &(KnownView){0} : &timeline->views[found],
                     timeline->render + 1);
}

void gobo__begin_view(Timeline *timeline, const Setup *setup)
{
    KnownView view = gobo__describe_view(setup);
    timeline->render++;
    if (!setup->inner.kind)
        guess_frame(timeline, &view);
    int found = find_view(timeline, &view);
    KnownView before = found < 0 ? (KnownView){0} : timeline->views[found];
    view = continued(timeline, view, &before, timeline->render);
    timeline->camera_moved = view.exact != before.exact;
    timeline->exact_views[timeline->render % KNOWN_VIEWS] = view.exact;
    timeline->current = found < 0 ? make_room(timeline) : found;
    timeline->views[timeline->current] = view;
    for (int i = 0; i < timeline->count; i++)
        timeline->views[i].alive = is_alive(timeline, &timeline->views[i], before.last_render);
}
