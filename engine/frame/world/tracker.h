/* Matches a list of draws to the last one that it was given, and says of each whether it stayed,
 * moved or arrived. Whatever remembers draws from frame to frame has a tracker, and describes each
 * draw by hashes of what matters to it. The order of the list may change freely. */
#ifndef GOBO_FRAME_WORLD_TRACKER_H
#define GOBO_FRAME_WORLD_TRACKER_H

#include "base/array.h"
#include "base/hash_table.h"
#include "base/vector.h"

typedef struct TrackKeys {
    uint64_t id;     /* the host's, which alone decides a match; or 0 */
    uint64_t family; /* a hash of what stays the same as a draw moves, such as its mesh */
    uint64_t state;  /* a hash of everything whose change counts as moving */
} TrackKeys;

typedef enum Motion { MOTION_ARRIVED, MOTION_MOVED, MOTION_STAYED } Motion;

typedef struct Track {
    TrackKeys keys;
    Motion motion;
    uint32_t previous;    /* its place in the last list; NO_INDEX when it arrived */
    uint64_t still_since; /* the time of the first list that had it in this state */
    uint64_t note;        /* for the owner's use: 0 at first, and kept while the draw stays */
} Track;

typedef ARRAY(Track) TrackList;

/* Positions, for an owner that must tell several alike moving draws apart. Without these, such
 * draws are matched in the lists' order. */
typedef struct TrackPlaces {
    const Box *bounds;     /* one for each draw of this list */
    const vec3s *expected; /* for each of the last list: where its centre is likely to be by now */
} TrackPlaces;

/* Zero is empty. */
typedef struct Tracker {
    TrackList tracks, last;
    IndexList left; /* the places in the last list of the draws that have moved or gone */
    size_t moved, arrived;
    TrackPlaces places; /* the owner may set them before each match */

    IndexList unmatched, unclaimed; /* places still to be paired: in this list, and in the last */
    IndexList next_alike;           /* for each of the last list: another with its key */
    HashTable first_alike;
} Tracker;

/* Starts a list of at most `count`. False when there is no memory, and the old list then stays. */
bool gobo__begin_tracking(Tracker *tracker, const gobo_hooks *hooks, size_t count);
/* Ends the list. `time` is in the owner's own units. */
void gobo__match_tracks(Tracker *tracker, uint64_t time);
void gobo__free_tracker(const gobo_hooks *hooks, Tracker *tracker);

static inline void add_track(Tracker *tracker, TrackKeys keys)
{
    tracker->tracks.items[tracker->tracks.count++].keys = keys;
}

#endif
