#include "frame/motion/history.h"

#include "frame/motion/fingerprints.h"

static void free_history(const gobo_hooks *hooks, History *history)
{
    Snapshot *both[] = {&history->now, &history->before};
    for (size_t i = 0; i < COUNT_OF(both); i++) {
        ARRAY_FREE(hooks, &both[i]->placements);
        ARRAY_FREE(hooks, &both[i]->bounds);
        ARRAY_FREE(hooks, &both[i]->expected);
        ARRAY_FREE(hooks, &both[i]->poses);
        ARRAY_FREE(hooks, &both[i]->influences);
    }
    gobo__free_tracker(hooks, &history->draws);
    gobo__free_tracker(hooks, &history->influences);
    *history = (History){0};
}

/* A view that keeps a slow rhythm keeps its history. */
static void drop_old_histories(Histories *histories, const gobo_hooks *hooks,
                               const Timeline *timeline)
{
    for (History *history = histories->all; history < histories->all + GOBO_MAX_HISTORIES;
         history++)
        if (history->owner.renders &&
            timeline->frame - history->owner.last_frame > RECENT_FRAMES + history->owner.rhythm)
            free_history(hooks, history);
}

static bool is_in_use(const History *history, const Timeline *timeline)
{
    const KnownView *view = &timeline->views[history->view];
    return view->first_render == history->owner.first_render && view->alive;
}

/* The one that a view goes on from, or NO_HISTORY. The timeline takes a camera that retraces its
 * steps exactly for other views, but those come too seldom to keep histories of their own. */
static int find_history(const Histories *histories, const KnownView *view)
{
    bool stands_alone = view->rhythm && view->rhythm <= GOBO_MAX_HISTORIES;
    int found = NO_HISTORY;
    for (int i = 0; i < GOBO_MAX_HISTORIES; i++) {
        const KnownView *owner = &histories->all[i].owner;
        if (owner->renders && owner->first_render == view->first_render)
            return i;
        if (owner->renders && !stands_alone && owner->last_frame + 1 == view->last_frame &&
            gobo__resembles(owner, view))
            found = i;
    }
    return found;
}

/* A cut's new view takes over the memory of the one that it ended. Failing that it takes an unused
 * history, or else the last, so that all other views keep theirs. */
static int take_history(const Histories *histories, const Timeline *timeline)
{
    int taken = GOBO_MAX_HISTORIES - 1;
    for (int i = GOBO_MAX_HISTORIES; i-- > 0;) {
        if (!histories->all[i].owner.renders)
            taken = i;
        else if (!is_in_use(&histories->all[i], timeline))
            return i;
    }
    return taken;
}

static float radical_inverse(uint32_t index, uint32_t base)
{
    float value = 0, digit = 1;
    for (; index; index /= base)
        value += (float)(index % base) * (digit /= (float)base);
    return value;
}

/* Halton's sequence, any run of which is spread evenly along both axes. It is turned by half a
 * pixel, so that a view's first picture has no jitter; and by a hair, so that no sample lies on the
 * line between two pixels. */
static void find_jitter(uint32_t renders, float jitter[2])
{
    enum { PERIOD = 256 * 243 };
    const float hair = 1.0f / 1024;
    for (uint32_t axis = 0; axis < 2; axis++) {
        float place = radical_inverse((renders - 1) % PERIOD, 2 + axis) + (renders > 1 ? hair : 0);
        jitter[axis] = place - roundf(place);
    }
}

/* Which of its history's renders this is. */
static uint32_t next_render(const Histories *histories, int found, const Setup *setup)
{
    const History *history = found == NO_HISTORY ? NULL : &histories->all[found];
    bool follows = history && !setup->frame->cut && history->now.tracked == setup->writes_motion;
    return follows && history->renders < UINT32_MAX ? history->renders + 1 : 1;
}

void gobo__choose_jitter(const Histories *histories, Setup *setup, Timeline *timeline)
{
    if (!jitters(setup))
        return;
    KnownView view = gobo__expect_view(timeline, setup);
    float jitter[2];
    find_jitter(next_render(histories, find_history(histories, &view), setup), jitter);
    gobo__jitter_view(setup, jitter);
}

