/* Takes out of a view the shadowed lamps that can light nothing it shows: those behind its walls,
 * and in an overlay those that reach nothing it draws. It is all on the CPU, from this view alone,
 * so no frame waits and no lamp comes late. */
#ifndef GOBO_FRAME_VISIBILITY_HIDDEN_LIGHTS_H
#define GOBO_FRAME_VISIBILITY_HIDDEN_LIGHTS_H

#include "frame/draws/callbacks.h"
#include "frame/lights/lights.h"
#include "frame/visibility/occluders.h"

typedef struct Visibility {
    ARRAY(Box) receivers; /* of all that the view draws */
    ARRAY(Box) exposed;   /* of what may show light from behind a wall */
    IndexList unseen;     /* the records that they had */
    Coverage coverage;
    OccluderHeap occluders;
} Visibility;

typedef struct VisibilityInputs {
    const Setup *setup;
    const World *world;
    const Draws *draws;
    const Callbacks *callbacks;
    bool host_reads_grid;
} VisibilityInputs;

/* Before the lights have details of their own. False when there is no memory. */
bool gobo__hide_lights(Visibility *visibility, const VisibilityInputs *in, Lights *lights);
void gobo__free_visibility(const gobo_hooks *hooks, Visibility *visibility);

#endif
