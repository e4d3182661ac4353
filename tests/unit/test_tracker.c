#include "frame/world/tracker.h"
#include "test_hooks.h"

enum { CRATE = 1, BARREL };

static void track(Tracker *tracker, uint64_t time, const TrackKeys *keys, size_t count)
{
    assert_true(gobo__begin_tracking(tracker, NULL, count));
    for (size_t i = 0; i < count; i++)
        add_track(tracker, keys[i]);
    gobo__match_tracks(tracker, time);
}

#define TRACK(tracker, time, ...)                                                                  \
    track(tracker, time, (const TrackKeys[]){__VA_ARGS__},                                         \
          sizeof((const TrackKeys[]){__VA_ARGS__}) / sizeof(TrackKeys))

static void expect(const Tracker *tracker, size_t place, Motion motion, uint32_t previous)
{
    assert_int_equal(tracker->tracks.items[place].motion, motion);
    assert_int_equal(tracker->tracks.items[place].previous, previous);
}

static void draws_keep_their_age_and_note_in_any_order(void **state)
{
    (void)state;
    Tracker tracker = {0};
    TRACK(&tracker, 1, {0, CRATE, 10}, {0, CRATE, 11}, {0, BARREL, 12});
    assert_int_equal(tracker.arrived, 3);
    tracker.tracks.items[0].note = 70, tracker.tracks.items[1].note = 71;
    TRACK(&tracker, 2, {0, CRATE, 13}, {0, 3, 14}, {0, CRATE, 10});
    expect(&tracker, 0, MOTION_MOVED, 1);
    expect(&tracker, 1, MOTION_ARRIVED, NO_INDEX);
    expect(&tracker, 2, MOTION_STAYED, 0);
    const Track *tracks = tracker.tracks.items;
    assert_true(tracks[0].still_since == 2 && tracks[0].note == 0);
    assert_true(tracks[2].still_since == 1 && tracks[2].note == 70);
    assert_true(tracker.moved == 1 && tracker.arrived == 1 && tracker.left.count == 2);
    assert_int_equal(1 << tracker.left.items[0] | 1 << tracker.left.items[1], 1 << 1 | 1 << 2);
    gobo__free_tracker(NULL, &tracker);
}

static void an_id_alone_decides(void **state)
{
    (void)state;
    Tracker tracker = {0};
    TRACK(&tracker, 1, {7, CRATE, 10}, {8, CRATE, 11}, {9, CRATE, 12});
    TRACK(&tracker, 2, {8, CRATE, 10}, {7, BARREL, 11}, {0, CRATE, 12});
    expect(&tracker, 0, MOTION_MOVED, 1);
    expect(&tracker, 1, MOTION_MOVED, 0);
    expect(&tracker, 2, MOTION_ARRIVED, NO_INDEX);
    gobo__free_tracker(NULL, &tracker);
}

/* Few values, so that many draws are alike in their ids, families and states. */
static void each_old_draw_is_matched_at_most_once(void **state)
{
    (void)state;
    enum { MOST = 300 };
    Tracker tracker = {0};
    uint32_t seed = 1;
    for (uint64_t time = 1; time < 200; time++) {
        TrackKeys keys[MOST];
        size_t count = (size_t)random_between(&seed, 0, MOST), uses[MOST] = {0};
        for (size_t i = 0; i < count; i++) {
            uint64_t hash = (uint64_t)random_between(&seed, 0, 40);
            keys[i] =
                (TrackKeys){hash < 5 ? (uint64_t)random_between(&seed, 0, 9) : 0, hash % 4, hash};
        }
        track(&tracker, time, keys, count);
        size_t matches = 0, stayed = 0;
        for (size_t i = 0; i < count; i++) {
            const Track *now = &tracker.tracks.items[i];
            if (now->motion == MOTION_ARRIVED)
                continue;
            TrackKeys before = tracker.last.items[now->previous].keys;
            assert_true(before.id == keys[i].id && (before.id || before.family == keys[i].family));
            assert_int_equal(before.state == keys[i].state, now->motion == MOTION_STAYED);
            assert_int_equal(uses[now->previous]++, 0);
            matches++, stayed += now->motion == MOTION_STAYED;
        }
        assert_int_equal(matches + tracker.arrived, count);
        assert_int_equal(stayed + tracker.left.count, tracker.last.count);
    }
    gobo__free_tracker(NULL, &tracker);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(draws_keep_their_age_and_note_in_any_order),
                                       cmocka_unit_test(an_id_alone_decides),
                                       cmocka_unit_test(each_old_draw_is_matched_at_most_once)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