static void begin_render(History *history, const Setup *setup, const Timeline *timeline)
{
    Snapshot spare = history->before;
    history->before = history->now;
    history->now = spare;
    history->now.camera = setup->steady;
    history->now.tracked = setup->writes_motion;
    history->now.resolved = is_temporal(setup);
    history->has_picture =
        history->renders > 1 && history->before.resolved &&
        memcmp(history->before.camera.size, setup->steady.size, sizeof setup->steady.size) == 0;
    history->owner = *current_view(timeline);
    history->view = timeline->current;
}

void gobo__open_history(Histories *histories, const Setup *setup, const Timeline *timeline)
{
    drop_old_histories(histories, setup->hooks, timeline);
    histories->current = NO_HISTORY;
    if (!setup->writes_motion && !jitters(setup))
        return;
    int found = find_history(histories, current_view(timeline));
    histories->current = found == NO_HISTORY ? take_history(histories, timeline) : found;
    current_history(histories)->renders = next_render(histories, found, setup);
    begin_render(current_history(histories), setup, timeline);
}

static bool take_placement(Snapshot *snapshot, const gobo_hooks *hooks, const Object *object,
                           const PoseTable *poses)
{
    Range pose = {snapshot->poses.count, object->pose ? pose_length(poses, object->pose) : 0};
    if (!ARRAY_RESIZE(hooks, &snapshot->poses, pose.first + pose.count))
        return false;
    for (size_t i = 0; i < pose.count; i++)
        snapshot->poses.items[pose.first + i] = poses->texels.items[object->pose + i];
    Placement *placement = &snapshot->placements.items[snapshot->placements.count++];
    *placement = (Placement){.mesh = hash_word(object->draw->mesh.id, object->mesh->revision),
                             object->shape_hash,
                             pose,
                             object->draw->cast_shadow};
    for (int i = 0; i < 12; i++)
        placement->rows[i / 4][i % 4] = object->draw->transform[i % 4 * 4 + i / 4];
    snapshot->bounds.items[snapshot->bounds.count++] = object->bounds;
    return true;
}

/* Both, so that the second frame allocates no more than the third. */
static bool make_room(History *history, const gobo_hooks *hooks, size_t count)
{
    Snapshot *both[] = {&history->now, &history->before};
    for (size_t i = 0; i < COUNT_OF(both); i++)
        if (!ARRAY_RESERVE(hooks, &both[i]->placements, count) ||
            !ARRAY_RESERVE(hooks, &both[i]->bounds, count) ||
            !ARRAY_RESERVE(hooks, &both[i]->expected, count))
            return false;
    return gobo__begin_tracking(&history->draws, hooks, count);
}

bool gobo__track_draws(History *history, const Setup *setup, const World *world,
                       const PoseTable *poses)
{
    Snapshot *now = &history->now;
    Tracker *tracker = &history->draws;
    size_t count = world->objects.count;
    if (history->renders == 1)
        tracker->tracks.count = 0;
    if (!make_room(history, setup->hooks, count))
        return false;
    now->placements.count = now->bounds.count = now->poses.count = 0;
    for (size_t i = 0; i < count; i++) {
        const Object *object = &world->objects.items[i];
        if (!take_placement(now, setup->hooks, object, poses))
            return false;
        add_track(tracker, track_keys_of(object, gobo__object_fingerprint(setup, object)));
    }
    tracker->places = (TrackPlaces){now->bounds.items, history->before.expected.items};
    gobo__match_tracks(tracker, setup->render_number);
    for (size_t i = 0; i < count; i++) {
        const Track *track = &tracker->tracks.items[i];
        vec3s centre = box_centre(now->bounds.items[i]);
        vec3s from = track->motion == MOTION_MOVED
                         ? box_centre(history->before.bounds.items[track->previous])
                         : centre;
        now->expected.items[i] = vec3_along(centre, glms_vec3_sub(centre, from), 1);
    }
    return ARRAY_RESERVE(setup->hooks, &history->before.poses, now->poses.count);
}

void gobo__distrust_history(Histories *histories)
{
    if (current_history(histories))
        current_history(histories)->renders = 0;
}

void gobo__free_histories(const gobo_hooks *hooks, Histories *histories)
{
    for (int i = 0; i < GOBO_MAX_HISTORIES; i++)
        free_history(hooks, &histories->all[i]);
}
