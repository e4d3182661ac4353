/* Which of a game's views holds the level: see gobo_level_role. Where frames are only guessed, a
 * camera cut changes which view seems to come first, so the order alone cannot decide. */
#ifndef GOBO_FRAME_VIEW_LEVEL_VIEW_H
#define GOBO_FRAME_VIEW_LEVEL_VIEW_H

#include "frame/view/timeline.h"

/* A view that could hold the level. Zero is none. */
typedef struct LevelCandidate {
    KnownView view;
    uint64_t seen_in; /* 1 + the frame in which it was last seen */
    size_t draws;
    float area; /* of the draws' boxes, in square metres */
} LevelCandidate;

/* A zeroed LevelView has seen no view yet. */
typedef struct LevelView {
    LevelCandidate holder;
    LevelCandidate largest[2]; /* the largest view on screen in this frame, and in the last */
    uint64_t declared_in;      /* 1 + the last frame in which a view said that it holds the level */
} LevelView;

/* Whether the view that `setup` describes holds the level now. */
bool gobo__holds_level(LevelView *level, const Timeline *timeline, const Setup *setup, size_t draws,
                       float area);
/* Makes this view the holder outright, for a level that is prepared ahead. */
void gobo__give_level(LevelView *level, const Timeline *timeline, const Setup *setup, size_t draws,
                      float area);

#endif
