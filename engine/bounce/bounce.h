/* Bounce light: incremental radiosity on the CPU, kept up to date by one step for each frame. This
 * is its side on the render thread. It makes no GL call: see passes/bounce.c.
 *
 *   frame n:    finish step n-1 | upload | sync the level and lamps | start step n
 *   any thread:                                                       step n ...
 *
 * With no threads a step is taken as it is started, and is still shown a frame later. */
#ifndef GOBO_BOUNCE_BOUNCE_H
#define GOBO_BOUNCE_BOUNCE_H

#include "bounce/solver.h"

/* How bounce light stood when the last step was started. While a step is under way, the render
 * thread may read nothing else. */
typedef struct BounceReport {
    IndexFrame frame;
    bool is_shown, is_settled;
    /* From 0 to 1: toward the light being shown, and toward having every brick. */
    float progress, completion;
    size_t rays, regions, patches, bytes;
    float spacing, far_spacing;
} BounceReport;

/* A Bounce must not move once opened, since its parts point to each other. */
typedef struct Bounce {
    gobo_renderer *renderer;
    float asked_spacing;
    Thumbnails thumbnails;
    Solver solver;
    uint64_t step_work;
    bool has_warned;
    BounceReport report;
} Bounce;

typedef struct BounceInputs {
    const Setup *setup;
    const World *world;
    const IndexList *lights; /* as Lights.usable */
    const View *other_views; /* the other views that show the level */
    int other_view_count;
    bool is_awaited; /* by gobo_prepare_bounce(): every draw that is not posed counts as still */
} BounceInputs;

void gobo__open_bounce(Bounce *bounce, gobo_renderer *renderer, size_t memory_limit, float spacing);
void gobo__close_bounce(Bounce *bounce);

/* Waits for the step that is under way, and must come before any of the calls below. If
 * Budget.failed is ever set, close the Bounce. */
void gobo__finish_bounce_step(Bounce *bounce);
void gobo__sync_bounce(Bounce *bounce, const BounceInputs *in);
/* Writes Bounce.report. `outside_bytes` is the memory that the caller holds for bounce light, less
 * the bands' texture. */
void gobo__report_bounce(Bounce *bounce, size_t outside_bytes);
/* Starts a step, unless there is nothing to do. `units` is as gobo_frame.bounce_work_budget. False
 * when there is no memory. */
bool gobo__start_bounce_step(Bounce *bounce, double units);

/* Takes steps until the light has caught up with the last sync. False when there is no memory. */
bool gobo__catch_up_bounce(Bounce *bounce);

#endif
