/* One view's shadows: it asks the cache for them, and lists what must be drawn to make them right.
 */
#ifndef GOBO_FRAME_SHADOWS_SHADOW_PLAN_H
#define GOBO_FRAME_SHADOWS_SHADOW_PLAN_H

#include "frame/shadows/refresh.h"
#include "frame/shadows/requests.h"
#include "frame/shadows/survey.h"

typedef struct ShadowPlan {
    ShadowWork work;
    size_t shadows, shrunk, faded, waiting; /* counts of lights, as in gobo_stats */
    size_t casters_moved, casters_arrived;
    ARRAY(ShadowRequest) requests;
    ARRAY(Survey) surveys; /* one for each request */
    IndexList surveyed;    /* the memory that the surveys list their casters in */
    ARRAY(uint8_t) surveyed_faces;
    CasterLists lists;
} ShadowPlan;

/* False when there is no memory. The cache trusts that the planned work gets done. */
bool gobo__plan_shadows(ShadowPlan *plan, ShadowCache *cache, const ShadowInputs *in);
void gobo__free_shadow_plan(const gobo_hooks *hooks, ShadowPlan *plan);

#endif
