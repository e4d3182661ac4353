/* Whether so many lights meet at some point in view that half floats would lose their sum. Each
 * blend may drop a thousandth of it. */
#ifndef GOBO_FRAME_LIGHTS_PILE_UPS_H
#define GOBO_FRAME_LIGHTS_PILE_UPS_H

#include "base/sort.h"
#include "frame/lights/lights.h"
#include "frame/view/setup.h"

/* Zero is empty. */
typedef struct PileUps {
    Tasks search;
    const Lights *lights;
    const View *view;
    bool found;            /* valid once the search is finished */
    ARRAY(int32_t) counts; /* how many lights' rectangles cover each sample of the screen */
    SortList ends;         /* where one ray enters and leaves the lights */
} PileUps;

/* Starts `search`. The lights must not change until it is finished. False when there is no memory.
 */
bool gobo__start_finding_pile_ups(PileUps *piles, const Setup *setup, const Lights *lights);
void gobo__free_pile_ups(const gobo_hooks *hooks, PileUps *piles);

#endif
