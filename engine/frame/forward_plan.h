/* Which lights each forward-drawn object gets, and how. */
#ifndef GOBO_FRAME_FORWARD_PLAN_H
#define GOBO_FRAME_FORWARD_PLAN_H

#include "frame/objects.h"
#include "light/ranking.h"

/* One draw call: an instance of the object for each of its per-pixel lights of one kind. */
typedef struct LightRun {
    uint32_t kind;
    Batch batch;
    Rect reach; /* on screen, of all its lights */
} LightRun;

typedef struct ForwardObject {
    Batch base;
    bool has_main; /* the base pass draws a directional light, of this kind */
    uint32_t main_kind;
    Range runs;
    float sh_lights[9][4];
    VertexLight vertex_lights[VERTEX_LIGHTS];
    float tier_color[4];
} ForwardObject;

typedef struct ForwardPlan {
    ARRAY(ForwardObject) objects;
    Range opaque, blended;
    ARRAY(LightRun) runs;
    Ranker ranker;
    SortList by_kind;
} ForwardPlan;

struct Plan;

/* False when there is no memory. */
bool gobo__plan_forward(struct Plan *plan);
void gobo__free_forward_plan(const gobo_hooks *hooks, ForwardPlan *forward);

#endif
