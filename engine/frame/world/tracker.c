#include "frame/world/tracker.h"

#include "base/hash.h"

/* The evidence that two tracks are of one draw, from the surest. With places, a draw is then sought
 * in ever larger cells of space round it; without, anywhere. */
typedef enum Clue { SAME_ID, SAME_STATE, SAME_FAMILY, SAME_CELL, CLUES = SAME_CELL + 8 } Clue;

bool gobo__begin_tracking(Tracker *tracker, const gobo_hooks *hooks, size_t count)
{
    /* Room for the next list too, so that a steady frame allocates nothing. */
    size_t most = count > tracker->tracks.count ? count : tracker->tracks.count;
    IndexList *lists[] = {&tracker->left, &tracker->unmatched, &tracker->unclaimed,
                          &tracker->next_alike};
    for (size_t i = 0; i < COUNT_OF(lists); i++)
        if (!ARRAY_RESERVE(hooks, lists[i], most))
            return false;
    if (!ARRAY_RESERVE(hooks, &tracker->tracks, most) ||
        !ARRAY_RESERVE(hooks, &tracker->last, most) ||
        !gobo__reserve_keys(hooks, &tracker->first_alike, most))
        return false;
    TrackList spare = tracker->last;
    tracker->last = tracker->tracks;
    tracker->tracks = spare;
    tracker->tracks.count = 0;
    return true;
}

static void pair(Tracker *tracker, uint32_t place, uint32_t previous, uint64_t time)
{
    Track *track = &tracker->tracks.items[place];
    const Track *before = &tracker->last.items[previous];
    bool stayed = track->keys.state == before->keys.state;
    *track = (Track){track->keys, stayed ? MOTION_STAYED : MOTION_MOVED, previous,
                     stayed ? before->still_since : time, stayed ? before->note : 0};
    if (stayed)
        return;
    tracker->moved++;
    tracker->left.items[tracker->left.count++] = previous;
}

/* Most draws are where they were in the list, and need no search. */
static void match_in_place(Tracker *tracker, uint64_t time)
{
    const TrackList *now = &tracker->tracks, *last = &tracker->last;
    for (uint32_t i = 0; i < now->count || i < last->count; i++) {
        if (i < now->count && i < last->count && now->items[i].keys.id == last->items[i].keys.id &&
            now->items[i].keys.state == last->items[i].keys.state) {
            pair(tracker, i, i, time);
            continue;
        }
        if (i < now->count)
            tracker->unmatched.items[tracker->unmatched.count++] = i;
        if (i < last->count)
            tracker->unclaimed.items[tracker->unclaimed.count++] = i;
    }
}

/* Cells are from 1/16 m to 8 m. Each size has a grid of its own, or a draw that crossed one cell's
 * wall would cross all. */
static uint64_t hash_cell(uint64_t hash, vec3s point, int level)
{
    const float golden = 0.618034f;
    for (int k = 0; k < 3; k++) {
        float cell = floorf(ldexpf(point.raw[k], 4 - level) + golden * (float)(1 + 3 * level + k));
        hash = hash_bytes(hash, &cell, sizeof cell);
    }
    return hash;
}

/* The key that a clue gives to a draw in the last list, or in this one. False for a draw that the
 * clue says nothing about. */
static bool find_clue(const Tracker *tracker, bool last, uint32_t place, Clue clue, uint64_t *key)
{
    TrackKeys keys = (last ? &tracker->last : &tracker->tracks)->items[place].keys;
    *key = clue == SAME_ID ? keys.id : clue == SAME_STATE ? keys.state : keys.family;
    if (clue >= SAME_CELL)
        *key = hash_cell(*key,
                         last ? tracker->places.expected[place]
                              : box_centre(tracker->places.bounds[place]),
                         (int)(clue - SAME_CELL));
    return (keys.id != 0) == (clue == SAME_ID);
}

/* Draws with one key are chained in the list's order, so that a thousand alike cost no more than a
 * thousand that differ. */
