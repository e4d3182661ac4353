/* What a view remembers of its last frame: its camera, and where its draws and lights were. Motion
 * vectors and the map of changes are worked out from that. */
#ifndef GOBO_FRAME_MOTION_HISTORY_H
#define GOBO_FRAME_MOTION_HISTORY_H

#include "frame/motion/tile_map.h"
#include "frame/view/timeline.h"
#include "frame/world/poses.h"
#include "frame/world/world.h"

enum { NO_HISTORY = -1 };

typedef struct Placement {
    float rows[3][4]; /* of its transform */
    uint64_t mesh;    /* a hash of its handle and revision: a pose means nothing to another */
    uint64_t shape;   /* as Object.shape_hash */
    Range pose;       /* of the snapshot's texels */
    bool casts_shadow;
} Placement;

/* What a light or a custom draw does to the picture. */
typedef struct Influence {
    Rect tiles;      /* that it may change; empty when it is culled */
    uint64_t shadow; /* a light's, from gobo__shadow_fingerprint() */
} Influence;

/* One frame of a view. The first three lists are beside the world's objects. */
typedef struct Snapshot {
    ARRAY(Placement) placements;
    ARRAY(Box) bounds;
    ARRAY(vec3s) expected; /* as in TrackPlaces */
    ARRAY(PoseTexel) poses;
    ARRAY(Influence) influences; /* of all the frame's lights, and then of custom draws in view */
    size_t light_count;
    TileMap changed;        /* as Changes.tiles, but of this frame alone */
    View camera;            /* as Setup.steady */
    uint64_t settings;      /* a hash of what changes the whole picture at once */
    bool tracked, resolved; /* the frame had motion vectors; it had temporal anti-aliasing */
} Snapshot;

/* Zero is unused. */
typedef struct History {
    KnownView owner;  /* as it was when it last used this */
    int view;         /* its place in the timeline */
    uint32_t renders; /* since it began, or the last cut; 1 in the first */
    bool has_picture; /* its last render left one of this size */
    Snapshot now, before;
    Tracker draws, influences;
} History;

typedef struct Histories {
    History all[GOBO_MAX_HISTORIES];
    int current; /* or NO_HISTORY */
} Histories;

/* Jitters the view if it asks for that. It comes before the timeline has the view, since the images
 * of mirrors are drawn first, and take the same jitter. */
void gobo__choose_jitter(const Histories *histories, Setup *setup, Timeline *timeline);
/* Once the timeline has the view. Finds its history, if it needs one, and frees those whose views
 * have stopped coming. */
void gobo__open_history(Histories *histories, const Setup *setup, const Timeline *timeline);
/* Matches the world's objects to the last frame's. False when there is no memory. */
bool gobo__track_draws(History *history, const Setup *setup, const World *world,
                       const PoseTable *poses);
/* For when a planned view was not drawn. */
void gobo__distrust_history(Histories *histories);
void gobo__free_histories(const gobo_hooks *hooks, Histories *histories);

/* NULL for a view that has none. */
static inline History *current_history(Histories *histories)
{
    return histories->current == NO_HISTORY ? NULL : &histories->all[histories->current];
}

/* The snapshot that motion is measured from. */
static inline const Snapshot *last_snapshot(const History *history)
{
    return history->renders > 1 ? &history->before : &history->now;
}

#endif
