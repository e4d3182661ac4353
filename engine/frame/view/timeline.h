/* Which views a game keeps drawing, and where its frames end. A host need say neither: a view with
 * no id is known by its target and its camera, and a frame has ended when one of its views comes
 * again. A wrong guess costs time, and never a wrong picture. */
#ifndef GOBO_FRAME_VIEW_TIMELINE_H
#define GOBO_FRAME_VIEW_TIMELINE_H

#include "frame/view/setup.h"

enum { KNOWN_VIEWS = 256 };
enum { RECENT_FRAMES = 16 }; /* how long something counts as in use, or as moving */

typedef struct KnownView {
    uint64_t id;     /* the host's, or 0 */
    uint64_t target; /* a hash of where it draws, leaving out the size */
    uint64_t exact;  /* a hash of `target`, the size and the camera */
    int size[2];
    vec3s origin, forward;
    uint64_t renders; /* how many it has had */
    uint64_t first_render, last_render, last_frame;
    uint64_t gap;    /* renders between its last two */
    uint64_t rhythm; /* the gap that it keeps to, or 0 */
    bool alive;      /* it can be expected again */
} KnownView;

/* A zeroed Timeline stands before the first render. */
typedef struct Timeline {
    uint64_t render, frame; /* the present ones; an inner view counts as a render */
    uint64_t frame_start;   /* the render at which this frame began */
    bool host_ends_frames;
    int current, count; /* the current view's index in `views`, and how many there are */
    bool camera_moved;  /* since the current view's last render */
    KnownView views[KNOWN_VIEWS];
    uint64_t exact_views[KNOWN_VIEWS]; /* a ring of the last renders' `exact` hashes */
} Timeline;

KnownView gobo__describe_view(const Setup *setup); /* leaves its history zero */
/* Whether two views are the same, or one is what a camera cut has made of the other. */
bool gobo__same_target(const KnownView *a, const KnownView *b);
/* Whether one view can be the other's next frame. */
bool gobo__resembles(const KnownView *a, const KnownView *b);
/* For code that runs before gobo__begin_view(). Starts a frame if this view does, and gives the
 * view as it will then be known. */
KnownView gobo__expect_view(Timeline *timeline, const Setup *setup);
void gobo__begin_view(Timeline *timeline, const Setup *setup);
void gobo__end_frame(Timeline *timeline);

static inline const KnownView *current_view(const Timeline *timeline)
{
    return &timeline->views[timeline->current];
}

/* Whether `render` is the latest of a view that can be expected again. */
static inline bool still_stands(const Timeline *timeline, int view, uint64_t render)
{
    return timeline->views[view].alive && timeline->views[view].last_render == render;
}

#endif
