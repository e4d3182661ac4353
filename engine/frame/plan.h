/* All that the CPU works out about one view before any of it is drawn. Makes no GL call. */
#ifndef GOBO_FRAME_PLAN_H
#define GOBO_FRAME_PLAN_H

#include "frame/air/beam_plan.h"
#include "frame/caches.h"
#include "frame/draws/forward_plan.h"
#include "frame/lights/gather.h"
#include "frame/lights/grid.h"
#include "frame/lights/pile_ups.h"
#include "frame/lights/strips.h"
#include "frame/motion/changes.h"
#include "frame/motion/movers.h"
#include "frame/shadows/shadow_plan.h"
#include "frame/visibility/hidden_lights.h"

typedef struct Plan {
    Lights lights;
    LightParts light_parts;
    Draws draws;
    Callbacks callbacks;
    Visibility visibility;
    bool uses_grid;
    ShadowPlan shadows;
    ForwardPlan forward;
    Grid grid;
    Strips strips;
    BeamPlan beams;
    PileUps piles;
    Movers movers;
    Changes changes;
    bool may_overflow;     /* its lights are so bright that a NaN is taken for an overflow */
    bool may_clip;         /* it may show more light than half floats hold */
    bool needs_float_sums; /* half floats would lose or clip its light */
} Plan;

typedef struct PlanInputs {
    const Setup *setup;
    const World *world;
    const StripShape *strip_shapes; /* as gobo__build_strips() takes them */
    bool host_reads_grid;           /* some attached program reads the light grid */
    bool float_color;               /* the driver can draw to half floats */
    bool probes_change;             /* a probe's face has just been drawn, or a probe is fading */
} PlanInputs;

/* False when there is no memory. Bad lights are reported, counted and left out. */
bool gobo__plan_view(Plan *plan, Caches *caches, const PlanInputs *in);
void gobo__free_plan(const gobo_hooks *hooks, Plan *plan);

#endif
