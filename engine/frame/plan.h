/* All that the CPU works out about a frame before any of it is drawn. Makes no GL call. */
#ifndef GOBO_FRAME_PLAN_H
#define GOBO_FRAME_PLAN_H

#include "frame/draws/callbacks.h"
#include "frame/draws/forward_plan.h"
#include "frame/lights/cookie_atlas.h"
#include "frame/lights/grid.h"
#include "frame/lights/pile_ups.h"
#include "frame/shadows/shadow_plan.h"
#include "gl/targets.h"

typedef struct Plan {
    gobo_renderer *renderer;
    const gobo_hooks *hooks;
    bool can_defer;
    bool host_reads_grid; /* some attached program does */

    const gobo_frame *frame; /* valid only during the call that was given it */
    uint64_t frame_number;
    gobo_path lit_path; /* the frame's, if the driver can take it */
    gobo_path path;     /* the same, unless a debug view needs the other */
    Features shading;
    Surroundings around;
    gobo_fog fog; /* none, in a debug view or when the frame's has a fault */
    bool bad_fog;
    View view;

    Lights lights;
    Objects objects;
    Callbacks callbacks;
    bool all_per_pixel; /* pixel_lights holds every light */
    bool uses_grid;
    CookieAtlas cookies;
    ShadowPlan shadows;
    ForwardPlan forward;
    Grid grid;
    Strips strips;
    PileUps piles;
    bool may_overflow;     /* its lights are bright enough that a NaN is taken for that */
    bool needs_float_sums; /* half floats would lose or clip its light */
} Plan;

void gobo__init_plan(Plan *plan, gobo_renderer *renderer, const gobo_renderer_desc *desc,
                     const Targets *targets);
/* Checks the frame's own settings, and fills in everything down to `view`. */
gobo_result gobo__accept_frame(Plan *plan, const gobo_frame *frame);
/* Fills in the rest. Bad lights and draws are reported, counted and left out. */
gobo_result gobo__plan_frame(Plan *plan);
/* For when a planned frame was not drawn, so that the next trusts nothing in the atlases. */
void gobo__abandon_frame(Plan *plan);
void gobo__free_plan(Plan *plan);

static inline bool has_stage(const Plan *plan, gobo_stage stage)
{
    return plan->callbacks.stages[stage].count > 0;
}

static inline bool shows_light(gobo_debug_view view)
{
    return view == GOBO_VIEW_LIT || view == GOBO_VIEW_VOLUMES;
}

/* Debug views show samples as they are. */
static inline bool smooths_by(const gobo_frame *frame, gobo_anti_aliasing method)
{
    return frame->anti_aliasing == method && shows_light(frame->debug_view);
}

static inline int samples_across(const gobo_frame *frame)
{
    return smooths_by(frame, GOBO_ANTI_ALIASING_SUPERSAMPLE) ? 2 : 1;
}

/* Views that show the G-buffer or the light volumes' fragments, rather than light. */
static inline bool shows_gbuffer(gobo_debug_view view)
{
    return !shows_light(view) && view != GOBO_VIEW_TIERS;
}

static inline bool defers_to_grid(const Plan *plan)
{
    return plan->path == GOBO_PATH_DEFERRED && plan->frame->light_geometry == GOBO_GEOMETRY_GRID;
}

#endif