static void chain_unclaimed(Tracker *tracker, Clue clue)
{
    gobo__clear_keys(&tracker->first_alike);
    for (size_t i = tracker->unclaimed.count; i-- > 0;) {
        uint32_t place = tracker->unclaimed.items[i];
        uint64_t key;
        if (place == NO_INDEX || !find_clue(tracker, true, place, clue, &key))
            continue;
        HashProbe probe = probe_key(&tracker->first_alike, key);
        uint32_t *first = next_entry(&probe);
        /* A chain's end names itself. */
        tracker->next_alike.items[i] = first ? *first : (uint32_t)i;
        if (first)
            *first = (uint32_t)i;
        else
            gobo__add_key(&tracker->first_alike, key, (uint32_t)i);
    }
}

static void match_by(Tracker *tracker, Clue clue, uint64_t time)
{
    chain_unclaimed(tracker, clue);
    size_t kept = 0;
    for (size_t i = 0; i < tracker->unmatched.count; i++) {
        uint32_t place = tracker->unmatched.items[i];
        uint64_t key;
        bool has_clue = find_clue(tracker, false, place, clue, &key);
        HashProbe probe = probe_key(&tracker->first_alike, key);
        uint32_t *first = has_clue ? next_entry(&probe) : NULL;
        if (!first || tracker->unclaimed.items[*first] == NO_INDEX) {
            tracker->unmatched.items[kept++] = place;
            continue;
        }
        pair(tracker, place, tracker->unclaimed.items[*first], time);
        tracker->unclaimed.items[*first] = NO_INDEX;
        *first = tracker->next_alike.items[*first];
    }
    tracker->unmatched.count = kept;
}

/* Pairs each moving draw that has kept its place in the list, and is about where it was expected.
 * Both lists of places still rise. */
static void match_on_course(Tracker *tracker, uint64_t time)
{
    const float slack = 0.125f; /* a share of the diagonal of the draw's bounds */
    size_t kept = 0, other = 0;
    uint32_t *unclaimed = tracker->unclaimed.items;
    for (size_t i = 0; i < tracker->unmatched.count; i++) {
        uint32_t place = tracker->unmatched.items[i];
        while (other + 1 < tracker->unclaimed.count &&
               (unclaimed[other] == NO_INDEX || unclaimed[other] < place))
            other++;
        uint64_t now, before;
        Box box = tracker->places.bounds[place];
        if (unclaimed[other] == place && find_clue(tracker, false, place, SAME_FAMILY, &now) &&
            find_clue(tracker, true, place, SAME_FAMILY, &before) && now == before &&
            glms_vec3_distance(box_centre(box), tracker->places.expected[place]) <=
                slack * glms_vec3_distance(box.min, box.max)) {
            pair(tracker, place, place, time);
            unclaimed[other] = NO_INDEX;
        } else {
            tracker->unmatched.items[kept++] = place;
        }
    }
    tracker->unmatched.count = kept;
}

void gobo__match_tracks(Tracker *tracker, uint64_t time)
{
    tracker->left.count = tracker->unmatched.count = tracker->unclaimed.count = tracker->moved = 0;
    match_in_place(tracker, time);
    bool placed = tracker->places.bounds;
    Clue end = placed ? CLUES : SAME_CELL;
    for (Clue clue = 0; clue < end && tracker->unmatched.count && tracker->unclaimed.count; clue++)
        if (placed && clue == SAME_FAMILY)
            match_on_course(tracker, time);
        else
            match_by(tracker, clue, time);
    tracker->arrived = tracker->unmatched.count;
    for (size_t i = 0; i < tracker->unmatched.count; i++) {
        Track *track = &tracker->tracks.items[tracker->unmatched.items[i]];
        *track = (Track){track->keys, MOTION_ARRIVED, NO_INDEX, time, 0};
    }
    for (size_t i = 0; i < tracker->unclaimed.count; i++)
        if (tracker->unclaimed.items[i] != NO_INDEX)
            tracker->left.items[tracker->left.count++] = tracker->unclaimed.items[i];
}

void gobo__free_tracker(const gobo_hooks *hooks, Tracker *tracker)
{
    ARRAY_FREE(hooks, &tracker->tracks);
    ARRAY_FREE(hooks, &tracker->last);
    ARRAY_FREE(hooks, &tracker->left);
    ARRAY_FREE(hooks, &tracker->unmatched);
    ARRAY_FREE(hooks, &tracker->unclaimed);
    ARRAY_FREE(hooks, &tracker->next_alike);
    gobo__free_hash_table(hooks, &tracker->first_alike);
}
