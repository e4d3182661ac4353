/* Takes out of a view the shadowed lamps that can light nothing it shows: those behind its walls,
 * and in an overlay those that reach nothing it draws. It is all on the CPU, from this view alone,
 * so no frame waits and no lamp comes late. */
#ifndef GOBO_FRAME_VISIBILITY_HIDDEN_LIGHTS_H
#define GOBO_FRAME_VISIBILITY_HIDDEN_LIGHTS_H

#include "frame/draws/callbacks.h"
#include "frame/draws/draws.h"
#include "frame/lights/lights.h"
#include "frame/visibility/occluders.h"
#include "frame/visibility/patience.h"

typedef struct VisibilityInputs {
    const Setup *setup;
    const World *world;
    const Draws *draws;
    const Callbacks *callbacks;
    const Timeline *timeline;
    bool host_reads_grid;
} VisibilityInputs;

typedef struct Visibility {
    VisibilityInputs in;
    Lights *lights;
    Tasks search;
    bool draws_walls;     /* occluders are rasterised in this render */
    ARRAY(Box) receivers; /* the bounds of all that the view draws */
    ARRAY(Box) exposed;   /* the bounds of what may show light from behind a wall */
    IndexList solid;      /* the objects that may be walls */
    IndexList unseen;     /* the records of the lamps that were found hidden */
    Coverage coverage;
    OccluderHeap occluders;
    Patience patience[KNOWN_VIEWS];
} Visibility;

/* Starts the search, as a task, once the draws are culled. The lights must have no details of their
 * own yet, and must not change until it is finished. False when there is no memory. */
bool gobo__start_hiding_lights(Visibility *visibility, const VisibilityInputs *in, Lights *lights);
/* Waits for the search, and drops the lamps that it found. It must follow every start. */
void gobo__finish_hiding_lights(Visibility *visibility);
void gobo__free_visibility(const gobo_hooks *hooks, Visibility *visibility);

#endif
