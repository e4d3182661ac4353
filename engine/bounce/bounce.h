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

/* How things stood when the last step was started. It alone may be read while one is under way. */
typedef struct BounceReport {
    IndexFrame frame;
    bool is_shown, is_settled;
    float progress, completion; /* toward being shown; and toward having every brick */
    size_t rays, regions, patches, bytes;
    float spacing, far_spacing;
} BounceReport;

/* It must not move once opened. */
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
    const View *other_views; /* that show the level */
    int other_view_count;
    bool is_awaited; /* every draw that is not posed then counts as still */
} BounceInputs;

void gobo__open_bounce(Bounce *bounce, gobo_renderer *renderer, size_t budget, float spacing);
void gobo__close_bounce(Bounce *bounce);

/* All that follows it here needs this first. If Ledger.failed is ever set, close it. */
void gobo__finish_bounce_step(Bounce *bounce);
void gobo__sync_bounce(Bounce *bounce, const BounceInputs *in);
/* Writes the report. `outside_bytes` is what the caller holds for it, but for the bands' texture.
 */
void gobo__report_bounce(Bounce *bounce, size_t outside_bytes);
/* Unless there is nothing to do. `units` is as gobo_frame.bounce_work_budget. False when there is
 * no memory. */
bool gobo__start_bounce_step(Bounce *bounce, double units);

/* Takes steps until it has caught up with the last sync. False when there is no memory. */
bool gobo__catch_up_bounce(Bounce *bounce);

#endif
