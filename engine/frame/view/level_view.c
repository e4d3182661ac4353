#include "frame/view/level_view.h"

static LevelCandidate candidate_of(const Timeline *timeline, const Setup *setup, size_t draws,
                                   float area)
{
    return (LevelCandidate){gobo__describe_view(setup), timeline->frame + 1, draws, area};
}

/* A view may miss one frame, since a camera cut can hide it from a frame that is guessed. */
static bool keeps_coming(const LevelCandidate *candidate, const Timeline *timeline)
{
    return candidate->seen_in && candidate->seen_in >= timeline->frame;
}

static int pixels_of(const LevelCandidate *candidate)
{
    return candidate->view.size[0] * candidate->view.size[1];
}

/* A view that is given part of another's draws has neither as many nor twice their area. A
 * portrait may have more draws than a level that is a few large meshes; and it may be drawn where
 * the level is, to be copied away. */
static bool outranks(const LevelCandidate *a, const LevelCandidate *b)
{
    if (gobo__same_target(&a->view, &b->view))
        return a->area > 4 * b->area;
    return pixels_of(a) > pixels_of(b) && (a->draws >= b->draws || a->area > 2 * b->area);
}

static bool is_best_guess(const LevelView *level, const Timeline *timeline,
                          const LevelCandidate *view)
{
    const LevelCandidate *holder = &level->holder;
    if (!keeps_coming(holder, timeline))
        return !keeps_coming(&level->largest[1], timeline) || !outranks(&level->largest[1], view);
    return gobo__same_target(&holder->view, &view->view) ? !outranks(holder, view)
                                                         : outranks(view, holder);
}

static void note_size(LevelView *level, const LevelCandidate *view)
{
    LevelCandidate *largest = &level->largest[0];
    bool is_first = largest->seen_in != view->seen_in;
    if (is_first)
        level->largest[1] = *largest;
    if (is_first || (pixels_of(view) >= pixels_of(largest) && !outranks(largest, view)))
        *largest = *view;
}

bool gobo__holds_level(LevelView *level, const Timeline *timeline, const Setup *setup, size_t draws,
                       float area)
{
    const gobo_frame *frame = setup->frame;
    bool declares = frame->level_role == GOBO_LEVEL_HOLDS;
    bool is_taken = level->declared_in && timeline->frame < level->declared_in + RECENT_FRAMES;
    if (!declares && (frame->level_role == GOBO_LEVEL_BORROWS || frame->target.overlay || is_taken))
        return false;
    LevelCandidate view = candidate_of(timeline, setup, draws, area);
    note_size(level, &view);
    if (!declares && !timeline->host_ends_frames && !is_best_guess(level, timeline, &view))
        return false;
    level->holder = view;
    level->declared_in = declares ? view.seen_in : 0;
    return true;
}

void gobo__give_level(LevelView *level, const Timeline *timeline, const Setup *setup, size_t draws,
                      float area)
{
    level->holder = level->largest[0] = candidate_of(timeline, setup, draws, area);
    level->declared_in = setup->frame->level_role == GOBO_LEVEL_HOLDS ? level->holder.seen_in : 0;
}
